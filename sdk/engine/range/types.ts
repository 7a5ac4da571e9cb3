/**
 * A swap fee, where 10^12 is 100%, and the distance between usable ticks. A hooked pool's `fee` is its hook's number
 * times 10^12, plus the most that the hook may charge.
 */
export interface FeeTier {
  fee: bigint;
  tickSpacing: number;
}

/** Names a pool. `tokenX` is the lower address, and the zero address is the native coin. */
export interface PoolKey {
  tokenX: string;
  tokenY: string;
  feeTier: FeeTier;
}

/** A tick on which some position ends. */
export interface RangeTick {
  index: number;
  /** The liquidity that joins the pool when the price crosses it upward. */
  liquidityNet: bigint;
}

/** A range pool at one block, with the ticks around its price. Its numbers are the contract's. */
export interface RangeSnapshot {
  engine: "range";
  id: string;
  key: PoolKey;
  /** The address of its hook, if it has one. */
  hook?: string;
  /** What that hook charges, if it is known. Without it, a quote charges the cap. */
  feeRate?: bigint;
  /** True while its meter runs. That changes no amount, but makes each tick cost more gas. */
  isMetered?: boolean;
  sqrtPrice: bigint;
  currentTick: number;
  liquidity: bigint;
  /** In ascending order, with none left out between the first and the last. */
  ticks: RangeTick[];
  /** Whether the pool has ticks beyond those listed. */
  hasMoreBelow: boolean;
  hasMoreAbove: boolean;
}
