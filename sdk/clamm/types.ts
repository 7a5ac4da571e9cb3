/** A swap fee, where 10^12 is 100%, and the distance between usable ticks. */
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

/** One pool of a route, and the direction in which to trade through it. */
export interface SwapHop {
  poolKey: PoolKey;
  xToY: boolean;
}
