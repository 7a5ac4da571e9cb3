export { deployClamm, type DeployClammOptions } from "./deploy/clamm";
export { connectClamm, type Clamm } from "./clamm/connect";
export { STANDARD_FEE_TIERS } from "./clamm/tiers";
export type { FeeTier, PoolKey, SwapHop } from "./clamm/types";

export { deployBinFactory, deployPeriphery, type DeployPeripheryOptions, type Periphery } from "./deploy/bins";
export { connectBinPool, createBinPool, type CreateBinPoolOptions } from "./bins/pools";
export { binHop, rangeHop } from "./bins/hops";
export { BinKind, Shape } from "./bins/types";
export type { BinDeposit, BinFactory, BinPayout, BinPool, BinPositions, BinQuoter, Hop, Router } from "./bins/types";

export { deployVotingEscrow, type DeployVotingEscrowOptions } from "./deploy/escrow";
export { sweepFees, type Sweep, type SweepOptions } from "./escrow/sweep";
export { Vote } from "./escrow/types";
export type { Erc20, EscrowGovernor, FeeDistributor, TimelockController, VotingEscrow } from "./escrow/types";

export { deployProtocol, handToTimelock, type Protocol } from "./deploy/protocol";
export type { DeployProtocolOptions, GovernanceOptions } from "./deploy/protocol-options";
