import * as v from "valibot";
import { hookField, readDirectory, type PoolEntry } from "../client/directory";
import { isFirstRelease } from "../client/releases";
import { defineRead, oncePerView, type Read, type View } from "../client/view";
import { MAX_DEPTH } from "../engine/common/checks";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import { wholeNumber } from "../values/options";
import { readBinSnapshot } from "./bin-snapshot";
import { readRangeSnapshot } from "./range-snapshot";

export interface ReadSnapshotOptions {
  /** How many ticks to read on each side of each pool's price. The default is 32, and the most 500. */
  depth?: number;
}

/** What a route may do with the native coin. */
export type CoinRules = Pick<Snapshot, "wrappedNative" | "routerWraps">;

const USUAL_DEPTH = 32;

/**
 * Reads every pool of both engines, but for those whose hooks the exchange does not list.
 *
 * @example
 * const snapshot = await readSnapshot(exchange);
 * const route = findRoute(snapshot, { tokenIn, tokenOut, amountIn: 10n ** 18n });
 */
export const readSnapshot: Read<ReadSnapshotOptions, Snapshot> = defineRead(
  { depth: v.optional(wholeNumber(1, MAX_DEPTH, "ticks"), USUAL_DEPTH) },
  async (view, { depth }) => {
    const [entries, rules] = await Promise.all([readDirectory(view), readCoinRules(view)]);
    const pools = await Promise.all(entries.map((entry) => readPool(view, entry, depth)));
    return { block: view.block.number, ...rules, pools };
  },
);

export const readCoinRules = oncePerView(async (view): Promise<CoinRules> => {
  const areOld = await Promise.all([isFirstRelease(view, "router"), isFirstRelease(view, "quoter")]);
  return { wrappedNative: view.exchange.addresses.wrappedNative, routerWraps: !areOld.includes(true) };
});

export async function readPool(view: View, entry: PoolEntry, depth: number): Promise<PoolSnapshot> {
  if (entry.engine === "bins") return readBinSnapshot(view, entry, depth);
  return { ...(await readRangeSnapshot(view, entry.key, depth)), ...hookField(entry) };
}
