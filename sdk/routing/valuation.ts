// What gas is worth in a trade's own token.
import { max } from "../base/integers";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import type { CoinRules } from "../pools/snapshot";
import { NATIVE, wrapped } from "../values/token";
import { endsOf, MAX_HOPS } from "./graph";
import { searchPaths } from "./search";
import type { PathRequest } from "./types";

/** The coin is valued by selling what about one swap costs. */
export const SAMPLE_GAS = 100_000n;

/**
 * The sales that value the coin in the token at the far end of a request. Whoever inflated that could steer a trade to
 * a bad pool that saves gas, so only offers that anyone could take count: those in which no stranger's token has to move.
 */
export function coinSales(request: PathRequest, { wrappedNative, routerWraps }: CoinRules): PathRequest[] {
  const [start, tokenOut] = endsOf(request);
  if (wrapped(tokenOut, wrappedNative) === wrappedNative) return [];
  return (routerWraps ? [NATIVE] : [NATIVE, wrappedNative]).flatMap((tokenIn) => {
    const sale = { tokenIn, tokenOut, exactOutput: false, maxHops: MAX_HOPS, isPlain: true };
    return [
      { ...sale, engine: "range" as const },
      { ...sale, via: [start] },
    ];
  });
}

/** What the sample's coin sells for, or zero if nothing buys it, and the pools whose snapshots ended too soon to say. */
export function valueSampleGas(
  snapshot: Snapshot,
  request: PathRequest,
  gasPrice: bigint,
): { cost: bigint; shallow: PoolSnapshot[] } {
  const amount = SAMPLE_GAS * gasPrice;
  const sales = amount === 0n ? [] : coinSales(request, snapshot);
  const found = sales.map((sale) => searchPaths(snapshot, { ...sale, amount }, () => 0n));
  const cost = sales.length === 0 ? amount : found.map(({ best }) => best?.amount ?? 0n).reduce(max);
  return { cost, shallow: found.flatMap(({ shallow }) => [...shallow]) };
}
