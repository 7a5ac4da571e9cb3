// What a swap costs, roughly, by the figures of the gas benchmark. It only has to rank routes.
import { wrapsAround } from "./hops";
import type { RouteHop } from "./types";

/** The transaction, and one transfer each way. */
const DIRECT = 57_000n;
const RANGE_HOP = 16_000n;
const RANGE_TICK = 17_000n;
/** The router pays each bin pool directly, so the transfers are counted in the hop. */
const ROUTER = 42_000n;
const BIN_HOP = 50_000n;
const BIN_TICK = 8_000n;
/** For each run of range pools, the router takes the tokens, approves them, and has them pulled. */
const RANGE_LEG = 80_000n;
/** Converting the coin for a range pool takes the place of a transfer, unless it cuts a run of them in two. */
const WRAP = 2_000n;
const CUT = 40_000n;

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
    if (previous?.pool.engine !== "range") gas += direct ? 0n : RANGE_LEG;
    else if (before || wrapsAround(previous)[1]) gas += CUT;
  }
  return gas;
}
