import { groupBy } from "../base/lists";
import type { CoinRules } from "../pools/snapshot";
import { NATIVE, wrapped } from "../values/token";
import type { PathRequest } from "./types";

export const MAX_HOPS = 3;

/** What the graph needs of a pool, whether or not its ticks have been read. */
export interface GraphPool<Pool> {
  pool: Pool;
  id: string;
  engine: "range" | "bins";
  tokens: readonly [string, string];
  hook: string | undefined;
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
  rules: CoinRules,
  request: PathRequest,
): Edge<Pool>[][] {
  const [start, goal] = endsOf(request);
  const assetOf = (token: string): string => (rules.routerWraps ? wrapped(token, rules.wrappedNative) : token);
  const via = request.via && new Set([start, goal, ...request.via].map(assetOf));
  const isAllowed = (from: string, to: string): boolean =>
    from !== assetOf(goal) && to !== assetOf(start) && (!via || (via.has(from) && via.has(to)));
  const edges = graphPools
    .filter(
      ({ id, engine }) => engine === (request.engine ?? engine) && (request.pools?.includes(id.toLowerCase()) ?? true),
    )
    .filter(({ hook }) => !(hook && request.isPlain))
    .filter(({ tokens }) => assetOf(tokens[0]) !== assetOf(tokens[1]))
    .flatMap((graphPool) => edgesOf(graphPool, rules, goal))
    .filter(({ from, to }) => isAllowed(assetOf(from), assetOf(to)));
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
export function endsOf({ tokenIn, tokenOut, exactOutput }: PathRequest): [start: string, goal: string] {
  return exactOutput ? [tokenOut, tokenIn] : [tokenIn, tokenOut];
}

/**
 * Any router converts the coin for a bin pool, and one that wraps does so for a range pool too. That takes a hop of the
 * router's, so it is put off until the next pool or the goal needs it.
 */
function edgesOf<Pool>(
  { pool, engine, tokens }: GraphPool<Pool>,
  { wrappedNative, routerWraps }: CoinRules,
  goal: string,
): Edge<Pool>[] {
  const formsOf = (token: string): string[] =>
    (engine === "bins" || routerWraps) && wrapped(token, wrappedNative) === wrappedNative
      ? [wrappedNative, NATIVE]
      : [token];
  const between = (near: string, far: string): Edge<Pool>[] =>
    formsOf(far)
      .filter((to) => engine === "bins" || to === far || to === goal)
      .flatMap((to) => formsOf(near).map((from) => ({ pool, from, to })));
  return [...between(tokens[0], tokens[1]), ...between(tokens[1], tokens[0])];
}
