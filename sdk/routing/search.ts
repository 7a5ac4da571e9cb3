import { compare, MAX_UINT128 } from "../common/integers";
import { groupBy } from "../common/lists";
import type { PoolSnapshot, Snapshot } from "../pools/snapshot";
import { modelGas, isDirect } from "./gas";
import { edgesByHop, endsOf, type Edge, type Link } from "./graph";
import { attemptHop } from "./hops";
import type { Quest, RouteHop } from "./types";

/** Some hops from the end whose amount is fixed, in the order of the search. */
export interface Path {
  hops: RouteHop[];
  /** The token that they reach, and how much of it they give, or for an exact output need. */
  token: string;
  amount: bigint;
  gas: bigint;
  /** Paths of one style pay the same gas for whatever follows, so only they can be compared. */
  style: "direct" | PoolSnapshot["engine"];
}

export interface Finding {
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
export function searchPaths(snapshot: Snapshot, quest: Quest, valueGas: (gas: bigint) => bigint): Finding {
  const links = snapshot.pools.filter((pool) => pool.engine === "range" || !pool.permissionedSwap).map(linkOf);
  const layers = edgesByHop(links, snapshot.wrappedNative, quest);
  const quick = new Search(quest, valueGas, true).run(layers);
  return quick.mayHaveMissed ? new Search(quest, valueGas, false).run(layers) : quick;
}

function linkOf(pool: PoolSnapshot): Link<PoolSnapshot> {
  const tokens =
    pool.engine === "range" ? ([pool.key.tokenX, pool.key.tokenY] as const) : ([pool.tokenA, pool.tokenB] as const);
  return { pool, id: pool.id, engine: pool.engine, tokens };
}

class Search implements Finding {
  best: Path | undefined;
  readonly shallow = new Set<PoolSnapshot>();
  /** The most that a third hop would pay out, among those that refused a path for bringing them too much. */
  private mostRefused = 0n;
  private readonly goal: string;

  constructor(
    private readonly quest: Quest,
    private readonly valueGas: (gas: bigint) => bigint,
    private readonly dropsWorsePaths: boolean,
  ) {
    [, this.goal] = endsOf(quest);
  }

  /** A path that was dropped for bringing less might have fitted such a hop, and beaten the best. */
  get mayHaveMissed(): boolean {
    return this.mostRefused > 0n && (!this.best || this.mostRefused > this.scoreOf(this.best));
  }

  run(layers: Edge<PoolSnapshot>[][]): this {
    const [start] = endsOf(this.quest);
    let paths: Path[] = [{ hops: [], token: start, amount: this.quest.amount, gas: 0n, style: "direct" }];
    for (const edges of layers) {
      paths.sort((a, b) => (this.quest.exactOutput ? 1 : -1) * compare(a.amount, b.amount) || compare(a.gas, b.gas));
      const waiting = groupBy(paths, ({ token }) => token);
      paths = edges.flatMap((edge) => this.extend(waiting.get(edge.from) ?? [], edge));
      for (const path of paths) if (path.token === this.goal) this.consider(path);
    }
    return this;
  }

  /** @param paths With the best amount first. */
  private extend(paths: Path[], { pool, from, to }: Edge<PoolSnapshot>): Path[] {
    const { exactOutput } = this.quest;
    const passage = exactOutput ? { pool, tokenIn: to, tokenOut: from } : { pool, tokenIn: from, tokenOut: to };
    const leastGas = new Map<Path["style"], bigint>();
    const longer: Path[] = [];
    let capacity = MAX_UINT128;

    for (const path of paths) {
      const rivalGas = leastGas.get(path.style);
      if (path.amount > capacity || (rivalGas !== undefined && rivalGas <= path.gas)) continue;
      if (path.hops.some((hop) => hop.pool === pool)) continue;

      const { hop, verdict } = attemptHop(passage, path.amount, exactOutput);
      if (verdict === "beyondSnapshot") this.shallow.add(pool);
      if (verdict === "filled") {
        longer.push(pathOf([...path.hops, hop], to, exactOutput ? hop.amountIn : hop.amountOut));
        if (this.dropsWorsePaths || to === this.goal) leastGas.set(path.style, path.gas);
      } else if (verdict === "tooSmall" || exactOutput) {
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
    return (this.quest.exactOutput ? -amount : amount) - this.valueGas(gas);
  }
}

function pathOf(hops: RouteHop[], token: string, amount: bigint): Path {
  const style = isDirect(hops) ? "direct" : (hops.at(-1) as RouteHop).pool.engine;
  return { hops, token, amount, gas: modelGas(hops), style };
}
