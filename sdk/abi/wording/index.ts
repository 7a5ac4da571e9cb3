import type { Wording } from "../../base/wording";
import { SWAP_WORDING } from "../../engine/common/reverts";
import { BIN_WORDING } from "./bins";
import { CLAMM_WORDING } from "./clamm";
import { ESCROW_WORDING } from "./escrow";
import { EXTENSION_WORDING } from "./extensions";
import { FACTORY_WORDING } from "./factory";
import { GOVERNANCE_WORDING } from "./governance";
import { INCENTIVE_WORDING } from "./incentives";
import { PAYMENT_WORDING } from "./payments";
import { PERIPHERY_WORDING } from "./periphery";
import { STANDARD_WORDING } from "./standard";

const TABLES = {
  ...PAYMENT_WORDING,
  ...SWAP_WORDING,
  ...CLAMM_WORDING,
  ...EXTENSION_WORDING,
  ...BIN_WORDING,
  ...FACTORY_WORDING,
  ...PERIPHERY_WORDING,
  ...ESCROW_WORDING,
  ...GOVERNANCE_WORDING,
  ...INCENTIVE_WORDING,
  ...STANDARD_WORDING,
};

/** The Solidity name of any error that the contracts can revert with. */
export type ContractErrorName = keyof typeof TABLES;

/** The words for every such error. */
export const WORDING: Record<ContractErrorName, Wording[string]> = TABLES;

/** Whether a name is that of such an error. */
export function isContractErrorName(name: string): name is ContractErrorName {
  return Object.hasOwn(WORDING, name);
}
