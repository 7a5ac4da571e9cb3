import { time } from "@nomicfoundation/hardhat-network-helpers";
import { ethers } from "hardhat";
import type { FeeTier, PoolKey } from "../../../sdk";
import { edgeOf } from "../exact";
import { expectMoves, NATIVE, refuses, SHARE, type Exchange } from "../exchange";
import { ModelPool, Refusal, type ModelPosition } from "../model";

export interface PoolPlan {
  tokens: [number, number];
  feeTier: FeeTier;
  tick: number;
  /** How many spacings apart the ticks that positions use are. */
  stride: number;
}

export interface SimulatedPool {
  key: PoolKey;
  model: ModelPool;
  /** The ticks that positions choose from, ascending. There are few, so that they are often shared and reached. */
  grid: number[];
  /** What the pool has taken in less what it has paid out, by the model's amounts. */
  net: [bigint, bigint];
}

export interface Holding {
  pool: SimulatedPool;
  position: ModelPosition;
  /** The range's seconds per liquidity at the position's creation, as the first update reveals it. */
  secondsOffset?: bigint;
}

/** Enough coin for any one operation. The unspent part comes back. */
export const PURSE = 10n ** 30n;

export const tokensOf = ({ key }: SimulatedPool) => [key.tokenX, key.tokenY];

/** Books what a pool paid a user (negative if it was paid), and checks that exactly that moved. */
export async function expectPaid(sent, account, pool: SimulatedPool, paid: readonly bigint[]) {
  for (const i of [0, 1]) pool.net[i] -= paid[i];
  await expectMoves(
    sent,
    account,
    tokensOf(pool).map((token, i) => [token, paid[i]]),
  );
}

/** The exchange and its model, side by side. */
export class Simulation {
  pools: SimulatedPool[] = [];
  lists: Holding[][] = [[], []];
  credits: Record<string, bigint>[] = [{}, {}];
  share = SHARE;
  now = 0;
  counts: Record<string, number> = {};
  private prices = new Map<number, bigint>();

  constructor(readonly exchange: Exchange) {}

  get users() {
    return [this.exchange.alice, this.exchange.bob];
  }

  get tokens() {
    return [NATIVE, ...[this.exchange.X, this.exchange.Y, this.exchange.Z].map(({ target }) => target)];
  }

  async start(plans: PoolPlan[]) {
    for (const { address } of this.users)
      await ethers.provider.send("hardhat_setBalance", [address, `0x${(2n ** 126n).toString(16)}`]);
    for (const { tokens, feeTier, tick, stride } of plans) {
      const key = await this.exchange.createPool(this.tokens[tokens[0]], this.tokens[tokens[1]], feeTier, tick);
      const edge = edgeOf(feeTier.tickSpacing);
      const near = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((i) => tick + i * stride * feeTier.tickSpacing);
      const grid = [-edge, ...near.filter((index) => Math.abs(index) < edge), edge];
      for (const index of [tick, ...grid]) await this.learnPrice(index);
      const model = new ModelPool(feeTier.fee, feeTier.tickSpacing, this.prices.get(tick), SHARE, (i) =>
        this.prices.get(i),
      );
      this.pools.push({ key, model, grid, net: [0n, 0n] });
    }
    this.now = await time.latest();
  }

  async learnPrice(tick: number) {
    if (!this.prices.has(tick)) this.prices.set(tick, await this.exchange.priceAt(tick));
    return this.prices.get(tick);
  }

  async balanceOf(token: string, account): Promise<bigint> {
    if (token === NATIVE) return ethers.provider.getBalance(account);
    const { X, Y, Z } = this.exchange;
    return [X, Y, Z].find(({ target }) => target === token).balanceOf(account);
  }

  /** An operation with nothing to act on mines no block, and views read the last block's time. */
  async catchUp() {
    if ((await time.latest()) < this.now) await time.increaseTo(this.now);
  }

  /** The exchange as one of the users. */
  as(user: number) {
    return this.exchange.clamm.connect(this.users[user]);
  }

  /** Returns a function that puts every pool's model back as it is now. */
  checkpoint() {
    const restores = this.pools.map(({ model }) => model.checkpoint());
    return () => restores.forEach((restore) => restore());
  }

  count(name: string, times = 1) {
    this.counts[name] = (this.counts[name] ?? 0) + times;
  }

  /**
   * Runs `predict` on the model and `send` on the chain. If the model refuses, the chain must give that very error;
   * otherwise it must succeed, and the result is the prediction with the transaction.
   */
  async attempt<T>(name: string, predict: () => T, send: () => Promise<unknown>) {
    const restore = this.checkpoint();
    await time.setNextBlockTimestamp(this.now);
    let predicted: T;
    try {
      predicted = predict();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      restore();
      await refuses(send(), error.message);
      this.count(`refused: ${error.message}`);
      return undefined;
    }
    const sent = await send();
    this.count(name);
    return { predicted, sent };
  }
}
