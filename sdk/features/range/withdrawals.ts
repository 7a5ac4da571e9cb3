import * as v from "valibot";
import type { FeeClaimedEvent, PositionRemovedEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { recipientOf } from "../../client/actions/recipients";
import { principalDown } from "../../engine/range/curve";
import { credits } from "../../ledger/outcome";
import type { QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { rangePositionId, type Id } from "../../values/ids";
import { account, type Parsed } from "../../values/options";
import type { PairAmounts } from "../../values/pair";
import { portion } from "../../values/percent";
import { isAmong, token } from "../../values/token";
import type { TransferPositionOptions } from "../liquidity/options";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, sqrtPriceLimits, type PriceGuardOptions } from "../liquidity/prices";
import { keepAsCredit, keeping, planKeeping, tokensToKeep, type KeepOption, type Kept } from "../tabs/keeping";
import { eventOf, positionCall } from "./calls";
import { loadRangePosition, type LoadedRangePosition } from "./positions";

export interface ClaimRangeFeesOptions extends QuoteTokenOption, KeepOption {
  id: Id;
}

export interface CloseRangePositionOptions extends ClaimRangeFeesOptions, PriceGuardOptions {}

export interface DecreaseRangePositionOptions extends CloseRangePositionOptions {
  /** Such as "25%". All of it closes the position. */
  portion: string;
}

export interface RangeWithdrawal extends Kept {
  principal: PairAmounts;
  fees: PairAmounts;
  /** The least of each token that the principal can come to if the price moves first. A claim has none. */
  limits?: PairAmounts;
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

/**
 * Gives a range position away, with its unclaimed fees.
 *
 * @example
 * await transferRangePosition(exchange, { id, recipient });
 */
export const transferRangePosition: Action<TransferPositionOptions, object> = defineAction(
  { id: rangePositionId, recipient: account },
  async (context, options) => {
    const loaded = await loadRangePosition(context, context.account, options);
    const recipient = await recipientOf(context, options.recipient);
    const step = context.clamm.interface.encodeFunctionData("transferPosition", [loaded.index, recipient]);
    return {
      calls: [positionCall(context, loaded, [step])],
      expected: { result: {}, movements: [], message: `Give range position ${options.id} to ${recipient}` },
    };
  },
);

async function planClaim(context: Context, options: Parsed<typeof CLAIM>): Promise<Plan<RangeWithdrawal>> {
  const loaded = await loadRangePosition(context, context.account, options);
  const owed = loaded.priced.scale.pair.unitsOf(loaded.position.fees);
  const step = context.clamm.interface.encodeFunctionData("claimFee", [loaded.index]);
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
  const { priced, range, position, index } = loaded;
  checkExpectedPrice(priced, options.price, options.slippage);
  const liquidity = (position.liquidity * options.portion) / ONE;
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

  const abi = context.clamm.interface;
  const closes = options.portion === ONE;
  const { tokens } = priced.scale.pair;
  const kept = await tokensToKeep(context, options, tokens);
  const steps = closes
    ? [
        abi.encodeFunctionData("checkPrice", [priced.entry.key, ...priceLimits]),
        kept.length > 0
          ? abi.encodeFunctionData("removePositionToCredit", [
              index,
              isAmong(kept, tokens[0]),
              isAmong(kept, tokens[1]),
            ])
          : abi.encodeFunctionData("removePosition", [index]),
      ]
    : [abi.encodeFunctionData("changeLiquidity", [index, liquidity, false, ...priceLimits])];
  const plan: Plan<RangeWithdrawal> = {
    calls: [positionCall(context, loaded, steps)],
    units: { scale: priced.scale },
    expected: report(principalDown(range, priced.sqrtPrice, liquidity), priced.scale.pair.unitsOf(position.fees)),
    read(logs) {
      // The two events have these fields in common.
      const name = closes ? "PositionRemoved" : "LiquidityChanged";
      const event = eventOf<PositionRemovedEvent.OutputObject>(logs, context, name, position.id);
      return report([event.principalX, event.principalY], [event.feeX, event.feeY]);
    },
  };
  // Closing needs no tab to leave a token behind, so it can do that on every deployment.
  return closes ? keeping(context, plan, kept) : planKeeping(context, plan, limits, kept);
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
    result: { principal, fees },
    movements: credits(account, [...principal, ...fees]),
    message: `${withdrawal} ${describeAmounts(fees)} from position ${position.id}`,
  };
}
