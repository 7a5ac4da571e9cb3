import type { Measurement } from "./measurement";
import { isVariant, type ByVenue } from "./variants";

/** A peer's amounts may differ from ours by one part in this many: 0.01%. Those of our variants may not differ. */
const AMOUNT_TOLERANCE = 10_000n;

/** How far a figure may rise above the snapshot: 0.5%. */
const MAX_RISE = 0.005;

/** The most that our mean swap of the day may cost, as a part of v4's. */
const MAX_DAY_RATIO = 0.8;

/**
 * Throws unless every venue did the work that a row states and no other, and moved the same amounts. Without that,
 * their gas could not be compared.
 */
export function checkSameWork(
  row: { id: string; work?: object },
  measured: ByVenue<Pick<Measurement, "work" | "moved">>,
): void {
  const size = (amount: bigint): bigint => (amount < 0n ? -amount : amount);
  const stated: Record<string, unknown> = { ...row.work };
  for (const [venue, { work, moved }] of Object.entries(measured)) {
    for (const [what, done] of Object.entries(work)) {
      const wanted = stated[what] ?? 0;
      if (done !== wanted) throw new Error(`${row.id}: on ${venue}, ${what} is ${done} instead of ${wanted}.`);
    }
    measured.tickwork.moved.forEach((ours, i) => {
      const theirs = moved[i] ?? 0n;
      if (size(theirs - ours) > (isVariant(venue) ? 0n : size(ours) / AMOUNT_TOLERANCE)) {
        throw new Error(`${row.id}: ${venue} moved ${theirs} where tickwork moved ${ours}.`);
      }
    });
  }
}

/** A sentence if the day's mean swap is too near v4's. */
export function findDayMiss({ tickwork, v4 = 0 }: ByVenue<number>): string[] {
  if (tickwork <= v4 * MAX_DAY_RATIO) return [];
  return [`The day's mean swap costs ${tickwork}, which is more than ${MAX_DAY_RATIO} of v4's ${v4}.`];
}

/** One sentence for each target that is missed, or was not measured. */
export function findMisses(gas: Record<string, number>, targets: Record<string, number>): string[] {
  return Object.entries(targets).flatMap(([name, target]) => {
    const now = gas[name];
    if (now === undefined) return [`${name} has a target, and was not measured.`];
    return now > target ? [`${name} costs ${now}, which is ${now - target} over its target of ${target}.`] : [];
  });
}

/** One sentence for each figure that has risen too far above the snapshot, or is missing from it. */
export function findRises(gas: Record<string, number>, snapshot: Record<string, number>): string[] {
  return Object.entries(gas).flatMap(([name, now]) => {
    const before = snapshot[name];
    if (before === undefined) return [`${name} is not in the snapshot.`];
    return now - before > before * MAX_RISE ? [`${name} rose from ${before} to ${now}.`] : [];
  });
}
