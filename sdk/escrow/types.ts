export type { TimelockController } from "../../typechain-types/@openzeppelin/contracts/governance/TimelockController";
export type { IERC20Metadata as Erc20 } from "../../typechain-types/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata";
export type { EscrowGovernor } from "../../typechain-types/contracts/escrow/EscrowGovernor";
export type { FeeDistributor } from "../../typechain-types/contracts/escrow/FeeDistributor";
export type { VotingEscrow } from "../../typechain-types/contracts/escrow/VotingEscrow";

/** How a ballot is cast. */
export enum Vote {
  Against,
  For,
  Abstain,
}
