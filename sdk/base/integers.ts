/** The most that the contracts take as an amount, and that the ledger holds as a balance. */
export const MAX_UINT128 = 2n ** 128n - 1n;

/** 1 with 18 decimals: the unit of fractions, and of the bin pools' root prices. */
export const ONE = 10n ** 18n;

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function clamp(value: bigint, low: bigint, high: bigint): bigint {
  return min(max(value, low), high);
}

export function sum(values: readonly bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}

export function compare(a: bigint, b: bigint): number {
  return Number(a > b) - Number(a < b);
}

export function tenTo(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

/** For a dividend that is not negative, and a positive divisor. */
export function ceilDiv(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor;
}

/** Rounds toward minus infinity, where `/` rounds toward zero. The divisor is positive. */
export function floorDiv(dividend: bigint, divisor: bigint): bigint {
  return dividend < 0n ? -ceilDiv(-dividend, divisor) : dividend / divisor;
}

/** Newton's method, which falls toward the root from a power of two above it. */
export function sqrtDown(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt(2 * value.toString(16).length);
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** The highest number from `low` to `high` that `holds`. It must hold for `low`, and never again once it has failed. */
export function highestWhere(low: bigint, high: bigint, holds: (value: bigint) => boolean): bigint {
  while (low < high) {
    const middle = high - (high - low) / 2n;
    if (holds(middle)) low = middle;
    else high = middle - 1n;
  }
  return low;
}
