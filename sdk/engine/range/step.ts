import { ceilDiv, max, min } from "../../base/integers";
import { PERCENTAGE_ONE } from "../common/shares";
import * as curve from "./curve";

/** Where a swap stands before a step toward `goal`, at constant liquidity. */
export interface StepInput {
  xToY: boolean;
  price: bigint;
  goal: bigint;
  liquidity: bigint;
  remainder: bigint;
  feeRate: bigint;
}

/** `amountIn` leaves the fee out. */
export interface Step {
  price: bigint;
  amountIn: bigint;
  amountOut: bigint;
  fee: bigint;
}

export function afterFeeDown(amount: bigint, feeRate: bigint): bigint {
  return (amount * (PERCENTAGE_ONE - feeRate)) / PERCENTAGE_ONE;
}

export function stepExactIn({ xToY, price, goal, liquidity, remainder, feeRate }: StepInput): Step {
  if (liquidity === 0n) return { price: goal, amountIn: 0n, amountOut: 0n, fee: 0n };

  const budget = afterFeeDown(remainder, feeRate);
  const next = xToY
    ? max(curve.priceAfterXUp(price, liquidity, budget), goal)
    : min(curve.priceAfterYInDown(price, liquidity, budget), goal);
  const amountIn = costUp(xToY, price, next, liquidity);
  const fee = next === goal ? feeUp(amountIn, feeRate) : remainder - amountIn;
  return { price: next, amountIn, amountOut: yieldDown(xToY, price, next, liquidity), fee };
}

export function stepExactOut({ xToY, price, goal, liquidity, remainder, feeRate }: StepInput): Step {
  const available = yieldDown(xToY, price, goal, liquidity);
  let next = goal;
  if (remainder < available) {
    next = xToY
      ? curve.priceAfterYOutDown(price, liquidity, remainder)
      : curve.priceAfterXUp(price, liquidity, -remainder);
  }
  const amountIn = costUp(xToY, price, next, liquidity);
  return { price: next, amountIn, amountOut: min(remainder, available), fee: feeUp(amountIn, feeRate) };
}

function costUp(xToY: boolean, from: bigint, to: bigint, liquidity: bigint): bigint {
  return xToY ? curve.deltaXUp(to, from, liquidity) : curve.deltaYUp(from, to, liquidity);
}

function yieldDown(xToY: boolean, from: bigint, to: bigint, liquidity: bigint): bigint {
  return xToY ? curve.deltaYDown(to, from, liquidity) : curve.deltaXDown(from, to, liquidity);
}

function feeUp(amount: bigint, feeRate: bigint): bigint {
  return ceilDiv(amount * feeRate, PERCENTAGE_ONE);
}
