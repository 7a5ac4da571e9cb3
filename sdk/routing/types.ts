import type { PoolSnapshot } from "../engine/snapshot";

/** One pool of a route. Tokens are addresses, and amounts are in their smallest units. */
export interface RouteHop {
  pool: PoolSnapshot;
  /** Either may be one form of the native coin where the pool holds the other. The router then converts it. */
  tokenIn: string;
  tokenOut: string;
  amountIn: bigint;
  amountOut: bigint;
  /** The part of `amountIn` that is the fee. */
  fee: bigint;
  ticksCrossed: number;
}

export interface Route {
  /** From the input to the output. */
  hops: RouteHop[];
  amountIn: bigint;
  amountOut: bigint;
  /** How much less it gives than the best price on offer would after fees, where 10^18 is 100%. */
  priceImpact: bigint;
  /** How far that price falls short of the one that its pools list, if they have no liquidity there. */
  priceGap: bigint;
  /** A rough figure for the transaction. */
  gas: bigint;
  /** That gas in the token whose amount is not fixed. It is absent without a gas price, or a market to value it by. */
  gasCost?: bigint;
}

/** What a search is for, once it has been checked. */
export interface RouteRequest extends PathRequest {
  amount: bigint;
  /** The ids of pools that the router may not call. */
  directOnly?: ReadonlySet<string>;
}

/** The paths that a search may take. */
export interface PathRequest {
  tokenIn: string;
  tokenOut: string;
  exactOutput: boolean;
  maxHops: number;
  /** The only tokens that may lie between the two ends, if there is such a list. */
  via?: readonly string[];
  /** The only pools that may be used, by their ids in lower case, if there is such a list. */
  pools?: readonly string[];
  /** The only engine that may be used, if not both. */
  engine?: PoolSnapshot["engine"];
  /** True to leave hooked pools out. A price that only serves as a yardstick must be one that no hook can withhold. */
  isPlain?: boolean;
}
