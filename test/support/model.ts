import {
  budgetOf,
  ceilDiv,
  deltaX,
  deltaY,
  edgeOf,
  LIQUIDITY_ONE,
  liquidityWithin,
  MAX_UINT128,
  PERCENT_100,
  principal,
  S,
  step,
  sum,
} from "./exact";

export type Pair = [bigint, bigint];
type Side = 0 | 1;

export interface ModelPosition {
  lower: number;
  upper: number;
  liquidity: bigint;
  /** Fee growth earned since the last payment, with 24 decimals. It never wraps. */
  earned: Pair;
  /** Seconds per liquidity spent in range, at the scale of `SECONDS_SCALE`. */
  seconds: bigint;
}

/** A revert that the model predicts. */
export class Refusal extends Error {}

export function refuseIf(condition: boolean, errorName: string) {
  if (condition) throw new Refusal(errorName);
}

const GROWTH_SCALE = S * LIQUIDITY_ONE;
const UNSETTLED_LIMIT = 2n ** 64n;
const SECONDS_SCALE = S * 2n ** 27n;

/**
 * One pool, as plainly as it can be written. It has no tickmap and no outside accumulators: it looks through the
 * positions for the next tick, and hands each position in range its fees and its time directly.
 */
export class ModelPool {
  positions: ModelPosition[] = [];
  unsettled: Pair = [0n, 0n];
  growth: Pair = [0n, 0n];
  protocolFees: Pair = [0n, 0n];
  seconds = 0n;
  clock = 0;
  /** False in a pool of an untimed tier, until its clock is started. */
  keepsTime = true;
  /** The most that rounding and wrapping can have left in the pool, in either token. */
  dustBound = 0n;
  /** The tick that the price stands on after crossing it downward. */
  private crossedDown?: number;

  /** @param priceAt Tick prices are the contract's own, which other tests check. */
  constructor(
    readonly feeRate: bigint,
    readonly spacing: number,
    public price: bigint,
    public share: bigint,
    readonly priceAt: (tick: number) => bigint,
  ) {}

  get ticks() {
    return [...new Set(this.positions.flatMap(({ lower, upper }) => [lower, upper]))].sort((a, b) => a - b);
  }

  get liquidity() {
    return sum(this.positions.filter((position) => this.contains(position)).map(({ liquidity }) => liquidity));
  }

  hasPassed(tick: number) {
    return this.priceAt(tick) < this.price || (this.priceAt(tick) === this.price && tick !== this.crossedDown);
  }

  contains({ lower, upper }: ModelPosition) {
    return this.hasPassed(lower) && !this.hasPassed(upper);
  }

  nextTick(xToY: boolean) {
    const edge = edgeOf(this.spacing);
    if (xToY) return this.ticks.filter((tick) => this.hasPassed(tick)).at(-1) ?? -edge;
    return this.ticks.find((tick) => !this.hasPassed(tick)) ?? edge;
  }

  /** What settling now would add to the growth and to the protocol's fees. */
  pending() {
    const protocol = this.unsettled.map((fee) => ceilDiv(fee * this.share, PERCENT_100)) as Pair;
    const growth = this.unsettled.map((fee, i) =>
      fee ? ((fee - protocol[i as Side]) * GROWTH_SCALE) / this.liquidity : 0n,
    ) as Pair;
    return { protocol, growth };
  }

  pendingSeconds(now: number) {
    if (!this.keepsTime || this.liquidity === 0n) return 0n;
    return (BigInt(now - this.clock) * SECONDS_SCALE * LIQUIDITY_ONE) / this.liquidity;
  }

  settle() {
    const { protocol, growth } = this.pending();
    this.dustBound += ceilDiv(this.liquidity, GROWTH_SCALE);
    for (const i of [0, 1] as const) {
      this.growth[i] += growth[i];
      this.protocolFees[i] += protocol[i];
      for (const position of this.positions) if (this.contains(position)) position.earned[i] += growth[i];
    }
    this.unsettled = [0n, 0n];
  }

  /** Growth of 2^128 or more between two payments wraps, as documented, and the whole turns are forfeited. */
  owed(position: ModelPosition) {
    return this.unpaidGrowth(position).map(
      (growth) => (BigInt.asUintN(128, growth) * position.liquidity) / GROWTH_SCALE,
    ) as Pair;
  }

  claim(position: ModelPosition) {
    const [fees, unpaid] = [this.owed(position), this.unpaidGrowth(position)];
    const forfeited = sum(
      unpaid.map((growth) => ceilDiv(((growth >> 128n) << 128n) * position.liquidity, GROWTH_SCALE)),
    );
    this.dustBound += 1n + forfeited;
    position.earned = position.earned.map((earned, i) => earned - unpaid[i as Side]) as Pair;
    return fees;
  }

  principal({ lower, upper }: ModelPosition, liquidity: bigint, rounding: "up" | "down") {
    return principal(this.price, this.priceAt(lower), this.priceAt(upper), liquidity, rounding);
  }

  /** What a deposit by amounts adds to a range. */
  liquidityFor(position: ModelPosition, maxima: Readonly<Pair>) {
    const needs = this.principal(position, 1n, "up");
    refuseIf(
      needs.some((need, i) => need > 0n && maxima[i] === 0n),
      "TokenNotOffered",
    );
    const liquidity = liquidityWithin(this.price, this.priceAt(position.lower), this.priceAt(position.upper), maxima);
    refuseIf(liquidity === 0n, "ZeroLiquidity");
    return liquidity;
  }

  /** Sets a position's liquidity, adding it to the pool or dropping it as needed, and returns the fees paid. */
  resize(position: ModelPosition, liquidity: bigint, now: number) {
    if (this.contains(position)) this.beforeLiquidityChanges(now);
    const fees = this.claim(position);
    position.liquidity = liquidity;
    this.dustBound += 1n;
    this.positions = this.positions.filter((other) => other !== position).concat(liquidity ? [position] : []);
    if (!this.ticks.some((tick) => tick === this.crossedDown)) this.crossedDown = undefined;
    return fees;
  }

  swap(xToY: boolean, amount: bigint, byAmountIn: boolean, limit: bigint, now: number) {
    refuseIf(amount === 0n, "AmountIsZero");
    refuseIf(xToY ? limit >= this.price : limit <= this.price, "WrongLimit");
    const result = { amountIn: 0n, amountOut: 0n, fee: 0n, startSqrtPrice: this.price, ticks: [] as bigint[] };

    for (let remainder = amount; remainder > 0n;) {
      const tick = this.nextTick(xToY);
      const tickPrice = this.priceAt(tick);
      const goal = (xToY ? limit >= tickPrice : limit < tickPrice) ? limit : tickPrice;
      const moved = step(this.price, goal, this.liquidity, remainder, xToY, byAmountIn, this.feeRate);
      remainder -= byAmountIn ? moved.amountIn + moved.fee : moved.amountOut;
      refuseIf(moved.next === limit && remainder > 0n, "PriceLimitReached");
      refuseIf(moved.next === this.priceAt((xToY ? -1 : 1) * edgeOf(this.spacing)), "TickLimitReached");

      const hasMore = (byAmountIn ? budgetOf(remainder, this.feeRate) : remainder) > 0n;
      const crosses = moved.next === tickPrice && (!xToY || hasMore);
      const dust = moved.next === tickPrice && !crosses ? remainder : 0n;
      remainder -= dust;
      result.amountIn += moved.amountIn + moved.fee + dust;
      result.amountOut += moved.amountOut;
      // An exact output can stop up to one unit of price further on than it is paid for.
      const unitOfPrice = (xToY ? deltaY : deltaX)(moved.next, moved.next + (xToY ? 1n : -1n), this.liquidity, "up");
      this.dustBound += 1n + (byAmountIn ? 0n : unitOfPrice);
      result.fee += moved.fee + dust;
      this.unsettled[xToY ? 0 : 1] += moved.fee + dust;

      if (crosses) {
        this.beforeLiquidityChanges(now);
        result.ticks.push(BigInt(tick));
      }
      if (crosses || moved.next !== this.price) this.crossedDown = crosses && xToY ? tick : undefined;
      this.price = moved.next;
    }
    refuseIf(result.amountIn > MAX_UINT128 || result.amountOut > MAX_UINT128, "AmountOverflow");
    refuseIf(result.amountOut === 0n, "NoGainSwap");
    if (this.unsettled.some((fee) => fee >= UNSETTLED_LIMIT)) this.settle();
    return { ...result, targetSqrtPrice: this.price };
  }

  private unpaidGrowth(position: ModelPosition) {
    const pending: Pair = this.contains(position) ? this.pending().growth : [0n, 0n];
    return position.earned.map((earned, i) => earned + pending[i as Side]) as Pair;
  }

  private beforeLiquidityChanges(now: number) {
    this.settle();
    const seconds = this.pendingSeconds(now);
    for (const position of this.positions) if (this.contains(position)) position.seconds += seconds;
    this.seconds += seconds;
    this.clock = now;
  }
}
