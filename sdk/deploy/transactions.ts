import type { ContractDeployTransaction, Signer } from "ethers";

const POLL_MILLISECONDS = 50;
const MAX_POLLS = 40;

/**
 * Sends a deployment, waits until it is mined, and returns the contract's address.
 *
 * An ethers provider repeats an answer for 250 ms, so on a node that mines at once a plain `Wallet` would reuse its
 * last nonce. This asks in two ways beforehand, and afterwards waits until the stale answer has gone.
 */
export async function sendDeployment(signer: Signer, deployment: Promise<ContractDeployTransaction>): Promise<string> {
  const request = await deployment;
  const nonce = Math.max(...(await Promise.all([signer.getNonce("latest"), signer.getNonce("pending")])));
  const sent = await signer.sendTransaction({ ...request, nonce });
  const address = (await sent.wait())?.contractAddress;
  if (!address) throw new Error(`Transaction ${sent.hash} was mined, but the node reports no contract from it.`);

  for (let poll = 0; poll < MAX_POLLS && (await signer.getNonce("pending")) <= sent.nonce; poll++) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
  return address;
}
