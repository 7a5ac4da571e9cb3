import { TickworkError } from "../../../sdk";
import { Refusal } from "../model";
import { expectSame } from "./assertions";

/** Makes a trade on a model, after the SDK has simulated it. The two must give the same figures, or the same error. */
export function tradeAsSimulated<T>(simulate: () => object, trade: () => T, figuresOf: (result: T) => object) {
  const property = "The SDK's simulation [I4]";
  let simulated: object | string;
  try {
    simulated = simulate();
  } catch (error) {
    if (!(error instanceof TickworkError)) throw error;
    simulated = error.code;
  }
  try {
    const result = trade();
    expectSame(property, simulated, figuresOf(result));
    return result;
  } catch (error) {
    if (error instanceof Refusal) expectSame(property, simulated, error.message);
    throw error;
  }
}
