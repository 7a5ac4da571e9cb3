import { PERCENTAGE_ONE } from "../clamm/tiers";
import { min } from "../common/integers";
import type { BinSnapshot } from "./types";

/** The factory's `create` that takes a fee for each direction. */
export const CREATE_POOL = "create(uint64,uint64,uint16,uint32,address,address,int32,uint8)";

/** Bin pools count the protocol's share in thousandths, up to a quarter. Here 10^12 is 100%, as for range pools. */
export const BIN_SHARE_UNIT = PERCENTAGE_ONE / 1_000n;
const MAX_BIN_SHARE = 250n * BIN_SHARE_UNIT;

export function isBinShare(share: bigint): boolean {
  return share <= MAX_BIN_SHARE && share % BIN_SHARE_UNIT === 0n;
}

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
