import type { AddressLike, Signer } from "ethers";
import { connectContract } from "../abi/contracts";
import type { VotingEscrow } from "../abi/types";
import { label } from "../records/plan";
import { explained } from "../rpc/explain";
import { group, parseOptions } from "../values/options";
import { tokenAt } from "./addresses";
import { plainBuilder } from "./builder";
import { contract } from "./options";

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
  return connectContract("escrow", address, signer);
}
