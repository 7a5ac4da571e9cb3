// `tickwork/deploy`: all that needs bytecode, and the records that it keeps.

// In one go
export { deployProtocol, type Protocol } from "./protocol";
export type { DeployProtocolOptions } from "./protocol-options";
export type { GovernanceOptions } from "./governance-options";
export { handToTimelock, type HandOverOptions } from "./hand-over";

// In parts
export { deployClamm, type DeployClammOptions } from "./clamm";
export { deployBinFactory, deployPeriphery, type DeployPeripheryOptions, type Periphery } from "./bins";
export { deployBinPool, type DeployBinPoolOptions } from "./bin-pool";
export { deployVotingEscrow, type DeployVotingEscrowOptions } from "./escrow";
export { deployIncentives, type DeployIncentivesOptions } from "./incentives";

// Beside a deployment
export { deployPriceFeed, type DeployPriceFeedOptions } from "./price-feed";
export { deployAllowlistHook, deployVolatilityHook } from "./hooks";
export type { DeployAllowlistHookOptions, DeployVolatilityHookOptions } from "./hooks";
export { createHookedPool, type CreateHookedPoolOptions, type PlannedHookedPool } from "./hooked-pool";

// Resumably
export { planDeployment, prepareDeployment, type PrepareDeploymentOptions } from "./resumable";
export { prepareAddition, type Addition, type PrepareAdditionOptions } from "./addition";
export { prepareUpgrade, type PrepareUpgradeOptions } from "./upgrade";
export type { Job, JobOptions, Progress } from "./job";

// Records
export { connectRecord } from "../records/connect";
export type { ProtocolPlan } from "../records/plan";
export { MAX_RECORD_LENGTH, missingContracts, parseRecord, planOf } from "../records/record";
export type { ContractRecord, DeploymentRecord, TransactionRecord } from "../records/record";
