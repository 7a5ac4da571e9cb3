import { compare, MAX_UINT128 } from "../base/integers";
import { groupBy } from "../base/lists";
import { hookOf } from "../client/directory";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import { isDirect, modelGas } from "./gas";
import { edgesByHop, endsOf, type Edge } from "./graph";
import { quoteHop, tokensOf } from "./hops";
import type { PathRequest, RouteHop, RouteRequest } from "./types";

/** Some hops from the end whose amount is fixed, in the order of the search. */
interface Path {
  hops: RouteHop[];
  /** The token that they reach, and how much of it they give, or for an exact output need. */
  token: string;
  amount: bigint;
  gas: bigint;
  /** Paths of one style pay the same gas for whatever follows, so only they can be compared. */
  style: "direct" | PoolSnapshot["engine"];
}

export interface SearchResult {
  best: Path | undefined;
  /** The pools whose snapshots ended too soon to rule them in or out. */
  shallow: Set<PoolSnapshot>;
}

/**
 * Finds the best path, hop by hop. Through each pool it follows only the paths that no other beats in both amount and
 * gas, so its work grows with the pools, and not with the ways to combine them.
 *
 * @param valueGas What some gas is worth in the token at the far end.
 */
export function searchPaths(
  snapshot: Snapshot,
  request: RouteRequest,
  valueGas: (gas: bigint) => bigint,
): SearchResult {
  const layers = layersOf(snapshot, request);
  const quick = new Search(request, valueGas, true).run(layers);
  return quick.mayHaveMissed ? new Search(request, valueGas, false).run(layers) : quick;
}

export function layersOf(snapshot: Snapshot, request: PathRequest): Edge<PoolSnapshot>[][] {
  const graphPools = snapshot.pools
    .filter((pool) => pool.engine === "range" || !pool.permissionedSwap)
    .map((pool) => ({ pool, id: pool.id, engine: pool.engine, tokens: tokensOf(pool), hook: hookOf(pool) }));
  return edgesByHop(graphPools, snapshot, request);
}

class Search implements SearchResult {
  best: Path | undefined;
  readonly shallow = new Set<PoolSnapshot>();
  /** The most that a third hop would pay out, among those that refused a path for bringing them too much. */
  private mostRefused = 0n;
  private readonly goal: string;

  constructor(
    private readonly request: RouteRequest,
    private readonly valueGas: (gas: bigint) => bigint,
    private readonly dropsWorsePaths: boolean,
  ) {
    [, this.goal] = endsOf(request);
  }

  /** A path that was dropped for bringing less might have fitted such a hop, and beaten the best. */
  get mayHaveMissed(): boolean {
    return this.mostRefused > 0n && (!this.best || this.mostRefused > this.scoreOf(this.best));
  }

  run(layers: Edge<PoolSnapshot>[][]): this {
    const [start] = endsOf(this.request);
    let paths: Path[] = [{ hops: [], token: start, amount: this.request.amount, gas: 0n, style: "direct" }];
    for (const edges of layers) {
      paths.sort((a, b) => (this.request.exactOutput ? 1 : -1) * compare(a.amount, b.amount) || compare(a.gas, b.gas));
      const waiting = groupBy(paths, ({ token }) => token);
      paths = edges.flatMap((edge) => this.extend(waiting.get(edge.from) ?? [], edge));
      for (const path of paths) if (path.token === this.goal) this.consider(path);
    }
    return this;
  }

  /** @param paths With the best amount first. */
  private extend(paths: Path[], { pool, from, to }: Edge<PoolSnapshot>): Path[] {
    const { exactOutput, directOnly } = this.request;
    const hopRequest = exactOutput ? { pool, tokenIn: to, tokenOut: from } : { pool, tokenIn: from, tokenOut: to };
    const leastGas = new Map<Path["style"], bigint>();
    const longer: Path[] = [];
    let capacity = MAX_UINT128;

    for (const path of paths) {
      const rivalGas = leastGas.get(path.style);
      if (path.amount > capacity || (rivalGas !== undefined && rivalGas <= path.gas)) continue;
      if (path.hops.some((hop) => hop.pool === pool)) continue;

      const { hop, status } = quoteHop(hopRequest, path.amount, exactOutput);
      if (status === "beyondSnapshot") this.shallow.add(pool);
      if (status === "filled") {
        const next = pathOf([...path.hops, hop], exactOutput);
        if (directOnly?.size && next.style !== "direct" && next.hops.some((each) => directOnly.has(each.pool.id)))
          continue;
        longer.push(next);
        if (this.dropsWorsePaths || to === this.goal) leastGas.set(path.style, path.gas);
      } else if (status === "tooSmall" || exactOutput) {
        // The paths that are left would only fare worse.
        break;
      } else {
        capacity = hop.amountIn;
        if (path.hops.length === 2 && hop.amountOut > this.mostRefused) this.mostRefused = hop.amountOut;
      }
    }
    return longer;
  }

  private consider(path: Path): void {
    const { best } = this;
    if (!best || (compare(this.scoreOf(path), this.scoreOf(best)) || compare(best.gas, path.gas)) > 0) this.best = path;
  }

  /** Higher is better. */
  private scoreOf({ amount, gas }: Path): bigint {
    return (this.request.exactOutput ? -amount : amount) - this.valueGas(gas);
  }
}

function pathOf(hops: RouteHop[], exactOutput: boolean): Path {
  const last = hops.at(-1) as RouteHop;
  const style = isDirect(hops) ? "direct" : last.pool.engine;
  return exactOutput
    ? { hops, token: last.tokenIn, amount: last.amountIn, gas: modelGas([...hops].reverse()), style }
    : { hops, token: last.tokenOut, amount: last.amountOut, gas: modelGas(hops), style };
}
