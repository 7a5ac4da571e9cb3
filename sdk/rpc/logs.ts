import type { Log, Provider } from "ethers";
import { TickworkError } from "../base/error";
import { chunksOf } from "../base/lists";
import { explainError } from "./explain";
import { readBlock } from "./uncached";

/** Both ends are included. */
interface BlockRange {
  fromBlock: number;
  toBlock: number;
}

export interface LogQuery extends BlockRange {
  addresses: string[];
  /** The events wanted, by the hashes of their signatures. */
  topics: string[];
  blocksPerRequest: number;
}

/** Half of what Geth takes in one filter. */
const ADDRESSES_PER_REQUEST = 500;
/** A busy stretch of the chain passes, so a halved range is doubled again after this many answers in a row. */
const ANSWERS_BEFORE_GROWTH = 8;

/** Gives the logs of one range of blocks after another, in the chain's order. A range that is refused is halved. */
export async function* readLogRanges(provider: Provider, query: LogQuery): AsyncGenerator<Log[]> {
  let fromBlock = query.fromBlock;
  let size = query.blocksPerRequest;
  let answers = 0;
  while (fromBlock <= query.toBlock) {
    const range = { fromBlock, toBlock: Math.min(fromBlock + size - 1, query.toBlock) };
    const logs = await readRange(provider, query, range).catch((error) => checkHalvable(provider, range, error));
    if (!logs) {
      size = Math.ceil((range.toBlock - fromBlock) / 2);
      answers = 0;
      continue;
    }
    yield logs;
    fromBlock = range.toBlock + 1;
    if (++answers % ANSWERS_BEFORE_GROWTH === 0) size = Math.min(2 * size, query.blocksPerRequest);
  }
}

async function readRange(provider: Provider, { addresses, topics }: LogQuery, range: BlockRange): Promise<Log[]> {
  const pages: Log[][] = [];
  for (const address of chunksOf(addresses, ADDRESSES_PER_REQUEST)) {
    pages.push(await provider.getLogs({ ...range, address, topics: [topics] }));
  }
  return pages
    .flat()
    .sort((a, b) => a.blockNumber - b.blockNumber || a.transactionIndex - b.transactionIndex || a.index - b.index);
}

/**
 * Throws unless a shorter range might be answered. Nodes share no code or wording for a refusal, and some just time
 * out, so any failure counts as one if the node still answers a simpler request.
 */
async function checkHalvable(provider: Provider, { fromBlock, toBlock }: BlockRange, cause: unknown): Promise<void> {
  await readBlock(provider).catch(() => Promise.reject(explainError(cause)));
  if (toBlock > fromBlock) return;
  const sentence = `The node refuses even the logs of block ${fromBlock} alone. ${explainError(cause).sentence}`;
  const remedy = "Use a node that serves this block's logs, or wait if this one limits your requests.";
  throw new TickworkError("NodeFailed", sentence, remedy, { cause });
}
