import { TickworkError } from "../base/error";
import { tenTo } from "../base/integers";
import { showValue } from "../base/text";

/** digits / 10^places, with no more places than it needs. */
export interface Decimal {
  digits: bigint;
  places: number;
}

/** Room for every place of a token with 255 decimals. */
const MAX_LENGTH = 320;

/** Reads digits with at most one point. White space around them, a byte-order mark included, does not count. */
export function readDecimal(text: unknown): Decimal | undefined {
  if (typeof text !== "string" || text.length > MAX_LENGTH) return undefined;
  const [, whole = "", fraction = ""] = /^(\d*)(?:\.(\d*))?$/.exec(text.trim()) ?? [];
  if (whole + fraction === "") return undefined;
  const places = fraction.replace(/0+$/, "").length;
  return { digits: BigInt(whole + fraction.slice(0, places)), places };
}

/** The same, with an exponent too, as in the 1.5e-10 that a table has for a tiny price. */
export function readScientific(text: string): Decimal | undefined {
  const [, mantissa, exponent] = /^([\d.]+)e([+-]?\d{1,3})$/i.exec(text.trim()) ?? [];
  const decimal = readDecimal(mantissa ?? text);
  if (!decimal || exponent === undefined) return decimal;
  const places = decimal.places - Number(exponent);
  return readDecimal(places < 0 ? `${decimal.digits * tenTo(-places)}` : writeDecimal(decimal.digits, places));
}

/** Parts a number from the words that are printed after it, if there are any: "1.5 WETH", or "3000 USDC per ETH". */
export function splitUnit(text: string): [number: string, unit?: string] {
  const [, number, unit] =
    /^([\d.]\S*)\s+(?![\d\s.,]*$)(.+)$/s.exec(text.length > MAX_LENGTH * 2 ? "" : text.trim()) ?? [];
  return number === undefined ? [text] : [number, unit];
}

/** Completes a sentence about text that `readDecimal` refused. */
export function whyNotDecimal(text: unknown): string {
  if (typeof text !== "string") return `must be a string, but is ${showValue(text)}`;
  if (text.length > MAX_LENGTH) return `is longer than ${MAX_LENGTH} characters`;
  if (text.trim() === "") return "is empty";
  if (/^\s*[-−]/.test(text)) return `${showValue(text)} is negative`;
  if (text.includes(",")) return `${showValue(text)} has a comma, which could mean thousands or a decimal point`;
  return `${showValue(text)} is not a plain decimal number`;
}

/** With every place. */
export function writeDecimal(digits: bigint, places: number): string {
  if (digits < 0n) return `-${writeDecimal(-digits, places)}`;
  if (places === 0) return String(digits);
  const text = String(digits).padStart(places + 1, "0");
  return `${text.slice(0, -places)}.${text.slice(-places)}`;
}

/** Without zeros at the end of its fraction. */
export function writeShortDecimal(digits: bigint, places: number): string {
  const text = writeDecimal(digits, places);
  return places === 0 ? text : text.replace(/\.?0*$/, "");
}

/** A fraction, rounded to the nearest with `count` significant digits. Its whole part is never shortened. */
export function writeSignificant(numerator: bigint, denominator: bigint, count: number): string {
  if (!Number.isInteger(count) || count < 1 || count > MAX_LENGTH) {
    const sentence = `The number of digits must be from 1 to ${MAX_LENGTH}, but is ${showValue(count)}.`;
    throw new TickworkError("InvalidOption", sentence, "Pass a whole number, such as 6.");
  }
  if (numerator < 0n) return `-${writeSignificant(-numerator, denominator, count)}`;
  let places = Math.max(0, count - 1 - String(numerator).length + String(denominator).length);
  if (numerator * tenTo(places) < denominator * tenTo(count - 1)) places++;
  return writeShortDecimal((2n * numerator * tenTo(places) + denominator) / (2n * denominator), places);
}
