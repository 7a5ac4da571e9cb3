// Apart from the other contracts, so that a bundle has these ABIs only if it uses them.
import type { ContractRunner } from "ethers";
import { BinFarmsAbi } from "../../typechain-types/abis/BinFarms";
import { RewardsAbi } from "../../typechain-types/abis/Rewards";
import { connector, type IncentiveName } from "./contracts";
import type { BinFarms, Incentives, Rewards } from "./types";

export const INCENTIVE_CONTRACTS = {
  rewards: connector<Rewards>(RewardsAbi),
  binFarms: connector<BinFarms>(BinFarmsAbi),
};

export function connectIncentives(addresses: Record<IncentiveName, string>, runner: ContractRunner): Incentives {
  return {
    rewards: INCENTIVE_CONTRACTS.rewards(addresses.rewards, runner),
    binFarms: INCENTIVE_CONTRACTS.binFarms(addresses.binFarms, runner),
  };
}
