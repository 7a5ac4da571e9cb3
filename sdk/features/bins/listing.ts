import type { TickSnapshotStructOutput } from "../../../typechain-types/contracts/periphery/BinQuoter";
import { connectBinPool } from "../../abi/contracts";
import { rescaleDown, STANDARD_DECIMALS } from "../../base/rescale";
import type { Two } from "../../base/lists";
import type { BinEntry } from "../../client/directory";
import { defineRead, type Read, type View } from "../../client/view";
import { MAX_STEPS } from "../../engine/bins/edges";
import { MAX_DEPTH } from "../../engine/common/checks";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import type { PricedPool } from "../../pools/listing";
import { modeOf, type BinMode } from "../../values/modes";
import type { PairAmounts } from "../../values/pair";
import type { PriceRange, PriceScale } from "../../values/price-scale";

/** A live bin, or a position's part of one. */
export interface Bin extends PriceRange {
  id: number;
  mode: BinMode;
  /** The pool's own number for its tick. */
  tick: number;
  amounts: PairAmounts;
}

/**
 * Lists the live bins of a pool, from the lowest price up.
 *
 * @example
 * for (const { minPrice, mode, amounts } of await listBins(exchange, { base: "ETH", quote: "USDC" })) {
 *   console.log(minPrice.value, mode, amounts.join(" and "));
 * }
 */
export const listBins: Read<PoolOptions, Bin[]> = defineRead(POOL_OPTIONS, async (view, options) => {
  const priced = await choosePool(view, "bins", options);
  const ticks = await readTicks(view, priced.entry.address, [-MAX_STEPS, MAX_STEPS]);
  return inPriceOrder(priced.scale, await readBins(view, priced, ticks));
});

export function describeBin(
  scale: PriceScale,
  { binId, kind, tick }: Record<"binId" | "kind" | "tick", bigint>,
  units: Readonly<Two<bigint>>,
): Bin {
  const index = Number(tick);
  const { pair } = scale;
  return {
    id: Number(binId),
    mode: modeOf(kind, pair),
    tick: index,
    ...scale.rangeOf(index, index + 1),
    amounts: pair.amountsOf(units),
  };
}

export function inPriceOrder({ pair }: PriceScale, bins: Bin[]): Bin[] {
  return bins.sort((a, b) => (pair.isBaseFirst ? b.tick - a.tick : a.tick - b.tick) || a.id - b.id);
}

/** Those with reserves between two boundaries. Only a page knows where the next one starts. */
export async function readTicks(
  view: View,
  pool: string,
  [low, high]: Two<number>,
): Promise<TickSnapshotStructOutput[]> {
  const { ticks, hasMore, nextTick } = await view.quoter.getTicks(pool, low, true, Math.min(high - low, MAX_DEPTH));
  const rest = hasMore && nextTick < high ? await readTicks(view, pool, [Number(nextTick), high]) : [];
  return [...[...ticks].filter(({ tick }) => tick < high), ...rest];
}

function readBins(
  view: View,
  { entry, scale }: PricedPool<BinEntry>,
  ticks: TickSnapshotStructOutput[],
): Promise<Bin[]> {
  const pool = connectBinPool(entry.address, view.runner);
  const { decimalsA, decimalsB } = entry.report;
  const bins = ticks.flatMap(({ tick, reserveA, reserveB, totalSupply, binIdsByTick }) =>
    [...binIdsByTick]
      .filter((binId) => binId !== 0n)
      .map(async (binId) => {
        const { kind, tickBalance } = await pool.getBin(binId);
        const partOf = (reserve: bigint, decimals: bigint): bigint =>
          rescaleDown((reserve * tickBalance) / totalSupply, STANDARD_DECIMALS, Number(decimals));
        return describeBin(scale, { binId, kind, tick }, [partOf(reserveA, decimalsA), partOf(reserveB, decimalsB)]);
      }),
  );
  return Promise.all(bins);
}
