import type { BinFarms } from "../../typechain-types/contracts/incentives/BinFarms";
import type { Rewards } from "../../typechain-types/contracts/incentives/Rewards";
import type { IClamm } from "../../typechain-types/contracts/interfaces/IClamm";

export type { TimelockController } from "../../typechain-types/@openzeppelin/contracts/governance/TimelockController";
export type { IERC20Metadata as Erc20 } from "../../typechain-types/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata";
export type { BinFactory } from "../../typechain-types/contracts/bins/BinFactory";
export type { EscrowGovernor } from "../../typechain-types/contracts/escrow/EscrowGovernor";
export type { FeeDistributor } from "../../typechain-types/contracts/escrow/FeeDistributor";
export type { VotingEscrow } from "../../typechain-types/contracts/escrow/VotingEscrow";
export type { IBinPool as BinPool } from "../../typechain-types/contracts/interfaces/IBinPool";
export type { BatchReader } from "../../typechain-types/contracts/periphery/BatchReader";
export type { BinPositions } from "../../typechain-types/contracts/periphery/BinPositions";
export type { BinQuoter } from "../../typechain-types/contracts/periphery/BinQuoter";
export type { HopStruct as Hop, Router } from "../../typechain-types/contracts/periphery/Router";
export type { WrappedNative } from "../../typechain-types/contracts/periphery/WrappedNative";

/** The range pools: one typed contract with every function, event and error, whichever way it was deployed. */
export type Clamm = IClamm;

export type { BinFarms, Rewards };

/** The contracts of farms, budgets, votes and bribes, which are deployed together. */
export interface Incentives {
  rewards: Rewards;
  binFarms: BinFarms;
}

/** How a ballot is cast. */
export enum Vote {
  Against,
  For,
  Abstain,
}
