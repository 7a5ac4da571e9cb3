import * as z from "zod";
import { tenTo } from "../common/integers";
import { readDecimal } from "./decimal";

/** Seconds, or text such as "20 minutes" or "6 months". A year has 365 days, and a month is a twelfth of one. */
export type Duration = string | number | bigint;

/** A `Date`, or Unix seconds. */
export type Moment = Date | number | bigint;

export const DAY = 86_400n;
const YEAR = 365n * DAY;

/** There is no "m", which could mean minutes or months. */
const UNITS: [names: RegExp, seconds: bigint][] = [
  [/^(s|secs?|seconds?)$/, 1n],
  [/^(mins?|minutes?)$/, 60n],
  [/^(h|hours?)$/, 3_600n],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7n * DAY],
  [/^(mo|months?)$/, YEAR / 12n],
  [/^(y|years?)$/, YEAR],
];

/** The year 5138 in seconds, and 1973 in milliseconds, so it tells the two apart. */
const MAX_SECONDS = 10n ** 11n;

/** The last second of the year 9999. */
const LAST_DATE = 253_402_300_799n;

/** In whole seconds, rounded down. */
export const duration = z
  .custom<Duration>((value) => readDuration(value) !== undefined, 'a duration, such as "6 months", or whole seconds')
  .transform((value) => readDuration(value) as bigint);

/** In Unix seconds. */
export const moment = z
  .custom<Moment>((value) => readMoment(value) !== undefined, "a Date, or Unix time in seconds, not milliseconds")
  .transform((value) => readMoment(value) as bigint);

/** A moment, or text that counts from now. */
export const deadline = z
  .custom<Moment | string>(
    (value) => (typeof value === "string" ? readDuration(value) : readMoment(value)) !== undefined,
    'a duration such as "5 minutes", a Date, or Unix time in seconds, not milliseconds',
  )
  .transform(
    (value) =>
      (now: bigint): bigint =>
        typeof value === "string" ? now + duration.parse(value) : moment.parse(value),
  )
  .prefault("20 minutes");

export function dateOf(seconds: bigint): Date {
  return new Date(Number(seconds) * 1_000);
}

/** As an ISO date, unless it is too late to have one. */
export function writeTime(seconds: bigint): string {
  if (seconds > LAST_DATE) return `Unix time ${seconds}`;
  return dateOf(seconds).toISOString().replace(".000Z", "Z");
}

function readDuration(value: unknown): bigint | undefined {
  if (typeof value !== "string") return readSeconds(value);
  const [, number, name = ""] = /^([^a-z]*)([a-z]+)$/.exec(value.trim().toLowerCase()) ?? [];
  const [decimal, unit] = [readDecimal(number), UNITS.find(([names]) => names.test(name))];
  return decimal && unit && readSeconds((decimal.digits * unit[1]) / tenTo(decimal.places));
}

function readMoment(value: unknown): bigint | undefined {
  return readSeconds(value instanceof Date ? Math.floor(value.getTime() / 1_000) : value);
}

function readSeconds(value: unknown): bigint | undefined {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) return undefined;
  const seconds = BigInt(value as number | bigint);
  return seconds >= 0n && seconds < MAX_SECONDS ? seconds : undefined;
}
