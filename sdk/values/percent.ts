import * as v from "valibot";
import { ceilDiv, ONE, tenTo } from "../base/integers";
import { readDecimal, writeShortDecimal } from "./decimal";

/** The places that a fraction with 18 decimals has, when it is written in each unit. */
const PLACES = { "%": 16, bps: 14, bp: 14 };

/** "0.5%" or "50bps", up to 100%, as a fraction with 18 decimals. A bare number could mean either, or a fraction. */
export const percent = v.pipe(
  v.custom<string>(
    (text) => readPercent(text) !== undefined,
    'a percentage up to 100% with its unit, such as "0.5%" or "50bps"',
  ),
  v.transform((text) => readPercent(text) as bigint),
);

/** How far a price or an amount may turn against the sender before the transaction reverts. */
export const slippage = v.optional(percent, "0.5%");

/** A part of a position. */
export const portion = v.pipe(
  percent,
  v.check((fraction) => fraction > 0n, "above 0%"),
);

/** Whether a number has more decimal places than a fraction holds in that unit. */
export function isTooFine(number: string, unit: string): boolean {
  return (readDecimal(number)?.places ?? 0) > PLACES[unit as keyof typeof PLACES];
}

function readPercent(text: unknown): bigint | undefined {
  const [, number = "", unit = ""] =
    (typeof text === "string" && /^([^%b]*)(%|bps?)$/.exec(text.trim().toLowerCase())) || [];
  const decimal = readDecimal(number);
  if (!decimal || isTooFine(number, unit)) return undefined;
  const fraction = decimal.digits * tenTo(PLACES[unit as keyof typeof PLACES] - decimal.places);
  return fraction <= ONE ? fraction : undefined;
}

/** A fraction with 18 decimals, cut to `places` decimal places of a percent. */
export function writePercent(fraction: bigint, places: number = PLACES["%"]): string {
  return `${writeShortDecimal(fraction / tenTo(PLACES["%"] - places), places)}%`;
}

/** The least to accept in place of `amount`. Like its twin, it rounds in favour of whoever sets the limit. */
export function lessByUp(amount: bigint, fraction: bigint): bigint {
  return ceilDiv(amount * (ONE - fraction), ONE);
}

/** The most to pay in place of `amount`. */
export function moreByDown(amount: bigint, fraction: bigint): bigint {
  return (amount * (ONE + fraction)) / ONE;
}
