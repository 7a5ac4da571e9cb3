import type { PoolExtensions, PoolInfo } from "../../sdk";

export function hookOf(pool: PoolInfo): PoolExtensions["hook"] {
  return pool.engine === "range" ? pool.hook : undefined;
}

/** It is empty for a pool without a hook. */
export function hookText(pool: PoolInfo): string {
  const hook = hookOf(pool);
  return hook ? `${hook.address}${hook.isListed ? "" : " (needs --hook)"}` : "";
}
