import type { TransactionResponse } from "ethers";
import { E18, NATIVE, type Account } from "../world";

/** A pool with a fee of 0.3%. `tokenX` is the lower address. */
export interface Market {
  tokenX: string;
  tokenY: string;
  spacing: 1 | 60;
  /** Where the price opens. It need not be a whole tick. */
  tick: number;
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
  /** What `amount` is worth in the other token, if the price is not near 1. */
  worth?: bigint;
}

export type Sent = Promise<TransactionResponse>;

/** An exchange as the rows see it. `add`, `claim` and `close` act on the account's position on the stake's range. */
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

/** Every venue is given real limits, this many times looser than an even trade, so that none is ever reached. */
export const SLACK = 4n;

export const DEADLINE = 2n ** 32n - 1n;

export function sqrtPriceAt(tick: number): number {
  return 1.0001 ** (tick / 2);
}

/** The root price at which a pool opens, where `one` stands for a price of 1. */
export function openingSqrtPrice({ tick }: Market, one: bigint): bigint {
  return BigInt(Math.round(sqrtPriceAt(tick) * Number(one)));
}

/** The lowest and the highest root price that a call accepts. */
export function priceLimits(market: Market, one: bigint): [bigint, bigint] {
  const price = openingSqrtPrice(market, one);
  return [price / SLACK, price * SLACK];
}

export function hasRange(stake: Stake, lower: bigint, upper: bigint): boolean {
  return stake.lower === Number(lower) && stake.upper === Number(upper);
}

/** The least output of an exact input, or the most input for an exact output. */
export function amountLimit({ amount, exactIn, worth = amount }: Omit<Order, "xToY">): bigint {
  return exactIn ? worth / SLACK : worth * SLACK;
}

export function coinForSwap({ tokenX }: Market, { xToY, amount }: Order): bigint {
  return tokenX === NATIVE && xToY ? amount : 0n;
}

/** Enough for the one deposit of coin that a row makes, which is never measured. */
export function coinForDeposit({ tokenX }: Market): bigint {
  return tokenX === NATIVE ? 1_000n * E18 : 0n;
}
