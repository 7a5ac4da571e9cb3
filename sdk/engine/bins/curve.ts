// One tick's curve, with 18 decimals throughout. Every rounding is in the same order as in `BinCurve.sol`.
import { ceilDiv, clamp, ONE, sqrtDown } from "../../base/integers";
import { sqrtPriceAtEdge } from "./edges";
import type { BinTick } from "./types";

/** Reserves below this are magnified while liquidity is worked out, which keeps dust precise. */
const SMALL = 1n << 78n;
const MAGNIFICATION_BITS = 57n;
const ROOT_OF_ONE = 10n ** 9n;

export interface Curve {
  liquidity: bigint;
  /** The root of the price in A per B. */
  price: bigint;
}

/** The curve that a tick's reserves imply. An empty tick stands at its lower edge. */
export function solveTick({ index, reserveA: a, reserveB: b }: BinTick, spacing: number): Curve {
  const lower = sqrtPriceAtEdge(index, spacing);
  const upper = sqrtPriceAtEdge(index + 1, spacing);
  const bits = (a | b) < SMALL ? MAGNIFICATION_BITS : 0n;
  const width = (upper - lower) << bits;
  if (a === 0n) return { liquidity: ((((b << bits) * lower) / ONE) * upper) / width, price: lower };
  if (b === 0n) return { liquidity: ((a << bits) * ONE) / width, price: upper };

  const liquidity = (rootOfQuadratic(a << bits, b << bits, lower, upper) * upper) / width;
  const virtualA = a + (liquidity * lower) / ONE;
  const virtualB = b + (liquidity * ONE) / upper;
  return { liquidity, price: clamp(sqrtDown(ONE * ((ONE * virtualA) / virtualB)), lower, upper) };
}

/** The input, before the fee, that buys `amountOut` of a tick's reserve. */
export function inputUp({ liquidity, price }: Curve, aIn: boolean, amountOut: bigint): bigint {
  const fall = liquidity === 0n ? 0n : ceilDiv(amountOut * ONE, liquidity);
  if (aIn) return ceilDiv(amountOut * price, (ONE * ONE) / price - fall);
  return ceilDiv(amountOut * ONE, (price * (price - fall)) / ONE);
}

/** What `amountIn` buys, after the fee. */
export function outputDown({ liquidity, price }: Curve, aIn: boolean, amountIn: bigint): bigint {
  const rise = ceilDiv(amountIn * ONE, liquidity + 1n);
  if (aIn) return (amountIn * ((ONE * ONE) / price)) / (rise + price);
  return (amountIn * price) / (rise + ceilDiv(ONE * ONE, price));
}

function rootOfQuadratic(a: bigint, b: bigint, lower: bigint, upper: bigint): bigint {
  const half = ((a * ONE) / upper + (b * lower) / ONE) / 2n;
  const product = (((a * b) / ONE) * (upper - lower)) / upper;
  return half + ROOT_OF_ONE * sqrtDown((half * half) / ONE + product);
}
