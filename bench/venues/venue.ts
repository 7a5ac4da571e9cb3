import type { TransactionResponse } from "ethers";
import { E18, NATIVE, type Account } from "../environment";

/** A pool with a fee of 0.3%. `tokenX` is the lower address. */
export interface PoolSpec {
  tokenX: string;
  tokenY: string;
  spacing: 1 | 60;
  /** Where the price opens. It need not be a whole tick. */
  tick: number;
  /** The protocol takes a tenth of the fee. */
  protocolShare: boolean;
  /** The fee in its key, if it is a hooked pool of Tickwork's. */
  hookedFee?: bigint;
}

/** Liquidity is in whole units, without Tickwork's six decimals. */
export interface Position {
  lower: number;
  upper: number;
  liquidity: bigint;
}

export interface Order {
  xToY: boolean;
  amount: bigint;
  exactIn: boolean;
  /** What `amount` is worth in the other token, if the price is not near 1. */
  worth?: bigint;
}

export type PendingTransaction = Promise<TransactionResponse>;

/** `add`, `claim` and `close` act on the account's position of the given range. */
export type PositionCalls = Record<
  "open" | "add" | "claim" | "close",
  (account: Account, pool: PoolSpec, position: Position) => PendingTransaction
>;

/** An exchange as the rows see it. */
export interface Venue extends PositionCalls {
  /** Readies what `createPool` needs, such as the fee tier. */
  prepare?(pool: PoolSpec): Promise<unknown>;
  createPool(pool: PoolSpec): PendingTransaction;
  /** Finishes what `createPool` leaves to the admin. */
  configure?(pool: PoolSpec): Promise<unknown>;
  currentTick(pool: PoolSpec): Promise<number>;
  swap(account: Account, pool: PoolSpec, order: Order): PendingTransaction;
  /** Sells X in each pool. */
  swapRoute(account: Account, pools: PoolSpec[], amountIn: bigint): PendingTransaction;
}

/** Every venue is given real limits, this many times looser than an even trade, so that none is ever reached. */
export const LIMIT_FACTOR = 4n;

/** Like a real timestamp, it has four bytes that are not zero. It is fixed so that every run costs the same. */
export const DEADLINE = 2n ** 32n - 1n;

export function sqrtPriceAt(tick: number): number {
  return 1.0001 ** (tick / 2);
}

/** The root price at which a pool opens, where `one` stands for a price of 1. */
export function openingSqrtPrice({ tick }: PoolSpec, one: bigint): bigint {
  return BigInt(Math.round(sqrtPriceAt(tick) * Number(one)));
}

/** The lowest and the highest root price that a call accepts. */
export function priceLimits(pool: PoolSpec, one: bigint): [bigint, bigint] {
  const price = openingSqrtPrice(pool, one);
  return [price / LIMIT_FACTOR, price * LIMIT_FACTOR];
}

export function hasRange(position: Position, lower: bigint, upper: bigint): boolean {
  return position.lower === Number(lower) && position.upper === Number(upper);
}

/** The least output of an exact input, or the most input for an exact output. */
export function amountLimit({ amount, exactIn, worth = amount }: Omit<Order, "xToY">): bigint {
  return exactIn ? worth / LIMIT_FACTOR : worth * LIMIT_FACTOR;
}

export function coinForSwap({ tokenX }: PoolSpec, { xToY, amount }: Order): bigint {
  return tokenX === NATIVE && xToY ? amount : 0n;
}

/** Enough for the one deposit of coin that a row makes, which is never measured. */
export function coinForDeposit({ tokenX }: PoolSpec): bigint {
  return tokenX === NATIVE ? 1_000n * E18 : 0n;
}
