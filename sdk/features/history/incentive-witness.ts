// What the contracts' state can show of the incentives' logs. No view lists the offers or adds up their payments, so it
// cannot show that the newest of those are missing.
import { ZeroAddress, ZeroHash } from "ethers";
import { connectBinPool } from "../../abi/contracts";
import { incentivesIn } from "../../client/incentives";
import { ifPresent, type View } from "../../client/view";
import { spansOf, WEEK, weekOf, weeksIn } from "../../values/weeks";
import { hasIncentives } from "../incentives/catalogue";
import { meterOf } from "../incentives/meters";
import { budgetOffer, Kind, offerIdOf, partByVotes } from "../incentives/offers";
import type { BinFarmRecord, OfferRecord } from "./incentive-types";
import type { History } from "./types";

/** The name of something, and whether the chain has it as the history does. */
export type Check = readonly [string, Promise<boolean>];

const KINDS = { farm: Kind.Farm, budget: Kind.Budget, bribe: Kind.Bribe };

export function checkIncentives(view: View, history: History): Check[] {
  const { pools, unlistedPools, meters, binFarms, offers, votes, listedFarms } = history;
  const rangePools = [...pools, ...unlistedPools].filter(({ engine }) => engine === "range");
  const farms = [...rangePools, ...binFarms].map(({ id }) => id);
  const ends = new Map(meters.map(({ farm, lastWeek }) => [farm, lastWeek]));
  const meterChecks = farms.map((farm): Check => {
    const found = ifPresent(meterOf(view, farm).getMeterEnd(farm));
    return [`the meter of farm ${farm}`, found.then((end) => (end ?? 0n) === (ends.get(farm) ?? 0n))];
  });
  if (!hasIncentives(view)) return meterChecks;

  const { rewards } = incentivesIn(view);
  const listed = new Set(listedFarms);
  const tally = new Tally(history);
  // The newest votes are of this week or the last, whether or not the logs have any.
  const present = weekOf(view.block.timestamp);
  const weeks = new Set([...votes.map(({ week }) => week), present - WEEK, present]);
  return [
    ...meterChecks,
    ...binFarms.map((farm): Check => [`bin farm ${farm.id}`, hasBinFarm(view, farm)]),
    ...farms.map((farm): Check => [
      `the listing of farm ${farm}`,
      rewards.isListed(farm).then((isListed) => isListed === listed.has(farm)),
    ]),
    ...[...weeks].map((week): Check => [
      `the votes of week ${week}`,
      rewards.getVotes(week, ZeroHash, ZeroAddress).then(({ total }) => total === tally.of(week)),
    ]),
    ...votes.map(({ week, farm, voter, votes: cast }): Check => [
      `the votes of ${voter}`,
      rewards.getVotes(week, farm, voter).then(({ byVoter }) => byVoter === cast),
    ]),
    ...offers.map((offer): Check => [`offer ${offer.id}`, hasPots(view, offer, tally)]),
  ];
}

/** Its holders' units add up to its supply, so none is missing if each is right. A gift can add to its shares. */
async function hasBinFarm(view: View, { id, poolId, supply, holders, bins }: BinFarmRecord): Promise<boolean> {
  const { binFarms } = incentivesIn(view);
  const pool = connectBinPool(poolId, view.runner);
  const verdicts = await Promise.all([
    binFarms.totalSupply(id).then((found) => found === supply),
    ...holders.map(async ({ owner, units }) => (await binFarms.balanceOf(owner, id)) === units),
    ...bins.map(async ({ binId, shares }) => (await pool.balanceOf(binFarms.target, id, binId)) >= shares),
  ]);
  return verdicts.every(Boolean);
}

async function hasPots(view: View, record: OfferRecord, tally: Tally): Promise<boolean> {
  const { id, kind, farm, token, quorum, funding } = record;
  const budget = offerIdOf(budgetOffer(token));
  const potOf = (week: bigint): bigint => {
    const votes = kind === "farm" ? tally.of(week - WEEK, farm) : 0n;
    return tally.of(week, id) + partByVotes(tally.of(week, budget), votes, tally.of(week - WEEK));
  };
  const weeks = funding.map(({ week }) => week);
  const verdicts = spansOf(weeks, { withGaps: true }).map(async (span) => {
    const pots = await incentivesIn(view).rewards.getPots({ kind: KINDS[kind], farm, token, quorum }, ...span);
    return weeksIn(span).every((week, place) => pots[place] === potOf(week));
  });
  return (await Promise.all(verdicts)).every(Boolean);
}

/** A history's sums for each week: all its votes, those for each farm, and each offer's funding. */
class Tally {
  private readonly sums = new Map<string, bigint>();

  constructor({ votes, offers }: History) {
    for (const { week, farm, votes: cast } of votes) for (const id of ["", farm]) this.add(week, id, cast);
    for (const { id, funding } of offers) for (const { week, amount } of funding) this.add(week, id, amount);
  }

  /** @param id A farm's or an offer's. */
  of(week: bigint, id: string = ""): bigint {
    return this.sums.get(`${week} ${id}`) ?? 0n;
  }

  private add(week: bigint, id: string, amount: bigint): void {
    this.sums.set(`${week} ${id}`, this.of(week, id) + amount);
  }
}
