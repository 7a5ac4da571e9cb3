// Which hops could still be part of a better route, although their pools' far ticks are unread. Prices only worsen
// along a trade, so the unread ticks give at most what the last price that is known would.
import { compare, max, MAX_UINT128, min } from "../base/integers";
import type { Two } from "../base/lists";
import { sqrtPriceAtEdge } from "../engine/bins/edges";
import { sqrtPriceAtTick } from "../engine/range/ticks";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import type { Edge } from "./graph";
import { paysFirst, quoteHop, rateAt, type HopRequest } from "./hops";
import { layersOf } from "./search";
import type { RouteHop, RouteRequest } from "./types";

export interface Prospect {
  /** With the most that it could take and give. */
  hop: RouteHop;
  /** How many hops come before it. */
  place: number;
  /** The most that it could give, over the least with which the hops after it could match the mark. */
  promise: number;
  /** Whether it may go past its pool's snapshot. */
  isUnsure: boolean;
}

type Layers = Edge<PoolSnapshot>[][];

/** The two modes of a quote round apart, so each bound is eased by this part of itself, and a few units. */
const MARGIN_DIVISOR = 1_000_000n;

/**
 * The hops that could match a mark, with the most promising first.
 *
 * @param mark The amount to match at the end that is not fixed. Without it, every hop that can be reached counts.
 */
export function findProspects(snapshot: Snapshot, request: RouteRequest, mark: bigint | undefined): Prospect[] {
  const { tokenIn, tokenOut, amount, exactOutput } = request;
  const layers = layersOf(snapshot, { ...request, exactOutput: false });
  const leastFor = (amountOut: bigint): Map<string, bigint>[] => leastNeeded(layers, tokenOut, amountOut);

  const amountIn = exactOutput ? (mark ?? leastFor(amount)[0]?.get(tokenIn)) : amount;
  if (amountIn === undefined) return [];
  const reached = mostGiven(layers, tokenIn, amountIn);
  const ends = reached.map(({ hop }) => (hop.tokenOut === tokenOut ? hop.amountOut : 0n));
  const least = leastFor(exactOutput ? amount : (mark ?? ends.reduce(max, 0n)));

  const prospects = reached.map((each) => {
    const needed = least[each.place + 1]?.get(each.hop.tokenOut);
    return { ...each, promise: needed === undefined ? 0 : Number(each.hop.amountOut) / Number(needed) };
  });
  return prospects.filter(({ promise }) => mark === undefined || promise >= 1).sort((a, b) => b.promise - a.promise);
}

function mostGiven(layers: Layers, tokenIn: string, amountIn: bigint): Omit<Prospect, "promise">[] {
  let most = new Map([[tokenIn, amountIn]]);
  return layers.flatMap((edges, place) => {
    const before = most;
    most = new Map();
    return edges.flatMap(({ pool, from, to }) => {
      const amount = before.get(from);
      if (amount === undefined) return [];
      const { hop, status } = quoteHop({ pool, tokenIn: from, tokenOut: to }, min(amount, MAX_UINT128), false);
      const isUnsure = status === "beyondSnapshot";
      const [output, input] = isUnsure ? lastRate(hop) : [0n, 1n];
      const given = hop.amountOut + ((amount - hop.amountIn) * output) / input;
      if (given === 0n && !isUnsure) return [];
      const amountOut = given + marginOf(given, hop);
      most.set(to, max(most.get(to) ?? 0n, amountOut));
      return [{ hop: { ...hop, amountIn: amount, amountOut }, place, isUnsure }];
    });
  });
}

/** Before each hop, and after the last, the least of each token that could still buy the output. */
function leastNeeded(layers: Layers, tokenOut: string, amountOut: bigint): Map<string, bigint>[] {
  const goal = [[tokenOut, max(amountOut, 1n)]] as const;
  const least = [new Map<string, bigint>(goal)];
  for (const edges of [...layers].reverse()) {
    const [after] = least;
    const before = new Map<string, bigint>(goal);
    for (const { pool, from, to } of edges) {
      const amount = after?.get(to);
      const needed = amount && leastInput({ pool, tokenIn: from, tokenOut: to }, amount);
      if (needed && compare(needed, before.get(from) ?? needed) <= 0) before.set(from, needed);
    }
    least.unshift(before);
  }
  return least;
}

function leastInput(hopRequest: HopRequest, amount: bigint): bigint | undefined {
  if (amount > MAX_UINT128) return undefined;
  const { hop, status } = quoteHop(hopRequest, amount, true);
  if (status === "tooLarge") return undefined;
  const [output, input] = status === "beyondSnapshot" ? lastRate(hop) : [1n, 0n];
  const needed = hop.amountIn + ((amount - hop.amountOut) * input) / output;
  return max(needed - marginOf(needed, hop), 1n);
}

/** The rate at the far end of a snapshot that has more ticks in the hop's direction. */
function lastRate(hop: RouteHop): Two<bigint> {
  const { pool } = hop;
  const isUpward = paysFirst(hop) === (pool.engine === "bins");
  const { index } = pool.ticks.at(isUpward ? -1 : 0) as { index: number };
  if (pool.engine === "range") return rateAt(hop, sqrtPriceAtTick(index));
  return rateAt(hop, sqrtPriceAtEdge(isUpward ? index + 1 : index, pool.tickSpacing));
}

function marginOf(amount: bigint, { ticksCrossed }: RouteHop): bigint {
  return amount / MARGIN_DIVISOR + 2n * BigInt(ticksCrossed + 1);
}
