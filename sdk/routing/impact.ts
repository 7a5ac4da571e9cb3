// How far a trade falls short of the market's price, and how much of that comes from its size.
import { max, min, ONE } from "../base/integers";
import type { Two } from "../base/lists";
import { solveTick } from "../engine/bins/curve";
import { walkBinSwap } from "../engine/bins/quote";
import type { BinSnapshot } from "../engine/bins/types";
import { findTick } from "../engine/common/tick-lists";
import { walkRangeSwap } from "../engine/range/quote";
import { sqrtPriceAtTick } from "../engine/range/ticks";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import { paysFirst, rateAt } from "./hops";
import { searchPaths } from "./search";
import type { Route, RouteHop, RouteRequest } from "./types";

type Trade = Pick<Route, "hops" | "amountIn" | "amountOut">;

/** The market's price is what this part of a trade's output would cost. To bend it takes an offer that large. */
const PROBE_DIVISOR = 100n;
/** Ticks that together give less than this part of a hop's output count as empty. */
const DUST_DIVISOR = 1_000_000n;

/** The purchase that finds the market's price for a trade. */
export function probeFor(request: RouteRequest, { amountOut }: Trade): RouteRequest | undefined {
  const amount = amountOut / PROBE_DIVISOR;
  return amount === 0n ? undefined : { ...request, amount, exactOutput: true, isPlain: true };
}

export function measureImpact(
  snapshot: Snapshot,
  request: RouteRequest,
  trade: Trade,
): Pick<Route, "priceImpact" | "priceGap"> {
  const paid: Two<bigint> = [trade.amountOut, trade.amountIn];
  const start = rateAlong(trade.hops, startingPrice);
  const market = marketOffer(snapshot, request, trade);
  return {
    priceImpact: max(shortfall(paid, start), market ? shortfall(paid, [market.amountOut, market.amountIn]) : 0n),
    priceGap: gapBefore(snapshot, request, trade, start),
  };
}

/**
 * What other pools offer for a small part of a trade. When the pools at the market's price cannot fill an
 * order, any pool that can becomes the best route, and its own price would show nothing wrong.
 */
export function marketOffer(snapshot: Snapshot, request: RouteRequest, trade: Trade): Trade | undefined {
  const probe = probeFor(request, trade);
  const best = probe && searchPaths(snapshot, probe, () => 0n).best;
  if (!best || best.hops.every(({ pool }) => trade.hops.some((hop) => hop.pool === pool))) return undefined;
  return { hops: best.hops.reverse(), amountIn: best.amount, amountOut: probe.amount };
}

/**
 * Anyone can list a price at which they offer nothing, and so must not be able to make a good trade look bad. A gap
 * therefore counts only as far as the best route that has none also lists a better price.
 */
function gapBefore(snapshot: Snapshot, request: RouteRequest, trade: Trade, start: Two<bigint>): bigint {
  const gap = shortfall(start, rateAlong(trade.hops, listedPrice));
  if (gap === 0n) return 0n;
  const probe = probeFor(request, trade) ?? { ...request, isPlain: true };
  let { pools } = snapshot;
  for (let gapped = gappedIn(trade.hops); ;) {
    pools = pools.filter((pool) => !gapped.includes(pool));
    const { best } = searchPaths({ ...snapshot, pools }, probe, () => 0n);
    if (!best) return gap;
    gapped = gappedIn(best.hops);
    if (gapped.length === 0) return min(gap, shortfall(start, rateAlong(best.hops, listedPrice)));
  }
}

function gappedIn(hops: readonly RouteHop[]): PoolSnapshot[] {
  return hops.filter((hop) => startingPrice(hop) !== listedPrice(hop)).map(({ pool }) => pool);
}

/** Rounding can put a tiny trade a hair ahead of a price, which counts as no shortfall. */
function shortfall([output, input]: Two<bigint>, [fairOutput, fairInput]: Two<bigint>): bigint {
  return max(0n, ONE - (output * fairInput * ONE) / (input * fairOutput));
}

function rateAlong(hops: readonly RouteHop[], priceOf: (hop: RouteHop) => bigint): Two<bigint> {
  return hops.map((hop) => rateAt(hop, priceOf(hop))).reduce((a, b) => [a[0] * b[0], a[1] * b[1]]);
}

function listedPrice({ pool }: RouteHop): bigint {
  return pool.engine === "range" ? pool.sqrtPrice : priceInTick(pool, pool.activeTick);
}

/** The root price at which a hop first meets liquidity. */
function startingPrice(hop: RouteHop): bigint {
  const { pool } = hop;
  const amount = max(hop.amountOut / DUST_DIVISOR, 1n);
  if (pool.engine === "bins") {
    return priceInTick(pool, walkBinSwap(pool, { tokenAIn: paysFirst(hop), amount, exactOutput: true }).quote.endTick);
  }
  const crossed = walkRangeSwap(pool, { xToY: paysFirst(hop), amount, byAmountIn: false }).quote.ticks.at(-1);
  return crossed === undefined ? pool.sqrtPrice : sqrtPriceAtTick(crossed);
}

function priceInTick({ ticks, tickSpacing }: BinSnapshot, index: number): bigint {
  return solveTick(findTick(ticks, index) ?? { index, reserveA: 0n, reserveB: 0n }, tickSpacing).price;
}
