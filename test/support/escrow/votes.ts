// The escrow's formula by plain series in unbounded integers, to about 100 digits.
import { FINE } from "../exact";
import { expectAtMost } from "../random/assertions";

export const DAY = 86_400;
export const WEEK = 7 * DAY;
export const YEAR = 365 * DAY;
export const [MIN_DURATION, MAX_DURATION] = [4 * WEEK, 4 * YEAR];

export const weekOf = (time: number) => time - (time % WEEK);

/** ln 1.5 = -ln(1 - 1/3) = the sum of 1 / (n × 3^n). */
function lnOfBase() {
  let total = 0n;
  for (let n = 1n, power = FINE / 3n; power > 0n; n++, power /= 3n) total += power / n;
  return total;
}
const LN_BASE = lnOfBase();

/** amount × 1.5^(term / year), rounded down. The whole years are exact, and the rest is Taylor's series. */
export function exactVotes(amount: bigint, term: number) {
  const exponent = (LN_BASE * BigInt(term % YEAR)) / BigInt(YEAR);
  let growth = 0n;
  for (let n = 1n, part = FINE; part > 0n; part = (part * exponent) / (FINE * n++)) growth += part;
  const years = BigInt(Math.floor(term / YEAR));
  return (amount * growth * 3n ** years) / (FINE * 2n ** years);
}

/** Asserts the stated precision: one part in 10^14, plus one unit. */
export function expectVotes(votes: bigint, amount: bigint, term: number) {
  const exact = exactVotes(amount, term);
  const error = votes > exact ? votes - exact : exact - votes;
  expectAtMost(`The error in the votes of ${amount} for a term of ${term}`, error, exact / 10n ** 14n + 1n);
}
