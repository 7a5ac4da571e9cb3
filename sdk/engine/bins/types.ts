/** Which way a bin follows the price. Right is upward. */
export enum BinKind {
  Static,
  Right,
  Left,
  Both,
}

/** How a deposit is spread over its ticks. */
export enum Shape {
  Single,
  Flat,
  Bell,
}

/** A tick that has reserves. They have 18 decimals, whatever the tokens have. */
export interface BinTick {
  index: number;
  reserveA: bigint;
  reserveB: bigint;
}

/** A bin pool at one block, with the ticks around its price. Its numbers are the contract's. */
export interface BinSnapshot {
  engine: "bins";
  /** The pool's address. */
  id: string;
  tokenA: string;
  tokenB: string;
  decimalsA: number;
  decimalsB: number;
  /** With 18 decimals. */
  feeAIn: bigint;
  feeBIn: bigint;
  tickSpacing: number;
  kinds: BinKind[];
  /** Whether only the pool's accessor may trade, which keeps it out of routes. */
  permissionedSwap: boolean;
  /** The protocol's share of fees, in thousandths. */
  protocolFeeRatio: number;
  activeTick: number;
  /** What the pool must hold, in the tokens' own units. */
  reserveA: bigint;
  reserveB: bigint;
  /** In ascending order, with none left out between the first and the last. */
  ticks: BinTick[];
  /** Whether the pool has ticks beyond those listed. */
  hasMoreBelow: boolean;
  hasMoreAbove: boolean;
}
