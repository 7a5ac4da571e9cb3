import type { ContractRunner, Signer } from "ethers";
import { EscrowGovernor__factory } from "../../typechain-types/factories/contracts/escrow/EscrowGovernor__factory";
import { transferAdmin } from "../admin/roles";
import { connectExchange } from "../chain/exchange";
import { group, parseOptions, wholeNumber } from "../common/options";
import { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import { contractAt } from "./addresses";
import type { Protocol } from "./protocol";

export interface HandOverOptions {
  /** How many of the governor's proposals you have read and found harmless. It must be all. The default is 0. */
  reviewedProposals?: number;
}

const OPTIONS = group({ reviewedProposals: wholeNumber(0, Number.MAX_SAFE_INTEGER, "proposals").optional() });

/**
 * Makes the timelock admin of the range pools and owner of the bin factory, after which only a proposal can act as
 * either. Wait until enough holders have locked and delegated: a proposal needs only a part of the votes that exist.
 * A role that the timelock has already is left alone, so an interrupted call can be repeated.
 *
 * @example
 * const protocol = await deployProtocol(signer, { baseToken });
 * await handToTimelock(signer, protocol); // once the holders have locked
 */
export function handToTimelock(signer: Signer, protocol: Protocol, options?: HandOverOptions): Promise<void> {
  return explained(async () => {
    const { reviewedProposals } = parseOptions(OPTIONS, options);
    const recipient = await contractAt(signer, "timelock", protocol?.timelock);
    const preview = await transferAdmin(await connectExchange(signer, protocol), { recipient, preview: true });
    if (preview.calls.length === 0) return;
    await checkReviewed(signer, await contractAt(signer, "governor", protocol.governor), reviewedProposals);
    await preview.send();
  });
}

/** The first to lock can pass a proposal alone. It never expires, so it would get the roles whenever they came. */
export function checkReviewed(runner: ContractRunner, governor: string, reviewed = 0): Promise<void> {
  return explained(async () => {
    const count = await EscrowGovernor__factory.connect(governor, runner).proposalCount();
    if (count === BigInt(reviewed)) return;
    throw new TickworkError(
      "UnreviewedProposals",
      `The governor's count of proposals is ${count}, and any of them could seize the roles.`,
      `Read each in its ProposalCreated events, and if none can do harm, set reviewedProposals to ${count}.`,
    );
  });
}
