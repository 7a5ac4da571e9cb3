// Which weeks of which offers have a pot, and how large. It takes no request for each offer.
import { ZeroAddress } from "ethers";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { WEEK } from "../../values/weeks";
import { readCatalogue } from "./catalogue";
import { farmOffer, Kind, partByVotes, type Offer, type Schedule } from "./offers";

interface Scope {
  /** The first week and the last. Without them it is from the start, and for ever. */
  from?: bigint;
  to?: bigint;
  /** Only this account's part. */
  refundee?: string;
  /** Only these farms. Budgets belong to none. */
  farms?: ReadonlySet<string>;
}

/** The offers of one kind that have funding of their own, from the oldest on. */
export async function readSchedules(view: View, kind: number, scope: Scope): Promise<Schedule[]> {
  const { from = 0n, to, refundee, farms } = scope;
  const book = new Book();
  for (const funding of (await readCatalogue(view)).fundings) {
    const { offer, pots } = funding;
    if (offer.kind !== kind || funding.refundee !== (refundee ?? funding.refundee)) continue;
    if (kind !== Kind.Budget && farms && !farms.has(offer.farm)) continue;
    for (const [week, units] of pots) if (from <= week && week <= (to ?? week)) book.add(offer, week, units);
  }
  return book.schedules;
}

/**
 * Farms' own funding, and what votes have steered to them.
 *
 * @param lastVoted The last week whose budgets count.
 */
export async function readFarmSchedules(view: View, scope: Scope, lastVoted: bigint): Promise<Schedule[]> {
  const [{ gauges }, own, budgets] = await Promise.all([
    readCatalogue(view),
    readSchedules(view, Kind.Farm, scope),
    readSchedules(view, Kind.Budget, { ...scope, to: lastVoted }),
  ]);
  const weeks = [...new Set(budgets.flatMap(({ pots }) => [...pots.keys()]))];
  const farms = gauges.filter((farm) => scope.farms?.has(farm) ?? true);
  const shares = farms.flatMap((farm) =>
    weeks.map(async (week) => ({ farm, week, of: await readShare(view, farm, week) })),
  );

  const book = new Book();
  for (const { offer, pots } of own) for (const [week, units] of pots) book.add(offer, week, units);
  for (const { farm, week, of } of await Promise.all(shares)) {
    for (const { offer, pots } of budgets) book.add(farmOffer(farm, offer.token), week, of(pots.get(week) ?? 0n));
  }
  return book.schedules;
}

/** A farm's part of a week's budget, by the votes of the week before, rounded down. */
export async function readShare(view: View, farm: string, week: bigint): Promise<(budget: bigint) => bigint> {
  const { total, forFarm } = await incentivesIn(view).rewards.getVotes(week - WEEK, farm, ZeroAddress);
  return (budget) => partByVotes(budget, forFarm, total);
}

class Book {
  private readonly byOffer = new Map<string, Schedule>();

  get schedules(): Schedule[] {
    return [...this.byOffer.values()];
  }

  add(offer: Offer, week: bigint, units: bigint): void {
    if (units === 0n) return;
    const key = `${offer.farm} ${offer.token} ${offer.quorum}`;
    const schedule = this.byOffer.get(key) ?? { offer, pots: new Map<bigint, bigint>() };
    this.byOffer.set(key, schedule);
    schedule.pots.set(week, (schedule.pots.get(week) ?? 0n) + units);
  }
}
