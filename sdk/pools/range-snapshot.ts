import type { TickmapChunkStructOutput } from "../../typechain-types/contracts/interfaces/IClamm";
import { poolIdOf } from "../abi/keys";
import type { View } from "../client/view";
import { edgeTick } from "../engine/range/ticks";
import type { PoolKey, RangeSnapshot, RangeTick } from "../engine/range/types";
import { meterField, readMeteredUntil } from "./meter";

const CHUNK_BITS = 256;

/** A pool with the nearest `depth` initialised ticks on each side of its price. */
export async function readRangeSnapshot(view: View, key: PoolKey, depth: number): Promise<RangeSnapshot> {
  const id = poolIdOf(key);
  const [pool, until] = await Promise.all([
    view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
    readMeteredUntil(view, id),
  ]);
  const currentTick = Number(pool.currentTickIndex);
  const [below, above] = await Promise.all([
    readSide(view, key, { currentTick, depth, down: true }),
    readSide(view, key, { currentTick, depth, down: false }),
  ]);
  return {
    engine: "range",
    id,
    key,
    ...meterField(until),
    sqrtPrice: pool.sqrtPrice,
    currentTick,
    liquidity: pool.liquidity,
    ticks: [...below.ticks.reverse(), ...above.ticks],
    hasMoreBelow: below.hasMore,
    hasMoreAbove: above.hasMore,
  };
}

/** The ticks come nearest first. One page of the tickmap holds more than any depth asks for. */
async function readSide(
  { clamm }: View,
  key: PoolKey,
  { currentTick, depth, down }: { currentTick: number; depth: number; down: boolean },
): Promise<{ ticks: RangeTick[]; hasMore: boolean }> {
  const spacing = key.feeTier.tickSpacing;
  const [low, high] = down ? [-edgeTick(spacing), currentTick] : [currentTick, edgeTick(spacing)];
  const indexes: number[] = [];
  for (const chunk of await clamm.getTickmap(key, low, high, down)) {
    const onThisSide = ticksIn(chunk, spacing).filter((index) => index <= currentTick === down);
    indexes.push(...(down ? onThisSide.reverse() : onThisSide));
    if (indexes.length > depth) break;
  }

  const found = indexes.length === 0 ? [] : await clamm.getLiquidityTicks(key, indexes.slice(0, depth));
  const ticks = [...found].map(([index, change, sign]) => ({
    index: Number(index),
    liquidityNet: sign ? change : -change,
  }));
  return { ticks, hasMore: indexes.length > depth };
}

/** In ascending order. */
function ticksIn({ chunkIndex, bits }: TickmapChunkStructOutput, spacing: number): number[] {
  const first = Number(chunkIndex) * CHUNK_BITS * spacing - edgeTick(spacing);
  return [...bits.toString(2)].reverse().flatMap((bit, place) => (bit === "1" ? [first + place * spacing] : []));
}
