import { DAY, formatDuration, MINUTE } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import type { RangeEntry } from "../../client/directory";
import { requireExtensions } from "../../client/extensions";
import type { View } from "../../client/view";
import { choosePool, type POOL_OPTIONS } from "../../pools/choosing";
import { describePool, type PoolInfo, type PricedPool } from "../../pools/listing";
import { invalidOption, type Parsed } from "../../values/options";
import { nameOfRangePool } from "../range/pools";

export interface LoadedOracle {
  priced: PricedPool<RangeEntry>;
  pool: PoolInfo<"range">;
  /** Of the pool, for a sentence. */
  name: string;
  /** In seconds, or zero if it has not been started. */
  window: bigint;
}

const MAX_WINDOW = 7n * DAY;

/** A schema would give the fault in bare seconds. */
export function checkWindow(window: bigint, least: bigint, unit: "second" | "minute"): void {
  if (window >= least && window <= MAX_WINDOW && (unit === "second" || window % MINUTE === 0n)) return;
  const demand = `whole ${unit}s from ${formatDuration(least)} to ${formatDuration(MAX_WINDOW)}`;
  throw invalidOption(phrase`${term.option("window")} must be ${demand}, but is ${formatDuration(window)}.`);
}

export async function loadOracle(view: View, options: Parsed<typeof POOL_OPTIONS>): Promise<LoadedOracle> {
  const [priced] = await Promise.all([choosePool(view, "range", options), requireExtensions(view, "oracles")]);
  const pool = describePool(priced);
  return { priced, pool, name: nameOfRangePool(pool), window: BigInt(pool.oracleWindow ?? 0) };
}

/** Refuses a hooked pool that has no oracle, since none should be started there. */
export function checkUnhooked({ pool: { hook }, name, window }: LoadedOracle): void {
  if (!hook || window > 0n) return;
  const sentence = `The ${name} has no oracle, and should get none, since its hook could choose the mean.`;
  throw new TickworkError("HookedPool", sentence, "Use a pool without a hook.", { args: [hook.address] });
}
