import { parseEther } from "ethers";
import {
  binHop,
  BinKind,
  deployBinPool,
  deployBinFactory,
  deployPeriphery,
  packSellAlongBins,
  packSellInBins,
  Shape,
  type BinFactory,
  type BinLeg,
  type BinPool,
  type Clamm,
  type Hop,
  type PackedSaleOptions,
  type Periphery,
} from "../../sdk";
import type { DepositStruct } from "../../typechain-types/contracts/interfaces/IBinPositions";
import { VARIANTS, type Variant } from "../variants";
import { amountLimit, DEADLINE, LIMIT_FACTOR, type PendingTransaction } from "../venues/venue";
import { measureCost, type Measurement } from "../measurement";
import { range } from "../numbers";
import { E18, NATIVE, type Account, type Environment } from "../environment";

export interface BinOrder {
  aIn: boolean;
  amount: bigint;
  exactIn: boolean;
}

export type BinMeasurement = Measurement<BinWork>;

/** What a transaction did to the pool. */
export interface BinWork {
  ticksCrossed: number;
  binsMoved: number;
  binsOpened: number;
}

export const POOL = { fee: 3n * 10n ** 15n, tickSpacing: 60, lookback: 3_600, activeTick: 0 };

const PER_BIN = 3n * E18;

/** The bin pools' contracts, and the steps from which their rows are made. */
export class BinFixture {
  private constructor(
    readonly env: Environment,
    readonly factory: BinFactory,
    readonly periphery: Periphery,
    private readonly variant: Variant = "tickwork",
  ) {}

  static async deploy(env: Environment, clamm: Clamm): Promise<BinFixture> {
    const factory = await deployBinFactory(env.admin);
    const periphery = await deployPeriphery(env.admin, { factory, clamm, wrappedNative: env.wrapped });
    await env.approve(periphery.router);
    await env.approve(periphery.positions);
    return new BinFixture(env, factory, periphery);
  }

  /** The same contracts, called as a variant calls them. */
  as(variant: Variant): BinFixture {
    return new BinFixture(this.env, this.factory, this.periphery, variant);
  }

  /** The usual pool: 25 static bins, with the price near the middle of the middle one, traded once each way. */
  async pool(tokenA = this.env.tokens[0], tokenB = this.env.tokens[1], activeTick = POOL.activeTick): Promise<BinPool> {
    const { admin, provider } = this.env;
    const pool = await deployBinPool(admin, this.factory, { tokenA, tokenB, ...POOL, activeTick });
    const deposit = flatDeposit(BinKind.Static, activeTick - 12, activeTick + 12, PER_BIN, activeTick);
    await this.periphery.positions.connect(provider).openPosition(pool, deposit, provider, DEADLINE);
    await this.swap(pool, { aIn: true, amount: parseEther("1.6"), exactIn: true });
    await this.tradeEachWay(pool);
    return pool;
  }

  open(
    account: Account,
    pool: BinPool,
    kind: BinKind,
    lowerTick: number,
    upperTick: number,
    perBin = PER_BIN,
  ): PendingTransaction {
    const deposit = flatDeposit(kind, lowerTick, upperTick, perBin);
    return this.periphery.positions.connect(account).openPosition(pool, deposit, account, DEADLINE);
  }

  /** Adds to the user's first position. */
  async add(kind: BinKind, lowerTick: number, upperTick: number): PendingTransaction {
    const deposit = flatDeposit(kind, lowerTick, upperTick, PER_BIN);
    return this.periphery.positions
      .connect(this.env.user)
      .increasePosition(await this.firstTokenId(), deposit, DEADLINE);
  }

  /** Closes the user's first position. */
  async close(): PendingTransaction {
    const { user } = this.env;
    const positions = this.periphery.positions.connect(user);
    const tokenId = await this.firstTokenId();
    const { amountA, amountB } = await positions.getPosition(tokenId);
    const payout = {
      recipient: user,
      minAmountA: amountA / LIMIT_FACTOR,
      minAmountB: amountB / LIMIT_FACTOR,
      unwrap: false,
    };
    return positions.closePosition(tokenId, payout, DEADLINE);
  }

  swap(pool: BinPool, order: BinOrder): PendingTransaction {
    const { user } = this.env;
    const router = this.periphery.router.connect(user);
    if (order.exactIn && VARIANTS[this.variant].packed) {
      return router.sellInBins(...packSellInBins({ pool, tokenAIn: order.aIn }, saleOf(order.amount)));
    }
    const swap = order.exactIn ? router.swapExactInputSingle : router.swapExactOutputSingle;
    return swap(pool, order.aIn, order.amount, amountLimit(order), user, DEADLINE);
  }

  /** Sells 1e18 of each pool's token A in turn. `tokenIn` is the first of those, or the native coin. */
  async sellAlong(tokenIn: string, pools: BinPool[]): PendingTransaction {
    if (!VARIANTS[this.variant].packed) {
      return this.swapRoute(tokenIn, await Promise.all(pools.map(async (pool) => binHop(pool, await pool.tokenB()))));
    }
    const router = this.periphery.router.connect(this.env.user);
    const legs = pools.map((pool) => ({ pool, tokenAIn: true }));
    const coin = { value: tokenIn === NATIVE ? E18 : 0n };
    return legs.length === 1
      ? router.sellInBins(...packSellInBins(legs[0] as BinLeg, saleOf(E18)), coin)
      : router.sellAlongBins(...packSellAlongBins(legs, saleOf(E18)), coin);
  }

  /** Sells 1e18 along any route, by the released entry. It may start with the native coin. */
  swapRoute(tokenIn: string, hops: Hop[]): PendingTransaction {
    const { user } = this.env;
    const minimum = amountLimit({ amount: E18, exactIn: true });
    const value = tokenIn === NATIVE ? E18 : 0n;
    return this.periphery.router.connect(user).swapExactInput(tokenIn, hops, E18, minimum, user, DEADLINE, { value });
  }

  async tradeEachWay(pool: BinPool): Promise<void> {
    for (const aIn of [true, false]) await this.swap(pool, { aIn, amount: E18, exactIn: true });
  }

  /** Adds up the work in all of the pools. */
  async measure(pools: BinPool[], action: () => PendingTransaction): Promise<BinMeasurement> {
    const watched = await Promise.all(pools.map(async (pool) => ({ pool, before: await pool.getState() })));
    const cost = await measureCost(this.env, action);
    const work = { ticksCrossed: 0, binsMoved: 0, binsOpened: 0 };
    for (const { pool, before } of watched) {
      const after = await pool.getState();
      work.ticksCrossed += Math.abs(Number(after.activeTick - before.activeTick));
      work.binsMoved += (await pool.queryFilter(pool.filters.PoolBinMoved(), "latest")).length;
      work.binsOpened += Number(after.binCounter - before.binCounter);
    }
    return { ...cost, work };
  }

  private async firstTokenId(): Promise<bigint> {
    const [tokenId = 0n] = (await this.periphery.positions.getPositionIds(this.env.user, 1, 0)).tokenIds;
    return tokenId;
  }
}

function saleOf(amountIn: bigint): PackedSaleOptions {
  return { amountIn, limit: amountLimit({ amount: amountIn, exactIn: true }), deadline: DEADLINE };
}

/** Puts about the same amount into each tick of a range. */
function flatDeposit(
  kind: BinKind,
  lowerTick: number,
  upperTick: number,
  perBin: bigint,
  activeTick = POOL.activeTick,
): DepositStruct {
  const ticks = range(lowerTick, upperTick + 1);
  return {
    kind,
    shape: Shape.Flat,
    lowerTick,
    upperTick,
    maxAmountA: perBin * BigInt(ticks.filter((tick) => tick <= activeTick).length),
    maxAmountB: perBin * BigInt(ticks.filter((tick) => tick >= activeTick).length),
    minSqrtPrice: E18 / LIMIT_FACTOR,
    maxSqrtPrice: E18 * LIMIT_FACTOR,
  };
}
