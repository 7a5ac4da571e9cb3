// A node that is behind, or on another branch, answers with the logs that it has, and nothing in its answer says so.
// The contracts' state at the block is the one witness that no log was left out, whichever nodes gave them.
import { chunksOf, groupBy } from "../../base/lists";
import { readPages } from "../../client/batching";
import type { View } from "../../client/view";
import { MAX_DEPTH } from "../../engine/common/checks";
import type { BinSnapshot } from "../../engine/bins/types";
import { edgeTick } from "../../engine/range/ticks";
import type { RangeSnapshot } from "../../engine/range/types";
import { readExtensions } from "../../pools/listing";
import { unlessReverted } from "../../rpc/explain";
import { fateOf, readBlock } from "../../rpc/timeline";
import { incompleteHistory } from "./gaps";
import { checkIncentives, type Check } from "./incentive-witness";
import type { BinPositionRecord, History, OrderRecord, RangePositionRecord, RangeTokenRecord } from "./types";

/** Geth keeps the state of 128 blocks, and some nodes of half as many. */
const FEWEST_STATES_KEPT = 64;
const POSITIONS_PER_PAGE = 500;
const TOKENS_PER_PAGE = 200;
/** A page of the tickmap has up to 1,642 chunks of 256 ticks. */
const TICKS_PER_TICKMAP_PAGE = 1_600 * 256;

/**
 * Throws unless the contracts have every pool and position as the history does. They cannot list their positions, but
 * one that the history lacks shows in its pool's ticks or reserves.
 */
export async function checkAgainstState(view: View, history: History): Promise<void> {
  const [difference, settled] = await Promise.allSettled([findDifference(view, history), hasSettled(view)]);
  if (difference.status === "rejected") {
    // Most nodes keep only recent state, which a long reading can outlast. Its last logs were then no longer new.
    if (settled.status === "fulfilled" && settled.value) return;
    throw difference.reason;
  }
  const name = difference.value;
  if (name) throw incompleteHistory(`The logs up to block ${view.block.number} disagree with the chain about ${name}.`);
}

async function hasSettled({ exchange: { provider }, block }: View): Promise<boolean> {
  const isOld = (await readBlock(provider)).number - block.number >= FEWEST_STATES_KEPT;
  return isOld && (await fateOf(provider, block)) === "kept";
}

/** The name of the first thing that differs. */
async function findDifference(view: View, history: History): Promise<string | undefined> {
  const { pools, unlistedPools, rangePositions, rangeTokens, orders, oracles, binPositions } = history;
  const windows = new Map(oracles.map(({ poolId, window }) => [poolId, window]));
  const checks: Check[] = [
    ...[...pools, ...unlistedPools].map(
      (pool) =>
        [
          `pool ${pool.id}`,
          pool.engine === "range" ? hasRangePool(view, pool, windows.get(pool.id)) : hasBinPool(view, pool),
        ] as const,
    ),
    ...[...groupBy(rangePositions, ({ owner }) => owner)].map(
      ([owner, owned]) => [`the range positions of ${owner}`, hasRangePositions(view, owner, owned)] as const,
    ),
    ...[...groupBy([...rangeTokens, ...orders], ({ owner }) => owner)].map(
      ([owner, held]) => [`the tokens of ${owner}`, hasRangeTokens(view, owner, held)] as const,
    ),
    ...binPositions.map((position) => [`bin position ${position.id}`, hasBinPosition(view, position)] as const),
    ...checkIncentives(view, history),
  ];
  // A view reverts for a tick or a token that is gone.
  const verdicts = await Promise.all(checks.map(([, check]) => unlessReverted(check)));
  return checks.find((_, place) => !verdicts[place])?.[0];
}

async function hasRangePool(view: View, pool: RangeSnapshot, window: number | undefined): Promise<boolean> {
  const { clamm } = view;
  const { key, ticks } = pool;
  const indexes = ticks.map(({ index }) => index);
  const [state, found, tickmap, { hook, oracleWindow }] = await Promise.all([
    clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
    Promise.all(chunksOf(indexes, MAX_DEPTH).map((page) => clamm.getLiquidityTicks(key, page))),
    Promise.all(tickmapSpans(key.feeTier.tickSpacing).map((span) => clamm.getTickmap(key, ...span, false))),
    readExtensions(view, key),
  ]);
  // Two pages can share a chunk.
  const chunks = new Map(tickmap.flat().map(({ chunkIndex, bits }) => [chunkIndex, bits.toString(2)]));
  const tickCount = [...chunks.values()].join("").replaceAll("0", "").length;
  const nets = found.flat().map(({ liquidityChange, sign }) => (sign ? liquidityChange : -liquidityChange));
  return areEqual(
    [state.sqrtPrice, state.currentTickIndex, state.liquidity, hook?.address, oracleWindow, tickCount, nets],
    [
      pool.sqrtPrice,
      pool.currentTick,
      pool.liquidity,
      pool.hook,
      window,
      ticks.length,
      ticks.map(({ liquidityNet }) => liquidityNet),
    ],
  );
}

function tickmapSpans(spacing: number): [number, number][] {
  const edge = edgeTick(spacing);
  const width = TICKS_PER_TICKMAP_PAGE * spacing;
  const starts = Array.from({ length: Math.ceil((2 * edge) / width) }, (_, page) => page * width - edge);
  return starts.map((start) => [start, Math.min(start + width, edge)]);
}

async function hasRangePositions({ clamm }: View, owner: string, owned: RangePositionRecord[]): Promise<boolean> {
  const listed = [...owned].sort((a, b) => a.index - b.index);
  const pages = await Promise.all(
    chunksOf(listed, POSITIONS_PER_PAGE).map((_, page) =>
      clamm.getPositions(owner, POSITIONS_PER_PAGE, page * POSITIONS_PER_PAGE),
    ),
  );
  const found = pages.flatMap(({ positions }) => [...positions]);
  return areEqual(fieldsOf(found, "id", "liquidity"), fieldsOf(listed, "id", "liquidity"));
}

async function hasRangeTokens(
  { clamm }: View,
  owner: string,
  held: (RangeTokenRecord | OrderRecord)[],
): Promise<boolean> {
  // The pages reach one past the last token, to show any that the history lacks.
  const found = await readPages(
    BigInt(held.length + 1),
    TOKENS_PER_PAGE,
    async (start) => (await clamm.getNfts(owner, TOKENS_PER_PAGE, start)).nfts,
  );
  const fields = ["id", "lowerTick", "upperTick", "liquidity", "filled"] as const;
  const expected = held.map((token) => ({ ...token, filled: "state" in token && token.state === "filled" }));
  return areEqual(fieldsOf(found, ...fields).sort(), fieldsOf(expected, ...fields).sort());
}

async function hasBinPool({ quoter }: View, pool: BinSnapshot): Promise<boolean> {
  const starts = pool.ticks.filter((_, place) => place % MAX_DEPTH === 0);
  const [{ state, feeAIn, feeBIn }, pages] = await Promise.all([
    quoter.getPool(pool.id),
    Promise.all(starts.map(({ index }) => quoter.getTicks(pool.id, index, true, MAX_DEPTH))),
  ]);
  const ticks = pages.flatMap((page) => [...page.ticks].map(([index, a, b]) => [index, a, b]));
  return areEqual(
    [state.reserveA, state.reserveB, state.activeTick, state.protocolFeeRatioD3, feeAIn, feeBIn, ticks],
    [
      ...fieldsOf([pool], "reserveA", "reserveB", "activeTick", "protocolFeeRatio", "feeAIn", "feeBIn"),
      fieldsOf(pool.ticks, "index", "reserveA", "reserveB"),
    ],
  );
}

async function hasBinPosition({ positions }: View, { id, owner, bins }: BinPositionRecord): Promise<boolean> {
  // A stack of merges can be too deep for a node to value, and that must not cost everyone their history.
  const [holder, found] = await Promise.all([positions.ownerOf(id), unlessReverted(positions.getPosition(id))]);
  const fields = ["binId", "shares", "liveBinId", "tick"] as const;
  return holder === owner && (!found || areEqual(fieldsOf(found.bins, ...fields), fieldsOf(bins, ...fields)));
}

function fieldsOf<T>(items: readonly T[], ...names: (keyof T)[]): unknown[] {
  return [...items].map((item) => names.map((name) => item[name]));
}

/** Of nested lists of numbers. The contracts give as bigints some that a history has as numbers. */
function areEqual(a: unknown[], b: unknown[]): boolean {
  return a.join() === b.join();
}
