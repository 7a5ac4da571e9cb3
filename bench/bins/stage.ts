import { parseEther, type TransactionResponse } from "ethers";
import {
  BinKind,
  deployBinPool,
  deployBinFactory,
  deployPeriphery,
  Shape,
  type BinFactory,
  type BinPool,
  type Clamm,
  type Hop,
  type Periphery,
} from "../../sdk";
import { mineNextBlock } from "../stage";
import { amountLimit, DEADLINE, SLACK, type Sent } from "../venues/venue";
import { costOf, type Effort } from "../work";
import { E18, NATIVE, type Account, type World } from "../world";

export interface BinOrder {
  aIn: boolean;
  amount: bigint;
  exactIn: boolean;
}

export type BinMeasurement = Effort<BinWork>;

/** What a transaction did to the pool. */
export interface BinWork {
  ticksCrossed: number;
  binsMoved: number;
  binsOpened: number;
}

export const NO_WORK: BinWork = { ticksCrossed: 0, binsMoved: 0, binsOpened: 0 };

export const POOL = { fee: 3n * 10n ** 15n, tickSpacing: 60, lookback: 3_600, activeTick: 0 };

const PER_BIN = 3n * E18;

/** The bin pools' contracts, and the steps from which their rows are made. */
export class BinStage {
  private constructor(
    readonly world: World,
    readonly factory: BinFactory,
    readonly periphery: Periphery,
  ) {}

  static async deploy(world: World, clamm: Clamm): Promise<BinStage> {
    const factory = await deployBinFactory(world.admin);
    const periphery = await deployPeriphery(world.admin, { factory, clamm, wrappedNative: world.wrapped });
    await world.approve(periphery.router);
    await world.approve(periphery.positions);
    return new BinStage(world, factory, periphery);
  }

  /** The usual pool: 25 static bins, with the price near the middle of the middle one, traded once each way. */
  async pool(tokenA = this.world.tokens[0], tokenB = this.world.tokens[1]): Promise<BinPool> {
    const pool = await deployBinPool(this.world.admin, this.factory, { tokenA, tokenB, ...POOL });
    await this.open(this.world.provider, pool, BinKind.Static, -12, 12);
    await this.swap(pool, { aIn: true, amount: parseEther("1.6"), exactIn: true });
    await this.tradeEachWay(pool);
    return pool;
  }

  /** Puts about 3e18 into each tick of a range. */
  open(account: Account, pool: BinPool, kind: BinKind, lowerTick: number, upperTick: number): Sent {
    const ticks = Array.from({ length: upperTick - lowerTick + 1 }, (_, i) => lowerTick + i);
    const deposit = {
      kind,
      shape: Shape.Flat,
      lowerTick,
      upperTick,
      maxAmountA: PER_BIN * BigInt(ticks.filter((tick) => tick <= 0).length),
      maxAmountB: PER_BIN * BigInt(ticks.filter((tick) => tick >= 0).length),
      minSqrtPrice: E18 / SLACK,
      maxSqrtPrice: E18 * SLACK,
    };
    return this.periphery.positions.connect(account).openPosition(pool, deposit, account, DEADLINE);
  }

  /** Closes the user's only position. */
  async close(): Promise<TransactionResponse> {
    const { user } = this.world;
    const positions = this.periphery.positions.connect(user);
    const [tokenId = 0n] = (await positions.getPositionIds(user, 1, 0)).tokenIds;
    const { amountA, amountB } = await positions.getPosition(tokenId);
    const payout = { recipient: user, minAmountA: amountA / SLACK, minAmountB: amountB / SLACK, unwrap: false };
    return positions.closePosition(tokenId, payout, DEADLINE);
  }

  swap(pool: BinPool, order: BinOrder): Sent {
    const { user } = this.world;
    const router = this.periphery.router.connect(user);
    const swap = order.exactIn ? router.swapExactInputSingle : router.swapExactOutputSingle;
    return swap(pool, order.aIn, order.amount, amountLimit(order), user, DEADLINE);
  }

  /** Sells 1e18 along a route, which may start with the native coin. */
  swapRoute(tokenIn: string, hops: Hop[]): Sent {
    const { user } = this.world;
    const [minimum, value] = [amountLimit({ amount: E18, exactIn: true }), tokenIn === NATIVE ? E18 : 0n];
    return this.periphery.router.connect(user).swapExactInput(tokenIn, hops, E18, minimum, user, DEADLINE, { value });
  }

  async tradeEachWay(pool: BinPool): Promise<void> {
    for (const aIn of [true, false]) await this.swap(pool, { aIn, amount: E18, exactIn: true });
  }

  /** Adds up the work in all of the pools. */
  async measure(pools: BinPool[], action: () => Sent): Promise<BinMeasurement> {
    const watched = await Promise.all(pools.map(async (pool) => ({ pool, before: await pool.getState() })));
    const receipt = await mineNextBlock(action);
    const work = { ...NO_WORK };
    for (const { pool, before } of watched) {
      const after = await pool.getState();
      work.ticksCrossed += Math.abs(Number(after.activeTick - before.activeTick));
      work.binsMoved += (await pool.queryFilter(pool.filters.PoolBinMoved(), receipt.blockNumber)).length;
      work.binsOpened += Number(after.binCounter - before.binCounter);
    }
    return { ...costOf(receipt), work };
  }
}
