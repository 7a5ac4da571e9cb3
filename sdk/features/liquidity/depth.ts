import * as v from "valibot";
import { rescaleDown, STANDARD_DECIMALS } from "../../base/rescale";
import { TickworkError } from "../../base/error";
import { ONE, sqrtDown, sum } from "../../base/integers";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { engine, type EngineOption, type PoolEntry } from "../../client/directory";
import { resolveToken } from "../../client/tokens";
import { defineRead, type Read, type View } from "../../client/view";
import type { BinSnapshot } from "../../engine/bins/types";
import { MAX_DEPTH } from "../../engine/common/checks";
import { principalDown } from "../../engine/range/curve";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import type { RangeSnapshot } from "../../engine/range/types";
import type { PoolSnapshot } from "../../engine/snapshot";
import { isChosen, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import {
  describePool,
  readKeepsTime,
  readPoolsWith,
  readPricedPool,
  type PoolInfo,
  type PricedPool,
} from "../../pools/listing";
import { readPool } from "../../pools/snapshot";
import type { TokenAmount } from "../../values/amount";
import { invalidOption, wholeNumber } from "../../values/options";
import type { PairAmounts } from "../../values/pair";
import { portion } from "../../values/percent";
import type { PriceRange, PriceScale } from "../../values/price-scale";
import { worthInQuote } from "./prices";

export interface ListDepthsOptions extends PoolOptions, EngineOption {
  /** The width of a band, such as "1%", to the nearest whole ticks. By default the bands span the liquidity. */
  step?: string;
  /** How many to give on each side of the one that holds the price. The default is 8, and the most 50. */
  bands?: number;
}

export interface Depth {
  pool: PoolInfo;
  /** Whether a range pool counts seconds per liquidity. It is absent for a bin pool. */
  keepsTime?: boolean;
  /** From the lowest price up. They end early at the pool's last price, or 500 ticks with liquidity from its own. */
  bands: DepthBand[];
}

export interface DepthBand extends PriceRange {
  /** What a trade across it could take out, without the fee. */
  amounts: PairAmounts;
  /** Both amounts, in the quote token at the pool's price. */
  value: TokenAmount;
  /** Whether it holds the pool's price. */
  isCurrent: boolean;
}

/** Without a `step`, the bands stop about this far from the price, however far the liquidity goes. */
const USUAL_REACH = ONE / 4n;

const OPTIONS = {
  ...POOL_OPTIONS,
  engine,
  step: v.optional(portion),
  bands: v.optional(wholeNumber(0, 50, "bands"), 8),
};

/**
 * The liquidity around the price, in bands of equal width, for each pool of a pair. That of a hook which is not listed
 * is read only by its id.
 *
 * @example
 * const [{ bands }] = await listDepths(exchange, { base: "ETH", quote: "USDC", step: "1%" });
 * for (const { minPrice, amounts } of bands) console.log(minPrice.value, amounts.join(" and "));
 */
export const listDepths: Read<ListDepthsOptions, Depth[]> = defineRead(OPTIONS, async (view, options) => {
  const [base, quote] = await Promise.all([resolveToken(view, options.base), resolveToken(view, options.quote)]);
  if (base === quote) throw invalidOption(`base and quote are both ${base.symbol}.`, "Name two different tokens.");
  const ofPair = await readPoolsWith(view, [base, quote], options.pool !== undefined);
  const chosen = ofPair.filter(
    (entry) => isChosen(entry, options) && entry.engine === (options.engine ?? entry.engine),
  );
  if (chosen.length === 0) {
    const all = await readPoolsWith(view, [base, quote], true);
    const sentence = `${base.symbol}/${quote.symbol} has no ${all.length > 0 ? "such " : ""}pool.`;
    const aside =
      all.length > ofPair.length
        ? phrase` One whose hook is not among ${term.option("hooks")} must be named in ${term.option("pool", "the pool option")}.`
        : "";
    throw new TickworkError("UnknownPool", sentence, phrase`Take one from ${term.function("listPools")}.${aside}`);
  }
  return Promise.all(chosen.map(async (entry) => readDepth(view, await readPricedPool(view, entry, quote), options)));
});

async function readDepth(
  view: View,
  priced: PricedPool,
  { step, bands }: { step?: bigint; bands: number },
): Promise<Depth> {
  const { entry, scale, sqrtPrice } = priced;
  const [snapshot, clock] = await Promise.all([readPool(view, entry, MAX_DEPTH), readClock(view, entry)]);
  const current = scale.boundaryBelow(sqrtPrice);
  const boundaries = boundariesOf(snapshot);
  const furthest = Math.max(0, ...boundaries.map((boundary) => Math.abs(boundary - current)));
  const reach = Math.min(furthest, boundariesIn(scale, USUAL_REACH));
  const width = Math.max(1, step ? boundariesIn(scale, step) : Math.ceil(reach / (bands + 0.5)));

  // A band is cut at the pool's last price, and left out if the snapshot does not cover it.
  const lowest = boundaries.at(0) ?? 0;
  const highest = boundaries.at(-1) ?? 0;
  const start = current - Math.floor(width / 2) - bands * width;
  const spans = Array.from({ length: 2 * bands + 1 }, (_, index) => start + index * width)
    .map((low): Two<number> => [Math.max(low, -scale.lastBoundary), Math.min(low + width, scale.lastBoundary)])
    .filter(([low, high]) => low < high)
    .filter(([low, high]) => !(snapshot.hasMoreBelow && low < lowest) && !(snapshot.hasMoreAbove && high > highest));

  const pool = describePool(priced);
  const found = spans.map(([low, high]): DepthBand => {
    const units = snapshot.engine === "range" ? heldInRange(snapshot, low, high) : heldInBins(snapshot, low, high);
    const amounts = scale.pair.amountsOf(units);
    const isCurrent = low <= current && current < high;
    return { ...scale.rangeOf(low, high), amounts, value: worthInQuote(amounts, pool.price), isCurrent };
  });
  return { pool, ...clock, bands: scale.ascending(found) };
}

async function readClock(view: View, entry: PoolEntry): Promise<Pick<Depth, "keepsTime">> {
  return entry.engine === "range" ? { keepsTime: await readKeepsTime(view, entry.key) } : {};
}

function boundariesOf(snapshot: PoolSnapshot): number[] {
  const spacing = snapshot.engine === "range" ? snapshot.key.feeTier.tickSpacing : 1;
  return snapshot.ticks.map(({ index }) => index / spacing);
}

/** How many boundaries apart two prices are, if one is above the other by `fraction`. */
function boundariesIn(scale: PriceScale, fraction: bigint): number {
  const sqrtPrice = scale.sqrtPriceOf(scale.priceAtBoundary(0));
  return scale.nearestBoundary(sqrtDown((sqrtPrice * sqrtPrice * (ONE + fraction)) / ONE));
}

function heldInRange(pool: RangeSnapshot, lowBoundary: number, highBoundary: number): Two<bigint> {
  const [low, high] = [lowBoundary, highBoundary].map(
    (boundary) => boundary * pool.key.feeTier.tickSpacing,
  ) as Two<number>;
  const netUpTo = (tick: number): bigint =>
    sum(pool.ticks.filter(({ index }) => index <= tick).map(({ liquidityNet }) => liquidityNet));
  const inside = pool.ticks.filter(({ index }) => low < index && index < high);

  const held: Two<bigint> = [0n, 0n];
  let from = low;
  let liquidity = pool.liquidity + netUpTo(low) - netUpTo(pool.currentTick);
  for (const { index, liquidityNet } of [...inside, { index: high, liquidityNet: 0n }]) {
    const [x, y] = principalDown(
      { low: sqrtPriceAtTick(from), high: sqrtPriceAtTick(index) },
      pool.sqrtPrice,
      liquidity,
    );
    held[0] += x;
    held[1] += y;
    from = index;
    liquidity += liquidityNet;
  }
  return held;
}

function heldInBins({ ticks, decimalsA, decimalsB }: BinSnapshot, low: number, high: number): Two<bigint> {
  const inside = ticks.filter(({ index }) => low <= index && index < high);
  return [
    rescaleDown(sum(inside.map(({ reserveA }) => reserveA)), STANDARD_DECIMALS, decimalsA),
    rescaleDown(sum(inside.map(({ reserveB }) => reserveB)), STANDARD_DECIMALS, decimalsB),
  ];
}
