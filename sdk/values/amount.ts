import * as v from "valibot";
import { TickworkError } from "../base/error";
import { sum, tenTo } from "../base/integers";
import { groupBy } from "../base/lists";
import { phrase, type Term } from "../base/phrase";
import { showValue } from "../base/text";
import { checkUnits } from "../engine/common/checks";
import { splitUnit, writeShortDecimal, writeSignificant } from "./decimal";
import { answersTo } from "./symbols";
import type { Token } from "./token";
import { checkBigint, parseAmount } from "./units";

/**
 * An exact amount of a token.
 *
 * @example
 * const amount = new TokenAmount(usdc, 1_500_000n);
 * console.log(`${amount}`, amount.value, amount.units); // 1.5 USDC, "1.5", 1500000n
 */
export class TokenAmount {
  /** In whole tokens, with every digit. */
  readonly value: string;

  constructor(
    readonly token: Token,
    /** In the token's smallest units. */
    readonly units: bigint,
  ) {
    checkBigint("units", units);
    this.value = writeShortDecimal(units, token.decimals);
  }

  /** The value, rounded to the nearest. Its whole part is never shortened. */
  toSignificant(digits: number): string {
    return writeSignificant(this.units, tenTo(this.token.decimals), digits);
  }

  toString(): string {
    return `${this.value} ${this.token.symbol}`;
  }

  toJSON(): { value: string; units: string; token: Token } {
    return { value: this.value, units: String(this.units), token: this.token };
  }
}

/**
 * A string counts whole tokens, with or without their symbol, and a bigint the smallest units. A number may have been
 * rounded, and is refused.
 */
export type AmountLike = string | bigint | TokenAmount;

/** It is read once its token is known. */
export const amount = v.custom<AmountLike>(
  (value) => typeof value === "string" || typeof value === "bigint" || value instanceof TokenAmount,
  'a string of whole tokens, such as "1.5", or a bigint of smallest units',
);

/** In the token's smallest units. It may be zero. */
export function readAmount(option: Term, value: AmountLike, token: Token): bigint {
  if (typeof value === "string") return readText(option, value, token);
  if (value instanceof TokenAmount && value.token.address !== token.address) {
    const sentence = phrase`${option} must be in the token at ${token.address}, but is ${value}.`;
    throw new TickworkError("InvalidAmount", sentence, `Give an amount of ${token.symbol}.`);
  }
  if (value instanceof TokenAmount && value.token.decimals !== token.decimals) {
    const sentence = phrase`${option} is ${value}, but the token at ${token.address} has ${token.decimals} decimals now.`;
    throw new TickworkError("InvalidAmount", sentence, "Read the amount again, since the chain has changed.");
  }
  const units = value instanceof TokenAmount ? value.units : value;
  checkUnits(option, units);
  return units;
}

function readText(option: Term, text: string, token: Token): bigint {
  const [number, symbol] = splitUnit(text);
  if (symbol === undefined || answersTo(token.symbol, symbol)) return parseAmount(number, token.decimals);
  const sentence = phrase`${option} must be in ${token.symbol}, but is ${showValue(text)}.`;
  throw new TickworkError("InvalidAmount", sentence, `Give an amount of ${token.symbol}, in plain digits.`);
}

export function readPositiveAmount(option: Term, value: AmountLike, token: Token): bigint {
  const units = readAmount(option, value, token);
  if (units > 0n) return units;
  const sentence = phrase`${option} is zero.`;
  throw new TickworkError("InvalidAmount", sentence, `Give some amount of ${token.symbol}.`);
}

/**
 * Amounts as words. Zeros are left out.
 *
 * @example
 * describeAmounts(deposit.amounts); // "1 ETH and 3000 USDC"
 */
export function describeAmounts(amounts: readonly TokenAmount[]): string {
  return amounts.filter(({ units }) => units !== 0n).join(" and ") || "nothing";
}

/** One amount for each token, in the order in which they first come. */
export function totalsOf(amounts: readonly TokenAmount[]): TokenAmount[] {
  return [...groupBy(amounts, ({ token }) => token.address).values()].map(
    (parts) => new TokenAmount((parts[0] as TokenAmount).token, sum(parts.map(({ units }) => units))),
  );
}
