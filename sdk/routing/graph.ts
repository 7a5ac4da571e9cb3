import { groupBy } from "../base/lists";
import { NATIVE } from "../values/token";
import type { RouteRequest } from "./types";

export const MAX_HOPS = 3;

/** What the graph needs of a pool, whether or not its ticks have been read. */
export interface GraphPool<Pool> {
  pool: Pool;
  id: string;
  engine: "range" | "bins";
  tokens: readonly [string, string];
}

/** A way through a pool, in the direction of the search: from the end whose amount is fixed toward the other. */
export interface Edge<Pool> {
  pool: Pool;
  from: string;
  to: string;
}

/**
 * For each hop in turn, the edges that lie on some path from the fixed end to the other. A path never returns to its
 * start, or passes through its goal.
 */
export function edgesByHop<Pool>(
  graphPools: GraphPool<Pool>[],
  wrappedNative: string,
  request: RouteRequest,
): Edge<Pool>[][] {
  const [start, goal] = endsOf(request);
  const via = request.via && new Set([start, goal, ...request.via]);
  const edges = graphPools
    .filter(({ id }) => request.pools?.includes(id.toLowerCase()) ?? true)
    .flatMap((graphPool) => edgesOf(graphPool, wrappedNative))
    .filter(({ from, to }) => from !== goal && to !== start && (!via || (via.has(from) && via.has(to))));
  const leaving = groupBy(edges, ({ from }) => from);
  const entering = groupBy(edges, ({ to }) => to);

  // The n-th set has the tokens from which the goal is n hops away at most.
  const near = [new Set([goal])];
  for (let hops = 1; hops < request.maxHops; hops++) {
    const closer = [...(near.at(-1) ?? [])];
    near.push(new Set([goal, ...closer.flatMap((token) => entering.get(token) ?? []).map(({ from }) => from)]));
  }

  let reached = new Set([start]);
  return near.reverse().map((allowed) => {
    const layer = [...reached].flatMap((token) => leaving.get(token) ?? []).filter(({ to }) => allowed.has(to));
    reached = new Set(layer.map(({ to }) => to));
    return layer;
  });
}

/** The token whose amount is fixed, and the other. */
export function endsOf({ tokenIn, tokenOut, exactOutput }: RouteRequest): [start: string, goal: string] {
  return exactOutput ? [tokenOut, tokenIn] : [tokenIn, tokenOut];
}

/** The router wraps and unwraps the coin for a bin pool, and for no other. */
function edgesOf<Pool>({ pool, engine, tokens }: GraphPool<Pool>, wrappedNative: string): Edge<Pool>[] {
  const formsOf = (token: string): string[] =>
    engine === "bins" && token === wrappedNative ? [token, NATIVE] : [token];
  return formsOf(tokens[0]).flatMap((first) =>
    formsOf(tokens[1]).flatMap((second) => [
      { pool, from: first, to: second },
      { pool, from: second, to: first },
    ]),
  );
}
