import * as v from "valibot";
import { DAY, HOUR, MINUTE } from "../base/dates";
import { sum, tenTo } from "../base/integers";
import { readDecimal } from "./decimal";

/** Seconds, or text such as "20 minutes" or "6 months". A year has 365 days, and a month is a twelfth of one. */
export type Duration = string | number | bigint;

/** A `Date`, Unix seconds, or ISO text with its time zone, such as "2030-06-01T12:30:00Z". */
export type Moment = Date | number | bigint | string;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)T([01]\d|2[0-3]):\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

const YEAR = 365n * DAY;

/** There is no "m", which could mean minutes or months. */
const UNITS: [names: RegExp, seconds: bigint][] = [
  [/^(s|secs?|seconds?)$/, 1n],
  [/^(mins?|minutes?)$/, MINUTE],
  [/^(h|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7n * DAY],
  [/^(mo|months?)$/, YEAR / 12n],
  [/^(y|years?)$/, YEAR],
];

/** The year 5138 in seconds, and 1973 in milliseconds, so it tells the two apart. */
const MAX_SECONDS = 10n ** 11n;

/** In whole seconds, rounded down. */
export const duration = v.pipe(
  v.custom<Duration>((value) => readDuration(value) !== undefined, 'a duration, such as "6 months", or whole seconds'),
  v.transform((value) => readDuration(value) as bigint),
);

/** In Unix seconds. */
export const moment = v.pipe(
  v.custom<Moment>((value) => readMoment(value) !== undefined, "a Date, or Unix time in seconds, not milliseconds"),
  v.transform((value) => readMoment(value) as bigint),
);

/** A moment, or text that counts from now. */
export const deadline = v.optional(
  v.pipe(
    v.custom<Moment>(
      (value) => (readMoment(value) ?? (typeof value === "string" ? readDuration(value) : undefined)) !== undefined,
      'a duration such as "5 minutes", a Date, or Unix time in seconds, not milliseconds',
    ),
    v.transform(
      (value) =>
        (now: bigint): bigint =>
          readMoment(value) ?? now + v.parse(duration, value),
    ),
  ),
  "20 minutes",
);

function readDuration(value: unknown): bigint | undefined {
  if (typeof value !== "string") return readSeconds(value);
  const parts = partsOf(value).map(readPart);
  return parts.includes(undefined) ? undefined : readSeconds(sum(parts as bigint[]));
}

/** An error prints a duration as "3 days and 5 seconds". */
export function partsOf(text: string): string[] {
  const [, first, second] = /^(.{1,40}) and (.{1,40})$/i.exec(text.trim()) ?? [];
  return first && second ? [first, second] : [text];
}

/** `Date` alone would take 30 February for a day in March. */
export function isIsoTime(text: string): boolean {
  const [, day = ""] = ISO_TIME.exec(text) ?? [];
  return !Number.isNaN(Date.parse(text) + Date.parse(day)) && new Date(day).toISOString().startsWith(day);
}

function readPart(text: string): bigint | undefined {
  const [, number, name = ""] = /^([^a-z]*)([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const decimal = readDecimal(number);
  const unit = UNITS.find(([names]) => names.test(name));
  return decimal && unit && readSeconds((decimal.digits * unit[1]) / tenTo(decimal.places));
}

function readMoment(value: unknown): bigint | undefined {
  if (typeof value === "string") return isIsoTime(value.trim()) ? readMoment(new Date(value.trim())) : undefined;
  return readSeconds(value instanceof Date ? Math.floor(value.getTime() / 1_000) : value);
}

function readSeconds(value: unknown): bigint | undefined {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) return undefined;
  const seconds = BigInt(value as number | bigint);
  return seconds >= 0n && seconds < MAX_SECONDS ? seconds : undefined;
}
