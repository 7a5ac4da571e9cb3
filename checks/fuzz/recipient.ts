import { ZeroAddress } from "ethers";
import { refuseIf } from "../../test/support/model";
import type { AnyContract } from "./contract";

/** No contract pays the zero address, or itself. */
export function checkRecipient(recipient: string, contract: AnyContract, error = "InvalidRecipient"): void {
  refuseIf(recipient === ZeroAddress || recipient === contract.address, error);
}
