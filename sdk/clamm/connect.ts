import type { ContractRunner } from "ethers";
import type { IClamm } from "../../typechain-types/contracts/interfaces/IClamm";
import { IClamm__factory } from "../../typechain-types/factories/contracts/interfaces/IClamm__factory";

/** The range pools: one typed contract with every function, event and error, whichever way it was deployed. */
export type Clamm = IClamm;

/**
 * Wraps range pools that are already deployed.
 *
 * @example
 * const clamm = connectClamm(address, provider);
 * const tiers = await clamm.getFeeTiers();
 */
export function connectClamm(address: string, runner: ContractRunner): Clamm {
  return IClamm__factory.connect(address, runner);
}
