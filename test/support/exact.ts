// The range pools' formulas in unbounded integers, written without regard to how the contracts arrange them.

export const S = 10n ** 24n;
export const LIQUIDITY_ONE = 10n ** 6n;
export const PERCENT_100 = 10n ** 12n;
export const MAX_TICK = 665_455;
export const MAX_UINT128 = 2n ** 128n - 1n;

export const ceilDiv = (a: bigint, b: bigint) => (a + b - 1n) / b;
export const min = (a: bigint, b: bigint) => (a < b ? a : b);
export const max = (a: bigint, b: bigint) => (a > b ? a : b);
export const sum = (values: bigint[]) => values.reduce((total, value) => total + value, 0n);
export const edgeOf = (spacing: number) => spacing * Math.floor(MAX_TICK / spacing);

type Rounding = "up" | "down";
const divide = (a: bigint, b: bigint, rounding: Rounding) => (rounding === "up" ? ceilDiv(a, b) : a / b);

export function deltaX(p: bigint, q: bigint, liquidity: bigint, rounding: Rounding) {
  return divide((max(p, q) - min(p, q)) * liquidity * S, p * q * LIQUIDITY_ONE, rounding);
}

export function deltaY(p: bigint, q: bigint, liquidity: bigint, rounding: Rounding) {
  return divide((max(p, q) - min(p, q)) * liquidity, S * LIQUIDITY_ONE, rounding);
}

/** The price after the pool gains x, or loses it if x is negative. */
function priceAfterX(p: bigint, liquidity: bigint, x: bigint) {
  return ceilDiv(p * liquidity * S, liquidity * S + p * x * LIQUIDITY_ONE);
}

function priceAfterY(p: bigint, liquidity: bigint, y: bigint) {
  const scale = S * LIQUIDITY_ONE;
  return y >= 0n ? p + (y * scale) / liquidity : p - ceilDiv(-y * scale, liquidity);
}

/** The X and Y behind some liquidity between two prices. */
export function principal(price: bigint, low: bigint, high: bigint, liquidity: bigint, rounding: Rounding) {
  const x = price >= high ? 0n : deltaX(max(price, low), high, liquidity, rounding);
  const y = price <= low ? 0n : deltaY(low, min(price, high), liquidity, rounding);
  return [x, y] as const;
}

/** The most liquidity, up to 2^127, whose cost fits both maxima. It is found by bisection, and not by a formula. */
export function liquidityWithin(price: bigint, low: bigint, high: bigint, maxima: readonly bigint[]) {
  let fits = 0n;
  let tooDear = 2n ** 127n + 1n;
  while (tooDear - fits > 1n) {
    const middle = (fits + tooDear) / 2n;
    if (principal(price, low, high, middle, "up").every((cost, i) => cost <= (maxima[i] as bigint))) fits = middle;
    else tooDear = middle;
  }
  return fits;
}

export const budgetOf = (remainder: bigint, feeRate: bigint) => (remainder * (PERCENT_100 - feeRate)) / PERCENT_100;

/** One step of a swap. `amountIn` leaves the fee out. */
export function step(
  price: bigint,
  goal: bigint,
  liquidity: bigint,
  remainder: bigint,
  xToY: boolean,
  byAmountIn: boolean,
  feeRate: bigint,
) {
  const cost = (to: bigint) => (xToY ? deltaX : deltaY)(price, to, liquidity, "up");
  const gain = (to: bigint) => (xToY ? deltaY : deltaX)(price, to, liquidity, "down");
  const budget = budgetOf(remainder, feeRate);

  let next = goal;
  if (byAmountIn && budget < cost(goal)) next = (xToY ? priceAfterX : priceAfterY)(price, liquidity, budget);
  if (!byAmountIn && remainder < gain(goal)) next = (xToY ? priceAfterY : priceAfterX)(price, liquidity, -remainder);

  const amountIn = cost(next);
  const amountOut = byAmountIn ? gain(next) : min(gain(next), remainder);
  const fee = byAmountIn && next !== goal ? remainder - amountIn : ceilDiv(amountIn * feeRate, PERCENT_100);
  return { next, amountIn, amountOut, fee };
}

/** The fixed point of `truePrice`: 100 decimals, far beyond anything that the contracts could get wrong. */
export const FINE = 10n ** 100n;

/** 1.0001^tick × FINE, by squaring. It is the square of a tick's price, which spares the tests a square root. */
export function truePrice(tick: number) {
  let result = FINE;
  let base = tick < 0 ? (FINE * 10_000n) / 10_001n : (FINE * 10_001n) / 10_000n;
  for (let rest = Math.abs(tick); rest > 0; rest >>= 1) {
    if (rest & 1) result = (result * base) / FINE;
    base = (base * base) / FINE;
  }
  return result;
}

/** The tick, unrounded, at which one whole X buys one whole Y, when Y has `gap` more decimals. */
export const parTick = (gap: number) => (gap * Math.LN10) / Math.log(1.0001);
