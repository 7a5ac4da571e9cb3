import * as v from "valibot";
import { TickworkError } from "../base/error";
import { serialisable } from "../base/json";
import { phrase, term, type Phrase } from "../base/phrase";
import { checkSnapshot, snapshotTooShort } from "../engine/common/checks";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import { poolId, type PoolLike } from "../pools/choosing";
import type { CoinRules } from "../pools/snapshot";
import type { TokenAmount } from "../values/amount";
import { address, checkOneOf, group, invalidOption, parseOptions, units, wholeNumber } from "../values/options";
import { NATIVE, wrapped } from "../values/token";
import { endsOf, MAX_HOPS } from "./graph";
import { measureImpact } from "./impact";
import { searchPaths } from "./search";
import type { Route, RouteRequest } from "./types";
import { SAMPLE_GAS, valueSampleGas } from "./valuation";

export interface FindRouteOptions {
  /** Addresses. The native coin is address zero. */
  tokenIn: string;
  tokenOut: string;
  /** One of the two, in the token's smallest units. */
  amountIn?: bigint;
  amountOut?: bigint;
  /** In wei. With it, routes are compared net of their gas. */
  gasPrice?: bigint;
  /** From 1 to 3, which is the default. */
  maxHops?: number;
  /** The only tokens that a route may pass through. The default is any. */
  via?: string[];
  /** The only pools that it may use. The default is any. */
  pools?: PoolLike[];
}

export interface RouteResult {
  route: Route | undefined;
  /** The pools whose snapshots ended too soon to rule them in or out. */
  shallow: Set<PoolSnapshot>;
}

export const maxHops = v.optional(wholeNumber(1, MAX_HOPS, "hops"), MAX_HOPS);
export const pools = v.optional(v.array(poolId, "a list of pools"));
export const gasPrice = v.optional(units(0n, 96n));

const OPTIONS = group({
  tokenIn: address,
  tokenOut: address,
  amountIn: v.optional(units(1n, 128n)),
  amountOut: v.optional(units(1n, 128n)),
  gasPrice,
  maxHops,
  pools,
  via: v.optional(v.array(address, "a list of addresses")),
});

/**
 * The best route of up to three hops over both engines, without a request to the node. Its amounts are exact. It throws
 * `NoRoute`, or `SnapshotTooShort` if a pool that might do better was not read far enough.
 *
 * @example
 * const snapshot = await readSnapshot(exchange);
 * const { hops, amountOut, priceImpact } = findRoute(snapshot, { tokenIn, tokenOut, amountIn: 10n ** 18n, gasPrice });
 */
export function findRoute(snapshot: Snapshot, options: FindRouteOptions): Route {
  if (!Array.isArray(snapshot?.pools)) {
    throw invalidOption("The first argument must be a snapshot.", "Pass the result of await readSnapshot(exchange).");
  }
  for (const pool of snapshot.pools) checkSnapshot(pool, pool?.engine === "bins" ? "bins" : "range");
  const { amountIn, amountOut, gasPrice = 0n, ...rest } = parseOptions(OPTIONS, options);
  checkOneOf({ amountIn, amountOut });
  const request = { ...rest, amount: amountIn ?? amountOut ?? 0n, exactOutput: amountIn === undefined };
  checkRequest(request, snapshot.wrappedNative, snapshot.pools);

  const { route, shallow } = bestRoute(snapshot, request, valueSampleGas(snapshot, request, gasPrice).cost);
  for (const pool of shallow) throw snapshotTooShort(pool.id);
  if (!route) throw noRoute(request, snapshot, `${request.amount} units of ${endsOf(request)[0]}`, endsOf(request)[1]);
  return serialisable(route);
}

/**
 * The best route among the pools that were read far enough.
 *
 * @param sampleCost The cost that `valueSampleGas` gives.
 */
export function bestRoute(snapshot: Snapshot, request: RouteRequest, sampleCost: bigint): RouteResult {
  const valueGas = (gas: bigint): bigint => (gas * sampleCost) / SAMPLE_GAS;
  const { best, shallow } = searchPaths(snapshot, request, valueGas);
  if (!best) return { route: undefined, shallow };

  const hops = request.exactOutput ? best.hops.reverse() : best.hops;
  const [amountIn, amountOut] = request.exactOutput ? [best.amount, request.amount] : [request.amount, best.amount];
  const trade = { hops, amountIn, amountOut };
  const route = { ...trade, ...measureImpact(snapshot, request, trade), gas: best.gas };
  return { route: sampleCost === 0n ? route : { ...route, gasCost: valueGas(best.gas) }, shallow };
}

export function checkRequest(
  { tokenIn, tokenOut, pools }: RouteRequest,
  wrappedNative: string,
  known: { id: string }[],
): void {
  const stray = pools?.findIndex((wanted) => !known.some(({ id }) => id.toLowerCase() === wanted)) ?? -1;
  if (stray >= 0) {
    const sentence = phrase`${term.option("pools", `pools.${stray}`)} is no pool's id.`;
    throw new TickworkError("UnknownPool", sentence, phrase`Take the id from ${term.function("listPools")}.`);
  }
  if (tokenIn === tokenOut) {
    const sentence = phrase`${term.hint("bothTokens", "tokenIn and tokenOut")} are the same token.`;
    throw invalidOption(sentence, "Name two different ones.");
  }
  if (wrapped(tokenIn, wrappedNative) === wrapped(tokenOut, wrappedNative)) {
    const remedy = phrase`Use ${term.function("wrapCoin")} or ${term.function("unwrapCoin")}.`;
    throw invalidOption("The native coin and its wrapped form need no swap.", remedy);
  }
}

/**
 * @param fixed The amount and token at the fixed end.
 * @param advice It follows the remedy.
 */
export function noRoute(
  { exactOutput, maxHops, tokenIn, tokenOut }: RouteRequest,
  { routerWraps }: CoinRules,
  fixed: TokenAmount | string,
  other: string,
  advice: Phrase = "",
): TickworkError {
  const trade = exactOutput ? `buys ${fixed} with ${other}` : `sells ${fixed} for ${other}`;
  const mayNeedWrap = !routerWraps && (tokenIn === NATIVE || tokenOut === NATIVE);
  const coin = mayNeedWrap ? " On this deployment, a range pool of the wrapped coin takes only that." : "";
  return new TickworkError(
    "NoRoute",
    `No route of ${maxHops === 1 ? "one hop" : `up to ${maxHops} hops`} ${trade}.`,
    phrase`Check that pools join the two tokens and hold enough, and that the amount is more than dust.${coin}${advice}`,
    typeof fixed === "string" ? {} : { values: { [exactOutput ? "amountOut" : "amountIn"]: fixed } },
  );
}
