import { ZeroAddress } from "ethers";
import { poolIdOf, quoteRangeSwap, type PoolKey, type RangeSnapshot } from "../../../sdk";
import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { ceilDiv, max, MAX_TICK, MAX_UINT128, min, PERCENT_100, step, sum } from "../../../test/support/exact";
import { ModelPool, refuseIf, type ModelPosition } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import { tradeAsSimulated } from "../../../test/support/random/simulated";
import { RangeFarm } from "../incentives/range-farm";
import { defined, mapPair, SIDES, type Pair } from "../lists";
import type { Random } from "../random";
import type { Checkable, World } from "../world";
import { Books } from "./books";
import type { Hook } from "./hook-state";
import type { Oracle } from "./oracle-state";
import { tickAt } from "./prices";
import { TickChecker } from "./ticks";

type RangeTrade = ReturnType<ModelPool["swap"]>;

/** A position, whether it is in its owner's list or is a token. */
export interface OwnedPosition {
  pool: RangePoolState;
  position: ModelPosition;
  id: bigint;
  /** The range's seconds per liquidity at the position's creation, as the first update reveals it. */
  secondsOffset?: bigint;
}

interface Holding {
  owner: string;
  index: number;
  owned: OwnedPosition;
}

/** A position or a book weighs its liquidity in these units, rounded up, and a tick bears less than 2^24. */
const WEIGHT_UNIT = 2n ** 103n;

export class RangePoolState implements Checkable {
  readonly id: string;
  readonly model: ModelPool;
  readonly tokens: Pair<string>;
  readonly farm: RangeFarm;
  readonly books: Books = new Books(this);
  /** What the pool has taken in less what it has paid out. */
  readonly net: [bigint, bigint] = [0n, 0n];
  /** Its own receiver of protocol fees, or the zero address. */
  receiver = ZeroAddress;
  /** Whether it began untimed, and its clock has been started since. */
  startedLate = false;
  oracle: Oracle | undefined = undefined;
  hook: Hook | undefined = undefined;
  private memo = 0n;
  private readonly tickChecker: TickChecker;
  private serial = 0n;

  /**
   * @param grid The ticks that positions choose from, ascending. There are few, so they are often shared and reached.
   * @param index Its number in the exchange, with which the ids of its positions begin.
   */
  constructor(
    readonly key: PoolKey,
    readonly grid: readonly number[],
    price: bigint,
    share: bigint,
    private readonly index = 0,
  ) {
    this.id = poolIdOf(key);
    this.model = new ModelPool(this.cap, key.feeTier.tickSpacing, price, share, sqrtPriceAtTick);
    this.tokens = Object.freeze([key.tokenX, key.tokenY] as const);
    this.farm = new RangeFarm(this);
    this.tickChecker = new TickChecker(this);
  }

  /** The most that a hook can charge. In a plain pool it is the fee. */
  get cap(): bigint {
    return this.key.feeTier.fee % PERCENT_100;
  }

  /** What the next swap will be charged. */
  rateFor(xToY: boolean): bigint {
    return min(this.hook?.feeFor(this.memo, xToY) ?? this.cap, this.cap);
  }

  /** A stand-in for a pool that was never created, under this key or one like it. */
  absent(change: Partial<PoolKey> = {}): RangePoolState {
    return new RangePoolState({ ...this.key, ...change }, this.grid, this.model.price, 0n);
  }

  nextId(): bigint {
    return (BigInt(this.index) << 48n) + ++this.serial;
  }

  /** A tick of the grid. A negative index counts from the top. */
  gridTick(index: number): number {
    return defined(this.grid.at(index));
  }

  /** The amount that takes the price to a tick. */
  amountTo(goal: number, xToY: boolean, byAmountIn: boolean): bigint {
    const { model } = this;
    const { priceAt } = model;
    const feeRate = this.rateFor(xToY);
    let { price, liquidity } = model;
    let amount = 0n;
    for (const tick of [...this.ahead(model.ticks, xToY).filter((each) => (xToY ? each > goal : each < goal)), goal]) {
      const { amountIn, amountOut, fee } = step(price, priceAt(tick), liquidity, 2n ** 255n, xToY, true, feeRate);
      const input = tick === goal ? ceilDiv(amountIn * PERCENT_100, PERCENT_100 - feeRate) : amountIn + fee;
      amount += byAmountIn ? input : amountOut;
      price = priceAt(tick);
      liquidity += xToY ? -this.netAt(tick) : this.netAt(tick);
    }
    return amount;
  }

  /** Those of some ascending ticks that a swap could meet, nearest first. */
  ahead(ticks: readonly number[], xToY: boolean): number[] {
    const met = ticks.filter((tick) => this.model.hasPassed(tick) === xToY);
    return xToY ? met.reverse() : met;
  }

  /**
   * Mostly an amount that ends within two wei of a trigger or of a tick of the grid, or short of it, or past it;
   * sometimes one of any size.
   */
  anyAmount(random: Random, xToY: boolean, byAmountIn: boolean): bigint {
    const [tick = this.model.nextTick(xToY)] = this.ahead(this.grid.slice(1, -1), xToY);
    const triggers = this.ahead(this.books.triggers, xToY).slice(0, 2);
    const reach = this.amountTo(random.pick([tick, ...triggers]), xToY, byAmountIn);
    const near = [
      reach + BigInt(random.below(5) - 2),
      reach,
      reach / 2n,
      random.size(reach + 1n),
      reach + random.size(3n * reach + 9n),
    ];
    const amount = random.mostly(random.pick(near), [random.size(MAX_UINT128), 2n ** 127n, MAX_UINT128]);
    return min(max(amount, 0n), MAX_UINT128);
  }

  netAt(tick: number): bigint {
    return sum(this.model.positions.map((p) => (BigInt(p.lower === tick) - BigInt(p.upper === tick)) * p.liquidity));
  }

  /** Records what the pool pays out, or takes in if negative. */
  recordPayout(paid: Pair<bigint>): void {
    for (const i of SIDES) this.net[i] -= paid[i];
  }

  /** Every range that exists by now counts its seconds from zero. */
  startClock(world: World): void {
    Object.assign(world.touch(this).model, { keepsTime: true, clock: world.now });
    this.startedLate = true;
    for (const { owned } of this.holdings(world)) owned.secondsOffset = 0n;
    world.journal.emit("ClockStarted", this.id);
    world.count("clocks started");
  }

  /** The pool's listed positions, each with its place in its owner's list. */
  holdings({ exchange }: World): Holding[] {
    return [...exchange.accounts].flatMap(([owner, { positions }]) =>
      positions.flatMap((owned, index) => (owned.pool === this ? [{ owner, index, owned }] : [])),
    );
  }

  /** Asks the hook, if there is one, whether the caller may add liquidity for `owner`. */
  admit(world: World, owner: string, { lower, upper }: ModelPosition, liquidity: bigint): void {
    if (!this.hook) return;
    refuseIf(!this.hook.beforeDeposit(this.id, world.payments.caller, owner, lower, upper, liquidity), "HookRefused");
    world.count("deposits that a hook admits");
  }

  /** Returns the position's fees. */
  resize(world: World, position: ModelPosition, liquidity: bigint): Pair<bigint> {
    for (const tick of [position.lower, position.upper]) {
      const others = this.model.positions.filter((p) => p !== position && (p.lower === tick || p.upper === tick));
      const loads = new Map<object, bigint>();
      for (const each of [position, ...others]) {
        const bearer = this.books.bookOf(each) ?? each;
        loads.set(bearer, (loads.get(bearer) ?? 0n) + (each === position ? liquidity : each.liquidity));
      }
      const weights = [...loads.values()].map((load) => ceilDiv(load, WEIGHT_UNIT));
      refuseIf(sum(weights) >= 2n ** 24n, "InvalidTickLiquidity");
    }
    const [{ address, misbehaves }] = world.exchange.hooks;
    world.count("withdrawals past a hook that misbehaves", Number(misbehaves && this.hook?.address === address));
    return world.touch(this).model.resize(position, liquidity, world.now);
  }

  trade(world: World, xToY: boolean, amount: bigint, byAmountIn: boolean, limit = xToY ? 0n : MAX_UINT128): RangeTrade {
    const feeRate = this.rateFor(xToY);
    const { price, liquidity } = this.model;
    // A hook is not asked about an order that is malformed.
    if (this.hook && amount > 0n && (xToY ? limit < price : limit > price)) {
      const { caller } = world.payments;
      const memo = this.hook.beforeSwap(this.id, caller, xToY, amount, byAmountIn, price, liquidity, this.memo);
      refuseIf(memo === undefined, "HookRefused");
      this.memo = defined(memo);
      world.count("hooked swaps by the router", Number(caller === world.deployment.router.address));
      world.count(`hooked swaps ${feeRate < this.cap ? "under" : "at"} the cap`);
    }
    const { isRunning } = this.farm.meter(world);
    const result = this.swapAt(world, feeRate, xToY, amount, byAmountIn, limit);
    world.touch(this).recordPayout(xToY ? [-result.amountIn, result.amountOut] : [result.amountOut, -result.amountIn]);
    this.logSwap(world, xToY, result, feeRate);
    this.oracle?.record(world, tickAt(this.model.price));
    world.count("range ticks crossed", result.ticks.length);
    if (isRunning) world.count("ticks crossed under a meter", result.ticks.length);
    if (!this.model.keepsTime) world.count("ticks crossed without a clock", result.ticks.length);
    if (this.startedLate) world.count("ticks crossed after a late start", result.ticks.length);
    if (this.model.ticks.some((tick) => sqrtPriceAtTick(tick) === this.model.price))
      world.count("swaps that end on a tick");
    if (this.books.triggers.some((tick) => sqrtPriceAtTick(tick) === this.model.price))
      world.count(`swaps that end on a trigger, ${xToY ? "from above" : "from below"}`);
    for (const tick of result.ticks) this.books.fill(world, Number(tick));
    return result;
  }

  /** Moves only the model's price and fees, as a quote needs. It asks no hook. */
  swapAt(
    world: World,
    feeRate: bigint,
    xToY: boolean,
    amount: bigint,
    byAmountIn: boolean,
    limit = xToY ? 0n : MAX_UINT128,
  ): RangeTrade {
    // A zero amount is noticed first.
    refuseIf(amount > 0n && !world.exchange.pools.includes(this), "PoolNotFound");
    Object.assign(this.model, { feeRate });
    return tradeAsSimulated(
      () => quoteRangeSwap(this.snapshot(), { xToY, amount, byAmountIn, sqrtPriceLimit: limit }),
      () => this.model.swap(xToY, amount, byAmountIn, limit, world.now),
      ({ amountIn, amountOut, fee, targetSqrtPrice, ticks }) => ({ amountIn, amountOut, fee, targetSqrtPrice, ticks }),
    );
  }

  check(world: World): Promise<unknown> {
    return Promise.all([
      this.checkState(world),
      this.tickChecker.check(world),
      this.checkClock(world),
      this.checkExtensions(world),
      this.oracle?.check(world, this.id),
      this.farm.check(world),
    ]);
  }

  private logSwap({ journal, payments: { caller } }: World, xToY: boolean, trade: RangeTrade, feeRate: bigint): void {
    const { amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice, ticks } = trade;
    if (ticks.length > 0) journal.emit("TicksCrossed", this.id, caller, ticks);
    const fields = [this.id, caller, xToY, amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice] as const;
    if (this.hook) journal.emit("HookedSwap", ...fields, feeRate);
    else journal.emit("Swap", ...fields);
  }

  private snapshot(): RangeSnapshot {
    const { key, model } = this;
    return {
      // Left to itself, the SDK must find the cap in the key.
      ...(model.feeRate < this.cap && { feeRate: model.feeRate }),
      ...{ engine: "range", id: "", key, sqrtPrice: model.price, liquidity: model.liquidity },
      ...{ currentTick: model.nextTick(true), hasMoreBelow: false, hasMoreAbove: false },
      ticks: model.ticks.map((index) => ({ index, liquidityNet: this.netAt(index) })),
    };
  }

  private async checkState(world: World): Promise<void> {
    const { deployment, exchange } = world;
    const { key, model } = this;
    const [pool, ...claims] = await Promise.all([
      deployment.clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier),
      ...this.holdings(world).map((holding) => this.claimOf(world, holding)),
      ...world.rangeNfts.live.filter(({ pool }) => pool === this).map((nft) => nft.claim(world)),
    ]);
    const { growth, protocol } = model.pending();
    const growths = mapPair(model.growth, (settled, i) => BigInt.asUintN(128, settled + growth[i]) * 10n ** 4n);
    expectSame("A range pool's state", pool, {
      ...{ sqrtPrice: model.price, protocolFee: model.share, feeReceiver: exchange.receiverOf(this) },
      ...{ feeGrowthGlobalX: growths[0], feeProtocolTokenX: model.protocolFees[0] + protocol[0] },
      ...{ feeGrowthGlobalY: growths[1], feeProtocolTokenY: model.protocolFees[1] + protocol[1] },
      secondsPerLiquidityGlobal: BigInt.asUintN(104, model.seconds + model.pendingSeconds(world.now)) >> 27n,
    });

    const tick = Number(pool.currentTickIndex);
    const next = tick + model.spacing;
    const active = model.positions.filter(({ lower, upper }) => lower <= tick && tick < upper);
    expectSame("Active liquidity [I5]", pool.liquidity, sum(active.map(({ liquidity }) => liquidity)));
    const rebuilt = world.indexer.liquidityAt(this.id, pool.currentTickIndex);
    expectSame("Active liquidity, by the events alone [I35]", rebuilt, pool.liquidity);
    const place = [tick % model.spacing, model.hasPassed(tick), next <= MAX_TICK && model.hasPassed(next)];
    expectSame("The current tick [I5]", place, [0, true, false]);

    const protocolFees = [pool.feeProtocolTokenX, pool.feeProtocolTokenY] as const;
    for (const i of SIDES) {
      expectAtMost("What a range pool owes [I1]", protocolFees[i] + sum(claims.map((claim) => claim[i])), this.net[i]);
      exchange.checkHoldings(world, this.tokens[i]);
    }
  }

  /** What the exchange says that it owes a position, principal and fees together. */
  private async claimOf({ deployment }: World, { owner, index, owned }: Holding): Promise<Pair<bigint>> {
    const { position } = owned;
    const shown = await deployment.clamm.read("getPosition", owner, index);
    const [tokensOwedX, tokensOwedY] = this.model.owed(position);
    expectSame("A range position", shown, {
      ...{ id: owned.id, poolKey: this.key, tokensOwedX, tokensOwedY },
      ...{ lowerTickIndex: position.lower, upperTickIndex: position.upper, liquidity: position.liquidity },
      ...(!this.model.keepsTime && { secondsPerLiquidityInside: 0n }),
    });
    const [x, y] = this.model.principal(position, shown.liquidity, "down");
    return [x + shown.tokensOwedX, y + shown.tokensOwedY];
  }

  private async checkClock({ deployment: { clamm } }: World): Promise<void> {
    const { keepsTime, ticks } = this.model;
    const [shown, ...untimedTicks] = await Promise.all([
      clamm.read("keepsTime", this.key),
      ...(keepsTime ? [] : ticks).map((tick) => clamm.read("getTick", this.key, tick)),
    ]);
    expectSame("Whether a pool keeps time", shown, keepsTime);
    for (const tick of untimedTicks) expectSame("An untimed pool's tick", tick, { secondsPerLiquidityOutside: 0n });
  }

  private async checkExtensions({ deployment: { clamm } }: World): Promise<void> {
    const expected = [this.hook?.address ?? ZeroAddress, this.memo, this.oracle?.window ?? 0, this.books.wereUsed];
    expectSame("A pool's extensions", await clamm.read("getExtensions", this.key), expected);
  }
}
