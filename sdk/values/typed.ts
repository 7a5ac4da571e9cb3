// Values as people type them, turned into what the SDK's options take. What could mean two things is refused.
import * as v from "valibot";
import { TickworkError } from "../base/error";
import { showValue } from "../base/text";
import { readScientific, whyNotDecimal, writeShortDecimal } from "./decimal";
import { address, invalidOption, whyNotAddress } from "./options";
import { isTooFine, percent } from "./percent";
import { tryToRead, type Schema } from "./schemas";
import { duration, isIsoTime, partsOf } from "./time";

const MAX_LENGTH = 400;
const MAX_SUGGESTED = 90;

/** Thousands, with one separator throughout: a comma, an apostrophe or any kind of space. */
const THOUSANDS = /^[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*(\.\d*)?$/;
/** Short enough for an error to spell out both readings. */
const ONE_COMMA = /^\d{1,40},\d{1,40}$/;

/**
 * Reads a number such as `1.5`, `1,000.25`, `1_000` or `1.5e-10` into plain digits. `1,5` and `1,000` are ambiguous.
 *
 * @param name How an error begins.
 * @example
 * await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: parseTypedNumber(field.value) });
 */
export function parseTypedNumber(text: string, name: string = "The number"): string {
  return readNumber(trimmed(text, name), name);
}

/**
 * Reads a percentage such as `0.3%` or `30bps`, up to 100%. A bare number is ambiguous.
 *
 * @example
 * parseTypedPercent("30 BPS"); // "30bps"
 */
export function parseTypedPercent(text: string, name: string = "The percentage"): string {
  const [number, unit] = withUnit(text, name, ["%", "bps"], percent);
  if (v.is(percent, number + unit)) return number + unit;
  const fault = isTooFine(number, unit) ? "has too many decimal places" : "is not a percentage from 0% to 100%";
  throw invalidOption(`${name} ${showValue(text)} ${fault}.`, "Write it as 0.5% or 50bps.");
}

/**
 * Reads a duration such as `6months` or `20 min` into seconds. A bare number is ambiguous, and so is `6m`.
 *
 * @example
 * await lock(exchange, { amount: "100", duration: parseTypedDuration("6months") });
 */
export function parseTypedDuration(text: string, name: string = "The duration"): bigint {
  const parts = partsOf(trimmed(text, name)).map((part) => withUnit(part, name, ["min", "days", "months"], duration));
  const seconds = tryToRead(duration, parts.map((part) => part.join(" ")).join(" and "));
  if (seconds !== undefined) return seconds;
  const [number] = parts.find(([, unit]) => unit === "m") ?? [];
  if (number) {
    const sentence = `${name} ${showValue(text)} is ambiguous, because m could mean minutes or months.`;
    throw invalidOption(sentence, adviceOf([`${number}min`, `${number}months`], duration));
  }
  const remedy = "Give one number of seconds, minutes, hours, days, weeks, months or years, below 3000 years.";
  throw invalidOption(`${name} ${showValue(text)} is not a length of time.`, remedy);
}

/**
 * Reads a date such as `2030-06-01` or `2030-06-01 12:30`, in UTC unless it has an offset. `01/06/2030` is ambiguous.
 *
 * @example
 * await lock(exchange, { amount: "100", until: parseTypedDate("2030-06-01") });
 */
export function parseTypedDate(text: string, name: string = "The date"): Date {
  const typed = trimmed(text, name).toUpperCase();
  const [, day, time = "00:00", seconds = ":00", offset = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d:\d\d)(:\d\d(?:\.\d+)?)?)? *(?:Z|UTC|([+-]\d\d:\d\d))?$/.exec(typed) ?? [];
  const iso = `${day}T${time}${seconds}${offset}`;
  if (isIsoTime(iso)) return new Date(iso);
  const fault = /^\d\d?[/.-]\d\d?[/.-]\d+$/.test(typed)
    ? "is ambiguous, because the day or the month could come first"
    : "is not a date of the calendar";
  throw invalidOption(`${name} ${showValue(text)} ${fault}.`, "Write it as 2030-06-01 or 2030-06-01T12:30.");
}

/**
 * Reads an address, with or without `0x`, and gives it its checksum. One in mixed case must have a valid one already.
 *
 * @example
 * await transferRangePosition(exchange, { id, recipient: parseTypedAddress(field.value, "The recipient") });
 */
export function parseTypedAddress(text: string, name: string = "The address"): string {
  const typed = trimmed(text, name);
  const checked = tryToRead(address, typed);
  if (checked) return checked;
  throw invalidOption(`${name} ${whyNotAddress(typed)}.`, "Copy it again.");
}

/** @param advise Words the remedy, from the numbers that a comma could mean. */
function readNumber(text: string, name: string, advise: (numbers: string[]) => string = adviceOf): string {
  const typed = text.trim().replace(/^\+/, "");
  if (ONE_COMMA.test(typed)) {
    // No thousands come after a zero.
    const readings = /^0+,/.test(typed)
      ? [typed.replace(/^0+,/, "0.")]
      : [typed.replace(",", ""), typed.replace(",", ".")];
    const fault =
      readings.length > 1
        ? "is ambiguous, because its comma could mark thousands or decimals"
        : "has a comma for its decimal point";
    const remedy = advise(readings.map((reading) => reading.replace(/^0+(?=\d)/, "")));
    throw new TickworkError("InvalidAmount", `${name} ${showValue(typed)} ${fault}.`, remedy);
  }
  const digits = THOUSANDS.test(typed) ? typed.replace(/[^\d.]/g, "") : typed.replace(/(?<=\d)_(?=\d)/g, "");
  const decimal = readScientific(digits);
  if (decimal) return writeShortDecimal(decimal.digits, decimal.places);
  const fault = /^[\d.,]*,[\d.,]*$/.test(typed)
    ? `${showValue(typed)} has a comma that does not mark thousands before a decimal point`
    : whyNotDecimal(typed);
  throw new TickworkError("InvalidAmount", `${name} ${fault}.`, "Write it as 1.5, 1_000 or 1,000.25.");
}

/** @returns The number in plain digits, and the unit in lower case. */
function withUnit(text: string, name: string, units: string[], schema: Schema): [number: string, unit: string] {
  const [, number = "", unit = ""] = /^([^%a-z]*)(.*)$/s.exec(trimmed(text, name).toLowerCase()) ?? [];
  if (number === "") return [number, unit];
  const endings = v.is(schema, `0${unit}`) ? [unit] : units;
  const advise = (numbers: string[]): string =>
    adviceOf(
      numbers.flatMap((each) => endings.map((ending) => each + ending)),
      schema,
    );
  const digits = readNumber(number, name, advise);
  if (unit !== "") return [digits, unit];
  throw invalidOption(`${name} ${showValue(text)} is ambiguous, because it has no unit.`, advise([digits]));
}

/** Suggests only what would be accepted. */
function adviceOf(spellings: string[], schema?: Schema): string {
  const valid = spellings.filter((each) => each.length <= MAX_SUGGESTED && (!schema || v.is(schema, each)));
  return valid.length > 0 ? `Write ${valid.slice(0, 3).join(" or ")}.` : "Write a smaller number, with its unit.";
}

function trimmed(text: unknown, name: string): string {
  if (typeof text !== "string") throw invalidOption(`${name} must be a string, but is ${showValue(text)}.`);
  if (text.length > MAX_LENGTH) throw invalidOption(`${name} is longer than ${MAX_LENGTH} characters.`, "Shorten it.");
  return text.trim();
}
