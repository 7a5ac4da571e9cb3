// What a swap costs, roughly, by the figures of the gas benchmark. It only has to rank routes.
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

/** Whether a route goes straight to the range pools, and not through the router. */
export function isDirect(hops: readonly RouteHop[]): boolean {
  return hops.every(({ pool }) => pool.engine === "range");
}

export function modelGas(hops: readonly RouteHop[]): bigint {
  const direct = isDirect(hops);
  let gas = direct ? DIRECT : ROUTER;
  for (const [index, { pool, ticksCrossed }] of hops.entries()) {
    if (pool.engine === "bins") gas += BIN_HOP + BIN_TICK * BigInt(ticksCrossed);
    else gas += RANGE_HOP + RANGE_TICK * BigInt(ticksCrossed);
    if (!direct && pool.engine === "range" && hops[index - 1]?.pool.engine !== "range") gas += RANGE_LEG;
  }
  return gas;
}
