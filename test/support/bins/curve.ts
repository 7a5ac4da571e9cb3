// The curve of one tick of a bin pool in unbounded integers. Amounts have 18 decimals, and price is A per B.
import { ceilDiv, max, min } from "../exact";

export const W = 10n ** 18n;
/** The most that `|tick| × spacing` may be, at either edge of a tick. */
export const MAX_EDGE = 322_378;
/** One whole tick, in the units of the logged price and the average. */
export const TICK_ONE = 10n ** 8n;

const Q128 = 2n ** 128n;

export const atLeastOne = (value: bigint) => max(value, 1n);

/** The square root, rounded down. */
function isqrt(value: bigint) {
  if (value < 0n) throw new RangeError("Square root of a negative number");
  if (value < 2n) return value;
  // Newton's method falls steadily from any start above the root.
  let root = 1n << BigInt(value.toString(16).length * 2);
  for (;;) {
    const next = (root + value / root) / 2n;
    if (next >= root) return root;
    root = next;
  }
}

function deriveFactors() {
  // A double between 1 and 2 is a whole number over 2^52, and scaling it by a power of two loses nothing.
  let [numerator, fractionBits] = [BigInt(1.0001 * 2 ** 52), 52n];
  const factors = [isqrt(((Q128 * Q128) << fractionBits) / numerator), (Q128 << fractionBits) / numerator];
  while (factors.length < 19) {
    [numerator, fractionBits] = [numerator * numerator, fractionBits * 2n];
    factors.push((Q128 << fractionBits) / numerator);
  }
  return factors;
}

/** Entry j is 2^128 × γ^(-2^j / 2) rounded down, where γ is the IEEE double nearest 1.0001. */
const FACTORS: readonly bigint[] = deriveFactors();

/** The root price at the lower edge of a tick. */
export function edge(tick: number, spacing: number): bigint {
  const distance = Math.abs(tick) * spacing;
  if (distance > MAX_EDGE) throw new RangeError(`Tick ${tick} has no edge at spacing ${spacing}`);
  let ratio = Q128;
  for (const [bit, factor] of FACTORS.entries()) if ((distance >> bit) & 1) ratio = (ratio * factor) / Q128;
  if (tick > 0) ratio = (2n ** 256n - 1n) / ratio;
  return (ratio * W) / Q128;
}

export interface Curve {
  liquidity: bigint;
  sqrtPrice: bigint;
}

/** Solves L² = (A + L × lower)(B + L / upper) for a tick's liquidity, and finds its root price. */
export function curveOf(reserveA: bigint, reserveB: bigint, lower: bigint, upper: bigint): Curve {
  // Small reserves are magnified, to keep precision.
  const zoom = max(reserveA, reserveB) < 2n ** 78n ? 2n ** 57n : 1n;
  const [a, b, width] = [reserveA * zoom, reserveB * zoom, upper - lower];
  if (reserveA === 0n) return { liquidity: (((b * lower) / W) * upper) / (width * zoom), sqrtPrice: lower };
  if (reserveB === 0n) return { liquidity: (a * W) / (width * zoom), sqrtPrice: upper };

  const half = ((a * W) / upper + (b * lower) / W) / 2n;
  const discriminant = (half * half) / W + (((a * b) / W) * width) / upper;
  const liquidity = ((half + 10n ** 9n * isqrt(discriminant)) * upper) / (width * zoom);
  const virtualA = reserveA + (liquidity * lower) / W;
  const virtualB = reserveB + (liquidity * W) / upper;
  const sqrtPrice = isqrt(W * ((W * virtualA) / virtualB));
  return { liquidity, sqrtPrice: min(max(sqrtPrice, lower), upper) };
}

const inverse = (sqrtPrice: bigint) => (W * W) / sqrtPrice;

/** The input, without the fee, that buys `output`. */
function inputFor({ liquidity, sqrtPrice }: Curve, output: bigint, tokenAIn: boolean) {
  const shift = liquidity === 0n ? 0n : ceilDiv(output * W, liquidity);
  const divisor = tokenAIn ? inverse(sqrtPrice) - shift : (sqrtPrice * (sqrtPrice - shift)) / W;
  if (divisor <= 0n) throw new RangeError("The curve has no price for this output");
  return ceilDiv(output * (tokenAIn ? sqrtPrice : W), divisor);
}

/** What `input`, without the fee, buys if the tick's reserve is no limit. */
function outputFor({ liquidity, sqrtPrice }: Curve, input: bigint, tokenAIn: boolean) {
  const shift = ceilDiv(input * W, liquidity + 1n);
  return tokenAIn
    ? (input * inverse(sqrtPrice)) / (shift + sqrtPrice)
    : (input * sqrtPrice) / (shift + ceilDiv(W * W, sqrtPrice));
}

export interface StepOrder {
  /** What is left of the order: output if `exactOutput`, otherwise input with its fee. */
  remainder: bigint;
  tokenAIn: boolean;
  exactOutput: boolean;
  fee: bigint;
  /** The protocol's part of the fee, in thousandths. */
  protocolFeeRatio: bigint;
}

export interface Step {
  /** What the trader pays: `protocolFee` and `credit` together. */
  gross: bigint;
  protocolFee: bigint;
  /** What joins the tick's input reserve. */
  credit: bigint;
  output: bigint;
  /** What is left of the order for the next tick. */
  remainder: bigint;
  /** Where in the tick the price ends, from 0 to `TICK_ONE`, if the order ends here. */
  position: bigint;
}

function trade(curve: Curve, available: bigint, { remainder, tokenAIn, exactOutput, fee }: StepOrder) {
  const withFee = (net: bigint) => net + ceilDiv(net * fee, W - fee);
  if (exactOutput) {
    const output = min(remainder, available);
    const net = inputFor(curve, output, tokenAIn);
    return { net, gross: withFee(net), output, remainder: remainder - output };
  }
  const budget = (remainder * (W - fee)) / W;
  const drainingCost = inputFor(curve, available, tokenAIn);
  const [net, gross] = budget < drainingCost ? [budget, remainder] : [drainingCost, withFee(drainingCost)];
  const left = max(remainder - gross, 0n);
  const output = left > 0n ? available : min(available, outputFor(curve, net, tokenAIn));
  return { net, gross, output, remainder: left };
}

/** Trades as much of an order as one tick can take. */
export function swapStep(reserveA: bigint, reserveB: bigint, lower: bigint, upper: bigint, order: StepOrder): Step {
  const curve = curveOf(reserveA, reserveB, lower, upper);
  const { net, gross, output, remainder } = trade(curve, order.tokenAIn ? reserveB : reserveA, order);
  const protocolFee = ceilDiv((gross - net) * order.protocolFeeRatio, 1000n);
  const credit = gross - protocolFee;

  const shift = (credit * W) / atLeastOne(curve.liquidity);
  const endPrice = order.tokenAIn ? curve.sqrtPrice + shift : inverse(inverse(curve.sqrtPrice) + shift);
  const position = min(TICK_ONE, (TICK_ONE * max(0n, endPrice - lower)) / (upper - lower));
  return { gross, protocolFee, credit, output, remainder, position };
}
