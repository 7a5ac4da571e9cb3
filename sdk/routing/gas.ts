// What a swap costs, roughly, by the gas benchmark's figures for the packed entries. It only has to rank routes.
import { wrapsAround } from "./hops";
import type { RouteHop } from "./types";

/** The transaction, and one transfer each way. */
const DIRECT = 55_000n;
const RANGE_HOP = 14_500n;
/** Calling a hook that does little, and storing its memo. */
const HOOK = 10_000n;
/** In a timed pool. A snapshot does not say which pools are untimed, and so cheaper, nor which ticks fill orders. */
const RANGE_TICK = 16_000n;
/** A swap that crosses any tick brings a running meter up to date. */
const METER = 10_000n;
/** Halfway between a tick's first crossing of a week and a later one, since a snapshot does not say which it is. */
const METERED_TICK = 14_000n;
/** The router pays each bin pool directly, so the transfers are counted in the hop. */
const ROUTER = 41_000n;
const BIN_HOP = 49_000n;
const BIN_TICK = 7_500n;
/** For each run of range pools, the router takes the tokens, approves them, and has them pulled. */
const RANGE_LEG = 60_000n;
/** Converting the coin for a range pool replaces a transfer, and costs much more only if it cuts a run in two. */
const WRAP = 12_000n;
const CUT = 55_000n;

/** Whether a route goes straight to the range pools, and not through the router. */
export function isDirect(hops: readonly RouteHop[]): boolean {
  return hops.every((hop) => hop.pool.engine === "range" && !wrapsAround(hop).includes(true));
}

/** @param hops From the input to the output. */
export function modelGas(hops: readonly RouteHop[]): bigint {
  const direct = isDirect(hops);
  let gas = direct ? DIRECT : ROUTER;
  for (const [index, hop] of hops.entries()) {
    if (hop.pool.engine === "bins") {
      gas += BIN_HOP + BIN_TICK * BigInt(hop.ticksCrossed);
      continue;
    }
    const [before, after] = wrapsAround(hop);
    const previous = hops[index - 1];
    gas += RANGE_HOP + RANGE_TICK * BigInt(hop.ticksCrossed) + (before || after ? WRAP : 0n);
    if (hop.pool.hook) gas += HOOK;
    if (hop.pool.isMetered && hop.ticksCrossed > 0) gas += METER + METERED_TICK * BigInt(hop.ticksCrossed);
    if (previous?.pool.engine !== "range") gas += direct ? 0n : RANGE_LEG;
    else if (before || wrapsAround(previous)[1]) gas += CUT;
  }
  return gas;
}
