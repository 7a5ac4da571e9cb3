import type { Signer } from "ethers";
import { connectExchange } from "../client/connect";
import { reviewedProposals, transferAdmin } from "../features/admin/roles";
import { explained } from "../rpc/explain";
import { group, parseOptions } from "../values/options";
import { contractAt } from "./addresses";
import type { Protocol } from "./protocol";

export interface HandOverOptions {
  /** How many of the governor's proposals you have read and found harmless. It must be all. The default is 0. */
  reviewedProposals?: number;
}

const OPTIONS = group({ reviewedProposals });

/**
 * Makes the timelock admin of the range pools, and owner of the bin factory and the list of farms, after which only a
 * proposal can use those roles. Wait until enough holders have locked and delegated: a proposal needs only a part of
 * the votes that exist. A role that the timelock has already is left alone, so an interrupted call can be repeated.
 *
 * @example
 * const protocol = await deployProtocol(signer, { baseToken });
 * await handToTimelock(signer, protocol); // once the holders have locked
 */
export function handToTimelock(signer: Signer, protocol: Protocol, options: HandOverOptions = {}): Promise<void> {
  return explained(async () => {
    const reviewed = parseOptions(OPTIONS, options).reviewedProposals ?? 0;
    const recipient = await contractAt(signer, "timelock", protocol?.timelock);
    await contractAt(signer, "governor", protocol.governor);
    const exchange = await connectExchange(signer, protocol);
    await transferAdmin(exchange, { recipient, reviewedProposals: reviewed });
  });
}
