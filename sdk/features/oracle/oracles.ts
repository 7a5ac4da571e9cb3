import { DAY } from "../../base/dates";
import type { RangeEntry } from "../../client/directory";
import { requireExtensions } from "../../client/extensions";
import type { View } from "../../client/view";
import { choosePool, type POOL_OPTIONS } from "../../pools/choosing";
import { describePool, type PoolInfo, type PricedPool } from "../../pools/listing";
import type { Parsed } from "../../values/options";
import { nameOfRangePool } from "../range/pools";

export interface LoadedOracle {
  priced: PricedPool<RangeEntry>;
  pool: PoolInfo<"range">;
  /** Of the pool, for a sentence. */
  name: string;
  /** In seconds, or zero if it has not been started. */
  window: bigint;
}

export const MAX_WINDOW = 7n * DAY;

export async function loadOracle(view: View, options: Parsed<typeof POOL_OPTIONS>): Promise<LoadedOracle> {
  const [priced] = await Promise.all([choosePool(view, "range", options), requireExtensions(view, "oracles")]);
  const pool = describePool(priced);
  const { oracleWindow } = await view.clamm.getExtensions(pool.key);
  return { priced, pool, name: nameOfRangePool(pool), window: oracleWindow };
}
