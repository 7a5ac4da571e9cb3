import { max, MAX_UINT128, min } from "../../base/integers";
import { term } from "../../base/phrase";
import { checkFlags, checkSnapshot, checkUnits, snapshotTooShort } from "../common/checks";
import { swapError } from "../common/reverts";
import { countUpTo } from "../common/tick-lists";
import { feeRateOf } from "./fees";
import { afterFeeDown, stepExactIn, stepExactOut } from "./step";
import { edgeTick, sqrtPriceAtTick } from "./ticks";
import type { RangeSnapshot } from "./types";

/** The arguments of the contract's `swap`. */
export interface RangeOrder {
  xToY: boolean;
  /** What is paid, fee included, if `byAmountIn`; otherwise what is received. */
  amount: bigint;
  byAmountIn: boolean;
  /** The furthest price allowed. The default is none. */
  sqrtPriceLimit?: bigint;
}

export interface RangeQuote {
  /** Includes `fee`. */
  amountIn: bigint;
  amountOut: bigint;
  fee: bigint;
  targetSqrtPrice: bigint;
  /** The ticks crossed, in the order of crossing. */
  ticks: number[];
}

/** How far an order gets, and what stops it if the contract would refuse it or the snapshot cannot tell. */
export interface RangeWalk {
  quote: RangeQuote;
  stop?: "limit" | "edge" | "snapshot";
}

/**
 * What a range pool's `swap` would do, to the wei, without a request to the node. It throws the error that the
 * contract would give, or `SnapshotTooShort`. A hooked pool is charged its cap, so its swap does at least as well, or
 * is refused.
 *
 * @example
 * const { amountOut } = quoteRangeSwap(pool, { xToY: true, amount: 10n ** 18n, byAmountIn: true });
 */
export function quoteRangeSwap(pool: RangeSnapshot, order: RangeOrder): RangeQuote {
  checkSnapshot(pool, "range");
  checkUnits(term.option("amount"), order?.amount);
  const { xToY, byAmountIn, amount } = order;
  const limit = limitOf(order);
  checkFlags({ xToY, byAmountIn });
  checkUnits(term.option("sqrtPriceLimit"), limit);
  if (amount === 0n) throw swapError("AmountIsZero");
  if (xToY ? limit >= pool.sqrtPrice : limit <= pool.sqrtPrice) {
    throw swapError("WrongLimit", pool.sqrtPrice, limit);
  }

  const { quote, stop } = walkRangeSwap(pool, order);
  if (stop === "snapshot") throw snapshotTooShort(pool.id);
  if (stop === "limit") throw swapError("PriceLimitReached", limit, limit);
  if (stop === "edge") throw swapError("TickLimitReached", BigInt(lastTick(pool, xToY)));
  if (quote.amountIn > MAX_UINT128) throw swapError("AmountOverflow", quote.amountIn);
  if (quote.amountOut > MAX_UINT128) throw swapError("AmountOverflow", quote.amountOut);
  if (quote.amountOut === 0n) throw swapError("NoGainSwap", quote.amountIn);
  return quote;
}

/** The loop of `Trade.sol`, for an order that has been checked. It throws nothing, so a search can afford it. */
export function walkRangeSwap(pool: RangeSnapshot, order: RangeOrder): RangeWalk {
  const { xToY, byAmountIn } = order;
  const limit = limitOf(order);
  const last = lastTick(pool, xToY);
  const feeRate = feeRateOf(pool);
  const quote: RangeQuote = { amountIn: 0n, amountOut: 0n, fee: 0n, targetSqrtPrice: pool.sqrtPrice, ticks: [] };
  let remainder = order.amount;
  let liquidity = pool.liquidity;

  for (let place = countUpTo(pool.ticks, pool.currentTick) - Number(xToY); remainder !== 0n; place += xToY ? -1 : 1) {
    const tick = pool.ticks[place];
    if (!tick && (xToY ? pool.hasMoreBelow : pool.hasMoreAbove)) return { quote, stop: "snapshot" };
    const tickPrice = sqrtPriceAtTick(tick?.index ?? last);
    const goal = xToY ? max(limit, tickPrice) : min(limit, tickPrice);
    const input = { xToY, price: quote.targetSqrtPrice, goal, liquidity, remainder, feeRate };
    const { price, amountIn, amountOut, fee } = byAmountIn ? stepExactIn(input) : stepExactOut(input);
    remainder -= byAmountIn ? amountIn + fee : amountOut;
    quote.amountIn += amountIn + fee;
    quote.amountOut += amountOut;
    quote.fee += fee;
    quote.targetSqrtPrice = price;

    if (price === limit && remainder !== 0n) return { quote, stop: "limit" };
    // A step that stops short of its goal has used the whole order.
    if (price !== tickPrice) break;
    if (!tick || tick.index === last) return { quote, stop: "edge" };

    // A tick belongs to the range above it. Going down, what is too little to trade ends there, and is charged as fee.
    if (xToY && (byAmountIn ? afterFeeDown(remainder, feeRate) : remainder) === 0n) {
      quote.amountIn += remainder;
      quote.fee += remainder;
      break;
    }
    quote.ticks.push(tick.index);
    liquidity += xToY ? -tick.liquidityNet : tick.liquidityNet;
  }
  return { quote };
}

function limitOf({ xToY, sqrtPriceLimit }: RangeOrder): bigint {
  return sqrtPriceLimit ?? (xToY ? 0n : MAX_UINT128);
}

function lastTick({ key }: RangeSnapshot, xToY: boolean): number {
  return (xToY ? -1 : 1) * edgeTick(key.feeTier.tickSpacing);
}
