import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { TransactionReceipt } from "ethers";
import type { Market, Order, Sent, Stake, Venue } from "./venues/venue";
import { costOf, type Cost } from "./work";
import { E18, type Account, type World } from "./world";

export interface Measurement extends Cost {
  /** The change in each of the user's balances, gas aside. */
  moved: bigint[];
  ticksCrossed: number;
}

export const BLOCK_SECONDS = 12;

/** Sends a transaction to be measured. A block's time passes first, or writing a clock would look free. */
export async function mineNextBlock(action: () => Sent): Promise<TransactionReceipt> {
  await time.increase(BLOCK_SECONDS);
  const receipt = await (await action()).wait();
  if (!receipt) throw new Error("The measured transaction has no receipt.");
  return receipt;
}

/** One row being played on one venue: it sets the pools up, then measures a single transaction. */
export class Stage {
  /** The positions that are open in each market so far. */
  private readonly stakes = new Map<Market, Stake[]>();

  constructor(
    readonly world: World,
    readonly venue: Venue,
    readonly isPeer: boolean,
  ) {}

  market(changes: Partial<Market> = {}): Market {
    const [tokenX, tokenY] = this.world.tokens;
    return { tokenX, tokenY, spacing: 60, tick: 30.5, protocolShare: false, ...changes };
  }

  /** A pool without positions. */
  async create(changes: Partial<Market>): Promise<Market> {
    const market = this.market(changes);
    await this.venue.prepare?.(market);
    await this.venue.createPool(market);
    await this.venue.configure?.(market);
    return market;
  }

  /** The usual pool: one wide position and any others given, traded once each way. */
  async pool(changes: Partial<Market> = {}, others: Stake[] = [], liquidity = 1_000n * E18): Promise<Market> {
    const market = await this.create(changes);
    for (const stake of [{ lower: -60_000, upper: 60_000, liquidity }, ...others]) {
      await this.open(this.world.provider, market, stake);
    }
    await this.tradeEachWay(market);
    return market;
  }

  open(account: Account, market: Market, stake: Stake): Sent {
    this.stakes.set(market, [...this.stakesIn(market), stake]);
    return this.venue.open(account, market, stake);
  }

  /** `stake` is the very one that was opened. */
  close(account: Account, market: Market, stake: Stake): Sent {
    this.stakes.set(
      market,
      this.stakesIn(market).filter((other) => other !== stake),
    );
    return this.venue.close(account, market, stake);
  }

  swap(market: Market, order: Order): Sent {
    return this.venue.swap(this.world.user, market, order);
  }

  async tradeEachWay(market: Market): Promise<void> {
    for (const xToY of [true, false]) await this.swap(market, { xToY, amount: E18, exactIn: true });
  }

  async measure(action: () => Sent): Promise<Measurement> {
    const balances = await this.world.balances();
    const startTicks = new Map<Market, number>();
    for (const market of this.stakes.keys()) startTicks.set(market, await this.venue.currentTick(market));

    const receipt = await mineNextBlock(action);
    const gasMoney = receipt.from === this.world.user.address ? receipt.fee : 0n;
    const moved = (await this.world.balances()).map(
      (balance, i) => balance - (balances[i] ?? 0n) + (i === 0 ? gasMoney : 0n),
    );
    let ticksCrossed = 0;
    for (const [market, start] of startTicks) {
      const end = await this.venue.currentTick(market);
      const [low, high] = [Math.min(start, end), Math.max(start, end)];
      const ticks = new Set(this.stakesIn(market).flatMap(({ lower, upper }) => [lower, upper]));
      ticksCrossed += [...ticks].filter((tick) => low < tick && tick <= high).length;
    }
    return { ...costOf(receipt), moved, ticksCrossed };
  }

  private stakesIn(market: Market): Stake[] {
    return this.stakes.get(market) ?? [];
  }
}
