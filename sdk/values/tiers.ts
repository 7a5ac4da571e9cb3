import * as v from "valibot";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import { feeOfFraction, fractionOfFee, MAX_TICK_SPACING } from "../engine/range/fees";
import type { FeeTier } from "../engine/range/types";
import { wholeNumber } from "./options";
import { percent, writePercent } from "./percent";

export const tierSpacing = v.optional(wholeNumber(1, MAX_TICK_SPACING, "ticks"));

/** A percentage that the contracts can hold exactly. */
export const poolFee = v.pipe(
  percent,
  v.check(
    (fraction) => fractionOfFee({ fee: feeOfFraction(fraction) }) === fraction,
    "a percentage with at most ten decimal places",
  ),
);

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
  const choose = phrase`Choose a ${term.option("fee")} and a ${term.option("tickSpacing")} from ${offered.join(", ")}.`;
  throw new TickworkError(
    "InvalidOption",
    `${matches.length === 0 ? "No" : "More than one"} active tier has ${wanted}.`,
    offered.length === 0 ? "Have the admin add one." : choose,
  );
}

/**
 * The protocol's share as a percentage. It undoes `protocolFeeOf`.
 *
 * @example
 * formatProtocolFee(10n ** 11n); // "10%"
 */
export function formatProtocolFee(share: bigint): string {
  return writePercent(fractionOfFee({ fee: share }));
}

/** A tier as a person reads it. */
export interface FeeTierInfo {
  /** Such as "0.3%". */
  fee: string;
  tickSpacing: number;
}
