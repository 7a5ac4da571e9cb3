// Checks of a pool's price against what the user asked for.
import * as v from "valibot";
import { TickworkError } from "../../base/error";
import { ceilDiv, MAX_UINT128, min, ONE, sqrtDown, tenTo } from "../../base/integers";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import type { PricedPool } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import { invalidOption } from "../../values/options";
import type { PairAmounts } from "../../values/pair";
import { slippage, writePercent } from "../../values/percent";
import { gapBetween, isBelow, price, readPrice, type Price, type PriceLike } from "../../values/price";
import type { PriceRange } from "../../values/price-scale";

export interface PriceGuardOptions {
  /** The price that you expect. The action is refused if the pool's is further from it than `slippage`. */
  price?: PriceLike;
  /** How far the price and the amounts may move before the transaction reverts. The default is "0.5%". */
  slippage?: string;
}

export interface TypedRange {
  minPrice?: PriceLike;
  maxPrice?: PriceLike;
}

/** A pool's price is far from the one asked for beyond 2%. */
const FAR = ONE / 50n;

export const PRICE_GUARD_OPTIONS = { price: v.optional(price), slippage };

/**
 * The band of root prices that a slippage allows, for deposits and withdrawals in both engines. Within it neither the
 * price nor its inverse has risen by more than `slippage`, so it is the same whichever token is the quote.
 */
export function sqrtPriceLimits(sqrtPrice: bigint, slippage: bigint): Two<bigint> {
  const highest = sqrtDown((sqrtPrice * sqrtPrice * (ONE + slippage)) / ONE);
  return [ceilDiv(sqrtPrice * sqrtPrice, highest), min(highest, MAX_UINT128)];
}

/** Refuses prices that are typed for a pool of which nobody has said which token is the quote. */
export function checkQuoteNamed(
  { scale, isQuoteGuessed }: PricedPool,
  prices: Record<string, PriceLike | undefined>,
): void {
  const typed = Object.keys(prices).find((name) => typeof prices[name] === "string");
  if (!isQuoteGuessed || !typed) return;
  throw invalidOption(
    phrase`${term.option(typed)} could be in either token of ${scale.pair}.`,
    phrase`Name that token in ${term.option("quote", "the quote option")}.`,
  );
}

/** The limits of a deposit are set around the pool's own price, so this is what keeps it out of a mispriced pool. */
export function checkExpectedPrice(priced: PricedPool, expected: PriceLike | undefined, slippage: bigint): void {
  if (expected === undefined) return;
  checkQuoteNamed(priced, { price: expected });
  const { scale, sqrtPrice } = priced;
  const found = scale.priceAt(sqrtPrice);
  const asked = readPrice("price", expected, scale.pair);
  if (gapBetween(found, asked) <= slippage) return;
  throw new TickworkError(
    "PriceTooFar",
    `The pool's price is ${found}, which is more than ${writePercent(slippage)} from the ${asked.value} expected.`,
    phrase`Trade the pool back to a fair price first, or raise ${term.option("slippage")} if its price is right.`,
    { values: { price: found, expected: asked, slippage: writePercent(slippage) } },
  );
}

/**
 * The boundaries that a deposit's range of typed prices snaps to. If only one token is on offer, an end at the pool's
 * price does not snap across that price, where the range would take a little of the other token too.
 *
 * @param given The amounts named, in the pool's order.
 */
export function snapDeposit(
  { scale, sqrtPrice }: Pick<PricedPool, "scale" | "sqrtPrice">,
  { minPrice, maxPrice }: TypedRange,
  given: Two<bigint | undefined>,
): Two<number> {
  const range = {
    minPrice: minPrice === undefined ? undefined : readPrice("minPrice", minPrice, scale.pair),
    maxPrice: maxPrice === undefined ? undefined : readPrice("maxPrice", maxPrice, scale.pair),
  };
  return scale.snapBeside(range, sqrtPrice, given);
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

/** Both amounts in the second's token, rounded down. */
export function worthInQuote([base, quote]: PairAmounts, price: Price): TokenAmount {
  const scaled = base.units * price.numerator * tenTo(quote.token.decimals);
  return new TokenAmount(quote.token, quote.units + scaled / (price.denominator * tenTo(base.token.decimals)));
}
