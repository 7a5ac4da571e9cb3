import type { BinKind } from "../../engine/bins/types";
import type { PoolKey } from "../../engine/range/types";
import type { Snapshot } from "../../engine/snapshot";

/** An open position in a range pool that is an ERC-721 token. Its numbers are the contract's. */
export interface RangeTokenRecord {
  id: bigint;
  owner: string;
  poolId: string;
  key: PoolKey;
  lowerTick: number;
  upperTick: number;
  liquidity: bigint;
}

/** One that is in its owner's list instead. */
export interface RangePositionRecord extends RangeTokenRecord {
  /** Its place in that list, by which the contract's functions take it. */
  index: number;
}

/** What a position holds of one bin. */
export interface BinHoldingRecord {
  binId: number;
  /** Of `binId`. */
  shares: bigint;
  /** The bin that holds the liquidity now: `binId` itself, or the one that it has merged into. */
  liveBinId: number;
  kind: BinKind;
  /** Where that liquidity is now. */
  tick: number;
  /** What withdrawing this bin alone would pay, in the tokens' own units. */
  amountA: bigint;
  amountB: bigint;
}

/** A position token of the bin pools. Its amounts are the sums over its bins, and include the fees earned. */
export interface BinPositionRecord {
  id: bigint;
  owner: string;
  /** The pool's address. */
  poolId: string;
  amountA: bigint;
  amountB: bigint;
  bins: BinHoldingRecord[];
}

/** Every pool with all its ticks, and every position in order of creation, as the logs up to a block leave them. */
export interface History extends Snapshot {
  rangePositions: RangePositionRecord[];
  rangeTokens: RangeTokenRecord[];
  binPositions: BinPositionRecord[];
}
