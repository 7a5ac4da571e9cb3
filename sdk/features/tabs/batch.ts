import * as v from "valibot";
import { max, min, sum } from "../../base/integers";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { requireExtensions } from "../../client/extensions";
import { credits, netMovements } from "../../ledger/outcome";
import { describeAmounts, TokenAmount } from "../../values/amount";
import type { Parsed } from "../../values/options";
import { moreByDown, percent } from "../../values/percent";
import type { Token } from "../../values/token";
import { capByHoldings } from "../liquidity/sizing";
import { keepAsCredit, keeping, tokensToKeep, type KeepOption, type Kept } from "./keeping";
import { nettedCall, probeTab } from "./netting";
import { planStep, readSteps, steps, type BatchStep } from "./steps";

export interface SendBatchOptions extends KeepOption {
  /** Up to 32, each made by `batchStep`. Each keeps its own limits. */
  steps: BatchStep[];
  /**
   * How much worse a token's net may turn out, as a part of all that the steps move of it. By default it may be worse by
   * all that the steps' own limits allow.
   */
  slippage?: string;
}

export interface Batch extends Kept {
  /** Each step's own result. In a preview, it is what that step would give if it were alone. */
  results: object[];
  /** What the steps come to for the sender, in each token that they move. A payment is negative. */
  tab: TokenAmount[];
  /** The least that each of those can come to. */
  limits: TokenAmount[];
}

const OPTIONS = { steps, slippage: v.optional(percent), keepAsCredit };

/**
 * Sends swaps and other actions on range pools as one transaction, all or none. Only what they come to in each token
 * is transferred, so one step can spend what another brings in, in either order.
 *
 * @example
 * const steps = [
 *   batchStep(closeRangePosition, { id }),
 *   batchStep(swap, { tokenIn: "USDC", tokenOut: "DAI", amountIn: "500" }),
 * ];
 * const { tab } = await sendBatch(exchange, { steps });
 */
export const sendBatch: Action<SendBatchOptions, Batch> = defineAction(OPTIONS, planBatch);

async function planBatch(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<Batch>> {
  const { account } = context;
  await requireExtensions(context, "netted batches");
  const plans = await Promise.all(options.steps.map((step, index) => planStep(context, step, index)));
  const calls = plans.flatMap((plan) => plan.calls);
  const joined = {
    steps: calls.flatMap((call) => call.steps),
    gas: sum(calls.map(({ gas = 0n }) => gas)),
    extraHeadroom: sum(calls.map(({ extraHeadroom = 0n }) => extraHeadroom)),
  };

  const moved = tokensOf(context, plans);
  const [kept, tab] = await Promise.all([
    tokensToKeep(context, options, moved),
    Promise.all(moved.map((token) => probeTab(context, joined.steps, token))),
  ]);
  const limits = await Promise.all(tab.map((net) => floorOf(context, plans, net, options.slippage)));

  const report = (reports: Report<unknown>[], net: TokenAmount[]): Report<Batch> => {
    const others = reports.flatMap(({ movements }) => movements).filter((movement) => movement.account !== account);
    const paid = describeAmounts(net.filter(({ units }) => units < 0n).map(negated));
    const received = describeAmounts(net.filter(({ units }) => units > 0n));
    const alone = netMovements(
      reports.flatMap(({ movements }) => movements),
      account,
    );
    const addUp = net.every(({ token, units }) => units === (alone.get(token.address) ?? 0n));
    const total = `${addUp ? "In all" : "Each of those figures is for its step alone. Together"}, pay ${paid} and receive ${received}`;
    return {
      result: { results: reports.map(({ result }) => result as object), tab: net, limits },
      movements: [...credits(account, net), ...others],
      message: [...reports.map(({ message }) => message), total].join(". "),
    };
  };
  const plan: Plan<Batch> = {
    calls: calls.length > 0 ? [nettedCall(context, joined, limits, kept)] : [],
    spends: tab.map(({ token, units }, index) => ({
      amount: new TokenAmount(token, max(-units, 0n)),
      most: max(-(limits[index] as TokenAmount).units, 0n),
    })),
    warnings: plans.flatMap(({ warnings = [] }) => warnings),
    recheck: async (later) => void (await Promise.all(plans.map(async ({ recheck }) => recheck?.(later)))),
    expected: report(
      plans.map(({ expected }) => expected),
      tab,
    ),
    read(logs) {
      const reports = readSteps(plans, logs);
      const net = netMovements(
        reports.flatMap(({ movements }) => movements),
        account,
      );
      return report(
        reports,
        moved.map((token) => new TokenAmount(token, net.get(token.address) ?? 0n)),
      );
    },
  };
  return keeping(context, plan, kept);
}

/** Every token that can reach the tab. A plan names both of its pool's, even if it expects to move none of one. */
function tokensOf({ account }: Context, plans: Plan<unknown>[]): Token[] {
  const own = plans.flatMap(({ expected }) => expected.movements).filter((movement) => movement.account === account);
  return [...new Map(own.map(({ token }) => [token.address, token])).values()];
}

/** A debt is never let grow beyond what the steps' own limits add up to, or beyond what the sender can pay. */
async function floorOf(
  context: Context,
  plans: Plan<unknown>[],
  { token, units }: TokenAmount,
  tolerance: bigint | undefined,
): Promise<TokenAmount> {
  const floor = units - sum(plans.map((plan) => leewayOf(context, plan, token, tolerance)));
  if (floor >= 0n) return new TokenAmount(token, floor);

  const spends = plans
    .flatMap((plan) => plan.spends ?? [])
    .filter(({ amount }) => amount.token.address === token.address);
  const most = min(-floor, sum(spends.map((spend) => spend.most)));
  const needed = new TokenAmount(token, max(-units, 0n));
  return new TokenAmount(token, -(await capByHoldings(context, needed, { given: most, worst: most })));
}

/** How much worse a step may turn out for the sender in one token. */
function leewayOf({ account }: Context, plan: Plan<unknown>, token: Token, tolerance: bigint | undefined): bigint {
  const isSame = (other: { token: Token }): boolean => other.token.address === token.address;
  const moved = plan.expected.movements
    .filter((each) => each.account === account && isSame(each))
    .map(({ units }) => units);
  if (tolerance !== undefined) {
    const turnover = sum(moved.map((units) => max(units, -units)));
    return moreByDown(turnover, tolerance) - turnover;
  }
  const dearer = (plan.spends ?? [])
    .filter(({ amount }) => isSame(amount))
    .map(({ amount, most }) => most - amount.units);
  const received = sum(moved.filter((units) => units > 0n));
  return sum(dearer) + max(received - (plan.leastPaid?.find(isSame)?.units ?? received), 0n);
}

function negated({ token, units }: TokenAmount): TokenAmount {
  return new TokenAmount(token, -units);
}
