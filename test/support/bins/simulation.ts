import { quoteBinSwap, type BinSnapshot } from "../../../sdk";
import { MAX_UINT128 } from "../exact";
import { tradeAsSimulated } from "../random/simulated";
import type { BinModel, SwapOrder } from "./model";
import { checkMovement, claimsOf, type Claims } from "./properties";

function snapshotOf(model: BinModel): BinSnapshot {
  const { reserveA, reserveB } = model.getState();
  const { feeAIn, feeBIn, decimals, spacing, protocolFeeRatio, activeTick } = model;
  return {
    ...{ engine: "bins", id: "", tokenA: "", tokenB: "", kinds: [], permissionedSwap: false },
    ...{ decimalsA: decimals[0], decimalsB: decimals[1], feeAIn, feeBIn, tickSpacing: spacing, reserveA, reserveB },
    ...{ protocolFeeRatio: Number(protocolFeeRatio), activeTick, hasMoreBelow: false, hasMoreAbove: false },
    ticks: [...model.ticks].map(([index, tick]) => ({ index, ...tick })).sort((a, b) => a.index - b.index),
  };
}

/** Swaps on the model. The SDK's simulation must agree with it, and the movement of bins must keep every claim. */
export function swapAsSimulated(model: BinModel, order: SwapOrder, now: number) {
  let claims: Claims;
  const swap = () => model.swap(order, now, { beforeMovement: () => (claims = claimsOf(model)) });
  // The SDK has its own error for an amount that no pool takes.
  if (order.amount > MAX_UINT128) return swap();

  const result = tradeAsSimulated(
    () => quoteBinSwap(snapshotOf(model), order),
    swap,
    ({ amountIn, amountOut, partial }) => ({ amountIn, amountOut, isPartial: partial, endTick: model.activeTick }),
  );
  checkMovement(claims, claimsOf(model));
  return result;
}
