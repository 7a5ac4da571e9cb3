// An action as one step of a batch.
import type { Log } from "ethers";
import * as v from "valibot";
import { phrase, term } from "../../base/phrase";
import { definitions, type Action, type Definition } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { group, invalidOption, parseOptions } from "../../values/options";
import { listOf } from "../../values/schemas";
import type { KeepOption } from "./keeping";

/** An action with its options, from `batchStep`. */
export interface BatchStep {
  readonly action: object;
  readonly options: object;
}

/** A position with new ticks takes about 300,000 gas, so this many stay well under a transaction's cap. */
const MAX_STEPS = 32;
const COUNT = `a list of 1 to ${MAX_STEPS} steps`;

const step = v.custom<BatchStep>(
  (value) => definitions.has((value as BatchStep | null)?.action as object),
  "a step, such as batchStep(swap, options)",
);

export const steps = listOf(v.array(step, COUNT), 1, MAX_STEPS, COUNT);

/**
 * Pairs an action with its options, for `sendBatch`. The preview, the deadline and the approval are the batch's.
 *
 * @example
 * const sale = batchStep(swap, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" });
 */
export function batchStep<Options extends object, Result, Mined>(
  action: Action<Options, Result, Mined>,
  options: NoInfer<Options>,
): BatchStep {
  return { action, options };
}

/** Plans a step as if it were alone. It must need no more than one call, and that to the range pools. */
export async function planStep(
  context: Context,
  { action, options }: BatchStep,
  index: number,
): Promise<Plan<unknown>> {
  const { shape, planner } = definitions.get(action) as Definition;
  const subject = term.option("steps", `steps.${index}`);
  const parsed = parseOptions(group(shape), options);
  if ((parsed as KeepOption).keepAsCredit?.length) {
    const sentence = phrase`${subject} has its own ${term.option("keepAsCredit")}, but the steps share one tab.`;
    throw invalidOption(sentence, "Give that option to the batch.");
  }
  const plan = await planner(context, parsed);
  const [call, next] = plan.calls;
  if (!call || (!next && call.contract.target === context.exchange.addresses.clamm)) return plan;
  throw invalidOption(
    phrase`${subject} is not a single call to the range pools, so it cannot be netted.`,
    phrase`Send it by itself. To keep a swap to range pools, name them in ${term.option("pools")}.`,
  );
}

/** What each step did. Its logs are the fewest, after those of the steps before it, that have all its events. */
export function readSteps(plans: Plan<unknown>[], logs: readonly Log[]): Report<unknown>[] {
  let start = 0;
  return plans.map(({ calls, read, expected }) => {
    if (!read || calls.length === 0) return expected;
    for (let end = start + 1; ; end++) {
      try {
        const report = read(logs.slice(start, end));
        start = end;
        return report;
      } catch (error) {
        if (end >= logs.length) throw error;
      }
    }
  });
}
