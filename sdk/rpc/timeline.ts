// A service spreads requests over several nodes, and any of them may be a few blocks behind. So what a provider has
// shown once is remembered, and a node that has not got that far is waited for.
import { toQuantity, type FallbackProvider, type Provider, type TransactionReceipt } from "ethers";
import { TickworkError } from "../base/error";
import { max } from "../base/integers";
import { Backoff } from "./backoff";
import { isTurnedAway } from "./failures";
import { ask, askIfAble, type Quantity } from "./requests";

export interface BlockStamp {
  number: number;
  hash: string;
  timestamp: bigint;
  /** The same object for as long as no block that the provider has shown is lost. Memory is kept under it. */
  era: object;
}

interface Timeline {
  /** The seconds for which a node is waited for. */
  patience: number;
  chainId?: number;
  /** The newest block that has been read. */
  newest?: BlockStamp;
  /** The number of the newest that is known to exist, if only from a receipt. */
  floor: number;
  /** The last one. A reorganisation can move its transaction to a block above the floor. */
  receipt?: Receipt;
  era: object;
}

type Receipt = Pick<TransactionReceipt, "hash" | "blockHash" | "blockNumber">;

type RawBlock = { number: Quantity; hash: string; parentHash: string; timestamp: Quantity } | null;

export const USUAL_PATIENCE = 60;
/** A block that the user names may be this far past a node's newest, and still be waited for. */
const MAX_BLOCKS_AHEAD = 8;
/** If no node shows the last block that was read for this long, it is taken for lost. */
const SECONDS_TO_VOUCH = 2;
const MAX_RESTARTS = 5;

const timelines = new WeakMap<Provider, Timeline>();

export function timelineOf(provider: Provider): Timeline {
  const timeline = timelines.get(provider) ?? { patience: USUAL_PATIENCE, floor: 0, era: {} };
  timelines.set(provider, timeline);
  return timeline;
}

/** From now on, nothing is read below this block. */
export function noteBlock(provider: Provider, number: number): void {
  const timeline = timelineOf(provider);
  timeline.floor = Math.max(timeline.floor, number);
}

/** From now on, nothing is read that does not have this transaction, unless the chain has lost it. */
export function noteReceipt(provider: Provider, receipt: Receipt): void {
  if (receipt.blockNumber >= timelineOf(provider).floor) timelineOf(provider).receipt = receipt;
  noteBlock(provider, receipt.blockNumber);
}

/** A wallet can switch chains at any time, and `getNetwork` can give the one that it has just left. */
export async function readChainId(provider: Provider): Promise<number> {
  const timeline = timelineOf(provider);
  const chainId = Number(await ask<Quantity>(provider, "eth_chainId"));
  if (chainId !== (timeline.chainId ?? chainId)) startAfresh(timeline);
  timeline.chainId = chainId;
  return chainId;
}

/** A block by its number or, without one, the newest, which is never older than one that has been seen. */
export async function readBlock(provider: Provider, number?: number): Promise<BlockStamp> {
  if (number === undefined) return readNewest(provider);
  for (const backoff = new Backoff(timelineOf(provider).patience); ; await backoff.wait()) {
    const [newest, block] = await Promise.all([readNewest(provider), askBlock(provider, number)]);
    if (block) return stampOf(block, newest.era);
    const highest = (await localHeight(provider)) ?? newest.number + MAX_BLOCKS_AHEAD;
    if (number <= highest && !backoff.isOver) continue;
    const remedy = "Name one that has been mined, or leave it out for the newest.";
    throw new TickworkError("InvalidOption", `The node has no block ${number}.`, remedy);
  }
}

/** Does some reading at one block, by default the newest. If it fails because that is replaced, it starts again. */
export async function atBlock<T>(
  provider: Provider,
  read: (block: BlockStamp) => Promise<T>,
  number?: number,
): Promise<T> {
  for (let restarts = 0; ; restarts++) {
    const block = await readBlock(provider, number);
    try {
      return await read(block);
    } catch (error) {
      if (restarts === MAX_RESTARTS || !mayComeOfReorganisation(error)) throw error;
      if (!(error instanceof BlockLost) && (await fateOf(provider, block)) !== "lost") throw error;
    }
  }
}

/** Thrown by a request about a block that the chain no longer has. */
export class BlockLost extends TickworkError {
  constructor({ number }: BlockStamp) {
    super("NodeFailed", `Block ${number} was replaced while it was being read.`, "Try again.");
  }
}

/** "unknown" means that the node which answered has not got that far, or that none did. */
export async function fateOf(provider: Provider, { number, hash }: BlockStamp): Promise<"kept" | "lost" | "unknown"> {
  const block = await askBlock(provider, number).catch(() => undefined);
  if (block) return block.hash === hash ? "kept" : "lost";
  return block === null && (await hasGoneBack(provider, number)) ? "lost" : "unknown";
}

function tooFarBehind(provider: Provider, number: number): TickworkError {
  const sentence = `The node has still not reached block ${number} after ${timelineOf(provider).patience} seconds.`;
  const remedy = "Wait for it to catch up, or use another. If its chain has been reset, make a new provider.";
  return new TickworkError("NodeFailed", sentence, remedy);
}

/** What a node says of the block that it is making. It goes with `nextTimeAfter`, and can be asked for early. */
export type PendingBlock = { number: Quantity | null; timestamp: Quantity } | undefined;

export function readPendingBlock(provider: Provider): Promise<PendingBlock> {
  return askIfAble(provider, "eth_getBlockByNumber", "pending", false);
}

/**
 * The time at which a transaction sent now would run. The newest block can be hours old, and a local chain years from
 * the wall clock, so the pending block decides. Many nodes give their newest in its place, which says nothing.
 */
export function nextTimeAfter(newest: BlockStamp, pending: PendingBlock): bigint {
  const isNext = pending && (pending.number === null || Number(pending.number) > newest.number);
  return max(newest.timestamp, BigInt(isNext ? pending.timestamp : Math.floor(Date.now() / 1_000)));
}

async function readNewest(provider: Provider): Promise<BlockStamp> {
  const timeline = timelineOf(provider);
  for (const backoff = new Backoff(timeline.patience); ;) {
    const { newest: before, floor, era, receipt } = timeline;
    // "latest" can trail a block that the node does give by its number. All are asked for together, to save waiting.
    const [latest, again, atFloor] = await Promise.all([
      askBlock(provider, "latest"),
      before ? askIfThere(provider, before.number) : null,
      floor > (before?.number ?? 0) ? askIfThere(provider, floor) : null,
    ]);
    if (timeline.era !== era) continue;

    const found = [latest, atFloor, again].find((block) => block && Number(block.number) >= floor);
    const hashNow = before && (again?.hash ?? hashAt(before.number, found));
    if (found && (!before || hashNow || backoff.hasLasted(SECONDS_TO_VOUCH))) {
      const hasMoved = receipt && isElsewhere(receipt, atFloor ?? found);
      if (hashNow !== before?.hash || hasMoved) {
        Object.assign(timeline, { era: {}, newest: undefined, receipt: undefined });
        if (receipt && (await findAgain(provider, receipt))) continue;
      }
      const stamp = stampOf(found, timeline.era);
      if (stamp.number >= (timeline.newest?.number ?? 0)) timeline.newest = stamp;
      noteBlock(provider, stamp.number);
      return stamp;
    }
    if (!found && (await hasGoneBack(provider, floor))) continue;
    if (backoff.isOver) throw tooFarBehind(provider, floor);
    await backoff.wait();
  }
}

/** A receipt from before its block was sealed has no block's hash. */
function isElsewhere({ blockNumber, blockHash }: Receipt, block: RawBlock): boolean {
  return BigInt(blockHash) !== 0n && (hashAt(blockNumber, block) ?? blockHash) !== blockHash;
}

/** Waits for a transaction whose block may have been replaced, and says whether it is in another. */
async function findAgain(provider: Provider, { hash, blockHash }: Receipt): Promise<boolean> {
  for (const backoff = new Backoff(timelineOf(provider).patience / 2); ; await backoff.wait()) {
    const receipt = await provider.getTransactionReceipt(hash).catch(() => null);
    if (receipt?.blockHash === blockHash) return false;
    if (receipt) noteReceipt(provider, receipt);
    if (receipt || backoff.isOver || (await localHeight(provider)) !== undefined) return receipt !== null;
  }
}

/** Whether a missing block is gone for good: a local chain was reverted or restarted, or a wallet changed chains. */
async function hasGoneBack(provider: Provider, number: number): Promise<boolean> {
  const timeline = timelineOf(provider);
  const { era } = timeline;
  const [height] = await Promise.all([localHeight(provider), readChainId(provider)]);
  if (height !== undefined && height < number) startAfresh(timeline);
  return timeline.era !== era;
}

/** Only a development node can take blocks back at will, and only such a node answers this. */
async function localHeight(provider: Provider): Promise<number | undefined> {
  const node = (provider as Partial<FallbackProvider>).providerConfigs?.[0]?.provider ?? provider;
  const metadata = await askIfAble<{ latestBlockNumber?: Quantity }>(node, "hardhat_metadata");
  return metadata?.latestBlockNumber === undefined ? undefined : Number(metadata.latestBlockNumber);
}

function startAfresh(timeline: Timeline): void {
  Object.assign(timeline, { era: {}, newest: undefined, receipt: undefined, floor: 0 });
}

/** What a block says of its own hash, or of its parent's. */
function hashAt(number: number, block: RawBlock | undefined): string | undefined {
  return block ? [block.hash, block.parentHash][Number(block.number) - number] : undefined;
}

function mayComeOfReorganisation(error: unknown): boolean {
  return !(error instanceof TickworkError) || ["NodeFailed", "IncompleteHistory"].includes(error.code);
}

/** Most nodes give nothing for a block that they lack, and some an error in words of their own. */
function askIfThere(provider: Provider, number: number): Promise<RawBlock> {
  return askBlock(provider, number).catch((error: unknown) => (isTurnedAway(error) ? Promise.reject(error) : null));
}

function askBlock(provider: Provider, block: number | "latest"): Promise<RawBlock> {
  return ask(provider, "eth_getBlockByNumber", block === "latest" ? block : toQuantity(block), false);
}

function stampOf({ number, hash, timestamp }: NonNullable<RawBlock>, era: object): BlockStamp {
  return { number: Number(number), hash, timestamp: BigInt(timestamp), era };
}
