import type { Log, Provider } from "ethers";
import { TickworkError } from "../base/error";
import { chunksOf } from "../base/lists";
import { phrase, term } from "../base/phrase";
import { Backoff } from "./backoff";
import { explainError } from "./explain";
import { isBehind } from "./failures";
import { LogLimits, type Limit } from "./log-limits";
import { readBlock, timelineOf } from "./timeline";

/** Both ends are included. */
interface BlockRange {
  fromBlock: number;
  toBlock: number;
}

export interface LogQuery extends BlockRange {
  addresses: string[];
  /** The events wanted, by the hashes of their signatures. */
  topics: string[];
  /** The topics that must follow that hash, in order. Null stands for any. */
  indexed?: (string | null)[];
  blocksPerRequest?: number;
}

interface Filter extends BlockRange {
  address: string[];
  topics: [string[], ...(string | null)[]];
}

interface Refusal {
  filter: Filter;
  /** How many requests were made with it, itself included. */
  together: number;
}

/** The limit that many hosted nodes set. */
export const USUAL_BLOCKS_PER_REQUEST = 10_000;
/** Half of what Geth takes in one filter. */
const ADDRESSES_PER_REQUEST = 500;
/** A million blocks then take nine round trips. */
const REQUESTS_TOGETHER = 12;

/**
 * Gives the logs of one stretch of blocks after another, in the chain's order, and asks for less if the node refuses.
 * A node that is behind may leave logs out without a word, so the caller must check what they add up to.
 */
export async function* readLogRanges(provider: Provider, query: LogQuery): AsyncGenerator<Log[]> {
  const limits = new LogLimits({
    blocks: query.blocksPerRequest ?? USUAL_BLOCKS_PER_REQUEST,
    addresses: Math.min(query.addresses.length, ADDRESSES_PER_REQUEST),
    together: REQUESTS_TOGETHER,
  });
  for (let { fromBlock } = query; fromBlock <= query.toBlock;) {
    const filters = nextFilters({ ...query, fromBlock }, limits);
    const { logs, refusal } = await askFor(provider, filters, limits.now.together);
    // What came before a refused range is kept.
    fromBlock = refusal?.filter.fromBlock ?? (filters.at(-1) as Filter).toBlock + 1;
    yield logs.filter(({ blockNumber }) => blockNumber < fromBlock).sort(inChainOrder);
    if (refusal) limits.halve(...(await limitMet(provider, refusal)));
    else limits.noteAnswer();
  }
}

/** For as many whole ranges as may be asked for together, and at least one. */
function nextFilters(query: LogQuery, { now, isUntried }: LogLimits): Filter[] {
  const { fromBlock, toBlock, addresses, topics, indexed = [] } = query;
  const pageCount = Math.ceil(addresses.length / now.addresses);
  const pages = chunksOf(addresses, Math.ceil(addresses.length / pageCount));
  const allowed = isUntried ? 1 : Math.max(1, Math.floor(now.together / pageCount));
  const count = Math.min(allowed, Math.ceil((toBlock - fromBlock + 1) / now.blocks));
  return Array.from({ length: count }, (_, place) => fromBlock + place * now.blocks).flatMap((first) =>
    pages.map((address) => ({
      fromBlock: first,
      toBlock: Math.min(first + now.blocks - 1, toBlock),
      address,
      topics: [topics, ...indexed],
    })),
  );
}

/** It stops at the first filter that is refused. */
async function askFor(
  provider: Provider,
  filters: Filter[],
  together: number,
): Promise<{ logs: Log[]; refusal?: Refusal }> {
  const pages: Log[][] = [];
  for (const round of chunksOf(filters, together)) {
    const answers = await Promise.allSettled(round.map((filter) => provider.getLogs(filter)));
    for (const [place, answer] of answers.entries()) {
      if (answer.status === "rejected") {
        const refusal = { filter: round[place] as Filter, together: round.length };
        return { logs: pages.flat(), refusal };
      }
      pages.push(answer.value);
    }
  }
  return { logs: pages.flat() };
}

/**
 * The limit that a request met, and how much it asked for. Nodes share no code or wording for a refusal, and some just
 * time out, so this asks for less and less until the node answers.
 */
async function limitMet(provider: Provider, { filter, together }: Refusal): Promise<[Limit, number]> {
  const { fromBlock, toBlock, address } = filter;
  const oneBlock = { ...filter, toBlock: fromBlock };
  const isAnswered = (probe: Filter): Promise<boolean> =>
    provider.getLogs(probe).then(
      () => true,
      () => false,
    );
  if (together > 1 && (await isAnswered(filter))) return ["together", together];
  if (toBlock > fromBlock && (await isAnswered(oneBlock))) return ["blocks", toBlock - fromBlock + 1];
  let refused = address.length;
  for (; refused >= 4; refused >>= 1) {
    if (await isAnswered({ ...oneBlock, address: address.slice(0, refused >> 1) })) return ["addresses", refused];
  }
  await checkServed(provider, { ...oneBlock, address: address.slice(0, 1) });
  return ["addresses", refused];
}

/** Throws unless the node answers the smallest of filters. One that has not got to its block is waited for. */
async function checkServed(provider: Provider, filter: Filter): Promise<void> {
  for (const backoff = new Backoff(timelineOf(provider).patience); ; await backoff.wait()) {
    try {
      return void (await provider.getLogs(filter));
    } catch (cause) {
      if (isBehind(cause) && !backoff.isOver) continue;
      // A node that has gone away says nothing about this block.
      await readBlock(provider).catch(() => Promise.reject(explainError(cause)));
      throw notServed(filter.fromBlock, cause);
    }
  }
}

function notServed(block: number, cause: unknown): TickworkError {
  const { sentence, reason } = explainError(cause);
  return new TickworkError(
    "NodeFailed",
    `The node refuses even the logs of block ${block} alone. ${sentence}`,
    phrase`If it has pruned its history, set ${term.option("fromBlock")} to the block of the deployment, or use a node that keeps logs from that far back. If it is behind, or limits your requests, wait.`,
    { cause, reason },
  );
}

function inChainOrder(a: Log, b: Log): number {
  return a.blockNumber - b.blockNumber || a.transactionIndex - b.transactionIndex || a.index - b.index;
}
