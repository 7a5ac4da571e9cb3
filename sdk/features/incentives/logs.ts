// No contract lists the farms or the offers, so their logs do. A log only says where to look: amounts come from views.
import type { Log } from "ethers";
import { keptAcrossViews, type View } from "../../client/view";
import { readLogRanges, type LogQuery } from "../../rpc/logs";
import { MAX_LAG_BLOCKS } from "../../rpc/state";

type Filter = Pick<LogQuery, "addresses" | "topics" | "indexed">;

interface Memory {
  /** The first block that is not remembered. */
  next: number;
  entries: { block: number; event: unknown }[];
}

const memories = keptAcrossViews(() => new Map<string, Memory>());

/**
 * The events from the incentives' deployment to the view's block. A node that is behind leaves the newest out without a
 * word, so those are asked for each time, and only older ones are remembered.
 */
export async function readEvents<Event>(view: View, filter: Filter, decode: (log: Log) => Event): Promise<Event[]> {
  const { provider, incentivesBlock, firstBlock } = view.exchange;
  const key = JSON.stringify(filter);
  const known = memories(view).get(key) ?? { next: incentivesBlock ?? firstBlock ?? 0, entries: [] };
  const toBlock = view.block.number;
  const entries = known.entries.filter(({ block }) => block <= toBlock);
  for await (const logs of readLogRanges(provider, { ...filter, fromBlock: known.next, toBlock })) {
    for (const log of logs) entries.push({ block: log.blockNumber, event: decode(log) });
  }

  const next = toBlock - MAX_LAG_BLOCKS;
  if (next > known.next) memories(view).set(key, { next, entries: entries.filter(({ block }) => block < next) });
  return entries.map(({ event }) => event as Event);
}
