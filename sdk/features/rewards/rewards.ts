import { poolIdOf } from "../../abi/keys";
import type { Action } from "../../client/actions/action";
import type { Read, View } from "../../client/view";
import { WEEK, weekOf } from "../../values/weeks";
import { readBallots, readTrail } from "../incentives/catalogue";
import { claimOf, readFarmProspects, type Prospect, type Stake } from "../incentives/dues";
import { Kind, lotOf } from "../incentives/offers";
import { mostOfBribe } from "../incentives/pots";
import { readSchedules } from "../incentives/schedules";
import { readStoredPositions } from "../range/positions";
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
  const inFarms = readStakes(view, account).then((stakes) => readFarmProspects(view, account, stakes));
  return (await Promise.all([inFarms, findBribes(view, account)])).flat();
}

async function readStakes(view: View, account: string): Promise<Stake[]> {
  const [open, { closed, binFarms }] = await Promise.all([
    readStoredPositions(view, account),
    readTrail(view, account),
  ]);
  // One that has been moved is in both lists.
  const positions = new Map<bigint, Stake>([
    ...closed.map(({ farm, id }) => [id, { farm, id, index: 0 }] as const),
    ...open.map(({ key, id, index = 0 }) => [id, { farm: poolIdOf(key), id, index }] as const),
  ]);
  return [...positions.values(), ...binFarms.map((farm) => ({ farm, ...NO_POSITION }))];
}

async function findBribes(view: View, account: string): Promise<Prospect[]> {
  const to = weekOf(view.block.timestamp) - WEEK;
  const [ballots, bribes] = await Promise.all([readBallots(view, account), readSchedules(view, Kind.Bribe, { to })]);
  const votes = new Map(ballots.map(({ farm, week, votes: cast }) => [`${farm} ${week}`, cast]));
  return bribes.flatMap(({ offer, pots }) => {
    const most = [...pots].map(([week, pot]) => {
      return [week, mostOfBribe(offer, pot, votes.get(`${offer.farm} ${week}`) ?? 0n)] as const;
    });
    const lot = lotOf({ offer, pots: new Map(most.filter(([, units]) => units > 0n)) });
    return lot.units > 0n ? [{ ...lot, claims: [claimOf(view, account, offer, NO_POSITION)] }] : [];
  });
}
