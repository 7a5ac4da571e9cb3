import { plainTier } from "../../abi/keys";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { feeOfFraction, MAX_TICK_SPACING } from "../../engine/range/fees";
import type { FeeTier } from "../../engine/range/types";
import { chooseTier, describeTier, poolFee, tierSpacing, type FeeTierInfo } from "../../values/tiers";
import { spacingAsWideAs } from "../liquidity/creation";

export interface FeeTierOptions {
  /** Such as "0.25%". */
  fee: string;
  /**
   * From 1 to 100. A new tier is as wide as its fee by default. To remove one, it is needed only if two have the fee.
   */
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
  const contract = exchange.contracts.clamm;
  const tier = describeTier(feeTier);
  const step =
    verb === "Add"
      ? contract.interface.encodeFunctionData("addFeeTier", [feeTier])
      : contract.interface.encodeFunctionData("removeFeeTier", [feeTier]);
  const message = `${verb} the tier of ${tier.fee} at spacing ${tier.tickSpacing}`;
  return { calls: [{ contract, steps: [step] }], expected: { result: { tier }, movements: [], message } };
}
