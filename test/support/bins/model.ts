import { ceilDiv, max, min } from "../exact";
import { type Pair, Refusal, refuseIf } from "../model";
import { remember } from "../random/undo";
import { atLeastOne, edge, MAX_EDGE, swapStep, TICK_ONE, W } from "./curve";
import {
  binAt,
  exceedsUint128,
  growTick,
  MINIMUM_SHARES,
  type ModelBin,
  type ModelTick,
  moveBins,
  type Movement,
  shrinkTick,
  tickAt,
} from "./movement";

export { Refusal };

export interface BinPoolSettings {
  feeAIn: bigint;
  feeBIn: bigint;
  spacing: number;
  lookback: number;
  decimals: [number, number];
  activeTick: number;
  /** Bit k allows bins of kind k. */
  kinds: number;
}

export interface SwapOrder {
  amount: bigint;
  tokenAIn: boolean;
  exactOutput: boolean;
  tickLimit: number;
}

export interface SwapHooks {
  /** Called once everything but the movement of bins is done. */
  beforeMovement?: (model: BinModel) => void;
}

export interface SwapResult extends Movement {
  amountIn: bigint;
  amountOut: bigint;
  /** Whether the tick limit or the end of the liquidity cut the order short. */
  partial: boolean;
}

const A = 0;
const B = 1;
type Token = typeof A | typeof B;

const floorDiv = (a: bigint, b: bigint) => a / b;
const balanceKey = (account: string, binId: number) => `${binId}/${account}`;

/**
 * One bin pool, as plainly as it can be written. It has no bitmap and no packing, and it assumes that every caller is
 * allowed in and pays in full. Ticks count in 18 decimals, and everything that a caller sees in the tokens' own units.
 */
export class BinModel {
  feeAIn: bigint;
  feeBIn: bigint;
  /** In thousandths of the swap fee. */
  protocolFeeRatio = 0n;
  lendingFeeRate = 0n;
  protocolFees: Pair = [0n, 0n];
  /** Only the ticks that have shares. */
  ticks = new Map<number, ModelTick>();
  bins = new Map<number, ModelBin>();
  activeTick: number;

  readonly spacing: number;
  readonly lookback: number;
  readonly decimals: [number, number];
  readonly kinds: number;

  /** In token units, with the unclaimed protocol fees. */
  private reserves: Pair = [0n, 0n];
  private balances = new Map<string, bigint>();
  private average: bigint;
  private loggedPrice: bigint;
  private clock: number;

  constructor({ feeAIn, feeBIn, spacing, lookback, decimals, activeTick, kinds }: BinPoolSettings, now: number) {
    this.feeAIn = feeAIn;
    this.feeBIn = feeBIn;
    this.spacing = spacing;
    this.lookback = lookback;
    this.decimals = [...decimals];
    this.kinds = kinds;
    this.activeTick = activeTick;
    this.average = this.loggedPrice = BigInt(activeTick) * TICK_ONE + TICK_ONE / 2n;
    this.clock = now;
    this.checkTick(activeTick);
  }

  clone(): BinModel {
    return Object.assign(Object.create(BinModel.prototype), structuredClone(this));
  }

  getState() {
    return {
      reserveA: this.reserves[A],
      reserveB: this.reserves[B],
      lastTwaD8: this.average,
      lastLogPriceD8: this.loggedPrice,
      lastTimestamp: BigInt(this.clock),
      activeTick: BigInt(this.activeTick),
      binCounter: BigInt(this.bins.size),
      protocolFeeRatioD3: this.protocolFeeRatio,
    };
  }

  getTick(index: number) {
    const tick = tickAt(this, index);
    return { ...tick, binIdsByTick: tick.binIdsByTick.map(BigInt) };
  }

  getBin(id: number) {
    const bin = binAt(this, id);
    return { ...bin, kind: BigInt(bin.kind), tick: BigInt(bin.tick), mergeId: BigInt(bin.mergeId) };
  }

  balanceOf(account: string, binId: number) {
    return this.balances.get(balanceKey(account, binId)) ?? 0n;
  }

  getCurrentTwa(now: number) {
    const gap = max(-TICK_ONE, min(TICK_ONE, this.loggedPrice - this.average));
    return this.average + (gap * BigInt(Math.min(now - this.clock, this.lookback))) / BigInt(this.lookback);
  }

  addLiquidity(account: string, kind: number, ticks: number[], amounts: bigint[]) {
    return this.atomically(() => {
      refuseIf(kind > 3 || ((this.kinds >> kind) & 1) === 0, "PoolKindNotSupported");
      refuseIf(ticks.length !== amounts.length, "PoolTicksAmountsLengthMismatch");
      refuseIf(ticks.length === 0, "PoolZeroLiquidityAdded");
      for (const [i, index] of ticks.entries()) refuseIf(index <= (ticks[i - 1] ?? -Infinity), "PoolTicksNotSorted");
      for (const index of ticks) this.checkTick(index);

      const total: Pair = [0n, 0n];
      const binIds = ticks.map((index, i) => {
        const { binId, reserveA, reserveB } = this.deposit(account, kind, index, amounts[i] ?? 0n);
        total[A] += reserveA;
        total[B] += reserveB;
        return binId;
      });
      const [amountA, amountB] = [this.toUnits(A, total[A], ceilDiv), this.toUnits(B, total[B], ceilDiv)];
      this.changeReserve(A, amountA);
      this.changeReserve(B, amountB);
      return { amountA, amountB, binIds };
    });
  }

  removeLiquidity(account: string, binIds: number[], amounts: bigint[]) {
    return this.atomically(() => {
      refuseIf(binIds.length !== amounts.length, "PoolBinIdsAmountsLengthMismatch");
      let [amountA, amountB] = [0n, 0n];
      for (const [i, binId] of binIds.entries()) {
        const shares = amounts[i];
        if (!shares) continue;
        const { reserveA, reserveB } = this.withdraw(account, binId, shares);
        amountA += this.toUnits(A, reserveA, floorDiv);
        amountB += this.toUnits(B, reserveB, floorDiv);
      }
      this.changeReserve(A, -amountA);
      this.changeReserve(B, -amountB);
      return { amountA, amountB };
    });
  }

  /** Lifts an absorbed bin toward the live bin above it, and gives the number of steps. A limit of 0 is no limit. */
  migrate(binId: number, maxRecursion: number) {
    const bin = binAt(this, binId);
    let steps = 0;
    for (; maxRecursion === 0 || steps < maxRecursion; steps++) {
      const parent = binAt(this, bin.mergeId);
      if (parent.mergeId === 0) break;
      const lifted = (bin.mergeBinBalance * parent.mergeBinBalance) / parent.totalSupply;
      parent.totalSupply -= bin.mergeBinBalance;
      parent.mergeBinBalance -= lifted;
      bin.mergeBinBalance = lifted;
      bin.mergeId = parent.mergeId;
    }
    return steps;
  }

  swap(order: SwapOrder, now: number, { beforeMovement }: SwapHooks = {}): SwapResult {
    return this.atomically(() => {
      const { amount, tokenAIn, exactOutput, tickLimit } = order;
      refuseIf(amount === 0n, "PoolInvalidInput");
      refuseIf(exceedsUint128(amount), "PoolValueExceedsBits");
      refuseIf(tokenAIn ? this.activeTick > tickLimit : this.activeTick < tickLimit, "PoolCurrentTickBeyondSwapLimit");

      const [tokenIn, tokenOut] = tokenAIn ? ([A, B] as const) : ([B, A] as const);
      const before = { activeTick: this.activeTick, average: this.average };
      const size = exactOutput ? this.fromUnits(tokenOut, amount, ceilDiv) : this.fromUnits(tokenIn, amount, floorDiv);
      const { gross, output, protocolFee, position, partial } = this.trade(order, size);

      const amountIn = exactOutput || partial ? this.toUnits(tokenIn, gross, ceilDiv) : amount;
      const bought = this.toUnits(tokenOut, output, floorDiv);
      const amountOut = exactOutput ? min(bought, amount) : bought;
      refuseIf(amountOut === 0n, "PoolInvalidInput");
      this.changeReserve(tokenIn, amountIn);
      this.changeReserve(tokenOut, -amountOut);
      this.protocolFees[tokenIn] += this.toUnits(tokenIn, protocolFee, floorDiv);

      this.average = this.getCurrentTwa(now);
      this.clock = now;
      this.loggedPrice = BigInt(this.activeTick) * TICK_ONE + position;

      beforeMovement?.(this);
      const after = { activeTick: this.activeTick, average: this.average };
      return { amountIn, amountOut, partial, ...moveBins(this, before, after) };
    });
  }

  /** Whether the pool has that much to lend is the token's business, so it is not checked. */
  flashLoan(amountA: bigint, amountB: bigint) {
    return this.atomically(() => {
      const charge = (token: Token, amount: bigint) => {
        const fee = ceilDiv(amount * this.lendingFeeRate, W);
        this.changeReserve(token, fee);
        this.protocolFees[token] += fee;
        return fee;
      };
      return { feeA: charge(A, amountA), feeB: charge(B, amountB) };
    });
  }

  claimProtocolFee(isTokenA: boolean) {
    const token = isTokenA ? A : B;
    const amount = this.protocolFees[token];
    this.protocolFees[token] = 0n;
    this.changeReserve(token, -amount);
    return amount;
  }

  /** Adds shares to one bin, and gives their cost in 18 decimals. */
  private deposit(account: string, kind: number, index: number, shares: bigint) {
    const tick = tickAt(this, index);
    const binId = tick.binIdsByTick[kind] || this.bins.size + 1;
    const isNew = !this.bins.has(binId);
    const bin = Object.assign(binAt(this, binId), { kind, tick: index });

    let cost = this.costOf(bin, shares);
    let tickShares =
      tick.totalSupply === 0n ? shares : (shares * atLeastOne(bin.tickBalance)) / atLeastOne(bin.totalSupply);
    // Where a tick share is worth more than 1e8, the depositor pays for whole ones.
    if (!isNew && max(tick.reserveA, tick.reserveB) > 10n ** 8n * tick.totalSupply) {
      tickShares = ceilDiv(shares * bin.tickBalance, bin.totalSupply);
      const part = (reserve: bigint) => ceilDiv(reserve * tickShares, tick.totalSupply);
      cost = { reserveA: part(tick.reserveA), reserveB: part(tick.reserveB) };
    }
    refuseIf(cost.reserveA === 0n && cost.reserveB === 0n, "PoolZeroLiquidityAdded");
    // A new bin gets one tick share for each of its own, so this also sets the size of a first deposit.
    refuseIf(bin.tickBalance + tickShares < MINIMUM_SHARES, "PoolMinimumLiquidityNotMet");

    growTick(tick, cost, tickShares);
    bin.tickBalance += tickShares;
    bin.totalSupply += isNew ? shares + MINIMUM_SHARES : shares;
    refuseIf(exceedsUint128(tick.reserveA, tick.reserveB), "PoolReservesExceedMaximum");
    refuseIf(exceedsUint128(tick.totalSupply, bin.totalSupply), "PoolValueExceedsBits");

    tick.binIdsByTick[kind] = binId;
    this.ticks.set(index, tick);
    this.bins.set(binId, bin);
    this.balances.set(balanceKey(account, binId), this.balanceOf(account, binId) + shares);
    return { binId, ...cost };
  }

  private costOf(bin: ModelBin, shares: bigint) {
    const tick = tickAt(this, bin.tick);
    if (this.hasReserves(bin.tick)) {
      const part = (reserve: bigint) =>
        ceilDiv(
          reserve * shares * atLeastOne(bin.tickBalance),
          atLeastOne(tick.totalSupply) * atLeastOne(bin.totalSupply),
        );
      return { reserveA: part(tick.reserveA), reserveB: part(tick.reserveB) };
    }
    const [lower, upper] = this.edgesOf(bin.tick);
    return bin.tick < this.activeTick
      ? { reserveA: ceilDiv(shares * lower, W), reserveB: 0n }
      : { reserveA: 0n, reserveB: ceilDiv(shares * W, upper) };
  }

  /** Burns an account's shares of one bin, and gives their payout in 18 decimals. */
  private withdraw(account: string, binId: number, shares: bigint) {
    const balance = this.balanceOf(account, binId);
    refuseIf(shares > balance, "PoolInsufficientBalance");
    this.balances.set(balanceKey(account, binId), balance - shares);

    const bin = binAt(this, binId);
    if (bin.mergeId === 0) return this.redeem(bin, shares);
    const parent = binAt(this, bin.mergeId);
    refuseIf(parent.mergeId !== 0, "PoolMigrateBinFirst");
    const parentShares = (shares * bin.mergeBinBalance) / bin.totalSupply;
    bin.mergeBinBalance -= parentShares;
    bin.totalSupply -= shares;
    return this.redeem(parent, parentShares);
  }

  /** Burns shares of a live bin. The shares that belong to nobody keep the bin, and so its tick, from emptying. */
  private redeem(bin: ModelBin, shares: bigint) {
    const tickShares = (shares * bin.tickBalance) / bin.totalSupply;
    bin.totalSupply -= shares;
    bin.tickBalance -= tickShares;
    return shrinkTick(tickAt(this, bin.tick), tickShares);
  }

  /** Works an order of `size` through the ticks. The size and the totals have 18 decimals. */
  private trade({ tokenAIn, exactOutput, tickLimit }: SwapOrder, size: bigint) {
    const direction = tokenAIn ? 1 : -1;
    const route = [...this.ticks.keys()]
      .filter((index) => (index - this.activeTick) * direction >= 0 && (tickLimit - index) * direction >= 0)
      .filter((index) => this.hasReserves(index))
      .sort((a, b) => (a - b) * direction);
    const [reserveIn, reserveOut] = tokenAIn
      ? (["reserveA", "reserveB"] as const)
      : (["reserveB", "reserveA"] as const);
    const fee = tokenAIn ? this.feeAIn : this.feeBIn;
    const terms = { tokenAIn, exactOutput, fee, protocolFeeRatio: this.protocolFeeRatio };

    let [remainder, gross, output, protocolFee, position] = [size, 0n, 0n, 0n, 0n];
    for (const index of route) {
      if (remainder === 0n) break;
      const tick = tickAt(this, index);
      const step = swapStep(tick.reserveA, tick.reserveB, ...this.edgesOf(index), { ...terms, remainder });
      tick[reserveIn] += step.credit;
      tick[reserveOut] -= step.output;
      refuseIf(exceedsUint128(tick[reserveIn]), "PoolReservesExceedMaximum");
      gross += step.gross;
      output += step.output;
      protocolFee += step.protocolFee;
      ({ remainder, position } = step);
      this.activeTick = index;
    }
    const partial = remainder > 0n;
    if (partial) position = tokenAIn ? TICK_ONE : 0n;
    return { gross, output, protocolFee, position, partial };
  }

  private hasReserves(index: number) {
    const { reserveA, reserveB } = tickAt(this, index);
    return reserveA > 0n || reserveB > 0n;
  }

  private edgesOf(index: number): Pair {
    return [edge(index, this.spacing), edge(index + 1, this.spacing)];
  }

  private checkTick(index: number) {
    refuseIf(Math.max(Math.abs(index), Math.abs(index + 1)) * this.spacing > MAX_EDGE, "PoolTickMaxExceeded");
  }

  private changeReserve(token: Token, change: bigint) {
    this.reserves[token] += change;
    refuseIf(exceedsUint128(this.reserves[token]), "PoolReservesExceedMaximum");
  }

  /** From 18 decimals to the token's own. */
  private toUnits(token: Token, amount: bigint, divide: typeof ceilDiv) {
    return divide(amount * 10n ** BigInt(this.decimals[token]), W);
  }

  /** From the token's own decimals to 18. */
  private fromUnits(token: Token, amount: bigint, divide: typeof ceilDiv) {
    return divide(amount * W, 10n ** BigInt(this.decimals[token]));
  }

  /** Undoes a call that throws, as a revert would. */
  private atomically<Result>(call: () => Result) {
    const undo = remember(this);
    try {
      return call();
    } catch (error) {
      undo();
      throw error;
    }
  }
}
