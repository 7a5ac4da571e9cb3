import type { Addressable } from "ethers";
import * as v from "valibot";
import type { RefundedEvent } from "../../../typechain-types/contracts/interfaces/IRewards";
import { eventsIn } from "../../abi/events";
import { dateOf, writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { sum } from "../../base/integers";
import { chunksOf } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import { requestOf, type Context, type Plan, type Report } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import { requireContract } from "../../client/exchange";
import { resolveToken } from "../../client/tokens";
import { credits } from "../../ledger/outcome";
import { simulateCall } from "../../rpc/state";
import { TokenAmount } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { moment, type Moment } from "../../values/time";
import { token, type TokenLike } from "../../values/token";
import { spansOf, WEEK, weekOf } from "../../values/weeks";
import { budgetOffer, Kind, offerIdOf } from "../incentives/offers";
import { readSchedules } from "../incentives/schedules";

export interface CancelBudgetOptions {
  token: TokenLike;
  /** Any moment in the first week to cancel. The default is the week after next, which is the earliest. */
  from?: Moment;
  /** The default is the sender. */
  recipient?: string | Addressable;
}

export interface CancelledBudget {
  amount: TokenAmount;
  /** From when the sender's part is gone. */
  start: Date;
}

/** Of 53 weeks each. */
const SPANS_PER_TRANSACTION = 4;

const OPTIONS = { token, from: v.optional(moment), recipient: v.optional(account) };

/**
 * Takes back the sender's part, as its refundee, of a budget's weeks on which voting has not begun. If there is none, it
 * sends nothing.
 *
 * @example
 * const { amount } = await cancelBudget(exchange, { token: "DAI" });
 */
export const cancelBudget: Action<CancelBudgetOptions, CancelledBudget> = defineAction(OPTIONS, planCancellation);

async function planCancellation(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<CancelledBudget>> {
  const { exchange, block, now } = context;
  const contract = requireContract(exchange, "rewards");
  const from = options.from === undefined ? earliestAt(now) : weekOf(options.from);
  checkUnvoted(from, now);
  const [paidIn, recipient, schedules] = await Promise.all([
    resolveToken(context, options.token),
    recipientOf(context, options.recipient),
    readSchedules(context, Kind.Budget, { from, refundee: context.account }),
  ]);
  const offer = budgetOffer(paidIn.address);
  const weeks = schedules.find((each) => each.offer.token === offer.token)?.pots.keys() ?? [];

  // No view gives a refundee's part, so each step is tried.
  const tried = spansOf(weeks, { withGaps: true }).map(async (span) => {
    const step = contract.interface.encodeFunctionData("cancel", [offer, ...span, recipient]);
    const units = BigInt(await simulateCall(exchange.provider, requestOf(context, { contract, steps: [step] }), block));
    return units > 0n ? [{ step, units, firstWeek: span[0] }] : [];
  });
  const open = (await Promise.all(tried)).flat();

  const report = (units: bigint): Report<CancelledBudget> => {
    const amount = new TokenAmount(paidIn, units);
    const what = `the budget of ${paidIn.symbol} from ${writeTime(from)}`;
    return {
      result: { amount, start: dateOf(from) },
      movements: credits(recipient, [amount]),
      message:
        units > 0n
          ? `Cancel ${amount} of ${what}${paidTo(context, recipient)}`
          : `${context.account} has no part in ${what}`,
    };
  };
  return {
    calls: chunksOf(open, SPANS_PER_TRANSACTION).map((chunk) => ({ contract, steps: chunk.map(({ step }) => step) })),
    recheck: (later) => Promise.resolve(open[0] && checkUnvoted(open[0].firstWeek, later.now)),
    isPiecemeal: true,
    expected: report(sum(open.map(({ units }) => units))),
    read(logs) {
      const refunds = eventsIn<RefundedEvent.OutputObject>(logs, contract, "Refunded");
      const own = refunds.filter(
        ({ offerId, refundee }) => offerId === offerIdOf(offer) && refundee === context.account,
      );
      return report(sum(own.map(({ amount }) => amount)));
    },
  };
}

function earliestAt(now: bigint): bigint {
  return weekOf(now) + 2n * WEEK;
}

function checkUnvoted(week: bigint, now: bigint): undefined {
  if (week >= earliestAt(now)) return;
  throw new TickworkError(
    "InvalidWeeks",
    `Voting has begun on the week from ${writeTime(week)}, so its budget is final.`,
    phrase`Cancel from ${writeTime(earliestAt(now))} on, which is the default of ${term.option("from")}.`,
  );
}
