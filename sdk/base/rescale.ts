// The ledger and the bin pools' ticks both count in 18 decimals, whatever a token has.
import { floorDiv, tenTo } from "./integers";

export const STANDARD_DECIMALS = 18;

/** Rounds toward minus infinity. */
export function rescaleDown(amount: bigint, fromDecimals: number, toDecimals: number): bigint {
  if (toDecimals >= fromDecimals) return amount * tenTo(toDecimals - fromDecimals);
  return floorDiv(amount, tenTo(fromDecimals - toDecimals));
}

/** Rounds toward plus infinity. */
export function rescaleUp(amount: bigint, fromDecimals: number, toDecimals: number): bigint {
  return -rescaleDown(-amount, fromDecimals, toDecimals);
}
