import { readBinSnapshot } from "../bins/snapshots";
import type { BinSnapshot } from "../bins/types";
import { defineRead, type Read, type View } from "../chain/view";
import { readRangeSnapshot } from "../clamm/snapshots";
import type { RangeSnapshot } from "../clamm/types";
import { wholeNumber } from "../common/options";
import { MAX_DEPTH } from "../common/quoting";
import { readDirectory, type PoolEntry } from "./directory";

export type PoolSnapshot = RangeSnapshot | BinSnapshot;

/** Pools at one block, as plain data. Quotes and routes need nothing else. */
export interface Snapshot {
  block: number;
  /** The token that stands for the native coin in bin pools. */
  wrappedNative: string;
  pools: PoolSnapshot[];
}

export interface ReadSnapshotOptions {
  /** How many ticks to read on each side of each pool's price. The default is 32, and the most 500. */
  depth?: number;
}

const USUAL_DEPTH = 32;

/**
 * Reads every pool of both engines.
 *
 * @example
 * const snapshot = await readSnapshot(exchange);
 * const route = findRoute(snapshot, { tokenIn, tokenOut, amountIn: 10n ** 18n });
 */
export const readSnapshot: Read<ReadSnapshotOptions, Snapshot> = defineRead(
  { depth: wholeNumber(1, MAX_DEPTH, "ticks").default(USUAL_DEPTH) },
  async (view, { depth }) => {
    const pools = await Promise.all((await readDirectory(view)).map((entry) => readPool(view, entry, depth)));
    return { block: view.block.number, wrappedNative: view.exchange.addresses.wrappedNative, pools };
  },
);

export function readPool(view: View, entry: PoolEntry, depth: number): Promise<PoolSnapshot> {
  return entry.engine === "range" ? readRangeSnapshot(view, entry.key, depth) : readBinSnapshot(view, entry, depth);
}
