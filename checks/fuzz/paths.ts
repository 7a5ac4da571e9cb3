// Choosing routes, for the range pools' own and for the router's.
import { max, MAX_UINT128, min } from "../../test/support/exact";
import { refuseIf } from "../../test/support/model";
import type { BinPoolState } from "./bins/pool";
import { NATIVE } from "./deployment";
import { defined, type Pair } from "./lists";
import type { Random } from "./random";
import type { RangePoolState } from "./range/pool";
import type { World } from "./world";

export type Pool = RangePoolState | BinPoolState;

/** Its tokens are as the route names them, so one form of the coin may stand for the other. */
export interface Hop<P extends Pool = Pool> {
  pool: P;
  /** Whether the pool's first token is the one that it takes. */
  lowerIn: boolean;
  tokenIn: string;
  tokenOut: string;
}

export const isBinPool = (pool: Pool): pool is BinPoolState => "contract" in pool;

export const tokenInOf = (hops: readonly Hop[]): string => defined(hops[0]).tokenIn;
export const tokenOutOf = (hops: readonly Hop[]): string => defined(hops.at(-1)).tokenOut;

/** The token that a trade takes, and the one that it gives, as the pool holds them. */
export function tradedTokens({ tokens: [lower, higher] }: Pool, lowerIn: boolean): Pair<string> {
  return lowerIn ? [lower, higher] : [higher, lower];
}

export function checkRoute(hops: readonly Hop[]): void {
  refuseIf(new Set(hops.map(({ pool }) => pool)).size < hops.length, "RouteRepeatsPool");
}

interface PathOptions {
  /** Whether a range pool may be reached, or left, with the form of the coin that it does not hold. */
  mayWrap?: boolean;
  /** The most hops. The default is up to four. */
  length?: number;
}

/** A walk from pool to pool, which rarely goes back through one. */
export function anyPath<P extends Pool>(
  world: World,
  random: Random,
  pools: readonly P[],
  { mayWrap = false, length = random.pick([1, 2, 2, 3, 3, 4]) }: PathOptions = {},
): Hop<P>[] {
  const coins = [NATIVE, world.deployment.wrapped.address];
  const otherForm = (pool: Pool, token: string): string =>
    (isBinPool(pool) || mayWrap) && coins.includes(token) ? defined(coins.find((coin) => coin !== token)) : token;
  const held = (pool: Pool, token: string): string => (pool.tokens.includes(token) ? token : otherForm(pool, token));
  const named = (pool: Pool, token: string): string =>
    otherForm(pool, token) !== token && random.flag() ? otherForm(pool, token) : token;
  if (pools.length === 0) return [];

  const hops: Hop<P>[] = [];
  let pool: P | undefined = random.pick(pools);
  let tokenIn = named(pool, random.pick(pool.tokens));
  while (pool && hops.length < length) {
    const lowerIn = pool.tokens[0] === held(pool, tokenIn);
    const tokenOut = named(pool, tradedTokens(pool, lowerIn)[1]);
    hops.push({ pool, lowerIn, tokenIn, tokenOut });
    const mayRepeat = random.oneIn(64);
    const unused = pools.filter((other) => mayRepeat || !hops.some((hop) => hop.pool === other));
    pool = random.maybePick(unused.filter((other) => other.tokens.includes(held(other, tokenOut))));
    tokenIn = tokenOut;
  }
  return hops;
}

/** An amount for a route: the first of a few that its pools can trade, with what they give for it, or else the last. */
export function anyTradeOn(
  world: World,
  random: Random,
  hops: readonly Hop[],
  byAmountIn: boolean,
  trade: (amount: bigint) => bigint,
): { amount: bigint; otherEnd: bigint } {
  const { pool, lowerIn } = defined(hops.at(byAmountIn ? 0 : -1));
  let amount = pool.anyAmount(random, lowerIn, byAmountIn);
  for (let tries = 1; ; tries++) {
    const { result } = world.dryRun(() => trade(amount));
    if (result !== undefined || tries === 2) return { amount, otherEnd: result ?? 0n };
    amount = random.size(amount + 1n);
  }
}

/** No limit on the other end of a trade, or the tightest that it passes, or one wei tighter. */
export function anyLimit(random: Random, otherEnd: bigint, byAmountIn: boolean): bigint {
  const tooTight = byAmountIn ? min(otherEnd + 1n, MAX_UINT128) : max(otherEnd - 1n, 0n);
  return random.mostly(random.pick([byAmountIn ? 0n : MAX_UINT128, otherEnd]), [tooTight], 12);
}

/** Gives a trade's input and output, if its other end is within the limit. */
export function checkLimit(amount: bigint, otherEnd: bigint, byAmountIn: boolean, limit: bigint): Pair<bigint> {
  if (byAmountIn) refuseIf(otherEnd < limit, "AmountUnderMinimumAmountOut");
  else refuseIf(otherEnd > limit, "AmountOverMaximumAmountIn");
  return byAmountIn ? [amount, otherEnd] : [otherEnd, amount];
}

/** Two tokens in order, mostly such that they join the pools that exist. */
export function anyPair(world: World, random: Random, tokens: string[]): Pair<string> {
  const used = [...world.exchange.pools, ...world.factory.pools].flatMap((pool) => pool.tokens);
  const draw = (from: string[]): string => random.pick([...from, ...used.filter((token) => from.includes(token))]);
  const first = draw(tokens);
  const second = draw(tokens.filter((token) => token !== first));
  return first < second ? [first, second] : [second, first];
}
