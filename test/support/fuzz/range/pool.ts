import { quoteRangeSwap, type PoolKey, type RangeSnapshot } from "../../../../sdk";
import { sqrtPriceAtTick } from "../../../../sdk/clamm/math/ticks";
import { ceilDiv, edgeOf, max, MAX_TICK, MAX_UINT128, min, PERCENT_100, step, sum } from "../../exact";
import { ModelPool, refuseIf, type ModelPosition, type Pair } from "../../model";
import { expectAtMost, expectSame } from "../../random/assertions";
import { neighboursIn, poolSlots } from "../../storage";
import type { Rolls } from "../rolls";
import { tradeAsSimulated } from "../../random/simulated";
import type { Twin, World } from "../world";

export interface Holding {
  pool: RangePool;
  position: ModelPosition;
  /** As the first check after its creation reveals it. */
  id?: bigint;
  /** The range's seconds per liquidity at the position's creation, as the first update reveals it. */
  secondsOffset?: bigint;
}

/** A position weighs its liquidity in these units, rounded up, and a tick bears less than 2^24. */
const WEIGHT_UNIT = 2n ** 103n;

const bitsOf = (members: number[]) => sum([...new Set(members)].map((member) => 1n << BigInt(member & 255)));

export class RangePool implements Twin {
  readonly model: ModelPool;
  readonly tokens: readonly string[];
  /** What the pool has taken in less what it has paid out. */
  readonly net: Pair = [0n, 0n];
  /** Its own receiver of protocol fees, if it has one. */
  receiver: string | undefined = undefined;
  private readonly slots;
  private summarised = "";

  /** @param grid The ticks that positions choose from, ascending. There are few, so they are often shared and reached. */
  constructor(
    readonly key: PoolKey,
    readonly grid: readonly number[],
    price: bigint,
    share: bigint,
  ) {
    this.model = new ModelPool(key.feeTier.fee, key.feeTier.tickSpacing, price, share, sqrtPriceAtTick);
    this.tokens = Object.freeze([key.tokenX, key.tokenY]);
    this.slots = Object.freeze(poolSlots(key));
  }

  /** The token that a trade takes, and the one that it gives. */
  ends(xToY: boolean) {
    return xToY ? this.tokens : this.tokens.toReversed();
  }

  /** Mostly an amount that ends within two wei of a tick, or short of it, or past it; sometimes one of any size. */
  anyAmount(rolls: Rolls, xToY: boolean, byAmountIn: boolean) {
    const { model, grid } = this;
    const ahead = grid.slice(1, -1).filter((tick) => model.hasPassed(tick) === xToY);
    const goal = model.priceAt(ahead.at(xToY ? -1 : 0) ?? model.nextTick(xToY));
    const { amountIn, amountOut } = step(model.price, goal, model.liquidity, 2n ** 255n, xToY, true, model.feeRate);
    const reach = byAmountIn ? ceilDiv(amountIn * PERCENT_100, PERCENT_100 - model.feeRate) : amountOut;
    const near = [
      reach + BigInt(rolls.below(5) - 2),
      reach,
      reach / 2n,
      rolls.size(reach + 1n),
      reach + rolls.size(3n * reach + 9n),
    ];
    const amount = rolls.mostly(rolls.pick(near), [rolls.size(MAX_UINT128), 2n ** 127n, MAX_UINT128]);
    return min(max(amount, 0n), MAX_UINT128);
  }

  /** Books what the pool pays out, or takes in if negative. */
  book(paid: readonly bigint[]) {
    for (const i of [0, 1]) this.net[i] -= paid[i];
    return paid;
  }

  /** Returns the position's fees. */
  resize(world: World, position: ModelPosition, liquidity: bigint) {
    for (const tick of [position.lower, position.upper]) {
      const others = this.model.positions.filter((p) => p !== position && (p.lower === tick || p.upper === tick));
      const weights = [liquidity, ...others.map((other) => other.liquidity)].map((each) => ceilDiv(each, WEIGHT_UNIT));
      refuseIf(sum(weights) >= 2n ** 24n, "InvalidTickLiquidity");
    }
    return world.touch(this).model.resize(position, liquidity, world.now);
  }

  trade(world: World, xToY: boolean, amount: bigint, byAmountIn: boolean, limit = xToY ? 0n : MAX_UINT128) {
    const result = tradeAsSimulated(
      () => quoteRangeSwap(this.snapshot(), { xToY, amount, byAmountIn, sqrtPriceLimit: limit }),
      () => this.model.swap(xToY, amount, byAmountIn, limit, world.now),
      ({ amountIn, amountOut, fee, targetSqrtPrice, ticks }) => ({ amountIn, amountOut, fee, targetSqrtPrice, ticks }),
    );
    world.touch(this).book(xToY ? [-result.amountIn, result.amountOut] : [result.amountOut, -result.amountIn]);
    world.sight("range ticks crossed", result.ticks.length);
    if (this.model.ticks.some((tick) => sqrtPriceAtTick(tick) === this.model.price))
      world.sight("swaps that end on a tick");
    return result;
  }

  check(world: World) {
    return Promise.all([
      this.checkBooks(world),
      this.checkTicks(world),
      this.checkNeighbours(world),
      this.checkSummaries(world),
    ]);
  }

  private snapshot(): RangeSnapshot {
    const { key, model } = this;
    return {
      ...{ engine: "range", id: "", key, sqrtPrice: model.price, liquidity: model.liquidity },
      ...{ currentTick: model.nextTick(true), hasMoreBelow: false, hasMoreAbove: false },
      ticks: model.ticks.map((index) => ({ index, liquidityNet: this.netAt(index) })),
    };
  }

  private netAt(tick: number) {
    return sum(this.model.positions.map((p) => (BigInt(p.lower === tick) - BigInt(p.upper === tick)) * p.liquidity));
  }

  private async checkBooks(world: World) {
    const [{ stage, exchange }, { key, model }] = [world, this];
    const [pool, ...claims] = await Promise.all([
      stage.clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier),
      ...[...exchange.accounts].flatMap(([owner, { list }]) =>
        list.flatMap((holding, index) => (holding.pool === this ? [this.claimOf(world, owner, index, holding)] : [])),
      ),
    ]);
    const { growth, protocol } = model.pending();
    const growths = growth.map((gain, i) => BigInt.asUintN(128, model.growth[i] + gain) * 10n ** 4n);
    expectSame("A range pool's state", pool, {
      ...{ sqrtPrice: model.price, protocolFee: model.share, feeReceiver: exchange.receiverOf(this) },
      ...{ feeGrowthGlobalX: growths[0], feeProtocolTokenX: model.protocolFees[0] + protocol[0] },
      ...{ feeGrowthGlobalY: growths[1], feeProtocolTokenY: model.protocolFees[1] + protocol[1] },
      secondsPerLiquidityGlobal: BigInt.asUintN(104, model.seconds + model.pendingSeconds(world.now)) >> 27n,
    });

    const [tick, next] = [0, model.spacing].map((step) => Number(pool.currentTickIndex) + step);
    const active = model.positions.filter(({ lower, upper }) => lower <= tick && tick < upper);
    expectSame("Active liquidity [I5]", pool.liquidity, sum(active.map(({ liquidity }) => liquidity)));
    const place = [tick % model.spacing, model.hasPassed(tick), next <= MAX_TICK && model.hasPassed(next)];
    expectSame("The current tick [I5]", place, [0, true, false]);

    for (const [i, share] of [pool.feeProtocolTokenX, pool.feeProtocolTokenY].entries()) {
      expectAtMost("What a range pool owes [I1]", share + sum(claims.map((claim) => claim[i])), this.net[i]);
      exchange.checkHoldings(world, this.tokens[i]);
    }
  }

  /** What the exchange says that it owes a position, principal and fees together. */
  private async claimOf({ stage }: World, owner: string, index: number, holding: Holding) {
    const { position } = holding;
    const shown = await stage.clamm.read("getPosition", owner, index);
    const [tokensOwedX, tokensOwedY] = this.model.owed(position);
    expectSame("A range position", shown, {
      ...{ id: (holding.id ??= shown.id), poolKey: this.key, tokensOwedX, tokensOwedY },
      ...{ lowerTickIndex: position.lower, upperTickIndex: position.upper, liquidity: position.liquidity },
    });
    const [x, y] = this.model.principal(position, shown.liquidity, "down");
    return [x + shown.tokensOwedX, y + shown.tokensOwedY];
  }

  private async checkTicks({ stage: { clamm } }: World) {
    const [ticks, tickmap] = await Promise.all([
      clamm.read("getLiquidityTicks", this.key, this.model.ticks),
      clamm.read("getTickmap", this.key, -MAX_TICK, MAX_TICK, false),
    ]);
    const changes = ticks.map(({ sign, liquidityChange }) => (sign ? liquidityChange : -liquidityChange));
    expectSame(
      "The ticks' liquidity [I5]",
      changes,
      this.model.ticks.map((tick) => this.netAt(tick)),
    );
    const { bits, chunks } = this.tickmap();
    const expected = chunks.map((chunk) => ({
      chunkIndex: chunk,
      bits: bitsOf(bits.filter((bit) => bit >> 8 === chunk)),
    }));
    expectSame("The tickmap [I5]", tickmap, expected);
  }

  /** No view shows these or the summaries, so each word costs a request. */
  private async checkNeighbours({ stage: { chain, clamm } }: World) {
    const span = await chain.storageAt(clamm.address, this.slots.span);
    const neighbours = [this.model.nextTick(true), this.model.nextTick(false)];
    expectSame("The cached neighbours [I5]", neighboursIn(span), neighbours);
  }

  /** They are read whenever the ticks have changed. */
  private async checkSummaries({ stage: { chain, clamm } }: World) {
    if (this.summarised === String(this.model.ticks)) return;
    this.summarised = String(this.model.ticks);
    const { chunks, groups } = this.tickmap();
    const slots = [this.slots.tickmapRoot, ...groups.map(this.slots.tickmapGroup)];
    const words = await Promise.all(slots.map((slot) => chain.storageAt(clamm.address, slot)));
    const summaries = groups.map((group) => bitsOf(chunks.filter((chunk) => chunk >> 8 === group)));
    expectSame("The tickmap's summaries [I5]", words, [bitsOf(groups), ...summaries]);
  }

  private tickmap() {
    const { ticks, spacing } = this.model;
    const bits = ticks.map((tick) => (tick + edgeOf(spacing)) / spacing);
    const chunks = [...new Set(bits.map((bit) => bit >> 8))];
    return { bits, chunks, groups: [...new Set(chunks.map((chunk) => chunk >> 8))] };
  }
}
