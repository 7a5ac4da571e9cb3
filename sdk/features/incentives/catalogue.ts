// The farms and offers that the logs name, and where an account has been.
import { toBeHex, zeroPadValue, type BaseContract, type EventFragment, type Log, type Result } from "ethers";
import { incentivesIn } from "../../client/incentives";
import { oncePerView, type View } from "../../client/view";
import type { Span } from "../../values/weeks";
import { readEvents } from "./logs";
import type { Offer } from "./offers";

export interface Funding {
  offer: Offer;
  refundee: string;
  span: Span;
  perWeek: bigint;
}

/** Each list is from the oldest on. */
export interface Catalogue {
  fundings: Funding[];
  /** Each bin farm's pool, by the farm's id. */
  binFarms: Map<string, string>;
  /** The farms that have ever been listed, and so may have had votes. */
  gauges: string[];
}

export interface Trail {
  /** The range positions that it has closed or moved. */
  closed: { farm: string; id: bigint }[];
  /** The bin farms whose units it has ever held. */
  binFarms: string[];
}

export interface Vote {
  farm: string;
  week: bigint;
  votes: bigint;
}

export function hasIncentives({ exchange: { addresses } }: View): boolean {
  return addresses.rewards !== undefined && addresses.binFarms !== undefined;
}

/** That of a deployment without incentives is empty. */
export const readCatalogue = oncePerView(async (view): Promise<Catalogue> => {
  if (!hasIncentives(view)) return { fundings: [], binFarms: new Map(), gauges: [] };
  const { rewards, binFarms } = incentivesIn(view);
  const named = await readNamed(view, { Funded: rewards, FarmListed: rewards, FarmCreated: binFarms });
  return {
    fundings: named.Funded.map(([, , refundee, [kind, farm, token, quorum], firstWeek, weekCount, perWeek]) => ({
      offer: { kind: Number(kind), farm, token, quorum },
      refundee,
      span: [firstWeek, weekCount],
      perWeek,
    })),
    binFarms: new Map(named.FarmCreated.map(([farm, pool]) => [farm, pool])),
    gauges: [...new Set<string>(named.FarmListed.map(([farm]) => farm))],
  };
});

/** Each farm that has ever been listed, and whether it is now. */
export const readGauges = oncePerView(async (view): Promise<Map<string, boolean>> => {
  const { gauges } = await readCatalogue(view);
  const flags = gauges.map(async (farm) => [farm, await incentivesIn(view).rewards.isListed(farm)] as const);
  return new Map(await Promise.all(flags));
});

export async function readTrail(view: View, account: string): Promise<Trail> {
  const sources = { PositionRemoved: view.clamm, Transfer: incentivesIn(view).binFarms };
  const named = await readNamed(view, sources, [null, zeroPadValue(account, 32)]);
  return {
    closed: named.PositionRemoved.map(({ poolId, id }) => ({ farm: poolId, id })),
    binFarms: [...new Set(named.Transfer.map(({ id }) => toBeHex(id, 32)))],
  };
}

/** Every vote that an account has cast. A later one replaces an earlier one for the same farm and week. */
export async function readBallots(view: View, account: string): Promise<Vote[]> {
  const { Voted } = await readNamed(view, { Voted: incentivesIn(view).rewards }, [zeroPadValue(account, 32)]);
  return Voted.map(({ farm, week, votes }) => ({ farm, week, votes }));
}

/** The arguments of some events, by name. No two of the contracts may have an event with the same signature. */
async function readNamed<Name extends string>(
  view: View,
  sources: Record<Name, BaseContract>,
  indexed: (string | null)[] = [],
): Promise<Record<Name, Result[]>> {
  const wanted = Object.entries<BaseContract>(sources).map(([name, { interface: abi, target }]) => {
    const fragment = abi.getEvent(name) as EventFragment;
    return { name, abi, fragment, address: target as string, topic: fragment.topicHash };
  });
  const decode = ({ topics, data }: Log): [string, Result] => {
    const { name, abi, fragment } = wanted.find(({ topic }) => topic === topics[0]) as (typeof wanted)[number];
    return [name, abi.decodeEventLog(fragment, data, topics)];
  };
  const addresses = [...new Set(wanted.map(({ address }) => address))];
  const events = await readEvents(view, { addresses, topics: wanted.map(({ topic }) => topic), indexed }, decode);
  const lists = wanted.map(({ name }) => [name, events.flatMap(([each, args]) => (each === name ? [args] : []))]);
  return Object.fromEntries(lists) as Record<Name, Result[]>;
}
