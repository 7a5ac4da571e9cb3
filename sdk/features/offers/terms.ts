// What every kind of offer is funded with: an amount for each of some weeks.
import type { Addressable, Log } from "ethers";
import * as v from "valibot";
import type { FundedEvent } from "../../../typechain-types/contracts/interfaces/IRewards";
import { eventsIn } from "../../abi/events";
import { writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { sum } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { count } from "../../base/wording";
import type { Call, Context, Plan, Report } from "../../client/actions/plan";
import { recipientOf } from "../../client/actions/recipients";
import { requireContract } from "../../client/exchange";
import { resolveToken } from "../../client/tokens";
import { debits } from "../../ledger/outcome";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { account, checkOneOf, invalidOption, wholeNumber, word, type Parsed } from "../../values/options";
import { tryToRead, type Schema } from "../../values/schemas";
import { moment, type Moment } from "../../values/time";
import { NATIVE, token, type TokenLike } from "../../values/token";
import { periodOf, spansOf, WEEK, weekOf, weeksIn, type Period, type Span } from "../../values/weeks";
import type { Offer } from "../incentives/offers";

export interface FundingOptions {
  /** Any token, or the coin. */
  token: TokenLike;
  /** One of the two. A total is divided evenly, and a remainder stays with the sender. */
  total?: AmountLike;
  perWeek?: AmountLike;
  weeks: number;
  /** The first week: "now" for the present one, "next", or any moment in it. */
  start?: "now" | "next" | Moment;
  /** Who may take back what nobody earns. The default is the sender. */
  refundee?: string | Addressable;
}

export interface FundedOffer extends Period {
  weeks: number;
  perWeek: TokenAmount;
  total: TokenAmount;
  refundee: string;
}

/** Funding that has been checked. */
export interface Terms {
  span: Span;
  result: FundedOffer;
  /** To end a sentence about the offer. */
  words: string;
  warnings: string[];
}

type Start = "now" | "next" | bigint;

const FIRST_WEEK_GAS = 200_000n;
const GAS_PER_WEEK = 48_000n;

const WORD = word("now", "next");
const readStart = (value: unknown): Start | undefined => tryToRead(WORD, value) ?? tryToRead(moment, value);
const start = v.pipe(
  v.custom((value) => readStart(value) !== undefined, '"now", "next", a Date, or Unix time in seconds'),
  v.transform(readStart),
) as Schema<Start>;

/** The most weeks, the present one included, that a farm's or a bribe's funding reaches, and a budget's. */
export const REACH = 53;
export const BUDGET_REACH = 520;

export const FUNDING_OPTIONS = {
  token,
  total: v.optional(amount),
  perWeek: v.optional(amount),
  weeks: wholeNumber(1, REACH, "weeks"),
  start: v.optional(start, "now"),
  refundee: v.optional(account),
};

export const BUDGET_OPTIONS = {
  ...FUNDING_OPTIONS,
  weeks: wholeNumber(1, BUDGET_REACH, "weeks"),
  start: v.optional(start, "next"),
};

export async function readTerms(
  context: Context,
  options: Parsed<typeof FUNDING_OPTIONS>,
  reach: number,
): Promise<Terms> {
  const { total, perWeek, weeks } = options;
  checkOneOf({ total, perWeek });
  const span = spanOf(context, options, reach);
  const [paidIn, refundee] = await Promise.all([
    resolveToken(context, options.token),
    recipientOf(context, options.refundee),
  ]);
  const units =
    total === undefined
      ? readPositiveAmount(term.option("perWeek"), perWeek as AmountLike, paidIn)
      : readPositiveAmount(term.option("total"), total, paidIn) / span[1];
  if (units === 0n) {
    const sentence = phrase`${term.option("total")} is less than one smallest unit for each of ${weeks} weeks.`;
    throw new TickworkError("InvalidAmount", sentence, "Give more, or fund fewer weeks.");
  }

  const amounts = { perWeek: new TokenAmount(paidIn, units), total: new TokenAmount(paidIn, units * span[1]) };
  const from = writeTime(span[0]);
  const refunds = refundee === context.account ? "" : `, with refunds to ${refundee}`;
  const isEarly = typeof options.start === "bigint" && options.start > span[0] && span[0] > context.now;
  return {
    span,
    result: { ...periodOf(span), weeks, ...amounts, refundee },
    words: `with ${amounts.total}: ${amounts.perWeek} a week for ${count(weeks, "week")} from ${from}${refunds}`,
    warnings: isEarly
      ? [`Weeks start on Thursdays at 00:00 UTC, so this starts at ${from}, before the time given.`]
      : [],
  };
}

/**
 * A call that is mined once its first week is over reverts, and one that is mined any sooner funds the weeks shown.
 *
 * @param about.opening The start of the message, such as "Fund a budget".
 */
export function planFunding<Extra>(
  context: Context,
  offer: Omit<Offer, "token">,
  { span, result, words, warnings }: Terms,
  about: { opening: string; extra: Extra; warnings: string[] },
): Plan<FundedOffer & Extra> {
  const contract = requireContract(context.exchange, "rewards");
  const { perWeek, total, refundee } = result;
  const { address } = total.token;
  const calls = spansOf(weeksIn(span)).map(([firstWeek, weekCount], index): Call => {
    const values = [{ ...offer, token: address }, firstWeek, weekCount, perWeek.units, refundee] as const;
    return {
      contract,
      steps: [contract.interface.encodeFunctionData("fund", [...values])],
      value: address === NATIVE ? perWeek.units * weekCount : 0n,
      gas: FIRST_WEEK_GAS + GAS_PER_WEEK * weekCount,
      isSequel: index > 0,
    };
  });

  const report = (units: bigint): Report<FundedOffer & Extra> => ({
    result: { ...about.extra, ...result },
    movements: debits(context.account, [new TokenAmount(total.token, units)]),
    message: `${about.opening} ${words}${calls.length > 1 ? `, in ${calls.length} transactions` : ""}`,
  });
  const fundedIn = (logs: readonly Log[]): bigint[] =>
    eventsIn<FundedEvent.OutputObject>(logs, contract, "Funded")
      .filter((event) => event.offer.token === address)
      .map((event) => event.perWeek * event.weekCount);
  return {
    calls,
    spends: [{ amount: total, most: total.units }],
    warnings: [...warnings, ...about.warnings],
    advice: calls.length > 1 ? "The weeks of any earlier transaction stay funded." : undefined,
    recheck: ({ now }) => Promise.resolve(checkNotOver(span[0], now)),
    isPiecemeal: true,
    expected: report(total.units),
    read: (logs) => report(sum(fundedIn(logs))),
  };
}

function spanOf({ now }: Context, { start, weeks }: { start: Start; weeks: number }, reach: number): Span {
  const present = weekOf(now);
  const first = typeof start === "bigint" ? weekOf(start) : present + (start === "next" ? WEEK : 0n);
  checkNotOver(first, now);
  const end = first + BigInt(weeks) * WEEK;
  const limit = present + BigInt(reach) * WEEK;
  if (end <= limit) return [first, BigInt(weeks)];
  throw invalidOption(
    phrase`With these ${term.option("weeks", "weeks")} it would end at ${writeTime(end)}, and this kind of offer can be funded only until ${writeTime(limit)}.`,
    "Fund fewer weeks now, and the rest later.",
  );
}

function checkNotOver(firstWeek: bigint, now: bigint): void {
  if (now < firstWeek + WEEK) return;
  const sentence = `The first week ended at ${writeTime(firstWeek + WEEK)}, and a week that is over cannot be funded.`;
  throw new TickworkError("InvalidWeeks", sentence, "Start again, from the present week or a later one.");
}
