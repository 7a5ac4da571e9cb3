import type { SwapEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { plainKey } from "../../abi/keys";
import type { Clamm } from "../../abi/types";
import { sum } from "../../base/integers";
import { findTick, putTick } from "../../engine/common/tick-lists";
import { walkRangeSwap, type RangeQuote } from "../../engine/range/quote";
import { sqrtPriceAtTick, usableTickDown } from "../../engine/range/ticks";
import type { RangeSnapshot } from "../../engine/range/types";
import type { ArgsOf } from "./events";
import { mismatch } from "./gaps";

/** One range pool, as its events change it. */
export class RangePoolReplay {
  readonly snapshot: RangeSnapshot;
  /** The liquidity of all positions that end on each tick. A tick lasts while there is any, even if its net is zero. */
  private readonly gross = new Map<number, bigint>();

  constructor({ poolId, poolKey, sqrtPrice, tick }: ArgsOf<Clamm, "PoolCreated">) {
    this.snapshot = {
      engine: "range",
      id: poolId,
      key: plainKey(poolKey),
      sqrtPrice,
      currentTick: Number(tick),
      liquidity: 0n,
      ticks: [],
      hasMoreBelow: false,
      hasMoreAbove: false,
    };
  }

  changeLiquidity({ lowerTick, upperTick }: { lowerTick: number; upperTick: number }, change: bigint): void {
    const pool = this.snapshot;
    if (lowerTick <= pool.currentTick && pool.currentTick < upperTick) pool.liquidity += change;
    this.changeTick(lowerTick, change, change);
    this.changeTick(upperTick, change, -change);
  }

  /** @param feeRate What a hook charged. */
  swap(event: SwapEvent.OutputObject, feeRate?: bigint): void {
    const pool = this.snapshot;
    const quote = event.startSqrtPrice === pool.sqrtPrice ? quoteLike({ ...pool, feeRate }, event) : undefined;
    if (!quote) throw mismatch("swap", pool.id);

    const net = sum(quote.ticks.map((index) => findTick(pool.ticks, index)?.liquidityNet ?? 0n));
    pool.liquidity += event.xToY ? -net : net;
    pool.sqrtPrice = quote.targetSqrtPrice;
    // A price that stands on a tick which it has crossed downward belongs to the range below.
    const spacing = pool.key.feeTier.tickSpacing;
    const tick = usableTickDown(pool.sqrtPrice, spacing);
    pool.currentTick = event.xToY && quote.ticks.at(-1) === tick ? tick - spacing : tick;
  }

  private changeTick(index: number, grossChange: bigint, netChange: bigint): void {
    const pool = this.snapshot;
    const gross = (this.gross.get(index) ?? 0n) + grossChange;
    if (gross !== 0n) {
      this.gross.set(index, gross);
      putTick(pool.ticks, index, {
        index,
        liquidityNet: (findTick(pool.ticks, index)?.liquidityNet ?? 0n) + netChange,
      });
      return;
    }
    this.gross.delete(index);
    putTick(pool.ticks, index, undefined);
    // Once a tick is gone, a price that stands on it no longer counts as having crossed it.
    if (pool.sqrtPrice === sqrtPriceAtTick(index)) pool.currentTick = index;
  }
}

/**
 * The quote that has the event's results. The event does not say which amount was exact, nor what the price limit
 * was, but a limit changes a swap only by being where it ends. That leaves four orders to try.
 */
function quoteLike(pool: RangeSnapshot, event: SwapEvent.OutputObject): RangeQuote | undefined {
  const { xToY, amountIn, amountOut, fee, targetSqrtPrice } = event;
  for (const sqrtPriceLimit of [undefined, targetSqrtPrice]) {
    for (const byAmountIn of [true, false]) {
      const amount = byAmountIn ? amountIn : amountOut;
      const { quote, stop } = walkRangeSwap(pool, { xToY, amount, byAmountIn, sqrtPriceLimit });
      const hasAmounts = quote.amountIn === amountIn && quote.amountOut === amountOut && quote.fee === fee;
      if (!stop && hasAmounts && quote.targetSqrtPrice === targetSqrtPrice) return quote;
    }
  }
  return undefined;
}
