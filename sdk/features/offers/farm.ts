// What one farm pays, this week and next.
import * as v from "valibot";
import { dateOf } from "../../base/dates";
import { max, sum } from "../../base/integers";
import { showSome } from "../../base/text";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import type { QuoteTokenOption } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import { portion, writePercent } from "../../values/percent";
import { token, wrapped, type Token } from "../../values/token";
import { WEEK, weekOf } from "../../values/weeks";
import type { FarmInfo, LoadedFarm } from "../incentives/farms";
import { amountOf, FOLD_OPTIONS, sift, type FoldOptions, type Sieve } from "../incentives/folding";
import { appraise, type Appraisal } from "../incentives/market";
import { budgetOffer, type Lot, type Offer, type Schedule } from "../incentives/offers";
import { readPot } from "../incentives/pots";
import { readFarmSchedules, readShare } from "../incentives/schedules";
import { readLiquidity, yardsticksOf, yearlyRateOf, type FarmLiquidity, type Yardsticks } from "./rates";

export interface ListFarmsOptions extends QuoteTokenOption, FoldOptions {
  /** Such as "10%": give range farms' rates for a position that reaches so far each way. The default is every price. */
  within?: string;
}

export interface Farm extends FarmInfo, FarmLiquidity {
  /** Whether it can be voted for. */
  isListed: boolean;
  /** One for each token, for this week or a later one. */
  rewards: FarmReward[];
  /** The sum of its rewards' rates, such as "12.5%", without the pool's fees. It is absent if none can be priced. */
  yearlyRate?: string;
  /** The same for next week's pots, with today's liquidity and votes. */
  nextYearlyRate?: string;
  /** A sentence on why a rate is absent, or on what it leaves out. */
  rateNote?: string;
  /** How many of its offers are left out. */
  folded: number;
}

export interface FarmReward {
  token: Token;
  /** False unless it is the coin, the escrow's token, or one that you have named. Its symbol then proves nothing. */
  isTrusted: boolean;
  thisWeek: FarmPot;
  nextWeek: FarmPot;
  /** Of this week's pot. It is absent if that cannot be priced. */
  yearlyRate?: string;
  /** The end of the last week that has a pot so far. */
  fundedUntil: Date;
}

export interface FarmPot {
  amount: TokenAmount;
  /** Its two parts: the farm's own funding, and what votes steer to it of a budget. Next week's votes can still change. */
  funded: TokenAmount;
  voted: TokenAmount;
}

export const FARM_READ_OPTIONS = { ...FOLD_OPTIONS, quote: v.optional(token), within: v.optional(portion) };

type Unrated = Omit<FarmReward, "yearlyRate">;

/** Farms' offers that have a pot this week or later, each as large as its largest. */
export async function readRunning(view: View, farms?: ReadonlySet<string>): Promise<(Schedule & Lot)[]> {
  const week = weekOf(view.block.timestamp);
  const schedules = await readFarmSchedules(view, { from: week, farms }, week + WEEK);
  return schedules.map((schedule) => ({ ...schedule, units: [...schedule.pots.values()].reduce(max) }));
}

/** @param running Those of other farms are ignored. */
export async function describeFarms(
  view: View,
  farms: LoadedFarm[],
  running: (Schedule & Lot)[],
  { sieve, within }: { sieve: Sieve; within?: bigint },
): Promise<Farm[]> {
  const ids = new Set(farms.map(({ id }) => id));
  const { kept, folded } = await sift(
    view,
    running.filter(({ offer }) => ids.has(offer.farm)),
    sieve,
  );
  const states = await Promise.all(
    farms.map(async (farm) => {
      const [isListed, liquidity, ...rewards] = await Promise.all([
        incentivesIn(view).rewards.isListed(farm.id),
        readLiquidity(view, farm, within),
        ...kept.filter(({ offer }) => offer.farm === farm.id).map((lot) => readReward(view, lot, sieve)),
      ]);
      return { farm, isListed, liquidity, rewards };
    }),
  );

  const pots = states.flatMap(({ rewards }) => rewards.flatMap(({ thisWeek, nextWeek }) => [thisWeek, nextWeek]));
  const sales = pots.map(({ amount }) => ({ token: amount.token.address, units: amount.units }));
  const appraisals = await appraise(view, sales, sieve.trusted);
  return states.map(({ farm, isListed, liquidity, rewards }) => {
    const yardsticks = yardsticksOf(view, farm, liquidity.liquidity, sieve.trusted);
    const rateOf = (pot: FarmPot): bigint | undefined => {
      const held = wrapped(pot.amount.token.address, view.exchange.addresses.wrappedNative);
      return pot.amount.units === 0n ? 0n : yearlyRateOf(held, appraisals[pots.indexOf(pot)] as Appraisal, yardsticks);
    };
    const totalOf = (week: "thisWeek" | "nextWeek"): string | undefined => {
      const rates = rewards.flatMap((reward) => (reward[week].amount.units > 0n ? [rateOf(reward[week])] : []));
      const known = rates.filter((rate) => rate !== undefined);
      return rates.length > 0 && known.length === 0 ? undefined : writeRate(sum(known));
    };
    const unpriced = rewards.filter(({ thisWeek, nextWeek }) => [thisWeek, nextWeek].map(rateOf).includes(undefined));
    return {
      ...farm.info,
      isListed,
      ...liquidity,
      rewards: rewards.map((reward) => ({ ...reward, yearlyRate: writeRate(rateOf(reward.thisWeek)) })),
      yearlyRate: totalOf("thisWeek"),
      nextYearlyRate: totalOf("nextWeek"),
      rateNote: unpriced.length > 0 ? noteOn(unpriced, yardsticks) : undefined,
      folded: folded.filter(({ offer }) => offer.farm === farm.id).length,
    };
  });
}

async function readReward(view: View, lot: Schedule & Lot, sieve: Sieve): Promise<Unrated> {
  const week = weekOf(view.block.timestamp);
  const [{ amount, isTrusted }, ...parts] = await Promise.all([
    amountOf(view, lot, sieve),
    readParts(view, lot.offer, week),
    readParts(view, lot.offer, week + WEEK),
  ]);
  const inToken = (units: bigint): TokenAmount => new TokenAmount(amount.token, units);
  const [thisWeek, nextWeek] = parts.map(({ pot, voted }) => ({
    amount: inToken(pot),
    funded: inToken(pot - voted),
    voted: inToken(voted),
  })) as [FarmPot, FarmPot];
  const fundedUntil = dateOf([...lot.pots.keys()].reduce(max) + WEEK);
  return { token: amount.token, isTrusted, thisWeek, nextWeek, fundedUntil };
}

async function readParts(view: View, offer: Offer, week: bigint): Promise<{ pot: bigint; voted: bigint }> {
  const [pot, budget, shareOf] = await Promise.all([
    readPot(view, offer, week),
    readPot(view, budgetOffer(offer.token), week),
    readShare(view, offer.farm, week),
  ]);
  return { pot, voted: shareOf(budget) };
}

function writeRate(rate: bigint | undefined): string | undefined {
  return rate === undefined ? undefined : writePercent(rate, 2);
}

function noteOn(unpriced: Unrated[], yardsticks: Yardsticks): string {
  if (yardsticks.size === 0) return "Neither token of its pool is trusted, so its liquidity has no price.";
  if (sum([...yardsticks.values()]) === 0n)
    return "No liquidity is earning, so the first to come has all that it pays.";
  const symbols = showSome(unpriced.map(({ token }) => token.symbol));
  return `The rate leaves out ${symbols}, which cannot be sold for a trusted token of its pool.`;
}
