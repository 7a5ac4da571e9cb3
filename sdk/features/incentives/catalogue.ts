// The farms and offers that the logs name, and where an account has been.
import {
  toBeHex,
  ZeroAddress,
  zeroPadValue,
  type BaseContract,
  type EventFragment,
  type Log,
  type Result,
} from "ethers";
import { sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { incentivesIn } from "../../client/incentives";
import { oncePerView, type View } from "../../client/view";
import { weeksIn } from "../../values/weeks";
import { readEvents } from "./logs";
import { Kind, type Schedule } from "./offers";

/** A refundee's part of an offer. */
interface Funding extends Schedule {
  refundee: string;
}

/** Each list is from the oldest on. */
interface Catalogue {
  fundings: Funding[];
  /** Each bin farm's pool, by the farm's id. */
  binFarms: Map<string, string>;
  /** The farms that have ever been listed, and so may have had votes. */
  gauges: string[];
}

interface Trail {
  /** The listed range positions that it has closed. */
  closed: { farm: string; id: bigint }[];
  /** The bin farms whose units it has ever held. */
  binFarms: string[];
  /** All that it has been paid, by the offer's id. */
  claimed: Map<string, bigint>;
  refunded: Map<string, bigint>;
}

export interface Acts {
  /** A later one replaces an earlier one for the same farm and week. */
  votes: { farm: string; week: bigint; votes: bigint }[];
  /** The ids of the position tokens and orders that were closed while it held them. */
  burnt: bigint[];
}

type Named<Name> = [name: Name, args: Result];

export function hasIncentives({ exchange: { addresses } }: View): boolean {
  return addresses.rewards !== undefined && addresses.binFarms !== undefined;
}

/** That of a deployment without incentives is empty. */
export const readCatalogue = oncePerView(async (view): Promise<Catalogue> => {
  if (!hasIncentives(view)) return { fundings: [], binFarms: new Map(), gauges: [] };
  const { rewards, binFarms } = incentivesIn(view);
  const sources = { Funded: rewards, Refunded: rewards, FarmListed: rewards, FarmCreated: binFarms };
  const events = await readNamed(view, sources);
  return {
    fundings: fundingsIn(events),
    binFarms: new Map(argsOf(events, "FarmCreated").map(({ farm, pool }) => [farm, pool])),
    gauges: [...new Set<string>(argsOf(events, "FarmListed").map(({ farm }) => farm))],
  };
});

/** Each farm that has ever been listed, and whether it is now. */
export const readGauges = oncePerView(async (view): Promise<Map<string, boolean>> => {
  const { gauges } = await readCatalogue(view);
  const flags = gauges.map(async (farm) => [farm, await incentivesIn(view).rewards.isListed(farm)] as const);
  return new Map(await Promise.all(flags));
});

/** From the events that name an account second. */
export async function readTrail(view: View, account: string): Promise<Trail> {
  const { rewards, binFarms } = incentivesIn(view);
  const sources = { PositionRemoved: view.clamm, Transfer: binFarms, Claimed: rewards, Refunded: rewards };
  const events = await readNamed(view, sources, [null, zeroPadValue(account, 32)]);
  return {
    closed: argsOf(events, "PositionRemoved").map(({ poolId, id }) => ({ farm: poolId, id })),
    binFarms: [...new Set(argsOf(events, "Transfer").map(({ id }) => toBeHex(id, 32)))],
    claimed: totalsByOffer(argsOf(events, "Claimed")),
    refunded: totalsByOffer(argsOf(events, "Refunded")),
  };
}

/** From those that name it first. */
export async function readActs(view: View, account: string): Promise<Acts> {
  const sources = { Voted: incentivesIn(view).rewards, Transfer: view.clamm };
  const events = await readNamed(view, sources, [zeroPadValue(account, 32)]);
  return {
    votes: argsOf(events, "Voted").map(({ farm, week, votes }) => ({ farm, week, votes })),
    burnt: argsOf(events, "Transfer").flatMap(({ to, tokenId }) => (to === ZeroAddress ? [tokenId] : [])),
  };
}

function totalsByOffer(payments: Result[]): Map<string, bigint> {
  const byOffer = [...groupBy(payments, ({ offerId }): string => offerId)];
  return new Map(byOffer.map(([offerId, each]) => [offerId, sum(each.map(({ amount }): bigint => amount))]));
}

function fundingsIn(events: Named<string>[]): Funding[] {
  const fundings = new Map<string, Funding>();
  for (const [name, args] of events) {
    if (name !== "Funded" && name !== "Refunded") continue;
    const { offerId, refundee, firstWeek, weekCount } = args;
    const key = `${offerId} ${refundee}`;
    const weeks = weeksIn([firstWeek, weekCount]);
    const known = fundings.get(key);
    if (name === "Funded") {
      const { kind, farm, token, quorum } = args.offer;
      const funding = known ?? { offer: { kind: Number(kind), farm, token, quorum }, refundee, pots: new Map() };
      for (const week of weeks) funding.pots.set(week, (funding.pots.get(week) ?? 0n) + args.perWeek);
      fundings.set(key, funding);
    } else if (known?.offer.kind === Kind.Budget) {
      // Only a cancellation pays the whole of a span, or a refund of weeks without votes. No farm has any part of those.
      const isWhole = args.amount === sum(weeks.map((week) => known.pots.get(week) ?? 0n));
      if (isWhole) for (const week of weeks) known.pots.delete(week);
    }
  }
  return [...fundings.values()];
}

function argsOf<Name>(events: Named<Name>[], wanted: NoInfer<Name>): Result[] {
  return events.flatMap(([name, args]) => (name === wanted ? [args] : []));
}

/** Some events, in the chain's order. No two of the contracts may have an event with the same signature. */
async function readNamed<Name extends string>(
  view: View,
  sources: Record<Name, BaseContract>,
  indexed: (string | null)[] = [],
): Promise<Named<Name>[]> {
  const wanted = Object.entries<BaseContract>(sources).map(([name, { interface: abi, target }]) => {
    const fragment = abi.getEvent(name) as EventFragment;
    return { name, abi, fragment, address: target as string, topic: fragment.topicHash };
  });
  const decode = ({ topics, data }: Log): Named<Name> => {
    const { name, abi, fragment } = wanted.find(({ topic }) => topic === topics[0]) as (typeof wanted)[number];
    return [name as Name, abi.decodeEventLog(fragment, data, topics)];
  };
  const addresses = [...new Set(wanted.map(({ address }) => address))];
  return readEvents(view, { addresses, topics: wanted.map(({ topic }) => topic), indexed }, decode);
}
