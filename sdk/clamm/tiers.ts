import { ONE } from "../common/integers";
import { wholeNumber } from "../common/options";
import { TickworkError } from "../errors/error";
import { percent, writePercent } from "../units/percent";
import type { FeeTier, FeeTierInfo } from "./types";

/** 100%, as fees and the protocol's share are written. */
export const PERCENTAGE_ONE = 10n ** 12n;

/** The usual tiers: 0.01%, 0.02%, 0.05%, 0.1%, 0.3% and 1%, each with as many ticks of spacing as basis points. */
export const STANDARD_FEE_TIERS: readonly FeeTier[] = [1, 2, 5, 10, 30, 100].map((basisPoints) => ({
  fee: (PERCENTAGE_ONE * BigInt(basisPoints)) / 10_000n,
  tickSpacing: basisPoints,
}));

export const MAX_TICK_SPACING = 100;

export const tierSpacing = wholeNumber(1, MAX_TICK_SPACING, "ticks").optional();

/** A percentage that the contracts can hold exactly. */
export const poolFee = percent.refine(
  (fraction) => fractionOfFee({ fee: feeOfFraction(fraction) }) === fraction,
  "a percentage with at most ten decimal places",
);

/** A fee or a share with 18 decimals, as the SDK keeps every other fraction. */
export function fractionOfFee({ fee }: Pick<FeeTier, "fee">): bigint {
  return fee * (ONE / PERCENTAGE_ONE);
}

export function feeOfFraction(fraction: bigint): bigint {
  return fraction / (ONE / PERCENTAGE_ONE);
}

export function describeTier(tier: FeeTier): FeeTierInfo {
  return { fee: writePercent(fractionOfFee(tier)), tickSpacing: tier.tickSpacing };
}

export function chooseTier(tiers: FeeTier[], { fee, tickSpacing }: { fee: bigint; tickSpacing?: number }): FeeTier {
  const matches = tiers.filter(
    (tier) => fractionOfFee(tier) === fee && (tickSpacing ?? tier.tickSpacing) === tier.tickSpacing,
  );
  if (matches.length === 1) return matches[0] as FeeTier;
  const offered = tiers.map(describeTier).map((tier) => `${tier.fee} at spacing ${tier.tickSpacing}`);
  const wanted = `a fee of ${writePercent(fee)}${tickSpacing ? ` at spacing ${tickSpacing}` : ""}`;
  throw new TickworkError(
    "InvalidOption",
    `${matches.length === 0 ? "No" : "More than one"} active tier has ${wanted}.`,
    offered.length === 0 ? "Have the admin add one." : `Choose a fee and a tickSpacing from ${offered.join(", ")}.`,
  );
}

/** A share of fees as the contracts hold it, as a percentage. */
export function writeShare(share: bigint): string {
  return writePercent(fractionOfFee({ fee: share }));
}
