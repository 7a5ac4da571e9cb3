// Rewards count in weeks. One is named by its first second, which is on a Thursday at 00:00 UTC.
import { dateOf, DAY } from "../base/dates";
import { compare } from "../base/integers";

export const WEEK = 7n * DAY;

/** The most weeks that one call covers. */
const MAX_SPAN = 53n;

/** Weeks in a row, as the contracts take them. */
export type Span = [firstWeek: bigint, weekCount: bigint];

export interface Period {
  start: Date;
  /** The first moment after it. */
  end: Date;
}

export function weekOf(seconds: bigint): bigint {
  return seconds - (seconds % WEEK);
}

export function weeksIn([firstWeek, weekCount]: Span): bigint[] {
  return Array.from({ length: Number(weekCount) }, (_, index) => firstWeek + BigInt(index) * WEEK);
}

export function periodOf([firstWeek, weekCount]: Span): Period {
  return { start: dateOf(firstWeek), end: dateOf(firstWeek + weekCount * WEEK) };
}

/** The fewest spans that each fit a call, and have just these weeks or, `withGaps`, those between them too. */
export function spansOf(weeks: Iterable<bigint>, { withGaps = false } = {}): Span[] {
  const spans: Span[] = [];
  for (const week of [...new Set(weeks)].sort(compare)) {
    const last = spans.at(-1);
    const length = (week - (last?.[0] ?? week)) / WEEK + 1n;
    if (last && length <= MAX_SPAN && (withGaps || length === last[1] + 1n)) last[1] = length;
    else spans.push([week, 1n]);
  }
  return spans;
}
