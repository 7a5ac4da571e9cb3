import type { ByVenue } from "./measurement";
import type { Row } from "./range/rows";
import type { RangeMeasurement } from "./range/fixture";

/** Amounts may differ by one part in this many: 0.01%. */
const AMOUNT_TOLERANCE = 10_000n;

/** How far a row may rise above the snapshot: 0.5%. */
const MAX_RISE = 0.005;

/** The most that our mean swap of the day may cost, as a part of v4's. */
const MAX_DAY_RATIO = 0.8;

/** Throws unless every venue did the same work in a row, without which their gas could not be compared. */
export function checkSameWork(row: Pick<Row, "id" | "crosses">, measured: ByVenue<RangeMeasurement>): void {
  const size = (amount: bigint): bigint => (amount < 0n ? -amount : amount);
  for (const [venue, { moved, ticksCrossed }] of Object.entries(measured)) {
    if (ticksCrossed !== (row.crosses ?? 0)) {
      throw new Error(`${row.id}: ${venue} crossed ${ticksCrossed} ticks instead of ${row.crosses ?? 0}.`);
    }
    measured.tickwork.moved.forEach((ours, i) => {
      const theirs = moved[i] ?? 0n;
      if (size(theirs - ours) * AMOUNT_TOLERANCE > size(ours)) {
        throw new Error(`${row.id}: ${venue} moved ${theirs} where tickwork moved ${ours}.`);
      }
    });
  }
}

/** Throws unless a row without peers did the work that its title states, and no other. */
export function checkWork<Work extends object>(row: { id: string; work?: Partial<Work> }, done: Work): void {
  for (const what of Object.keys(done) as (keyof Work & string)[]) {
    const wanted = row.work?.[what] ?? 0;
    if (done[what] !== wanted) throw new Error(`${row.id}: ${what} is ${done[what]} instead of ${wanted}.`);
  }
}

export function checkDayRatio({ tickwork, v4 }: ByVenue<number>): void {
  if (tickwork > v4 * MAX_DAY_RATIO) {
    throw new Error(`The day's mean swap costs ${tickwork}, which is more than ${MAX_DAY_RATIO} of v4's ${v4}.`);
  }
}

/** One sentence for each row that has risen too far above the snapshot, or is missing from it. */
export function findRises(gas: Record<string, number>, snapshot: Record<string, number>): string[] {
  return Object.entries(gas).flatMap(([id, now]) => {
    const before = snapshot[id];
    if (before === undefined) return [`${id} is not in the snapshot.`];
    return now - before > before * MAX_RISE ? [`${id} rose from ${before} to ${now}.`] : [];
  });
}
