import { poolIdOf } from "../../abi/keys";
import { groupBy } from "../../base/lists";
import type { Action } from "../../client/actions/action";
import { HOOKED, slotOf } from "../../client/survey";
import type { Read, View } from "../../client/view";
import { WEEK, weekOf } from "../../values/weeks";
import { readActs, readTrail, type Acts } from "../incentives/catalogue";
import { claimOf, readFarmProspects, type Prospect, type Stake } from "../incentives/dues";
import { readFarmPools } from "../incentives/farms";
import { Kind } from "../incentives/offers";
import { readSchedules } from "../incentives/schedules";
import { readStoredPositions } from "../range/positions";
import { readUnpaidBribes, votersPart } from "./bribes";
import {
  defineClaim,
  defineListing,
  type ClaimDuesOptions,
  type Dues,
  type ListDuesOptions,
  type Source,
} from "./owed";
import type { Payout } from "./payout";

const REWARDS: Source = { find: findRewards, event: "Claimed" };

const NO_POSITION = { id: 0n, index: 0 };

const SERIAL_BITS = 48n;
const FIRST_HOOKED = 2 ** 31;

/**
 * Lists what an account can claim: for its range positions, open or closed, for the bin farms' units that it holds or
 * has held, and for its votes in weeks that have ended. Dust is folded away, and counted.
 *
 * @example
 * const { totals } = await listRewards(exchange);
 * console.log(describeAmounts(totals));
 */
export const listRewards: Read<ListDuesOptions, Dues> = defineListing(REWARDS);

/**
 * Claims what `listRewards` shows, in as few transactions as hold it. A token that fails is left out with a warning, and
 * stays claimable. With nothing to claim, it sends nothing.
 *
 * @example
 * const { amounts, failed } = await claimRewards(exchange);
 */
export const claimRewards: Action<ClaimDuesOptions, Payout> = defineClaim(REWARDS);

async function findRewards(view: View, account: string): Promise<Prospect[]> {
  const [open, { closed, binFarms, claimed }, { votes, burnt }, pools] = await Promise.all([
    readStoredPositions(view, account),
    readTrail(view, account),
    readActs(view, account),
    readFarmPools(view),
  ]);
  const bySlot = new Map([...pools.values()].map(({ slot, id }) => [slot, id]));
  const stakes: Stake[] = [
    ...open.map(({ key, id, index = 0 }) => ({ farm: poolIdOf(key), id, index })),
    ...closed.map(({ farm, id }) => ({ farm, id, index: 0 })),
    ...burnt.map((id) => ({ farm: bySlot.get(slotIn(id)) ?? "", id, index: 0 })),
    ...binFarms.map((farm) => ({ farm, ...NO_POSITION })),
  ];
  // A log from another branch of the chain could name a position that is still open.
  const distinct = [...groupBy(stakes, ({ farm, id }) => `${farm} ${id}`).values()].map(([first]) => first as Stake);
  const found = [readFarmProspects(view, account, distinct), findBribes(view, account, votes, claimed)];
  return (await Promise.all(found)).flat();
}

/** A token's logs do not name its pool, but its id has the pool's place in the list of plain or of hooked ones. */
function slotIn(id: bigint): number {
  const place = Number(id >> SERIAL_BITS);
  return place < FIRST_HOOKED ? slotOf(0, place) : slotOf(HOOKED, place - FIRST_HOOKED);
}

async function findBribes(
  view: View,
  account: string,
  ballots: Acts["votes"],
  paid: Map<string, bigint>,
): Promise<Prospect[]> {
  const voted = new Set(ballots.map(({ farm, week }) => `${farm} ${week}`));
  const ended = await readSchedules(view, Kind.Bribe, { to: weekOf(view.block.timestamp) - WEEK });
  const bribes = ended.map(({ offer, pots }) => ({
    offer,
    pots: new Map([...pots].filter(([week]) => voted.has(`${offer.farm} ${week}`))),
  }));
  const unpaid = await readUnpaidBribes(view, account, bribes, { partOf: votersPart, paid });
  return unpaid.map((lot) => ({ ...lot, claims: [claimOf(view, account, lot.offer, NO_POSITION)] }));
}
