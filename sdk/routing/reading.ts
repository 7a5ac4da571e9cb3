import { idOf, readDirectory, type PoolEntry } from "../client/directory";
import type { View } from "../client/view";
import { MAX_DEPTH } from "../engine/common/checks";
import type { PoolSnapshot } from "../engine/snapshot";
import { readPool } from "../pools/snapshot";
import { wrapped } from "../values/token";
import { edgesByHop } from "./graph";
import { bestRoute, checkRequest, type RouteResult } from "./route";
import { findStuckToken } from "./transfers";
import type { RouteRequest } from "./types";
import { coinSales, valueSampleGas } from "./valuation";

/** Most trades cross few ticks, and decoding ticks is most of the work. */
const DEPTHS = [8, 64, MAX_DEPTH];
/** After this many tokens that will not move, a route through the router may not pass any. */
const MAX_DETOURS = 4;

/** Finds the best route on the chain, among those whose tokens in between are willing to move. */
export async function readBestRoute(view: View, request: RouteRequest, gasPrice: bigint): Promise<RouteResult> {
  let entries = await readCandidates(view, request, gasPrice);
  const reader = new SnapshotReader(view, request, gasPrice);
  for (let detours = 0; detours < MAX_DETOURS; detours++) {
    const result = await reader.bestRoute(entries);
    const stuck = result.route && (await findStuckToken(view, result.route));
    if (!stuck) return result;
    entries = entries.filter(({ tokens }) => !tokens.includes(stuck));
  }
  const ends = [request.tokenIn, request.tokenOut].map((token) =>
    wrapped(token, view.exchange.addresses.wrappedNative),
  );
  return reader.bestRoute(
    entries.filter(({ engine, tokens }) => engine === "range" || tokens.every((token) => ends.includes(token))),
  );
}

/** The pools that lie on some path of the trade, or of the sales that value its gas. */
async function readCandidates(view: View, request: RouteRequest, gasPrice: bigint): Promise<PoolEntry[]> {
  const { wrappedNative } = view.exchange.addresses;
  const graphPools = (await readDirectory(view)).map((entry) => ({ pool: entry, id: idOf(entry), ...entry }));
  checkRequest(request, wrappedNative, graphPools);
  const requests = gasPrice === 0n ? [request] : [request, ...coinSales(request, wrappedNative, 0n)];
  return [
    ...new Set(requests.flatMap((each) => edgesByHop(graphPools, wrappedNative, each).flat()).map(({ pool }) => pool)),
  ];
}

/** Reads further into a pool only if the trade goes further in it. */
class SnapshotReader {
  private readonly read = new Map<PoolEntry, { pool: PoolSnapshot; depth: number }>();
  private sampleCost = 0n;

  constructor(
    private readonly view: View,
    private readonly request: RouteRequest,
    private readonly gasPrice: bigint,
  ) {}

  async bestRoute(entries: PoolEntry[]): Promise<RouteResult> {
    const { block, exchange } = this.view;
    let wanted = entries.filter((entry) => !this.read.has(entry));
    for (;;) {
      await Promise.all(wanted.map((entry) => this.deepen(entry)));
      const pools = entries.flatMap((entry) => this.read.get(entry)?.pool ?? []);
      const snapshot = { block: block.number, wrappedNative: exchange.addresses.wrappedNative, pools };
      this.sampleCost ||= valueSampleGas(snapshot, this.request, this.gasPrice);
      const result = bestRoute(snapshot, this.request, this.sampleCost);
      wanted = [...this.read]
        .filter(([, { pool, depth }]) => depth < MAX_DEPTH && result.shallow.has(pool))
        .map(([entry]) => entry);
      if (wanted.length === 0) return result;
    }
  }

  private async deepen(entry: PoolEntry): Promise<void> {
    const depth = DEPTHS.find((each) => each > (this.read.get(entry)?.depth ?? 0)) ?? MAX_DEPTH;
    this.read.set(entry, { pool: await readPool(this.view, entry, depth), depth });
  }
}
