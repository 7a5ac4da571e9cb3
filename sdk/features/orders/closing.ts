import * as v from "valibot";
import type { OrderClosedEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { TickworkError } from "../../base/error";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { recipientOf } from "../../client/actions/recipients";
import { principalDown } from "../../engine/range/curve";
import { credits } from "../../ledger/outcome";
import type { QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { orderId, type Id } from "../../values/ids";
import { account } from "../../values/options";
import type { PairAmounts } from "../../values/pair";
import { slippage } from "../../values/percent";
import { token } from "../../values/token";
import type { TransferPositionOptions } from "../liquidity/options";
import { sqrtPriceLimits } from "../liquidity/prices";
import { eventOf, timedCall } from "../range/calls";
import { transferCall } from "../range/tokens";
import { keepAsCredit, planKeeping, tokensToKeep, type KeepOption, type Kept } from "../tabs/keeping";
import { loadOrder, type LoadedOrder } from "./orders";

export interface ClaimOrderOptions extends QuoteTokenOption, KeepOption {
  id: Id;
}

export interface CancelOrderOptions extends ClaimOrderOptions {
  /** How far the price may fall back, undoing a partial fill, before the transaction reverts. The default is "0.5%". */
  slippage?: string;
}

export interface ClosedOrder extends Kept {
  id: bigint;
  wasFilled: boolean;
  principal: PairAmounts;
  fees: PairAmounts;
  /** The least of each token that it can pay. That of the token on offer is zero, so no fill can stop a cancel. */
  limits: PairAmounts;
}

const CLAIM = { id: orderId, quote: v.optional(token), keepAsCredit };

/**
 * Closes an order in any state, and pays what it has not sold, what it has bought, and its fees.
 *
 * @example
 * const { principal, wasFilled } = await cancelOrder(exchange, { id });
 */
export const cancelOrder: Action<CancelOrderOptions, ClosedOrder> = defineAction(
  { ...CLAIM, slippage },
  async (context, options) => {
    const loaded = await loadOrder(context, context.account, options);
    return planClosing(context, loaded, leastOf(loaded, options.slippage), options);
  },
);

/**
 * Pays out a filled order, with its fees. One that is not filled is refused.
 *
 * @example
 * const { principal, fees } = await claimOrder(exchange, { id });
 */
export const claimOrder: Action<ClaimOrderOptions, ClosedOrder> = defineAction(CLAIM, async (context, options) => {
  const loaded = await loadOrder(context, context.account, options);
  const { id, state, progress, triggerPrice, pool } = loaded.order;
  if (state === "filled") return planClosing(context, loaded, leastOf(loaded, 0n), options);
  throw new TickworkError(
    "OrderNotFilled",
    `Order ${id} is ${progress} filled: the pool's price is ${pool.price}, and has yet to pass ${triggerPrice.value}.`,
    phrase`Wait for that, or take what it holds now with ${term.function("cancelOrder")}.`,
    { values: { price: pool.price, triggerPrice, progress } },
  );
});

/**
 * Gives an order away, with whatever it holds. It is not given to a contract that cannot hold it.
 *
 * @example
 * await transferOrder(exchange, { id, recipient });
 */
export const transferOrder: Action<TransferPositionOptions, object> = defineAction(
  { id: orderId, recipient: account },
  async (context, options) => {
    const { id } = (await loadOrder(context, context.account, options)).order;
    const recipient = await recipientOf(context, options.recipient);
    return {
      calls: [transferCall(context, id, recipient)],
      expected: { result: {}, movements: [], message: `Give order ${id} to ${recipient}` },
    };
  },
);

/** A fill trades at the order's own prices, which is what its owner asked for. So only what it has bought has a floor. */
function leastOf({ order, priced, placement }: LoadedOrder, tolerance: bigint): Two<bigint> {
  if (order.state === "filled") return priced.scale.pair.unitsOf(order.principal);
  const [lowest, highest] = sqrtPriceLimits(priced.sqrtPrice, tolerance);
  const [x, y] = principalDown(placement.range, placement.sellsX ? lowest : highest, order.liquidity);
  return placement.sellsX ? [0n, y] : [x, 0n];
}

async function planClosing(
  context: Context,
  { order, priced }: LoadedOrder,
  least: Two<bigint>,
  options: Required<KeepOption>,
): Promise<Plan<ClosedOrder>> {
  const { id } = order;
  const { pair } = priced.scale;
  const limits = pair.amountsOf(least);
  const report = (wasFilled: boolean, principal: PairAmounts, fees: PairAmounts): Report<ClosedOrder> => ({
    result: { id, wasFilled, principal, fees, limits },
    movements: credits(context.account, [...principal, ...fees]),
    message: `${wasFilled ? "Claim filled" : "Cancel"} order ${id}, for ${describeAmounts(principal)} and fees of ${describeAmounts(fees)}`,
  });
  const step = context.clamm.interface.encodeFunctionData("closeOrder", [id, ...least, context.account]);
  const plan: Plan<ClosedOrder> = {
    calls: [timedCall(context, [step])],
    leastPaid: limits,
    units: { tokenOut: order.amountOut.token },
    expected: report(order.state === "filled", order.principal, order.fees),
    read(logs) {
      const event = eventOf<OrderClosedEvent.OutputObject>(logs, context, "OrderClosed", id);
      const principal = pair.amountsOf([event.principalX, event.principalY]);
      return report(event.filled, principal, pair.amountsOf([event.feeX, event.feeY]));
    },
  };
  return planKeeping(context, plan, limits, await tokensToKeep(context, options, pair.tokens));
}
