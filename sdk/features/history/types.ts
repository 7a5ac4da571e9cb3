import type { PoolKey, RangeSnapshot } from "../../engine/range/types";
import type { Snapshot } from "../../engine/snapshot";
import type { BinStakeRecord } from "./bin-pool";
import type { IncentivesHistory } from "./incentive-types";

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

/** A limit order that has not been closed. A filled one keeps the liquidity that it had. */
export interface OrderRecord extends RangeTokenRecord {
  /** Whether it sells X. */
  xToY: boolean;
  /** What it was given to sell. */
  amount: bigint;
  /** The exchange's position that it is a part of, until that is filled. */
  bookId: bigint;
  /** A part that has been sold is bought back if the price returns. A fill is for good. */
  state: "open" | "partly filled" | "filled";
}

/** A range pool's oracle. */
export interface OracleRecord {
  poolId: string;
  /** The longest mean that it keeps, in seconds. */
  window: number;
}

/** A position token of the bin pools. */
export interface BinPositionRecord extends BinStakeRecord {
  id: bigint;
  owner: string;
}

/** Every pool with all its ticks, and every position in order of creation, as the logs up to a block leave them. */
export interface History extends Snapshot, IncentivesHistory {
  /** Those whose hooks the exchange does not list. They are kept out of `pools`, so that no route takes them. */
  unlistedPools: RangeSnapshot[];
  rangePositions: RangePositionRecord[];
  rangeTokens: RangeTokenRecord[];
  orders: OrderRecord[];
  oracles: OracleRecord[];
  binPositions: BinPositionRecord[];
}
