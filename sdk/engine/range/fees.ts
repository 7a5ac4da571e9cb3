import { ONE } from "../../base/integers";
import { PERCENTAGE_ONE } from "../common/shares";
import type { FeeTier, RangeSnapshot } from "./types";

/** The usual tiers: 0.01%, 0.02%, 0.05%, 0.1%, 0.3% and 1%, each with as many ticks of spacing as basis points. */
export const STANDARD_FEE_TIERS: readonly FeeTier[] = [1, 2, 5, 10, 30, 100].map((basisPoints) => ({
  fee: (PERCENTAGE_ONE * BigInt(basisPoints)) / 10_000n,
  tickSpacing: basisPoints,
}));

export const MAX_TICK_SPACING = 100;

/** Zero for a plain tier. It means a hook only on one exchange, whose `getExtensions` says which. */
export function hookNumberOf({ fee }: FeeTier): bigint {
  return fee / PERCENTAGE_ONE;
}

/** The most that a pool charges, which for a plain one is just its fee. */
export function capOf({ fee }: FeeTier): bigint {
  return fee % PERCENTAGE_ONE;
}

export function feeRateOf({ key, feeRate }: RangeSnapshot): bigint {
  return feeRate ?? capOf(key.feeTier);
}

/** A fee or a share with 18 decimals, as the SDK keeps every other fraction. */
export function fractionOfFee({ fee }: Pick<FeeTier, "fee">): bigint {
  return fee * (ONE / PERCENTAGE_ONE);
}

export function feeOfFraction(fraction: bigint): bigint {
  return fraction / (ONE / PERCENTAGE_ONE);
}
