import type { BinSnapshot } from "./bins/types";
import type { RangeSnapshot } from "./range/types";

export type PoolSnapshot = RangeSnapshot | BinSnapshot;

/** Pools at one block, as plain data. Quotes and routes need nothing else. */
export interface Snapshot {
  block: number;
  /** The token that stands for the native coin in bin pools. */
  wrappedNative: string;
  pools: PoolSnapshot[];
}
