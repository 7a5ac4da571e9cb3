// Values as people type them, turned into what the SDK's options take. What could mean two things is refused.
import * as z from "zod/mini";
import { TickworkError } from "../base/error";
import { printable, showValue } from "../base/text";
import { readDecimal, whyNotDecimal, writeShortDecimal } from "./decimal";
import { address, invalidOption, whyNotAddress } from "./options";
import { isTooFine, percent } from "./percent";
import { duration } from "./time";

const MAX_LENGTH = 400;

/** Thousands, with one separator throughout: a comma, an apostrophe or any kind of space. */
const THOUSANDS = /^[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*(\.\d*)?$/;
/** Short enough for an error to spell out both readings. */
const ONE_COMMA = /^\d{1,40},\d{1,40}$/;

const ISO_TIME = z.iso.datetime({ offset: true });

/**
 * Reads a number such as `1.5`, `1,000.25` or `1_000` into plain digits. `1,5` and `1,000` are ambiguous.
 *
 * @param name How an error begins.
 * @example
 * await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: parseTypedNumber(field.value) });
 */
export function parseTypedNumber(text: string, name: string = "The number"): string {
  const typed = trimmed(text, name).replace(/^\+/, "");
  if (ONE_COMMA.test(typed)) {
    const readings = [typed.replace(",", ""), typed.replace(",", ".")];
    const sentence = `${name} ${showValue(typed)} is ambiguous, because its comma could mark thousands or decimals.`;
    throw new TickworkError("InvalidAmount", sentence, `Write ${readings.join(" or ")}.`);
  }
  const digits = THOUSANDS.test(typed) ? typed.replace(/[^\d.]/g, "") : typed.replace(/(?<=\d)_(?=\d)/g, "");
  const decimal = readDecimal(digits);
  if (decimal) return writeShortDecimal(decimal.digits, decimal.places);
  const fault = /^[\d.,]*,[\d.,]*$/.test(typed)
    ? `${showValue(typed)} has a comma that does not mark thousands before a decimal point`
    : whyNotDecimal(typed);
  throw new TickworkError("InvalidAmount", `${name} ${fault}.`, "Write it as 1.5, 1_000 or 1,000.25.");
}

/**
 * Reads a percentage such as `0.3%` or `30bps`, up to 100%. A bare number is ambiguous.
 *
 * @example
 * parseTypedPercent("30 BPS"); // "30bps"
 */
export function parseTypedPercent(text: string, name: string = "The percentage"): string {
  const [number, unit] = withUnit(text, name, ["%", "bps"]);
  if (percent.safeParse(number + unit).success) return number + unit;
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
  const [number, unit] = withUnit(text, name, ["min", "days", "months"]);
  const { data: seconds } = duration.safeParse(`${number} ${unit}`);
  if (seconds !== undefined) return seconds;
  if (unit === "m") {
    const sentence = `${name} ${showValue(text)} is ambiguous, because m could mean minutes or months.`;
    throw invalidOption(sentence, `Write ${printable(number)}min or ${printable(number)}months.`);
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
  if (ISO_TIME.safeParse(iso).success) return new Date(iso);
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
  const { data: checked } = address.safeParse(typed);
  if (checked) return checked;
  throw invalidOption(`${name} ${whyNotAddress(typed)}.`, "Copy it again.");
}

/** @returns The number in plain digits, and the unit in lower case. */
function withUnit(text: string, name: string, units: string[]): [number: string, unit: string] {
  const [, number = "", unit = ""] = /^([^%a-z]*)(.*)$/s.exec(trimmed(text, name).toLowerCase()) ?? [];
  if (number === "") return [number, unit];
  const digits = parseTypedNumber(number, name);
  if (unit !== "") return [digits, unit];
  throw invalidOption(
    `${name} ${showValue(text)} is ambiguous, because it has no unit.`,
    `Write ${units.map((each) => printable(digits) + each).join(" or ")}.`,
  );
}

function trimmed(text: unknown, name: string): string {
  if (typeof text !== "string") throw invalidOption(`${name} must be a string, but is ${showValue(text)}.`);
  if (text.length > MAX_LENGTH) throw invalidOption(`${name} is longer than ${MAX_LENGTH} characters.`, "Shorten it.");
  return text.trim();
}
