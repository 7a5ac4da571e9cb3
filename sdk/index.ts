export { deployClamm, type DeployClammOptions } from "./deploy/clamm";
export { connectClamm, type Clamm } from "./clamm/connect";
export { STANDARD_FEE_TIERS } from "./clamm/tiers";
export type { FeeTier, PoolKey, SwapHop } from "./clamm/types";
