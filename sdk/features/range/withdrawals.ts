import { MaxUint256 } from "ethers";
import * as v from "valibot";
import type { FeeClaimedEvent, PositionRemovedEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { TickworkError } from "../../base/error";
import { ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { principalDown } from "../../engine/range/curve";
import { credits } from "../../ledger/outcome";
import type { QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { rangePositionId, type Id } from "../../values/ids";
import type { Parsed } from "../../values/options";
import type { PairAmounts } from "../../values/pair";
import { portion } from "../../values/percent";
import { isAmong, token, type Token } from "../../values/token";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, sqrtPriceLimits, type PriceGuardOptions } from "../liquidity/prices";
import { keepAsCredit, keeping, planKeeping, tokensToKeep, type KeepOption, type Kept } from "../tabs/keeping";
import { eventOf, positionCall, withdrawalStep } from "./calls";
import { loadRangePosition, type LoadedRangePosition, type PositionKind } from "./positions";
import { warnIfYoung } from "./rewards";

export interface ClaimRangeFeesOptions extends QuoteTokenOption, KeepOption {
  id: Id;
}

export interface CloseRangePositionOptions extends ClaimRangeFeesOptions, PriceGuardOptions {}

export interface DecreaseRangePositionOptions extends CloseRangePositionOptions {
  /** Such as "25%". All of it closes the position. */
  portion: string;
}

export interface RangeWithdrawal extends PositionKind, Kept {
  principal: PairAmounts;
  fees: PairAmounts;
  /** The least of each token that the principal can come to if the price moves first. A claim has none. */
  limits?: PairAmounts;
}

interface Exit {
  liquidity: bigint;
  closes: boolean;
  priceLimits: Two<bigint>;
  limits: PairAmounts;
  kept: Token[];
}

const CLAIM = { id: rangePositionId, quote: v.optional(token), keepAsCredit };
const CLOSE = { ...CLAIM, ...PRICE_GUARD_OPTIONS };
const DECREASE = { ...CLOSE, portion };

/**
 * Pays out a range position's fees.
 *
 * @example
 * const { fees } = await claimRangeFees(exchange, { id });
 */
export const claimRangeFees: Action<ClaimRangeFeesOptions, RangeWithdrawal> = defineAction(CLAIM, planClaim);

/**
 * Takes part of a range position out, with all of its fees.
 *
 * @example
 * const { principal } = await decreaseRangePosition(exchange, { id, portion: "25%" });
 */
export const decreaseRangePosition: Action<DecreaseRangePositionOptions, RangeWithdrawal> = defineAction(
  DECREASE,
  planDecrease,
);

/**
 * Closes a range position, and pays out its principal and fees.
 *
 * @example
 * const { principal, fees } = await closeRangePosition(exchange, { id });
 */
export const closeRangePosition: Action<CloseRangePositionOptions, RangeWithdrawal> = defineAction(
  CLOSE,
  (context, options) => planDecrease(context, { ...options, portion: ONE }),
);

async function planClaim(context: Context, options: Parsed<typeof CLAIM>): Promise<Plan<RangeWithdrawal>> {
  const loaded = await loadRangePosition(context, context.account, options);
  const owed = loaded.priced.scale.pair.unitsOf(loaded.position.fees);
  const { index } = loaded;
  const step =
    index === undefined
      ? withdrawalStep(context, options.id, 0n)
      : context.clamm.interface.encodeFunctionData("claimFee", [index]);
  const plan: Plan<RangeWithdrawal> = {
    calls: owed.some((units) => units > 0n) ? [positionCall(context, loaded, [step])] : [],
    expected: reportOf(context, loaded, [0n, 0n], owed),
    read(logs) {
      const { feeX, feeY } = eventOf<FeeClaimedEvent.OutputObject>(logs, context, "FeeClaimed", options.id);
      return reportOf(context, loaded, [0n, 0n], [feeX, feeY]);
    },
  };
  const { pair } = loaded.priced.scale;
  return planKeeping(context, plan, pair.amountsOf([0n, 0n]), await tokensToKeep(context, options, pair.tokens));
}

async function planDecrease(context: Context, options: Parsed<typeof DECREASE>): Promise<Plan<RangeWithdrawal>> {
  const loaded = await loadRangePosition(context, context.account, options);
  const { priced, range, position } = loaded;
  checkExpectedPrice(priced, options.price, options.slippage);
  const liquidity = (position.liquidity * options.portion) / ONE;
  if (liquidity === 0n) {
    const sentence = phrase`${term.option("portion")} comes to none of the position's liquidity.`;
    throw new TickworkError("LiquidityChangeZero", sentence, "Take more, or claim the fees alone.");
  }
  const priceLimits = sqrtPriceLimits(priced.sqrtPrice, options.slippage);
  // A rising price leaves a range with less X, and a falling one with less Y.
  const limits = priced.scale.pair.amountsOf([
    principalDown(range, priceLimits[1], liquidity)[0],
    principalDown(range, priceLimits[0], liquidity)[1],
  ]);
  const report = (taken: Two<bigint>, earned: Two<bigint>): Report<RangeWithdrawal> => {
    const { result, ...rest } = reportOf(context, loaded, taken, earned);
    return { ...rest, result: { ...result, limits } };
  };

  const closes = options.portion === ONE;
  const kept = await tokensToKeep(context, options, priced.scale.pair.tokens);
  const exit = { liquidity, closes, priceLimits, limits, kept };
  const plan: Plan<RangeWithdrawal> = {
    calls: [positionCall(context, loaded, exitSteps(context, loaded, exit))],
    leastPaid: limits,
    warnings: await warnIfYoung(context, loaded),
    units: { scale: priced.scale },
    expected: report(principalDown(range, priced.sqrtPrice, liquidity), priced.scale.pair.unitsOf(position.fees)),
    read(logs) {
      // The two events have these fields in common.
      const name = closes ? "PositionRemoved" : "LiquidityChanged";
      const event = eventOf<PositionRemovedEvent.OutputObject>(logs, context, name, position.id);
      return report([event.principalX, event.principalY], [event.feeX, event.feeY]);
    },
  };
  // A listed position needs no tab to close into a credit, so it can do that on every deployment.
  return closes && !position.isToken ? keeping(context, plan, kept) : planKeeping(context, plan, limits, kept);
}

function exitSteps(context: Context, { index, position, priced }: LoadedRangePosition, exit: Exit): string[] {
  const { liquidity, closes, priceLimits, limits, kept } = exit;
  const { pair } = priced.scale;
  const abi = context.clamm.interface;
  const check = abi.encodeFunctionData("checkPrice", [priced.entry.key, ...priceLimits]);
  if (index === undefined) {
    return [check, withdrawalStep(context, position.id, closes ? MaxUint256 : liquidity, pair.unitsOf(limits))];
  }
  if (!closes) return [abi.encodeFunctionData("changeLiquidity", [index, liquidity, false, ...priceLimits])];
  if (kept.length === 0) return [check, abi.encodeFunctionData("removePosition", [index])];
  const [x, y] = pair.tokens;
  return [check, abi.encodeFunctionData("removePositionToCredit", [index, isAmong(kept, x), isAmong(kept, y)])];
}

function reportOf(
  { account }: Context,
  { priced, position }: LoadedRangePosition,
  taken: Two<bigint>,
  earned: Two<bigint>,
): Report<RangeWithdrawal> {
  const principal = priced.scale.pair.amountsOf(taken);
  const fees = priced.scale.pair.amountsOf(earned);
  const withdrawal = taken.some((units) => units > 0n) ? `Withdraw ${describeAmounts(principal)}, and claim` : "Claim";
  return {
    result: { isToken: position.isToken, principal, fees },
    movements: credits(account, [...principal, ...fees]),
    message: `${withdrawal} ${describeAmounts(fees)} from position ${position.id}`,
  };
}
