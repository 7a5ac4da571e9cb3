import type { Signer } from "ethers";
import { transferAdmin } from "../admin/roles";
import { connectExchange } from "../chain/exchange";
import { explained } from "../errors/explain";
import { contractAt } from "./addresses";
import type { Protocol } from "./protocol";

/**
 * Makes the timelock admin of the range pools and owner of the bin factory, after which only a proposal can act as
 * either. Wait until enough holders have locked and delegated: a proposal needs only a part of the votes that exist.
 * A role that the timelock has already is left alone, so an interrupted call can be repeated.
 *
 * @example
 * const protocol = await deployProtocol(signer, { baseToken });
 * await handToTimelock(signer, protocol); // once the holders have locked
 */
export function handToTimelock(signer: Signer, protocol: Protocol): Promise<void> {
  return explained(async () => {
    const recipient = await contractAt(signer, "timelock", protocol?.timelock);
    await transferAdmin(await connectExchange(signer, protocol), { recipient });
  });
}
