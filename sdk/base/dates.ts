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
