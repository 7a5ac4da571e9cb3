import type { AddressLike, Signer } from "ethers";
import { VotingEscrow__factory } from "../../typechain-types/factories/contracts/escrow/VotingEscrow__factory";
import { group, parseOptions } from "../common/options";
import { explained } from "../errors/explain";
import type { VotingEscrow } from "../escrow/types";
import { tokenAt } from "./addresses";
import { plainBuilder } from "./builder";
import { contract, label } from "./options";

export interface DeployVotingEscrowOptions {
  /** The ERC-20 to lock. */
  baseToken: AddressLike;
  /** Of the votes, in at most 31 bytes. It is also the name of the domain in which delegations are signed. */
  name: string;
  /** Of the votes, in at most 31 bytes. */
  symbol: string;
}

const OPTIONS = group({ baseToken: contract, name: label, symbol: label });

/**
 * Deploys a voting escrow in one transaction. It has no admin.
 *
 * @example
 * const escrow = await deployVotingEscrow(signer, { baseToken, name: "Locked TOKEN", symbol: "veTOKEN" });
 * await (await baseToken.approve(escrow, amount)).wait();
 * await escrow.stakeToSender(amount, 365 * 86_400); // 1.5 votes for each token
 */
export async function deployVotingEscrow(signer: Signer, options: DeployVotingEscrowOptions): Promise<VotingEscrow> {
  const { baseToken, name, symbol } = parseOptions(OPTIONS, options);
  const token = await explained(() => tokenAt(signer, "baseToken", baseToken));
  const address = await plainBuilder(signer).create("escrow", "VotingEscrow", token, name, symbol);
  return VotingEscrow__factory.connect(address, signer);
}
