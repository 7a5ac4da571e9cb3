import type { TickSnapshotStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import { defineRead, type Read, type View } from "../chain/view";
import { MAX_DEPTH } from "../common/quoting";
import type { Axis, PriceRange } from "../pools/axis";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../pools/choosing";
import type { BinEntry } from "../pools/directory";
import type { Market } from "../pools/listing";
import type { PairAmounts, Two } from "../pools/pair";
import { rescaleDown, STANDARD_DECIMALS } from "../units/scale";
import { connectBinPool } from "./connect";
import { MAX_STEPS } from "./math/edges";
import { modeOf, type BinMode } from "./modes";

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
  const market = await choosePool(view, "bins", options);
  const ticks = await readTicksFrom(view, market.entry.address, BigInt(-MAX_STEPS));
  return inPriceOrder(market.axis, await readBins(view, market, ticks));
});

export function describeBin(
  axis: Axis,
  { binId, kind, tick }: Record<"binId" | "kind" | "tick", bigint>,
  units: Readonly<Two<bigint>>,
): Bin {
  const [index, { pair }] = [Number(tick), axis];
  return {
    id: Number(binId),
    mode: modeOf(kind, pair),
    tick: index,
    ...axis.rangeOf(index, index + 1),
    amounts: pair.amountsOf(units),
  };
}

export function inPriceOrder({ pair }: Axis, bins: Bin[]): Bin[] {
  return bins.sort((a, b) => (pair.isBaseFirst ? b.tick - a.tick : a.tick - b.tick) || a.id - b.id);
}

/** Only a page knows where the next one starts. */
async function readTicksFrom(view: View, pool: string, start: bigint): Promise<TickSnapshotStructOutput[]> {
  const { ticks, hasMore, nextTick } = await view.quoter.getTicks(pool, start, true, MAX_DEPTH);
  return [...ticks, ...(hasMore ? await readTicksFrom(view, pool, nextTick) : [])];
}

function readBins(view: View, { entry, axis }: Market<BinEntry>, ticks: TickSnapshotStructOutput[]): Promise<Bin[]> {
  const pool = connectBinPool(entry.address, view.runner);
  const { decimalsA, decimalsB } = entry.report;
  const bins = ticks.flatMap(({ tick, reserveA, reserveB, totalSupply, binIdsByTick }) =>
    [...binIdsByTick]
      .filter((binId) => binId !== 0n)
      .map(async (binId) => {
        const { kind, tickBalance } = await pool.getBin(binId);
        const partOf = (reserve: bigint, decimals: bigint): bigint =>
          rescaleDown((reserve * tickBalance) / totalSupply, STANDARD_DECIMALS, Number(decimals));
        return describeBin(axis, { binId, kind, tick }, [partOf(reserveA, decimalsA), partOf(reserveB, decimalsB)]);
      }),
  );
  return Promise.all(bins);
}
