import type { BinSnapshot } from "./bins/types";
import type { RangeSnapshot } from "./range/types";

export type PoolSnapshot = RangeSnapshot | BinSnapshot;

/** Pools at one block, as plain data. Quotes and routes need nothing else. */
export interface Snapshot {
  block: number;
  /** The token that stands for the native coin in bin pools. */
  wrappedNative: string;
  /** Whether the router can wrap the coin for a range pool. The first release's cannot, which is the default. */
  routerWraps?: boolean;
  pools: PoolSnapshot[];
}
