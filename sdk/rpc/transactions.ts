import {
  isError,
  makeError,
  resolveAddress,
  type NonceManager,
  type Provider,
  type Signer,
  type TransactionReceipt,
  type TransactionRequest,
  type TransactionResponse,
} from "ethers";
import { TickworkError } from "../base/error";
import { digestOf, newAttempt, statusOf, type Attempt, type TransactionStatus } from "./attempts";
import { Backoff, isTransient } from "./backoff";
import { explained, reasonIn } from "./explain";
import { pause } from "./uncached";

const POLL_MILLISECONDS = 50;
const MAX_POLLS = 40;

/** The seconds to wait for a transaction: in all, while the node does not have it, and if it may never have had it. */
const TIMEOUTS = { pending: 20 * 60, dropped: 60, unanswered: 2 };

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
 * last nonce. This waits afterwards until the stale answer has gone.
 */
export function sendAndWait(signer: Signer, request: TransactionRequest): Promise<TransactionReceipt> {
  return explained(async () => {
    const provider = providerOf(signer);
    const planned = await newAttempt(signer, provider);
    const { nonce } = planned;
    const receipt = await broadcast(signer, { ...request, nonce }).then(
      // A wallet may have chosen another nonce.
      (sent) => receiptOf(provider, { ...planned, nonce: sent.nonce, hash: sent.hash, digests: [digestOf(sent)] }),
      async (error: unknown) => {
        if (!isTransient(error)) throw error;
        // The answer may have been lost after the node took it.
        const to = request.to && (await resolveAddress(request.to));
        return receiptOf(provider, { ...planned, digests: [digestOf({ to, data: request.data ?? "0x" })] }, error);
      },
    );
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

/** ethers' own `wait` never gives up, and a node's failure meanwhile is an unhandled rejection that quotes its URL. */
async function receiptOf(provider: Provider, attempt: Attempt, unanswered?: unknown): Promise<TransactionReceipt> {
  const name = attempt.hash ? `Transaction ${attempt.hash}` : `The transaction with nonce ${attempt.nonce}`;
  const backoff = new Backoff(TIMEOUTS.pending);
  for (let absence = new Backoff(unanswered ? TIMEOUTS.unanswered : TIMEOUTS.dropped); ; await backoff.wait()) {
    const status = await statusOf(provider, attempt).catch((error: unknown): TransactionStatus => {
      if (isTransient(error) && !absence.isOver) return "unsent";
      throw lostTrack(`${name} could not be followed: ${reasonIn(error)}`, error);
    });
    if (status === "replaced") throw lostTrack(`${name} was replaced by another.`, unanswered);
    if (typeof status === "object") return unlessReverted(status);
    if (status === "pending") absence = new Backoff(TIMEOUTS.dropped);
    else if (absence.isOver) {
      const fault = unanswered
        ? `seems not to have reached the node: ${reasonIn(unanswered)}`
        : "has been dropped by the node.";
      throw lostTrack(`${name} ${fault}`, unanswered);
    }
    if (backoff.isOver) throw lostTrack(`${name} is not mined after ${TIMEOUTS.pending / 60} minutes, but may yet be.`);
  }
}

function unlessReverted(receipt: TransactionReceipt): TransactionReceipt {
  if (receipt.status !== 0) return receipt;
  throw Object.assign(makeError("transaction execution reverted", "CALL_EXCEPTION"), { receipt });
}

function lostTrack(sentence: string, cause?: unknown): TickworkError {
  return new TickworkError("NodeFailed", sentence, "Look it up on the chain before you send it again.", { cause });
}
