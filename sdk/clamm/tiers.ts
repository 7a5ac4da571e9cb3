import { ONE } from "../common/integers";
import type { FeeTier } from "./types";

/** 100%, as fees and the protocol's share are written. */
export const PERCENTAGE_ONE = 10n ** 12n;

/** The usual tiers: 0.01%, 0.02%, 0.05%, 0.1%, 0.3% and 1%, each with as many ticks of spacing as basis points. */
export const STANDARD_FEE_TIERS: readonly FeeTier[] = [1, 2, 5, 10, 30, 100].map((basisPoints) => ({
  fee: (PERCENTAGE_ONE * BigInt(basisPoints)) / 10_000n,
  tickSpacing: basisPoints,
}));

/** A tier's fee with 18 decimals, as the SDK keeps every other fraction. */
export function fractionOfFee({ fee }: FeeTier): bigint {
  return fee * (ONE / PERCENTAGE_ONE);
}
