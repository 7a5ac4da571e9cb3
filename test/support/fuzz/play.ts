import { id, ZeroAddress } from "ethers";
import { expectSame, Violation } from "../random/assertions";
import { Reverted, type Transaction } from "./chain";
import type { Log } from "./remote";
import { COIN } from "./stage";
import type { Call, World } from "./world";

const TRANSFER = id("Transfer(address,address,uint256)");

type Prediction = ReturnType<World["attempt"]>;

/**
 * Makes a call on the models and on the chain. The chain must revert with the very error that the models predict, or
 * else succeed, return what they say, and be left as they are.
 * @returns The name of the error, if the call was refused.
 */
export async function play(world: World, call: Call) {
  const { chain } = world.stage;
  const { from, to, method, args, value = 0n, quote } = call;
  const transaction: Transaction = { from, to: to.address, data: to.encode(method, args), value };
  const quoted = quote && world.attempt(quote.predict, true);
  const predicted = world.attempt(() => world.predict(call));
  const property = `The outcome of ${to.name}.${method}`;
  const rehearse = async () => to.decode(method, await chain.call(transaction));
  const [returned] = await Promise.all([
    (predicted.refusal || to.method(method).outputs.length > 0) && expectOutcome(property, predicted, rehearse()),
    quote && expectOutcome(`The quote for ${method} [I4]`, quoted, quote.to.read(quote.method, ...quote.args)),
  ]);
  if (predicted.refusal) return predicted.refusal;

  const logs = await expectOutcome(property, {}, chain.send(transaction));
  await call.after?.({ returned, logs });
  touchTransfers(world, logs);
  for (const account of [from, to]) world.ledger.touch(COIN, account);
  await world.check();
  return undefined;
}

async function expectOutcome<T>(property: string, { result, refusal }: Prediction, answer: Promise<T>) {
  let actual: T;
  try {
    actual = await answer;
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    if (error.code === refusal) return undefined;
    throw new Violation(
      property,
      `it reverted with ${error.message}, but should ${refusal ? `give ${refusal}` : "succeed"}`,
    );
  }
  if (refusal) throw new Violation(property, `it succeeded, but should give ${refusal}`);
  if (result !== undefined) expectSame(property, actual, result);
  return actual;
}

/** Every balance that moved is checked, whether the models moved it or not. */
function touchTransfers({ stage, ledger }: World, logs: Log[]) {
  for (const { address, topics } of logs) {
    if (topics[0] !== TRANSFER || !stage.tokens.has(address)) continue;
    const parties = topics.slice(1).map((topic) => `0x${topic.slice(-40)}`);
    for (const party of parties) if (party !== ZeroAddress) ledger.touch(address, party);
  }
}
