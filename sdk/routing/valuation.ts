// What gas is worth in a trade's own token.
import { max } from "../base/integers";
import type { Snapshot } from "../engine/snapshot";
import { NATIVE, wrapped } from "../values/token";
import { endsOf, MAX_HOPS } from "./graph";
import { searchPaths } from "./search";
import type { RouteRequest } from "./types";

/** The coin is valued by selling what about one swap costs. */
export const SAMPLE_GAS = 100_000n;

/** The searches that value the coin in the token at the far end of a request: one from each of its forms. */
export function coinSales(request: RouteRequest, wrappedNative: string, amount: bigint): RouteRequest[] {
  const [, tokenOut] = endsOf(request);
  if (wrapped(tokenOut, wrappedNative) === wrappedNative) return [];
  return [NATIVE, wrappedNative].map((tokenIn) => ({
    tokenIn,
    tokenOut,
    amount,
    exactOutput: false,
    maxHops: MAX_HOPS,
  }));
}

/**
 * What the sample's coin sells for, or zero if nothing buys it. Whoever inflated this could steer a trade to a bad pool
 * that saves gas, so it counts only offers that anyone could take: those in which no stranger's token has to move.
 */
export function valueSampleGas(snapshot: Snapshot, request: RouteRequest, gasPrice: bigint): bigint {
  if (gasPrice === 0n) return 0n;
  const amount = SAMPLE_GAS * gasPrice;
  const sales = coinSales(request, snapshot.wrappedNative, amount);
  if (sales.length === 0) return amount;
  const ranges = { ...snapshot, pools: snapshot.pools.filter(({ engine }) => engine === "range") };
  const results = sales.flatMap((sale) => [
    searchPaths(ranges, sale, () => 0n),
    searchPaths(snapshot, { ...sale, via: [endsOf(request)[0]] }, () => 0n),
  ]);
  return results.map(({ best }) => best?.amount ?? 0n).reduce(max);
}
