import fc from "fast-check";
import { max, min } from "./exact";

/** Numbers of every order of magnitude in a range, and often its ends. */
export function anySize(low: bigint, high: bigint) {
  const bits = fc.integer({ min: low.toString(2).length, max: high.toString(2).length });
  const spread = fc.noBias(bits.chain((n) => fc.bigInt(2n ** BigInt(n - 1), 2n ** BigInt(n))));
  return fc.oneof(
    { weight: 4, arbitrary: spread.map((value) => min(max(value, low), high)) },
    { weight: 1, arbitrary: fc.constantFrom(low, low + 1n, high - 1n, high) },
  );
}
