// Choosing routes, for the range pools' own and for the router's.
import { max, MAX_UINT128, min } from "../exact";
import { refuseIf } from "../model";
import type { BinPoolTwin } from "./bins/pool";
import type { RangePool } from "./range/pool";
import type { Rolls } from "./rolls";
import { COIN } from "./stage";
import type { World } from "./world";

export type Pool = RangePool | BinPoolTwin;

/** Its tokens are as the route names them, so the coin may stand for its wrapped form in a bin pool. */
export interface Hop {
  pool: Pool;
  /** Whether the pool's first token is the one that it takes. */
  lowerIn: boolean;
  tokenIn: string;
  tokenOut: string;
}

export const isBins = (pool: Pool): pool is BinPoolTwin => "contract" in pool;

/** A walk of up to four pools, which rarely goes back through one. */
export function anyPath(world: World, rolls: Rolls, pools: Pool[]) {
  const wrapped = world.stage.wrapped.address;
  const held = (pool: Pool, token: string) => (isBins(pool) && token === COIN ? wrapped : token);
  const named = (pool: Pool, token: string) => (isBins(pool) && token === wrapped && rolls.flag() ? COIN : token);
  if (pools.length === 0) return [];

  const [hops, first, length] = [[] as Hop[], rolls.pick(pools), rolls.pick([1, 2, 2, 3, 3, 4])];
  let [pool, tokenIn] = [first, named(first, rolls.pick(first.tokens))];
  while (pool && hops.length < length) {
    const lowerIn = pool.tokens[0] === held(pool, tokenIn);
    const tokenOut = named(pool, pool.tokens[Number(lowerIn)]);
    hops.push({ pool, lowerIn, tokenIn, tokenOut });
    const mayRepeat = rolls.oneIn(64);
    const unused = pools.filter((other) => mayRepeat || !hops.some((hop) => hop.pool === other));
    [pool, tokenIn] = [rolls.pick(unused.filter((other) => other.tokens.includes(held(other, tokenOut)))), tokenOut];
  }
  return hops;
}

/** An amount for a route: the first of a few that its pools can trade, with what they give for it, or else the last. */
export function anyTradeOn(
  world: World,
  rolls: Rolls,
  hops: Hop[],
  byAmountIn: boolean,
  trade: (amount: bigint) => bigint,
) {
  const { pool, lowerIn } = hops.at(byAmountIn ? 0 : -1);
  let amount = pool.anyAmount(rolls, lowerIn, byAmountIn);
  for (let tries = 1; ; tries++) {
    const { result } = world.attempt(() => trade(amount), true);
    if (result !== undefined || tries === 2) return { amount, otherEnd: (result ?? 0n) as bigint };
    amount = rolls.size(amount + 1n);
  }
}

/** No limit on the other end of a trade, or the tightest that it passes, or one wei tighter. */
export function anyLimit(rolls: Rolls, otherEnd: bigint, byAmountIn: boolean) {
  const tooTight = byAmountIn ? min(otherEnd + 1n, MAX_UINT128) : max(otherEnd - 1n, 0n);
  return rolls.mostly(rolls.pick([byAmountIn ? 0n : MAX_UINT128, otherEnd]), [tooTight], 12);
}

/** Gives a trade's input and output, if its other end is within the limit. */
export function checkLimit(amount: bigint, otherEnd: bigint, byAmountIn: boolean, limit: bigint) {
  if (byAmountIn) refuseIf(otherEnd < limit, "AmountUnderMinimumAmountOut");
  else refuseIf(otherEnd > limit, "AmountOverMaximumAmountIn");
  return byAmountIn ? [amount, otherEnd] : [otherEnd, amount];
}

/** Two tokens in order, mostly such that they join the pools that exist. */
export function anyPair(world: World, rolls: Rolls, tokens: string[]) {
  const used = [...world.exchange.pools, ...world.factory.pools].flatMap((pool) => pool.tokens);
  const draw = (from: string[]) => rolls.pick([...from, ...used.filter((token) => from.includes(token))]);
  const first = draw(tokens);
  return [first, draw(tokens.filter((token) => token !== first))].sort();
}
