import type { ContractRunner } from "ethers";
import { IBinPool__factory } from "../../typechain-types/factories/contracts/interfaces/IBinPool__factory";
import type { BinPool } from "./types";

/**
 * Wraps a bin pool that exists already.
 *
 * @example
 * const { activeTick } = await connectBinPool(address, provider).getState();
 */
export function connectBinPool(address: string, runner: ContractRunner): BinPool {
  return IBinPool__factory.connect(address, runner);
}
