// Amounts and prices have no thousands separators, so that each can be typed back in as it is.
import type { PoolInfo, Price, PriceRange, TokenAmount } from "../../sdk";
import { hookOf } from "./hooks";

const DIGITS = 7;
const PRICE_DIGITS = 6;

/** Rounded, for a list. What is paid and received is printed whole. */
export function shortAmount(amount: TokenAmount): string {
  return `${shortNumber(amount)} ${amount.token.symbol}`;
}

export function shortNumber(amount: TokenAmount): string {
  return amount.toSignificant(DIGITS);
}

export function shortAmounts(amounts: readonly TokenAmount[]): string {
  return (
    amounts
      .filter(({ units }) => units > 0n)
      .map(shortAmount)
      .join(" + ") || "none"
  );
}

export function shortPrice(price: Price): string {
  return compact(price.toSignificant(PRICE_DIGITS));
}

export function shortVotes(votes: string): string {
  return compact(`${Number(Number(votes).toPrecision(DIGITS))}`);
}

/** The ends of a range without limits have dozens of digits, and so can dust. An exponent drops none that count. */
export function compact(number: string): string {
  return number.length > 16 ? Number(Number(number).toPrecision(PRICE_DIGITS)).toExponential() : number;
}

export function priceWithUnit(price: Price): string {
  return `${shortPrice(price)} ${price.quote.symbol} per ${price.base.symbol}`;
}

export function rangeText({ minPrice, maxPrice }: PriceRange): string {
  return `${shortPrice(minPrice)} to ${shortPrice(maxPrice)}`;
}

export function pairText({ price }: PoolInfo): string {
  return `${price.base.symbol}/${price.quote.symbol}`;
}

/** A bin pool can have one fee for selling the base token, and another for buying it. A hook's is up to a cap. */
export function feeText(pool: PoolInfo): string {
  return `${[...new Set(pool.fees)].join(" / ")}${hookOf(pool) ? " cap" : ""}`;
}

/** For example "WETH/USDC range 0.3%". */
export function poolText(pool: PoolInfo, pair: string = pairText(pool)): string {
  return `${pair} ${pool.engine} ${feeText(pool)}`;
}

export function poolWithPrice(pool: PoolInfo): string {
  return `${poolText(pool)}, at ${priceWithUnit(pool.price)}`;
}

export function timeText(date: Date): string {
  return `${date.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

export function gasText(gas: bigint, cost: TokenAmount): string {
  return `${gas.toLocaleString("en-US")} (${cost.toSignificant(3)} ${cost.token.symbol})`;
}
