// Trying each token's steps alone, and then fitting those that pass into few transactions.
import { compare, sum } from "../../base/integers";
import { requestOf, type Call, type Context } from "../../client/actions/plan";
import { requireContract } from "../../client/exchange";
import { explainError, isRevert } from "../../rpc/explain";
import { estimateTimedGas } from "../../rpc/gas";
import type { Span } from "../../values/weeks";
import type { Lot } from "../incentives/offers";

/** One claim or refund. */
export interface Step extends Lot {
  id: bigint;
  span: Span;
  data: string;
}

type Passed = { steps: Step[]; gas: bigint };

/** Steps in one token, with the gas that they take or a sentence on why they fail. */
export type Trial = Passed | { steps: Step[]; reason: string };

/** With its headroom, this fits a transaction's 16.7 million. */
const MOST_GAS = 13_000_000n;
/** A little more than a first claim takes. */
const STEP_GAS = 100_000n;
const WEEK_GAS = 40_000n;
/** A stranger's token may make its steps this many times as dear as that, which allows for the Amsterdam fork's prices. */
const MOST_MARKUP = 8n;

export async function tryToken(context: Context, steps: Step[], isTrusted: boolean): Promise<Trial[]> {
  const tryAll = async (some: Step[]): Promise<Trial[]> => {
    const trial = await trySteps(context, some);
    if ("gas" in trial) {
      const isDear = !isTrusted && trial.gas > MOST_MARKUP * sum(some.map(modelGas));
      return [isDear ? { steps: some, reason: `Its token would use ${trial.gas} gas. Name it to pay that.` } : trial];
    }
    // If the first passes alone, the others may only be too many for the node, or for what the token can pay.
    if (some.length === 1 || "reason" in (await trySteps(context, some.slice(0, 1)))) return [trial];
    const half = some.length >> 1;
    return (await Promise.all([tryAll(some.slice(0, half)), tryAll(some.slice(half))])).flat();
  };
  return (await Promise.all(fit(steps, modelGas).map(tryAll))).flat();
}

/** A token can pass a trial and still fail beside others, or once it is sent. Each is then sent alone. */
export async function pack(context: Context, trials: Passed[]): Promise<Call[]> {
  const batches = fit(trials, ({ gas }) => gas).map(async (batch): Promise<Call[]> => {
    const parts = batch.map(({ steps }) => ({ ...callOf(context, steps), parts: [] }));
    const steps = batch.flatMap((trial) => trial.steps);
    const staysApart = batch.length === 1 || "reason" in (await trySteps(context, steps));
    return staysApart ? parts : [{ ...callOf(context, steps), parts }];
  });
  return (await Promise.all(batches)).flat();
}

async function trySteps(context: Context, steps: Step[]): Promise<Trial> {
  const { exchange, block, now } = context;
  try {
    return {
      steps,
      gas: await estimateTimedGas(exchange.provider, requestOf(context, callOf(context, steps)), block, now),
    };
  } catch (cause) {
    const error = explainError(cause);
    if (!isRevert(error) && error.code !== "OverNodeCap") throw cause;
    return { steps, reason: error.sentence };
  }
}

function callOf({ exchange }: Context, steps: Step[]): Call {
  return { contract: requireContract(exchange, "rewards"), steps: steps.map(({ data }) => data) };
}

function modelGas({ span: [, weekCount] }: Step): bigint {
  return STEP_GAS + WEEK_GAS * weekCount;
}

/** Puts each item, from the largest down, into the first transaction that has room for it. */
function fit<Item>(items: Item[], gasOf: (item: Item) => bigint): Item[][] {
  const batches: { items: Item[]; gas: bigint }[] = [];
  for (const item of [...items].sort((a, b) => compare(gasOf(b), gasOf(a)))) {
    const batch = batches.find(({ gas }) => gas + gasOf(item) <= MOST_GAS) ?? { items: [], gas: 0n };
    if (batch.items.length === 0) batches.push(batch);
    batch.items.push(item);
    batch.gas += gasOf(item);
  }
  return batches.map((batch) => batch.items);
}
