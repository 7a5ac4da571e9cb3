// What gas is worth in a trade's own token.
import { max } from "../common/integers";
import { NATIVE } from "../ledger/registry";
import { wrapped } from "../pools/pair";
import type { Snapshot } from "../pools/snapshot";
import { endsOf, MAX_HOPS } from "./graph";
import { searchPaths } from "./search";
import type { Quest } from "./types";

/** The coin is valued by selling what about one swap costs. */
export const SAMPLE_GAS = 100_000n;

/** The searches that value the coin in the token at the far end of a quest: one from each of its forms. */
export function coinQuests(quest: Quest, wrappedNative: string, amount: bigint): Quest[] {
  const [, tokenOut] = endsOf(quest);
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
 * What the sample's coin sells for, or zero if nothing buys it. Whoever inflated this could steer a trade to a bad pool that
 * saves gas, so it counts only offers that anyone could take: those in which no stranger's token has to move.
 */
export function valueSampleGas(snapshot: Snapshot, quest: Quest, gasPrice: bigint): bigint {
  if (gasPrice === 0n) return 0n;
  const amount = SAMPLE_GAS * gasPrice;
  const sales = coinQuests(quest, snapshot.wrappedNative, amount);
  if (sales.length === 0) return amount;
  const ranges = { ...snapshot, pools: snapshot.pools.filter(({ engine }) => engine === "range") };
  const findings = sales.flatMap((sale) => [
    searchPaths(ranges, sale, () => 0n),
    searchPaths(snapshot, { ...sale, via: [endsOf(quest)[0]] }, () => 0n),
  ]);
  return findings.map(({ best }) => best?.amount ?? 0n).reduce(max);
}
