import {
  isError,
  type ContractDeployTransaction,
  type Provider,
  type Signer,
  type TransactionReceipt,
  type TransactionRequest,
} from "ethers";

const POLL_MILLISECONDS = 50;
const MAX_POLLS = 40;

/** Throws unless it is given a signer that is connected to a chain. */
export function providerOf(signer: Signer): Provider {
  if (typeof signer?.sendTransaction !== "function" || !signer.provider) {
    throw new TypeError("The first argument must be a signer with a provider, such as new Wallet(key, provider).");
  }
  return signer.provider;
}

/** Whether a call failed in the contract, and not on its way there. */
export function isRevert(error: unknown): boolean {
  // Hardhat's in-process chain reports it as an error with data, and no code of ethers'.
  return isError(error, "CALL_EXCEPTION") || (error instanceof Error && "data" in error && error.data !== undefined);
}

/**
 * Sends a transaction, and waits until it is mined.
 *
 * An ethers provider repeats an answer for 250 ms, so on a node that mines at once a plain `Wallet` would reuse its
 * last nonce. This asks in two ways beforehand, and afterwards waits until the stale answer has gone.
 */
export async function sendAndWait(signer: Signer, request: TransactionRequest): Promise<TransactionReceipt> {
  providerOf(signer);
  const nonce = Math.max(...(await Promise.all([signer.getNonce("latest"), signer.getNonce("pending")])));
  const sent = await signer.sendTransaction({ ...request, nonce });
  const receipt = await sent.wait();
  if (!receipt) throw new Error(`The node has no receipt for transaction ${sent.hash}.`);

  for (let poll = 0; poll < MAX_POLLS && (await signer.getNonce("pending")) <= sent.nonce; poll++) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
  return receipt;
}

/** Sends a deployment, waits until it is mined, and returns the contract's address. */
export async function sendDeployment(signer: Signer, deployment: Promise<ContractDeployTransaction>): Promise<string> {
  const { contractAddress, hash } = await sendAndWait(signer, await deployment);
  if (!contractAddress) throw new Error(`Transaction ${hash} was mined, but the node reports no contract from it.`);
  return contractAddress;
}
