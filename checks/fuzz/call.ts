import type { Log } from "./chain";
import type { FunctionCall } from "./contract";
import type { Random } from "./random";
import type { World } from "./world";

/** A view that says beforehand what a call would do. */
export interface Quote<Predicted = unknown> extends FunctionCall {
  /** What it should say. Whatever this does to the models is undone. */
  predict(): Predicted;
}

/** One transaction, and what the models say of it. */
export interface Call<Predicted = unknown> extends FunctionCall {
  from: string;
  value?: bigint;
  /** Applies the call to the models, and gives what it returns, if that is known. It throws `Refusal` for a revert. */
  predict(): Predicted;
  quote?: Quote;
  /** The calls that a batch is made of. */
  parts?: readonly Call[];
  /** Runs once the transaction is mined. `output` is what it returned, for the prepared call to decode. */
  after?(outcome: { output: string; logs: Log[] }): unknown;
}

/**
 * Chooses a call. It gives none if there is nothing to act on, or if it only lets time pass. To be run, it needs a name
 * and a weight in `operations.ts`.
 *
 * @example
 * function approve(world: World, random: Random): Call {
 *   const from = world.anyUser(random);
 *   const { base, escrow } = world.deployment;
 *   return { ...base.prepare("approve", escrow, MaxUint256), from, predict: () => true };
 * }
 */
export type Operation = (world: World, random: Random) => Call | undefined | Promise<Call | undefined>;
