import * as z from "zod/mini";
import type { BinPoolReportStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import { plainKey, poolIdOf } from "../abi/keys";
import type { PoolKey } from "../engine/range/types";
import { word } from "../values/options";
import { readPages } from "./batching";
import { oncePerView, type View } from "./view";

export const ENGINES = ["range", "bins"] as const;
export type Engine = (typeof ENGINES)[number];

/** The word that goes before "pool". */
export const POOL_KINDS: Record<Engine, string> = { range: "range", bins: "bin" };

export interface EngineOption {
  /** Only range pools, or only bin pools. The default is both. */
  engine?: Engine;
}

export const engine = z.optional(word(...ENGINES));

export interface RangeEntry {
  engine: "range";
  /** In the order of their addresses. */
  tokens: [string, string];
  key: PoolKey;
}

export interface BinEntry {
  engine: "bins";
  tokens: [string, string];
  address: string;
  report: BinPoolReportStructOutput;
}

export type PoolEntry = RangeEntry | BinEntry;

const KEYS_PER_PAGE = 500;
const ADDRESSES_PER_PAGE = 1_000;

/** Every pool: the range pools, the open bin pools and the permissioned ones, each in order of creation. */
export const readDirectory = oncePerView(async (view): Promise<PoolEntry[]> => {
  return (await Promise.all([readRangeEntries(view), readBinEntries(view)])).flat();
});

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

async function readRangeEntries({ clamm }: View): Promise<RangeEntry[]> {
  const { total } = await clamm.getPoolKeys(KEYS_PER_PAGE, 0);
  // The page is taken by its place, because an array's own `keys` method hides the field of that name.
  const keys = await readPages(
    total,
    KEYS_PER_PAGE,
    async (start) => (await clamm.getPoolKeys(KEYS_PER_PAGE, start))[0],
  );
  return keys.map(plainKey).map(rangeEntryOf);
}

async function readBinEntries(view: View): Promise<BinEntry[]> {
  const { factory } = view;
  const lists = [
    [factory.poolCount, factory["lookup(uint256,uint256)"]],
    [factory.poolPermissionedCount, factory["lookupPermissioned(uint256,uint256)"]],
  ] as const;
  const addresses = await Promise.all(
    lists.map(async ([count, lookup]) =>
      readPages(await count(), ADDRESSES_PER_PAGE, (start) => lookup(start, start + ADDRESSES_PER_PAGE)),
    ),
  );
  return Promise.all(addresses.flat().map((address) => readBinEntry(view, address)));
}

/** What the native coin stands for in an engine's pools, if anything. */
export function wrappedIn({ exchange }: View, engine: "range" | "bins"): string | undefined {
  return engine === "bins" ? exchange.addresses.wrappedNative : undefined;
}
