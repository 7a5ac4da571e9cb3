import * as v from "valibot";
import type { BinPoolReportStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import { poolIdOf } from "../abi/keys";
import type { PoolKey } from "../engine/range/types";
import { word } from "../values/options";
import { isListed } from "./hooks";
import { readHookedPools, readPoolList, type ListedPool } from "./pool-list";
import { oncePerView, type View } from "./view";

export const ENGINES = ["range", "bins"] as const;
export type Engine = (typeof ENGINES)[number];

/** The word that goes before "pool". */
export const POOL_KINDS: Record<Engine, string> = { range: "range", bins: "bin" };

export interface EngineOption {
  /** Only range pools, or only bin pools. The default is both. */
  engine?: Engine;
}

export const engine = v.optional(word(...ENGINES));

export interface RangeEntry {
  engine: "range";
  /** In the order of their addresses. */
  tokens: [string, string];
  key: PoolKey;
  /** Only an entry from a directory has it. */
  hook?: string;
}

export interface BinEntry {
  engine: "bins";
  tokens: [string, string];
  address: string;
  report: BinPoolReportStructOutput;
}

export type PoolEntry = RangeEntry | BinEntry;

/** Every pool of `readPoolList`, with each bin pool's state. */
export const readDirectory = oncePerView(async (view): Promise<PoolEntry[]> => {
  return Promise.all((await readPoolList(view)).map((pool) => readEntry(view, pool)));
});

/** The same, and then the pools of the hooks that are not listed. */
export const readWholeDirectory = oncePerView(async (view): Promise<PoolEntry[]> => {
  const [entries, hooked] = await Promise.all([readDirectory(view), readHookedPools(view)]);
  const others = await Promise.all(hooked.map((pool) => readEntry(view, pool)));
  return [...entries, ...others.filter((entry) => !isListed(view.exchange, hookOf(entry)))];
});

export async function readEntry(view: View, pool: ListedPool): Promise<PoolEntry> {
  return pool.engine === "range" ? { ...rangeEntryOf(pool.key), ...hookField(pool) } : readBinEntry(view, pool.id);
}

/** Of a listed pool, an entry or a snapshot. */
export function hookOf(pool: { engine: Engine; hook?: string }): string | undefined {
  return pool.hook;
}

/** To be spread, so that a plain pool has no such field at all. */
export function hookField({ hook }: { hook?: string }): { hook?: string } {
  return hook ? { hook } : {};
}

export function idOf(entry: PoolEntry): string {
  return entry.engine === "range" ? poolIdOf(entry.key) : entry.address;
}

export function rangeEntryOf(key: PoolKey): RangeEntry {
  return { engine: "range", tokens: [key.tokenX, key.tokenY], key };
}

export async function readBinEntry({ quoter }: View, address: string): Promise<BinEntry> {
  const report = await quoter.getPool(address);
  return { engine: "bins", tokens: [report.tokenA, report.tokenB], address, report };
}

/** What the native coin stands for in an engine's pools, if anything. */
export function wrappedIn({ exchange }: View, engine: "range" | "bins"): string | undefined {
  return engine === "bins" ? exchange.addresses.wrappedNative : undefined;
}
