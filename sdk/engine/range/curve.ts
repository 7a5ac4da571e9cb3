// Amounts and prices along a curve of constant liquidity, rounded as `Curve.sol` rounds them: `Up` is for what the pool
// receives, and `Down` for what it pays.
import { ceilDiv, clamp } from "../../base/integers";
import { SQRT_PRICE_ONE } from "./ticks";

const LIQUIDITY_ONE = 10n ** 6n;
const X_SCALE = SQRT_PRICE_ONE / LIQUIDITY_ONE;
const Y_SCALE = SQRT_PRICE_ONE * LIQUIDITY_ONE;

/** The root prices at the two ends of a position. */
export interface SqrtRange {
  low: bigint;
  high: bigint;
}

export function deltaXUp(low: bigint, high: bigint, liquidity: bigint): bigint {
  return ceilDiv(liquidity * X_SCALE * (high - low), low * high);
}

export function deltaXDown(low: bigint, high: bigint, liquidity: bigint): bigint {
  return (liquidity * X_SCALE * (high - low)) / (low * high);
}

export function deltaYUp(low: bigint, high: bigint, liquidity: bigint): bigint {
  return ceilDiv(liquidity * (high - low), Y_SCALE);
}

export function deltaYDown(low: bigint, high: bigint, liquidity: bigint): bigint {
  return (liquidity * (high - low)) / Y_SCALE;
}

/** The price once the pool has gained `x`, or lost it if it is negative. */
export function priceAfterXUp(price: bigint, liquidity: bigint, x: bigint): bigint {
  const scaled = liquidity * X_SCALE;
  return ceilDiv(scaled * price, scaled + price * x);
}

export function priceAfterYInDown(price: bigint, liquidity: bigint, y: bigint): bigint {
  return price + (y * Y_SCALE) / liquidity;
}

export function priceAfterYOutDown(price: bigint, liquidity: bigint, y: bigint): bigint {
  return price - ceilDiv(y * Y_SCALE, liquidity);
}

/** The X and Y that a deposit costs. A range holds Y below the price, and X above it. */
export function principalUp({ low, high }: SqrtRange, price: bigint, liquidity: bigint): [bigint, bigint] {
  const split = clamp(price, low, high);
  return [deltaXUp(split, high, liquidity), deltaYUp(low, split, liquidity)];
}

/** The X and Y that a withdrawal pays. */
export function principalDown({ low, high }: SqrtRange, price: bigint, liquidity: bigint): [bigint, bigint] {
  const split = clamp(price, low, high);
  return [deltaXDown(split, high, liquidity), deltaYDown(low, split, liquidity)];
}

/** The most liquidity that each amount pays for, or `undefined` for a token that the range does not take. */
export function liquidityDown(
  { low, high }: SqrtRange,
  price: bigint,
  [x, y]: readonly [bigint, bigint],
): [bigint | undefined, bigint | undefined] {
  const split = clamp(price, low, high);
  return [
    split === high ? undefined : (x * split * high) / (X_SCALE * (high - split)),
    split === low ? undefined : (y * Y_SCALE) / (split - low),
  ];
}
