import { plainTier } from "../../abi/keys";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { howToRenew } from "../../client/extensions";
import { isFirstRelease } from "../../client/releases";
import { ifPresent, type View } from "../../client/view";
import { feeOfFraction, MAX_TICK_SPACING } from "../../engine/range/fees";
import type { FeeTier } from "../../engine/range/types";
import { flag, invalidOption } from "../../values/options";
import { chooseTier, describeTier, poolFee, tierSpacing, type FeeTierInfo } from "../../values/tiers";
import { spacingAsWideAs } from "../liquidity/creation";
import { checkAdmin } from "./roles";

export interface FeeTierOptions {
  /** Such as "0.25%". */
  fee: string;
  /**
   * From 1 to 100. A new tier is as wide as its fee by default. To remove one, it is needed only if two have the fee.
   */
  tickSpacing?: number;
  /**
   * True for a new tier whose pools count no seconds per liquidity, and so cross ticks for less gas. The default is
   * timed. A tier is removed whatever its kind, so the same options can remove one and add it as the other kind.
   */
  untimed?: boolean;
}

const OPTIONS = { fee: poolFee, tickSpacing: tierSpacing, untimed: flag };

/**
 * Allows range pools with a fee.
 *
 * @example
 * await addFeeTier(exchange, { fee: "0.25%", untimed: true });
 */
export const addFeeTier: Action<FeeTierOptions, { tier: FeeTierInfo }> = defineAction(
  OPTIONS,
  async (context, options) => {
    const { fee, untimed, tickSpacing = spacingAsWideAs(fee, MAX_TICK_SPACING) } = options;
    const feeTier = { fee: feeOfFraction(fee), tickSpacing };
    await checkKind(context, feeTier, untimed);
    const clamm = context.clamm.interface;
    return untimed
      ? planTier(context, "Add the untimed", feeTier, clamm.encodeFunctionData("addUntimedFeeTier", [feeTier]))
      : planTier(context, "Add the", feeTier, clamm.encodeFunctionData("addFeeTier", [feeTier]));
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
  async (context, options) => {
    const { clamm } = context;
    const feeTier = chooseTier([...(await clamm.getFeeTiers())].map(plainTier), options);
    return planTier(context, "Remove the", feeTier, clamm.interface.encodeFunctionData("removeFeeTier", [feeTier]));
  },
);

/** Whether a tier is active and untimed. None of the first release's is. */
export async function readIsUntimed({ clamm }: View, feeTier: FeeTier): Promise<boolean> {
  return (await ifPresent(clamm.isUntimedFeeTier(feeTier))) ?? false;
}

/** The contracts would refuse both of these, without saying what to do. */
async function checkKind(context: Context, feeTier: FeeTier, untimed: boolean): Promise<void> {
  const [isOld, isActive, isUntimed] = await Promise.all([
    isFirstRelease(context, "clamm"),
    context.clamm.feeTierExist(feeTier),
    readIsUntimed(context, feeTier),
  ]);
  if (untimed && isOld) throw await noUntimedTiers(context);
  if (!isActive || isUntimed === untimed) return;

  await checkAdmin(context, context.account, ["range"]);
  const sentence = `The ${nameOf(feeTier)} is active already, and is ${isUntimed ? "untimed" : "timed"}.`;
  const remedy = phrase`To convert it, remove it with ${term.function("removeFeeTier")}, and add it again. Its existing pools stay as they are.`;
  throw new TickworkError("FeeTierAlreadyExist", sentence, remedy, { args: [feeTier] });
}

async function noUntimedTiers(view: View): Promise<TickworkError> {
  const sentence = phrase`${term.option("untimed")} needs newer range pools than these, which are of release 0.1.0.`;
  return invalidOption(sentence, await howToRenew(view, "add a timed tier, or deploy anew"));
}

function planTier({ exchange }: Context, opening: string, feeTier: FeeTier, step: string): Plan<{ tier: FeeTierInfo }> {
  return {
    calls: [{ contract: exchange.contracts.clamm, steps: [step] }],
    expected: { result: { tier: describeTier(feeTier) }, movements: [], message: `${opening} ${nameOf(feeTier)}` },
  };
}

function nameOf(feeTier: FeeTier): string {
  const { fee, tickSpacing } = describeTier(feeTier);
  return `tier of ${fee} at spacing ${tickSpacing}`;
}
