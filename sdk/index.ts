export { deployClamm, type DeployClammOptions } from "./deploy/clamm";
export { connectClamm, type Clamm } from "./clamm/connect";
export { STANDARD_FEE_TIERS } from "./clamm/tiers";
export type { FeeTier, PoolKey, SwapHop } from "./clamm/types";

export { deployBinFactory, deployPeriphery, type DeployPeripheryOptions, type Periphery } from "./deploy/bins";
export { connectBinPool, createBinPool, type CreateBinPoolOptions } from "./bins/pools";
export { binHop, rangeHop } from "./bins/hops";
export { BinKind, Shape } from "./bins/types";
export type { BinDeposit, BinFactory, BinPayout, BinPool, BinPositions, BinQuoter, Hop, Router } from "./bins/types";
