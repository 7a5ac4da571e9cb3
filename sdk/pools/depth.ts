import type { BinSnapshot } from "../bins/types";
import { defineRead, type Read, type View } from "../chain/view";
import { principalDown } from "../clamm/math/curve";
import { sqrtPriceAtTick } from "../clamm/math/ticks";
import type { RangeSnapshot } from "../clamm/types";
import { ONE, sqrtDown, sum, tenTo } from "../common/integers";
import { invalidOption, wholeNumber } from "../common/options";
import { MAX_DEPTH } from "../common/quoting";
import { TickworkError } from "../errors/error";
import { resolveToken } from "../tokens/naming";
import { TokenAmount } from "../units/amount";
import { portion } from "../units/percent";
import { rescaleDown, STANDARD_DECIMALS } from "../units/scale";
import type { Axis, PriceRange } from "./axis";
import { isChosen, POOL_OPTIONS, type PoolOptions } from "./choosing";
import { engine, type EngineOption } from "./directory";
import { describePool, readMarket, readPoolsWith, type Market, type PoolInfo } from "./listing";
import type { PairAmounts, Two } from "./pair";
import { readPool, type PoolSnapshot } from "./snapshot";

export interface ListDepthsOptions extends PoolOptions, EngineOption {
  /** The width of a band, such as "1%", to the nearest whole ticks. By default the bands span the liquidity. */
  step?: string;
  /** How many to give on each side of the one that holds the price. The default is 8, and the most 50. */
  bands?: number;
}

export interface Depth {
  pool: PoolInfo;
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

const OPTIONS = { ...POOL_OPTIONS, engine, step: portion.optional(), bands: wholeNumber(0, 50, "bands").default(8) };

/**
 * The liquidity around the price, in bands of equal width, for each pool of a pair.
 *
 * @example
 * const [{ bands }] = await listDepths(exchange, { base: "ETH", quote: "USDC", step: "1%" });
 * for (const { minPrice, amounts } of bands) console.log(minPrice.value, amounts.join(" and "));
 */
export const listDepths: Read<ListDepthsOptions, Depth[]> = defineRead(OPTIONS, async (view, options) => {
  const [base, quote] = await Promise.all([resolveToken(view, options.base), resolveToken(view, options.quote)]);
  if (base === quote) throw invalidOption(`base and quote are both ${base.symbol}.`, "Name two different tokens.");
  const ofPair = await readPoolsWith(view, [base, quote]);
  const chosen = ofPair.filter(
    (entry) => isChosen(entry, options) && entry.engine === (options.engine ?? entry.engine),
  );
  if (chosen.length === 0) {
    const sentence = `${base.symbol}/${quote.symbol} has no ${ofPair.length > 0 ? "such " : ""}pool.`;
    throw new TickworkError("UnknownPool", sentence, "Take one from listPools.");
  }
  return Promise.all(chosen.map(async (entry) => readDepth(view, await readMarket(view, entry, quote), options)));
});

async function readDepth(
  view: View,
  market: Market,
  { step, bands }: { step?: bigint; bands: number },
): Promise<Depth> {
  const [{ axis, root }, snapshot] = [market, await readPool(view, market.entry, MAX_DEPTH)];
  const current = axis.markBelow(root);
  const marks = marksOf(snapshot);
  const furthest = Math.max(0, ...marks.map((mark) => Math.abs(mark - current)));
  const reach = Math.min(furthest, marksIn(axis, USUAL_REACH));
  const width = Math.max(1, step ? marksIn(axis, step) : Math.ceil(reach / (bands + 0.5)));

  // A band is cut at the pool's last price, and left out if the snapshot does not cover it.
  const [lowest = 0, highest = 0] = [marks.at(0), marks.at(-1)];
  const start = current - Math.floor(width / 2) - bands * width;
  const spans = Array.from({ length: 2 * bands + 1 }, (_, index) => start + index * width)
    .map((low): Two<number> => [Math.max(low, -axis.lastMark), Math.min(low + width, axis.lastMark)])
    .filter(([low, high]) => low < high)
    .filter(([low, high]) => !(snapshot.hasMoreBelow && low < lowest) && !(snapshot.hasMoreAbove && high > highest));

  const pool = describePool(market);
  const found = spans.map(([low, high]): DepthBand => {
    const units = snapshot.engine === "range" ? heldInRange(snapshot, low, high) : heldInBins(snapshot, low, high);
    const amounts = axis.pair.amountsOf(units);
    const isCurrent = low <= current && current < high;
    return { ...axis.rangeOf(low, high), amounts, value: worthOf(amounts, pool), isCurrent };
  });
  return { pool, bands: axis.ascending(found) };
}

function marksOf(snapshot: PoolSnapshot): number[] {
  const spacing = snapshot.engine === "range" ? snapshot.key.feeTier.tickSpacing : 1;
  return snapshot.ticks.map(({ index }) => index / spacing);
}

/** How many marks apart two prices are, if one is above the other by `fraction`. */
function marksIn(axis: Axis, fraction: bigint): number {
  const root = axis.rootOf(axis.priceAtMark(0));
  return axis.nearestMark(sqrtDown((root * root * (ONE + fraction)) / ONE));
}

function heldInRange(pool: RangeSnapshot, lowMark: number, highMark: number): Two<bigint> {
  const [low, high] = [lowMark, highMark].map((mark) => mark * pool.key.feeTier.tickSpacing) as Two<number>;
  const netUpTo = (tick: number): bigint =>
    sum(pool.ticks.filter(({ index }) => index <= tick).map(({ liquidityNet }) => liquidityNet));
  const inside = pool.ticks.filter(({ index }) => low < index && index < high);

  const held: Two<bigint> = [0n, 0n];
  let [from, liquidity] = [low, pool.liquidity + netUpTo(low) - netUpTo(pool.currentTick)];
  for (const { index, liquidityNet } of [...inside, { index: high, liquidityNet: 0n }]) {
    const [x, y] = principalDown(
      { low: sqrtPriceAtTick(from), high: sqrtPriceAtTick(index) },
      pool.sqrtPrice,
      liquidity,
    );
    [held[0], held[1]] = [held[0] + x, held[1] + y];
    [from, liquidity] = [index, liquidity + liquidityNet];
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

function worthOf([base, quote]: PairAmounts, { price }: PoolInfo): TokenAmount {
  const scaled = base.units * price.numerator * tenTo(quote.token.decimals);
  return new TokenAmount(quote.token, quote.units + scaled / (price.denominator * tenTo(base.token.decimals)));
}
