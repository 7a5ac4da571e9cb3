import * as z from "zod";
import { tenTo } from "../common/integers";
import { checkUnits } from "../common/quoting";
import { TickworkError } from "../errors/error";
import { checkBigint, parseAmount } from "../ledger/amounts";
import type { Token } from "../ledger/registry";
import { writeShortDecimal, writeSignificant } from "./decimal";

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
}

/** A string counts whole tokens, and a bigint the smallest units. A number may have been rounded, and is refused. */
export type AmountLike = string | bigint | TokenAmount;

/** It is read once its token is known. */
export const amount = z.custom<AmountLike>(
  (value) => typeof value === "string" || typeof value === "bigint" || value instanceof TokenAmount,
  'a string of whole tokens, such as "1.5", or a bigint of smallest units',
);

/** In the token's smallest units. It may be zero. */
export function readAmount(name: string, value: AmountLike, token: Token): bigint {
  if (typeof value === "string") return parseAmount(value, token.decimals);
  if (value instanceof TokenAmount && value.token.address !== token.address) {
    const sentence = `${name} must be in the token at ${token.address}, but is ${value}.`;
    throw new TickworkError("InvalidAmount", sentence, `Give an amount of ${token.symbol}.`);
  }
  const units = value instanceof TokenAmount ? value.units : value;
  checkUnits(name, units);
  return units;
}

export function readPositiveAmount(name: string, value: AmountLike, token: Token): bigint {
  const units = readAmount(name, value, token);
  if (units > 0n) return units;
  throw new TickworkError("InvalidAmount", `${name} is zero.`, `Give some amount of ${token.symbol}.`);
}

/** For example "1 ETH and 3000 USDC". Zeros are left out. */
export function writeAmounts(amounts: readonly TokenAmount[]): string {
  return amounts.filter(({ units }) => units !== 0n).join(" and ") || "nothing";
}
