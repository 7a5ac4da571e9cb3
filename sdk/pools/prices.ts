// Checks of a pool's price against what the user asked for.
import { ceilDiv, MAX_UINT128, min, ONE, sqrtDown } from "../common/integers";
import { invalidOption } from "../common/options";
import { TickworkError } from "../errors/error";
import { slippage, writePercent } from "../units/percent";
import { gapBetween, isBelow, price, readPrice, type Price, type PriceLike } from "../units/price";
import type { Axis, PriceRange } from "./axis";
import type { Market } from "./listing";
import type { Two } from "./pair";

export interface PriceGuardOptions {
  /** The price that you expect. The action is refused if the pool's is further from it than `slippage`. */
  price?: PriceLike;
  /** How far the price and the amounts may move before the transaction reverts. The default is "0.5%". */
  slippage?: string;
}

/** A pool's price is far from the one asked for beyond 2%. */
const FAR = ONE / 50n;

export const PRICE_GUARD_OPTIONS = { price: price.optional(), slippage };

/** The root prices within which a price stays while it, and its inverse, rise by `slippage` at most. */
export function rootsAround(root: bigint, slippage: bigint): Two<bigint> {
  const highest = sqrtDown((root * root * (ONE + slippage)) / ONE);
  return [ceilDiv(root * root, highest), min(highest, MAX_UINT128)];
}

/** The limits of a deposit are set around the pool's own price, so this is what keeps it out of a mispriced pool. */
export function checkExpectedPrice(
  { axis, root, isQuoteGuessed }: Market,
  expected: PriceLike | undefined,
  slippage: bigint,
): void {
  if (expected === undefined) return;
  if (isQuoteGuessed && typeof expected === "string") {
    throw invalidOption(`price could be in either token of ${axis.pair}.`, "Name that token in the quote option.");
  }
  const [found, asked] = [axis.priceAt(root), readPrice("price", expected, axis.pair)];
  if (gapBetween(found, asked) <= slippage) return;
  throw new TickworkError(
    "PriceTooFar",
    `The pool's price is ${found}, which is more than ${writePercent(slippage)} from the ${asked.value} expected.`,
    "Trade the pool back to a fair price first, or raise slippage if its price is right.",
  );
}

/** The marks that a range of typed prices snaps to. */
export function snapRange(
  axis: Axis,
  { minPrice, maxPrice }: { minPrice?: PriceLike; maxPrice?: PriceLike },
): Two<number> {
  return axis.snap({
    minPrice: minPrice === undefined ? undefined : readPrice("minPrice", minPrice, axis.pair),
    maxPrice: maxPrice === undefined ? undefined : readPrice("maxPrice", maxPrice, axis.pair),
  });
}

export function warnIfFar(found: Price, asked: Price): string[] {
  return gapBetween(found, asked) > FAR ? [`The pool's price is ${found}, far from the ${asked.value} asked for.`] : [];
}

/** A range far from the price may be a limit order, or may have its base and quote the wrong way round. */
export function warnIfOutside(found: Price, { minPrice, maxPrice }: PriceRange): string[] {
  const nearest = isBelow(found, minPrice) ? minPrice : isBelow(maxPrice, found) ? maxPrice : found;
  if (gapBetween(found, nearest) <= FAR) return [];
  return [`The pool's price is ${found}, far outside the range from ${minPrice.value} to ${maxPrice.value}.`];
}
