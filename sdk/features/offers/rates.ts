// A farm's yearly rate: what a week's pot would sell for, times the weeks in a year, over the worth of what shares it.
import { DAY } from "../../base/dates";
import { max, ONE, sqrtDown } from "../../base/integers";
import type { Two } from "../../base/lists";
import type { RangeEntry } from "../../client/directory";
import type { View } from "../../client/view";
import { principalDown } from "../../engine/range/curve";
import { edgeTick, sqrtPriceAtTick } from "../../engine/range/ticks";
import type { PairAmounts } from "../../values/pair";
import { wrapped } from "../../values/token";
import { WEEK } from "../../values/weeks";
import { describeBacking, readBinFarm, worthOf, type FarmBins } from "../bins/backing";
import type { LoadedFarm } from "../incentives/farms";
import type { Appraisal } from "../incentives/market";
import { worthInQuote } from "../liquidity/prices";

export interface FarmLiquidity {
  /**
   * What the yearly rate is on. For a bin farm it is all its units' worth. For a range farm it is what the liquidity in
   * range would hold if it all had the range that `within` gives.
   */
  liquidity: PairAmounts;
  /** Only a bin farm has it. */
  bins?: FarmBins;
}

/** What a farm's liquidity is worth in each of its trusted tokens, at its pool's price. */
export type Yardsticks = Map<string, bigint>;

const YEAR = 365n * DAY;

export async function readLiquidity(view: View, { id, priced }: LoadedFarm, within?: bigint): Promise<FarmLiquidity> {
  const { entry, scale, sqrtPrice } = priced;
  if (entry.engine === "range") {
    return { liquidity: scale.pair.amountsOf(await readInRange(view, entry, sqrtPrice, within)) };
  }
  const state = await readBinFarm(view, id);
  return { liquidity: scale.pair.amountsOf(worthOf(state)), bins: describeBacking(state, scale) };
}

export function yardsticksOf(
  { exchange }: View,
  { info }: LoadedFarm,
  [base, quote]: PairAmounts,
  trusted: Set<string>,
): Yardsticks {
  const { price } = info.pool;
  const worths = [worthInQuote([base, quote], price), worthInQuote([quote, base], price.invert())];
  return new Map(
    worths
      .filter(({ token }) => trusted.has(token.address))
      .map(({ token, units }) => [wrapped(token.address, exchange.addresses.wrappedNative), units]),
  );
}

/**
 * With 18 decimals, or `undefined` if the pot sells for none of the yardsticks.
 *
 * @param token The pot's, as a bin pool would hold it. If it is a yardstick, the pot need not be sold.
 */
export function yearlyRateOf(token: string, { proceeds }: Appraisal, yardsticks: Yardsticks): bigint | undefined {
  const rates = [...yardsticks].flatMap(([unit, worth]) => {
    const fetched = unit === token || !yardsticks.has(token) ? proceeds.get(unit) : undefined;
    return fetched === undefined || worth === 0n ? [] : [(fetched * YEAR * ONE) / (WEEK * worth)];
  });
  return rates.length === 0 ? undefined : rates.reduce(max);
}

async function readInRange(view: View, { key }: RangeEntry, sqrtPrice: bigint, within?: bigint): Promise<Two<bigint>> {
  const { liquidity } = await view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier);
  const edge = edgeTick(key.feeTier.tickSpacing);
  const root = within === undefined ? undefined : sqrtDown((ONE + within) * ONE);
  const range = root
    ? { low: (sqrtPrice * ONE) / root, high: (sqrtPrice * root) / ONE }
    : { low: sqrtPriceAtTick(-edge), high: sqrtPriceAtTick(edge) };
  return principalDown(range, sqrtPrice, liquidity);
}
