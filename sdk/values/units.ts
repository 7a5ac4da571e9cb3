import { TickworkError } from "../base/error";
import { ceilDiv, MAX_UINT128, tenTo } from "../base/integers";
import { showValue } from "../base/text";
import { readDecimal, whyNotDecimal, writeDecimal } from "./decimal";

/** An ERC-20 reports its decimals in one byte. */
export const MAX_DECIMALS = 255;

/**
 * Prints an amount with every decimal place. A delta's sign is kept.
 *
 * @example
 * formatAmount(1_500_000n, 6); // "1.500000"
 */
export function formatAmount(amount: bigint, decimals: number): string {
  checkBigint("amount", amount);
  checkDecimals(decimals);
  return writeDecimal(amount, decimals);
}

/**
 * Reads a plain decimal as smallest units, up to 2^128 − 1. It never rounds: a digit that does not fit is an error.
 *
 * @example
 * parseAmount("1000.5", 6); // 1_000_500_000n
 */
export function parseAmount(text: string, decimals: number): bigint {
  checkDecimals(decimals);
  const decimal = readDecimal(text);
  if (!decimal) {
    throw invalid(`The amount ${whyNotDecimal(text)}.`, 'Write it as digits with at most one point, such as "1000.5".');
  }
  if (decimal.places > decimals) {
    const sentence = `The amount ${showValue(text)} has ${decimal.places} decimal places, but the token has ${decimals}.`;
    throw invalid(sentence, "Round it, in the direction that you mean.");
  }
  const amount = decimal.digits * tenTo(decimals - decimal.places);
  if (amount > MAX_UINT128) {
    throw invalid(
      `The amount ${showValue(text)} is 2^128 smallest units or more.`,
      "Check that it is in whole tokens.",
    );
  }
  return amount;
}

/**
 * A part of an amount, in basis points, rounded down.
 *
 * @example
 * pctBps(1_000n, 7_000n); // 700n
 */
export function pctBps(amount: bigint, bps: bigint): bigint {
  checkAtLeast("amount", amount, 0n);
  checkAtLeast("bps", bps, 0n);
  return (amount * bps) / 10_000n;
}

/**
 * Divides, and rounds up.
 *
 * @example
 * divUp(10n, 3n); // 4n
 */
export function divUp(amount: bigint, divisor: bigint): bigint {
  checkAtLeast("amount", amount, 0n);
  checkAtLeast("divisor", divisor, 1n);
  return ceilDiv(amount, divisor);
}

export function checkBigint(name: string, value: unknown): void {
  if (typeof value === "bigint") return;
  throw invalid(`${name} must be a bigint, but is ${showValue(value)}.`, "Write it as 100n, or use parseAmount.");
}

function checkAtLeast(name: string, value: bigint, least: bigint): void {
  checkBigint(name, value);
  if (value < least)
    throw invalid(`${name} must be at least ${least}, but is ${showValue(value)}.`, "Check its source.");
}

function checkDecimals(decimals: number): void {
  if (Number.isInteger(decimals) && decimals >= 0 && decimals <= MAX_DECIMALS) return;
  const found = typeof decimals === "bigint" ? "a bigint" : showValue(decimals);
  const sentence = `decimals must be a whole number from 0 to ${MAX_DECIMALS}, but is ${found}.`;
  throw new TickworkError("InvalidOption", sentence, "Pass the token's decimals as a number, such as 18.");
}

function invalid(sentence: string, remedy: string): TickworkError {
  return new TickworkError("InvalidAmount", sentence, remedy);
}
