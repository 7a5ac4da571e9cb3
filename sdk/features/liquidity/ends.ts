import * as v from "valibot";
import { readDecimal } from "../../values/decimal";
import { isBelow, Price, readPrice, type PriceLike } from "../../values/price";
import type { PriceScale } from "../../values/price-scale";
import type { TypedRange } from "./prices";

const INFINITE = /^\s*(inf|infinity|∞)\s*$/i;

/** An end of a range. It is read once its pair is known. */
export const priceOrEnd = v.custom<PriceLike>(
  (value) => typeof value === "string" || value instanceof Price,
  'a string such as "3000", or "0" or "Infinity" to go as far as prices do',
);

/** Leaves out each end that reaches past the pool's last price, as zero and infinity do. They all mean the same. */
export function withinScale(scale: PriceScale, { minPrice, maxPrice }: TypedRange): TypedRange {
  const furthest = scale.rangeOf(-scale.lastBoundary, scale.lastBoundary);
  const hasFloor =
    minPrice !== undefined &&
    readDecimal(minPrice)?.digits !== 0n &&
    !isBelow(readPrice("minPrice", minPrice, scale.pair), furthest.minPrice);
  const hasCeiling =
    maxPrice !== undefined &&
    !INFINITE.test(String(maxPrice)) &&
    !isBelow(furthest.maxPrice, readPrice("maxPrice", maxPrice, scale.pair));
  return { minPrice: hasFloor ? minPrice : undefined, maxPrice: hasCeiling ? maxPrice : undefined };
}
