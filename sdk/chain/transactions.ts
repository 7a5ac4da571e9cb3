import {
  isError,
  type NonceManager,
  type Provider,
  type Signer,
  type TransactionReceipt,
  type TransactionRequest,
  type TransactionResponse,
} from "ethers";
import { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import { pause } from "./fresh";

const POLL_MILLISECONDS = 50;
const MAX_POLLS = 40;

/** Throws unless it is given a signer that is connected to a chain. */
export function providerOf(signer: Signer): Provider {
  if (typeof signer?.sendTransaction !== "function" || !signer.provider) {
    const sentence = "The first argument must be a signer with a provider.";
    throw new TickworkError("NoSigner", sentence, "Pass one such as new Wallet(key, provider).");
  }
  return signer.provider;
}

/**
 * Sends a transaction, and waits until it is mined.
 *
 * An ethers provider repeats an answer for 250 ms, so on a node that mines at once a plain `Wallet` would reuse its
 * last nonce. This asks in two ways beforehand, and afterwards waits until the stale answer has gone.
 */
export function sendAndWait(signer: Signer, request: TransactionRequest): Promise<TransactionReceipt> {
  return explained(async () => {
    providerOf(signer);
    const nonce = Math.max(...(await Promise.all([signer.getNonce("latest"), signer.getNonce("pending")])));
    const receipt = await receiptOf(await broadcast(signer, { ...request, nonce }));
    try {
      for (let poll = 0; poll < MAX_POLLS && (await signer.getNonce("pending")) <= nonce; poll++) {
        await pause(POLL_MILLISECONDS);
      }
    } catch {
      // The wait is a courtesy to the next transaction, and must not make a mined one look failed.
    }
    return receipt;
  });
}

/** Sends creation code, waits until it is mined, and returns the contract's address. */
export async function sendDeployment(signer: Signer, data: string): Promise<string> {
  const { contractAddress, hash } = await sendAndWait(signer, { data });
  if (!contractAddress) throw lostTrack(`Transaction ${hash} was mined, but the node reports no contract from it.`);
  return contractAddress;
}

/** Sends a transaction, and does not wait for it. */
export async function broadcast(signer: Signer, request: TransactionRequest): Promise<TransactionResponse> {
  try {
    return await signer.sendTransaction(request);
  } catch (cause) {
    // A `NonceManager` has counted this transaction, and its next one would wait behind the gap, to run at any time.
    (signer as Partial<NonceManager>).reset?.();
    if (!isError(cause, "UNSUPPORTED_OPERATION") || cause.operation !== "signTransaction") throw cause;
    throw new TickworkError("NoSigner", "This signer cannot sign.", "Connect with one that has the key.", { cause });
  }
}

async function receiptOf(sent: TransactionResponse): Promise<TransactionReceipt> {
  let receipt: TransactionReceipt | null;
  try {
    receipt = await sent.wait();
  } catch (error) {
    // The same transaction at a higher gas price, as a wallet sends to speed one up.
    if (isError(error, "TRANSACTION_REPLACED") && !error.cancelled && error.receipt.status === 1) return error.receipt;
    if (isError(error, "CALL_EXCEPTION")) throw error;
    throw lostTrack(`Transaction ${sent.hash} was sent, but was replaced or could not be followed.`, error);
  }
  if (!receipt) throw lostTrack(`The node has no receipt for transaction ${sent.hash}.`);
  return receipt;
}

function lostTrack(sentence: string, cause?: unknown): TickworkError {
  return new TickworkError("NodeFailed", sentence, "Look it up on the chain before you send it again.", { cause });
}
