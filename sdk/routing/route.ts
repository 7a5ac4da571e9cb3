import * as z from "zod";
import { max, ONE } from "../common/integers";
import { address, checkOneOf, group, invalidOption, parseOptions, units, wholeNumber } from "../common/options";
import { checkSnapshot, snapshotTooShort } from "../common/quoting";
import { TickworkError } from "../errors/error";
import { NATIVE } from "../ledger/registry";
import { poolId, type PoolLike } from "../pools/choosing";
import { wrapped } from "../pools/pair";
import type { PoolSnapshot, Snapshot } from "../pools/snapshot";
import { endsOf, MAX_HOPS } from "./graph";
import { priceImpactOf } from "./hops";
import { searchPaths } from "./search";
import type { Quest, Route } from "./types";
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

export interface Verdict {
  route: Route | undefined;
  /** The pools whose snapshots ended too soon to rule them in or out. */
  shallow: Set<PoolSnapshot>;
}

/** The market's price is what this part of a trade's output would cost. To bend it takes an offer that large. */
const PROBE_DIVISOR = 100n;

export const maxHops = wholeNumber(1, MAX_HOPS, "hops").default(MAX_HOPS);
export const pools = z.array(poolId, "a list of pools").optional();
export const gasPrice = units(0n, 96n).optional();

const OPTIONS = group({
  tokenIn: address,
  tokenOut: address,
  amountIn: units(1n, 128n).optional(),
  amountOut: units(1n, 128n).optional(),
  gasPrice,
  maxHops,
  pools,
  via: z.array(address, "a list of addresses").optional(),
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
  const quest = { ...rest, amount: amountIn ?? amountOut ?? 0n, exactOutput: amountIn === undefined };
  checkQuest(quest, snapshot.wrappedNative, snapshot.pools);

  const { route, shallow } = seekRoute(snapshot, quest, valueSampleGas(snapshot, quest, gasPrice));
  for (const pool of shallow) throw snapshotTooShort(pool.id);
  if (!route) throw noRoute(quest, `${quest.amount} units of ${endsOf(quest)[0]}`, endsOf(quest)[1]);
  return route;
}

/**
 * The best route among the pools that were read far enough.
 *
 * @param sampleCost What `valueSampleGas` gives.
 */
export function seekRoute(snapshot: Snapshot, quest: Quest, sampleCost: bigint): Verdict {
  const valueGas = (gas: bigint): bigint => (gas * sampleCost) / SAMPLE_GAS;
  const { best, shallow } = searchPaths(snapshot, quest, valueGas);
  if (!best) return { route: undefined, shallow };

  const hops = quest.exactOutput ? best.hops.reverse() : best.hops;
  const [amountIn, amountOut] = quest.exactOutput ? [best.amount, quest.amount] : [quest.amount, best.amount];
  const trade = { hops, amountIn, amountOut };
  const priceImpact = max(priceImpactOf(hops, amountIn, amountOut), shortfallOf(snapshot, quest, trade));
  const route = { ...trade, priceImpact, gas: best.gas };
  return { route: sampleCost === 0n ? route : { ...route, gasCost: valueGas(best.gas) }, shallow };
}

/**
 * How far a trade falls short of the price that other pools give for a small part of it. When the pools at the market's
 * price cannot fill an order, any pool that can becomes the best route, and its own price would show nothing wrong.
 */
function shortfallOf(snapshot: Snapshot, quest: Quest, trade: Pick<Route, "hops" | "amountIn" | "amountOut">): bigint {
  const amount = trade.amountOut / PROBE_DIVISOR;
  if (amount === 0n) return 0n;
  const { best } = searchPaths(snapshot, { ...quest, amount, exactOutput: true }, () => 0n);
  if (!best || best.hops.every(({ pool }) => trade.hops.some((hop) => hop.pool === pool))) return 0n;
  return ONE - (trade.amountOut * best.amount * ONE) / (trade.amountIn * amount);
}

export function checkQuest({ tokenIn, tokenOut, pools }: Quest, wrappedNative: string, known: { id: string }[]): void {
  const stray = pools?.findIndex((wanted) => !known.some(({ id }) => id.toLowerCase() === wanted)) ?? -1;
  if (stray >= 0)
    throw new TickworkError("UnknownPool", `pools.${stray} is no pool's id.`, "Take the id from listPools.");
  if (tokenIn === tokenOut) throw invalidOption("tokenIn and tokenOut are the same token.", "Name two different ones.");
  if (wrapped(tokenIn, wrappedNative) === wrapped(tokenOut, wrappedNative)) {
    throw invalidOption("The native coin and its wrapped form need no swap.", "Use wrapCoin or unwrapCoin.");
  }
}

/** @param fixed The amount and token at the fixed end, as text. */
export function noRoute(
  { exactOutput, maxHops, tokenIn, tokenOut }: Quest,
  fixed: string,
  other: string,
): TickworkError {
  const trade = exactOutput ? `buys ${fixed} with ${other}` : `sells ${fixed} for ${other}`;
  const coin = tokenIn === NATIVE || tokenOut === NATIVE ? " A range pool of the wrapped coin takes only that." : "";
  return new TickworkError(
    "NoRoute",
    `No route of ${maxHops === 1 ? "one hop" : `up to ${maxHops} hops`} ${trade}.`,
    `Check that pools join the two tokens and hold enough, and that the amount is more than dust.${coin}`,
  );
}
