import { defineAction, type Action } from "../actions/action";
import type { Context, Plan } from "../actions/plan";
import { plainTier } from "../clamm/keys";
import { chooseTier, describeTier, feeOfFraction, MAX_TICK_SPACING, poolFee, tierSpacing } from "../clamm/tiers";
import type { FeeTier, FeeTierInfo } from "../clamm/types";
import { spacingAsWideAs } from "../pools/creation";

export interface FeeTierOptions {
  /** Such as "0.25%". */
  fee: string;
  /** From 1 to 100. A new tier is as wide as its fee by default. To remove one, it is needed only if two have the fee. */
  tickSpacing?: number;
}

const OPTIONS = { fee: poolFee, tickSpacing: tierSpacing };

/**
 * Allows range pools with a fee.
 *
 * @example
 * await addFeeTier(exchange, { fee: "0.25%" });
 */
export const addFeeTier: Action<FeeTierOptions, { tier: FeeTierInfo }> = defineAction(
  OPTIONS,
  async (context, options) => {
    const { fee, tickSpacing = spacingAsWideAs(fee, MAX_TICK_SPACING) } = options;
    return planTier(context, "Add", { fee: feeOfFraction(fee), tickSpacing });
  },
);

/**
 * Stops new range pools with a fee. Those that exist go on.
 *
 * @example
 * await removeFeeTier(exchange, { fee: "2bps" });
 */
export const removeFeeTier: Action<FeeTierOptions, { tier: FeeTierInfo }> = defineAction(
  OPTIONS,
  async (context, options) =>
    planTier(context, "Remove", chooseTier([...(await context.clamm.getFeeTiers())].map(plainTier), options)),
);

function planTier({ exchange }: Context, verb: "Add" | "Remove", feeTier: FeeTier): Plan<{ tier: FeeTierInfo }> {
  const [contract, tier] = [exchange.contracts.clamm, describeTier(feeTier)];
  const step =
    verb === "Add"
      ? contract.interface.encodeFunctionData("addFeeTier", [feeTier])
      : contract.interface.encodeFunctionData("removeFeeTier", [feeTier]);
  const message = `${verb} the tier of ${tier.fee} at spacing ${tier.tickSpacing}`;
  return { calls: [{ contract, steps: [step] }], expected: { result: { tier }, movements: [], message } };
}
