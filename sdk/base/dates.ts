import { count } from "./wording";

export const MINUTE = 60n;
export const HOUR = 3_600n;
export const DAY = 86_400n;

/** The last second of the year 9999. */
const LAST_DATE = 253_402_300_799n;

export function dateOf(seconds: bigint): Date {
  return new Date(Number(seconds) * 1_000);
}

/** As an ISO date, unless it is too late to have one. */
export function writeTime(seconds: bigint): string {
  if (seconds > LAST_DATE) return `Unix time ${seconds}`;
  return dateOf(seconds).toISOString().replace(".000Z", "Z");
}

/**
 * Whole seconds as words, in the largest unit that they are a whole number of.
 *
 * @example
 * formatDuration(5_400); // "90 minutes"
 */
export function formatDuration(duration: number | bigint): string {
  const seconds = BigInt(duration);
  const units = Object.entries({ day: DAY, hour: HOUR, minute: MINUTE });
  const [name, length] = units.find(([, each]) => seconds > 0n && seconds % each === 0n) ?? ["second", 1n];
  return count(seconds / length, name);
}
