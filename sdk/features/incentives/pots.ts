// One week's budgets and bribes, without the dust.
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { amountOf, sift, type OfferedAmount, type Sieve } from "./folding";
import { Kind, lotOf, partOfBribe, type Offer } from "./offers";
import { readSchedules } from "./schedules";

export interface Pots {
  pots: (OfferedAmount & { offer: Offer })[];
  folded: Offer[];
}

export async function readBudgets(view: View, week: bigint, sieve: Sieve): Promise<Pots> {
  const schedules = await readSchedules(view, Kind.Budget, { from: week, to: week });
  return readPots(view, week, sieve, await sift(view, schedules.map(lotOf), sieve));
}

/** A bribe ranks by what it would pay the votes of all lockers together, so a huge quorum gains it no place. */
export async function readBribes(view: View, farms: readonly string[], week: bigint, sieve: Sieve): Promise<Pots> {
  const [schedules, supply] = await Promise.all([
    readSchedules(view, Kind.Bribe, { from: week, to: week, farms: new Set(farms) }),
    view.escrow.totalSupply(),
  ]);
  const lots = schedules
    .map(lotOf)
    .map(({ offer, units }) => ({ offer, units: partOfBribe(units, offer.quorum, supply) }));
  return readPots(view, week, sieve, await sift(view, lots, sieve));
}

export async function readPot(view: View, offer: Offer, week: bigint): Promise<bigint> {
  return (await incentivesIn(view).rewards.getPots(offer, week, 1))[0] as bigint;
}

async function readPots(
  view: View,
  week: bigint,
  sieve: Sieve,
  { kept, folded }: Record<"kept" | "folded", { offer: Offer }[]>,
): Promise<Pots> {
  const pots = kept.map(async ({ offer }) => {
    const units = await readPot(view, offer, week);
    return { offer, ...(await amountOf(view, { offer, units }, sieve)) };
  });
  return { pots: await Promise.all(pots), folded: folded.map(({ offer }) => offer) };
}
