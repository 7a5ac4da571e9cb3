import type { TransactionResponse } from "ethers";
import { E18, NATIVE, type Account } from "../world";

/** A pool with a fee of 0.3%. `tokenX` is the lower address. */
export interface Market {
  tokenX: string;
  tokenY: string;
  spacing: 1 | 60;
  /** The protocol takes a tenth of the fee. */
  protocolShare: boolean;
}

/** Liquidity is in whole units, without Tickwork's six decimals. */
export interface Stake {
  lower: number;
  upper: number;
  liquidity: bigint;
}

export interface Order {
  xToY: boolean;
  amount: bigint;
  exactIn: boolean;
}

export type Sent = Promise<TransactionResponse>;

/** An exchange as the rows see it. `add`, `claim` and `close` act on the only position that the account has. */
export interface Venue {
  /** Readies what `createPool` needs, such as the fee tier. */
  prepare?(market: Market): Promise<unknown>;
  createPool(market: Market): Sent;
  /** Finishes what `createPool` leaves to the admin. */
  configure?(market: Market): Promise<unknown>;
  currentTick(market: Market): Promise<number>;
  open(account: Account, market: Market, stake: Stake): Sent;
  add(account: Account, market: Market, stake: Stake): Sent;
  claim(account: Account, market: Market, stake: Stake): Sent;
  close(account: Account, market: Market, stake: Stake): Sent;
  swap(account: Account, market: Market, order: Order): Sent;
  /** Sells X in each market. */
  swapRoute(account: Account, markets: Market[], amountIn: bigint): Sent;
}

export const OPENING_TICK = 30.5;

/** Every venue is given real limits, this many times looser than an even trade, so that none is ever reached. */
export const SLACK = 4n;

export const DEADLINE = 2n ** 32n - 1n;

export function sqrtPriceAt(tick: number): number {
  return 1.0001 ** (tick / 2);
}

/** The price at which every pool opens, where `one` stands for a price of 1. */
export function openingSqrtPrice(one: bigint): bigint {
  return BigInt(Math.round(sqrtPriceAt(OPENING_TICK) * Number(one)));
}

/** The least output of an exact input, or the most input for an exact output. */
export function amountLimit({ amount, exactIn }: Omit<Order, "xToY">): bigint {
  return exactIn ? amount / SLACK : amount * SLACK;
}

export function coinForSwap({ tokenX }: Market, { xToY, amount }: Order): bigint {
  return tokenX === NATIVE && xToY ? amount : 0n;
}

/** Enough for the one deposit of coin that a row makes, which is never measured. */
export function coinForDeposit({ tokenX }: Market): bigint {
  return tokenX === NATIVE ? 1_000n * E18 : 0n;
}
