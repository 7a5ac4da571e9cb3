import { expect } from "chai";

/** How long each random run is, and which. */
export const STEPS = Number(process.env.RANDOM_STEPS ?? 150);
export const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);

/** Prints how often each thing happened in a run, and fails unless each of `required` did. */
export function reportCounts(counts: Record<string, number>, required: string[]) {
  const lines = Object.entries(counts).map(([what, times]) => `${what} ${times}`);
  console.log(`      ${lines.sort().join(", ")}`);
  for (const what of required) expect(counts[what] ?? 0, what).to.be.above(0);
}
