import type { FeeClaimedEvent, PositionRemovedEvent } from "../../typechain-types/contracts/interfaces/IClamm";
import { defineAction, type Action } from "../actions/action";
import { eventIn } from "../actions/logs";
import type { Context, Plan, Report } from "../actions/plan";
import { recipientOf } from "../actions/recipients";
import type { Parsed } from "../chain/view";
import { ONE } from "../common/integers";
import { rangePositionId, type Id } from "../common/ids";
import { account } from "../common/options";
import { credits } from "../ledger/outcome";
import type { QuoteTokenOption } from "../pools/listing";
import type { TransferPositionOptions } from "../pools/owning";
import type { PairAmounts, Two } from "../pools/pair";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, rootsAround, type PriceGuardOptions } from "../pools/prices";
import { token } from "../tokens/naming";
import { writeAmounts } from "../units/amount";
import { portion } from "../units/percent";
import { positionCall } from "./calls";
import { principalDown } from "./math/curve";
import { readHolding, type Holding } from "./positions";

export interface ClaimRangeFeesOptions extends QuoteTokenOption {
  id: Id;
}

export interface CloseRangePositionOptions extends ClaimRangeFeesOptions, PriceGuardOptions {}

export interface DecreaseRangePositionOptions extends CloseRangePositionOptions {
  /** Such as "25%". All of it closes the position. */
  portion: string;
}

export interface RangeWithdrawal {
  principal: PairAmounts;
  fees: PairAmounts;
}

const CLAIM = { id: rangePositionId, quote: token.optional() };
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
    const [holding, recipient] = [
      await readHolding(context, context.account, options),
      await recipientOf(context, options.recipient),
    ];
    const step = context.clamm.interface.encodeFunctionData("transferPosition", [holding.index, recipient]);
    return {
      calls: [positionCall(context, holding, [step])],
      expected: { result: {}, movements: [], message: `Give range position ${options.id} to ${recipient}` },
    };
  },
);

async function planClaim(context: Context, options: Parsed<typeof CLAIM>): Promise<Plan<RangeWithdrawal>> {
  const holding = await readHolding(context, context.account, options);
  const owed = holding.market.axis.pair.unitsOf(holding.position.fees);
  const step = context.clamm.interface.encodeFunctionData("claimFee", [holding.index]);
  return {
    calls: owed.some((units) => units > 0n) ? [positionCall(context, holding, [step])] : [],
    expected: reportOf(context, holding, [0n, 0n], owed),
    read(logs) {
      const { feeX, feeY } = eventIn<FeeClaimedEvent.OutputObject>(logs, context.clamm, "FeeClaimed");
      return reportOf(context, holding, [0n, 0n], [feeX, feeY]);
    },
  };
}

async function planDecrease(context: Context, options: Parsed<typeof DECREASE>): Promise<Plan<RangeWithdrawal>> {
  const holding = await readHolding(context, context.account, options);
  const { market, range, position, index } = holding;
  checkExpectedPrice(market, options.price, options.slippage);
  const liquidity = (position.liquidity * options.portion) / ONE;
  const roots = rootsAround(market.root, options.slippage);

  const abi = context.clamm.interface;
  const closes = options.portion === ONE;
  const steps = closes
    ? [
        abi.encodeFunctionData("checkPrice", [market.entry.key, ...roots]),
        abi.encodeFunctionData("removePosition", [index]),
      ]
    : [abi.encodeFunctionData("changeLiquidity", [index, liquidity, false, ...roots])];
  return {
    calls: [positionCall(context, holding, steps)],
    expected: reportOf(
      context,
      holding,
      principalDown(range, market.root, liquidity),
      market.axis.pair.unitsOf(position.fees),
    ),
    read(logs) {
      // The two events have these fields in common.
      const name = closes ? "PositionRemoved" : "LiquidityChanged";
      const { principalX, principalY, feeX, feeY } = eventIn<PositionRemovedEvent.OutputObject>(
        logs,
        context.clamm,
        name,
      );
      return reportOf(context, holding, [principalX, principalY], [feeX, feeY]);
    },
  };
}

function reportOf(
  { account }: Context,
  { market, position }: Holding,
  taken: Two<bigint>,
  earned: Two<bigint>,
): Report<RangeWithdrawal> {
  const [principal, fees] = [market.axis.pair.amountsOf(taken), market.axis.pair.amountsOf(earned)];
  const withdrawal = taken.some((units) => units > 0n) ? `Withdraw ${writeAmounts(principal)}, and claim` : "Claim";
  return {
    result: { principal, fees },
    movements: credits(account, [...principal, ...fees]),
    message: `${withdrawal} ${writeAmounts(fees)} from position ${position.id}`,
  };
}
