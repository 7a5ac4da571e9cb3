import * as v from "valibot";
import { TickworkError } from "../base/error";
import { max, min, ONE, tenTo } from "../base/integers";
import { phrase, term } from "../base/phrase";
import { showValue } from "../base/text";
import { readScientific, splitUnit, whyNotDecimal, writeSignificant } from "./decimal";
import type { Pair } from "./pair";
import { answersTo } from "./symbols";
import type { Token } from "./token";

/** Far finer than a tick, and coarse enough to hide the rounding of a root price. */
const SIGNIFICANT_DIGITS = 12;

/**
 * What one whole `base` token costs in `quote`, as an exact fraction.
 *
 * @example
 * console.log(`${price}`, price.invert().value); // 3000 USDC per ETH, "0.000333333333333"
 */
export class Price {
  /** To 12 significant digits. */
  readonly value: string;

  constructor(
    readonly base: Token,
    readonly quote: Token,
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {
    if (![numerator, denominator].every((part) => typeof part === "bigint" && part > 0n)) {
      const sentence = `A price must be a fraction of two positive bigints, but is ${showValue(numerator)} over ${showValue(denominator)}.`;
      throw new TickworkError("InvalidPrice", sentence, "Write 3000 as 3000n over 1n.");
    }
    this.value = this.toSignificant(SIGNIFICANT_DIGITS);
  }

  /** The price of the quote in the base. */
  invert(): Price {
    return new Price(this.quote, this.base, this.denominator, this.numerator);
  }

  toSignificant(digits: number): string {
    return writeSignificant(this.numerator, this.denominator, digits);
  }

  toString(): string {
    return `${this.value} ${this.quote.symbol} per ${this.base.symbol}`;
  }

  toJSON(): { value: string; base: Token; quote: Token; numerator: string; denominator: string } {
    const { value, base, quote, numerator, denominator } = this;
    return { value, base, quote, numerator: String(numerator), denominator: String(denominator) };
  }
}

/**
 * A number of quote tokens for one base token, such as "3000" or "1.5e-10". Or a `Price` of the pair in either order,
 * or its text, such as "3000 USDC per ETH".
 */
export type PriceLike = string | Price;

/** It is read once its pair is known. */
export const price = v.custom<PriceLike>(
  (value) => typeof value === "string" || value instanceof Price,
  'a string of quote tokens for one base token, such as "3000"',
);

export function readPrice(name: string, value: PriceLike, pair: Pair): Price {
  const { base, quote } = pair;
  const option = term.option(name);
  const remedy = `Give the price of one ${base.symbol} in ${quote.symbol}, such as "3000" or "0.0025".`;
  if (value instanceof Price) {
    const isOfPair = (each: Price): boolean =>
      pair.heldAs(each.base) === pair.heldAs(base) && pair.heldAs(each.quote) === pair.heldAs(quote);
    const match = [value, value.invert()].find(isOfPair);
    if (match) return new Price(base, quote, match.numerator, match.denominator);
    throw new TickworkError("InvalidPrice", phrase`${option} is ${value}, which is a price of another pair.`, remedy);
  }
  const [number, unit] = typeof value === "string" ? splitUnit(value) : [];
  const decimal = number === undefined ? undefined : readScientific(number);
  if (!decimal) throw new TickworkError("InvalidPrice", phrase`${option} ${whyNotDecimal(value)}.`, remedy);
  if (decimal.digits === 0n) throw new TickworkError("InvalidPrice", phrase`${option} is zero.`, remedy);
  const read = (of: Token, into: Token): Price => new Price(of, into, decimal.digits, tenTo(decimal.places));
  if (unit === undefined || answersTo(`${quote.symbol} per ${base.symbol}`, unit)) return read(base, quote);
  if (answersTo(`${base.symbol} per ${quote.symbol}`, unit)) return read(quote, base).invert();
  const sentence = phrase`${option} is ${showValue(value)}, which is not in ${quote.symbol} per ${base.symbol}.`;
  throw new TickworkError("InvalidPrice", sentence, remedy);
}

export function isBelow(a: Price, b: Price): boolean {
  return a.numerator * b.denominator < b.numerator * a.denominator;
}

/** By how much the higher of two prices exceeds the lower, with 18 decimals. It is the same for the inverted pair. */
export function gapBetween(a: Price, b: Price): bigint {
  const left = a.numerator * b.denominator;
  const right = b.numerator * a.denominator;
  return (max(left, right) * ONE) / min(left, right) - ONE;
}
