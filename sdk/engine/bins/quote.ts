import { rescaleDown, rescaleUp, STANDARD_DECIMALS } from "../../base/rescale";
import { TickworkError } from "../../base/error";
import { ceilDiv, MAX_UINT128, min, ONE } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { showValue } from "../../base/text";
import { checkFlags, checkSnapshot, checkUnits, snapshotTooShort } from "../common/checks";
import { swapError } from "../common/reverts";
import { countUpTo } from "../common/tick-lists";
import { inputUp, outputDown, solveTick } from "./curve";
import type { BinSnapshot, BinTick } from "./types";

/** The contract's `SwapParams`. */
export interface BinOrder {
  /** True to pay A, which raises the tick. */
  tokenAIn: boolean;
  /** What is received if `exactOutput`; otherwise what is paid, fee included. */
  amount: bigint;
  exactOutput: boolean;
  /** The last tick that may trade. The default is no limit. */
  tickLimit?: number;
}

export interface BinQuote {
  amountIn: bigint;
  amountOut: bigint;
  /** The active tick afterwards. */
  endTick: number;
  /** True if the tick limit or the end of the liquidity stops the swap short. */
  isPartial: boolean;
}

/** How far an order gets. */
export interface BinWalk {
  quote: BinQuote;
  /** The part of the input that is the fee, rounded down. */
  fee: bigint;
  /** The ticks that traded, in that order, with their new reserves. */
  traded: BinTick[];
  /** A tick that would have to hold 2^128 or more of the input reverts the swap. This is that amount. */
  overflow?: bigint;
  isBeyondSnapshot: boolean;
}

/** One tick's part of a swap, with 18 decimals. `gross` is `net` with its fee. */
interface Fill {
  net: bigint;
  gross: bigint;
  output: bigint;
}

const RATIO_ONE = 1_000n;

/**
 * What a bin pool's `swap` would do, to the wei, without a request to the node. It throws the error that the contract
 * would give, or `SnapshotTooShort`.
 *
 * @example
 * const { amountOut, isPartial } = quoteBinSwap(pool, { tokenAIn: true, amount: 10n ** 18n, exactOutput: false });
 */
export function quoteBinSwap(pool: BinSnapshot, order: BinOrder): BinQuote {
  checkSnapshot(pool, "bins");
  checkUnits(term.option("amount"), order?.amount);
  const { tokenAIn, exactOutput, tickLimit } = order;
  checkFlags({ tokenAIn, exactOutput });
  if (tickLimit !== undefined && !Number.isInteger(tickLimit)) {
    const sentence = phrase`${term.option("tickLimit")} must be a whole number, but is ${showValue(tickLimit)}.`;
    throw new TickworkError("InvalidOption", sentence, "Give the last tick that may trade, or leave it out.");
  }
  if (isBeyond(order, pool.activeTick)) throw swapError("PoolCurrentTickBeyondSwapLimit", BigInt(pool.activeTick));

  const { quote, overflow, isBeyondSnapshot } = walkBinSwap(pool, order);
  if (isBeyondSnapshot) throw snapshotTooShort(pool.id);
  if (overflow !== undefined) throw swapError("PoolReservesExceedMaximum", overflow);
  if (quote.amountOut === 0n) throw swapError("PoolInvalidInput");
  const reserve = reserveAfter(pool, tokenAIn, quote.amountIn);
  if (reserve > MAX_UINT128) throw swapError("PoolReservesExceedMaximum", reserve);
  return quote;
}

/** What the pool must hold of the input token after a swap. It reverts at 2^128. */
export function reserveAfter(pool: BinSnapshot, tokenAIn: boolean, amountIn: bigint): bigint {
  return (tokenAIn ? pool.reserveA : pool.reserveB) + amountIn;
}

/** The loop of `BinSwaps.sol`, for an order that has been checked. It throws nothing, so a search can afford it. */
export function walkBinSwap(pool: BinSnapshot, order: BinOrder): BinWalk {
  const { tokenAIn: aIn, exactOutput, amount } = order;
  const [decimalsIn, decimalsOut] = aIn ? [pool.decimalsA, pool.decimalsB] : [pool.decimalsB, pool.decimalsA];
  let remainder = exactOutput
    ? rescaleUp(amount, decimalsOut, STANDARD_DECIMALS)
    : rescaleDown(amount, decimalsIn, STANDARD_DECIMALS);
  let paid = 0n;
  let received = 0n;
  let fees = 0n;
  let isBeyondSnapshot = false;
  let overflow: bigint | undefined;
  const traded: BinTick[] = [];

  let place = aIn ? countUpTo(pool.ticks, pool.activeTick - 1) : countUpTo(pool.ticks, pool.activeTick) - 1;
  for (; remainder !== 0n && overflow === undefined; place += aIn ? 1 : -1) {
    const tick = pool.ticks[place];
    if (!tick) isBeyondSnapshot = mayGoOnUnseen(pool, order);
    if (!tick || isBeyond(order, tick.index)) break;
    if ((aIn ? tick.reserveB : tick.reserveA) === 0n) continue;

    const fill = fillTick(pool, tick, order, remainder);
    remainder -= exactOutput ? fill.output : fill.gross;
    paid += fill.gross;
    received += fill.output;
    fees += fill.gross - fill.net;
    const after = afterFill(pool, tick, aIn, fill);
    traded.push(after);
    const reserveIn = aIn ? after.reserveA : after.reserveB;
    if (reserveIn > MAX_UINT128) overflow = reserveIn;
  }

  const output = rescaleDown(received, STANDARD_DECIMALS, decimalsOut);
  const quote = {
    amountIn: exactOutput || remainder !== 0n ? rescaleUp(paid, STANDARD_DECIMALS, decimalsIn) : amount,
    amountOut: exactOutput ? min(output, amount) : output,
    endTick: traded.at(-1)?.index ?? pool.activeTick,
    isPartial: remainder !== 0n,
  };
  return { quote, fee: rescaleDown(fees, STANDARD_DECIMALS, decimalsIn), traded, overflow, isBeyondSnapshot };
}

function fillTick(pool: BinSnapshot, tick: BinTick, { tokenAIn, exactOutput }: BinOrder, remainder: bigint): Fill {
  const curve = solveTick(tick, pool.tickSpacing);
  const [fee, available] = tokenAIn ? [pool.feeAIn, tick.reserveB] : [pool.feeBIn, tick.reserveA];
  const output = exactOutput ? min(remainder, available) : available;
  const cost = inputUp(curve, tokenAIn, output);
  const whole = { net: cost, gross: cost + ceilDiv(cost * fee, ONE - fee), output };
  if (exactOutput) return whole;

  const budget = (remainder * (ONE - fee)) / ONE;
  if (budget >= cost && whole.gross !== remainder) return whole;
  const net = min(budget, cost);
  return { net, gross: remainder, output: min(available, outputDown(curve, tokenAIn, net)) };
}

/** The fee joins the tick's reserve, less the protocol's share. */
function afterFill(pool: BinSnapshot, { index, reserveA, reserveB }: BinTick, aIn: boolean, fill: Fill): BinTick {
  const credit = fill.gross - ceilDiv((fill.gross - fill.net) * BigInt(pool.protocolFeeRatio), RATIO_ONE);
  if (aIn) return { index, reserveA: reserveA + credit, reserveB: reserveB - fill.output };
  return { index, reserveA: reserveA - fill.output, reserveB: reserveB + credit };
}

function isBeyond({ tokenAIn, tickLimit }: BinOrder, index: number): boolean {
  return tickLimit !== undefined && (tokenAIn ? index > tickLimit : index < tickLimit);
}

/** Whether a tick that the snapshot leaves out could lie within the order's limit. */
function mayGoOnUnseen({ ticks, activeTick, hasMoreAbove, hasMoreBelow }: BinSnapshot, order: BinOrder): boolean {
  if (order.tokenAIn)
    return hasMoreAbove && !isBeyond(order, Math.max(activeTick, (ticks.at(-1)?.index ?? -Infinity) + 1));
  return hasMoreBelow && !isBeyond(order, Math.min(activeTick, (ticks[0]?.index ?? Infinity) - 1));
}
