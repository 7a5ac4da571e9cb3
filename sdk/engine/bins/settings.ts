import { min } from "../../base/integers";
import type { BinSnapshot } from "./types";

/** 0.01%, which covers the rounding of a swap at any price. */
const SAFE_FEE = 10n ** 14n;
/** In steps of 0.01%: a price below 10^-6 or above 10^6. */
const FAR_FROM_ONE = 138_162;

/** What to tell whoever opens a pool at these ticks, or funds them. */
export function roundingWarnings(
  { feeAIn, feeBIn, tickSpacing }: Pick<BinSnapshot, "feeAIn" | "feeBIn" | "tickSpacing">,
  ticks: number[],
): string[] {
  if (min(feeAIn, feeBIn) >= SAFE_FEE || ticks.every((tick) => Math.abs(tick * tickSpacing) <= FAR_FROM_ONE)) return [];
  return ["With a fee below 0.01% at a price this far from 1, traders can gain from the pool's rounding."];
}
