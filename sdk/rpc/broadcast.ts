// Handing a transaction to a signer, and what to make of a failure there.
import { isError, Transaction, type Signer, type SigningKey, type TransactionLike } from "ethers";
import { TickworkError } from "../base/error";
import { digestOf, type Attempt, type Payload } from "./attempts";
import { explainError, minedHashIn } from "./explain";
import { isTransient, says } from "./failures";
import { gasPriceOf, offerOf, type GasPrice } from "./fees";
import { asksItsUser, choosesForItself, keyOf, providerOf, uncount } from "./signers";
import { learnFrom } from "./status";

export interface Request extends Payload {
  gasLimit: bigint;
  chainId?: number;
  /** By default a signer with a key offers the node's price, and any other chooses its own. */
  price?: GasPrice;
}

/** A failure to send. It may have come after the node took the transaction, so only the chain can say. */
export interface Refusal {
  error: unknown;
  /** Whether it is known that the node has it, is in doubt, or has given a reason not to take it. */
  kind: "taken" | "doubtful" | "reasoned";
}

/** What a second node says of a transaction that a first has taken. */
const TAKEN = /already (known|imported|exists|in)|known transaction|AlreadyKnown|nonce.*(too low|been used)|OldNonce/i;
/** Words that show a wallet to be passing on a node's failure, and not its user's refusal. */
const NODE_WORDS = /nonce|\bgas|\bfee|underpriced|funds|rpc|network|connect|fetch|chain|pool|invalid|internal/i;

/** Sends a transaction under an attempt's nonce, and writes into the attempt what became known. It does not wait. */
export async function broadcast(signer: Signer, attempt: Attempt, request: Request): Promise<Refusal | undefined> {
  const { price, ...call } = request;
  const key = keyOf(signer);
  const fields = { ...call, nonce: attempt.nonce } as TransactionLike;
  if (key || price) Object.assign(fields, offerOf(price ?? (await gasPriceOf(providerOf(signer)))));
  if (key) fields.chainId ??= (await providerOf(signer).getNetwork()).chainId;
  noteDigest(attempt, request);
  try {
    // Its `sendTransaction` would wait for ever for a hash that no node knows, as a Safe's is.
    if (choosesForItself(signer)) attempt.hash = await signer.sendUncheckedTransaction(fields);
    else {
      const sent = await signer.sendTransaction({ ...fields, from: attempt.from });
      attempt.hash = sent.hash;
      if (attempt.via !== "contract") learnFrom(sent, attempt);
    }
    return undefined;
  } catch (error) {
    uncount(signer);
    checkSigned(signer, error);
    const mined = minedHashIn(error);
    const hash = mined ?? (key && hashOf(fields, key));
    if (hash) attempt.hash = hash;
    return { error, kind: mined || says(error, TAKEN) ? "taken" : isTransient(error) ? "doubtful" : "reasoned" };
  }
}

export function noteDigest(attempt: Attempt, payload: Payload): void {
  attempt.digests = [...new Set([...attempt.digests, digestOf(payload)])];
}

/** A key always gives the same signature, so the hash is known even if the node's answer is lost. */
function hashOf(fields: TransactionLike, key: SigningKey): string | null {
  const transaction = Transaction.from({ ...fields, from: null });
  transaction.signature = key.sign(transaction.unsignedHash);
  return transaction.hash;
}

/** Throws if a failure shows that nothing was signed. Wallets share no code or wording for their user's refusal. */
function checkSigned(signer: Signer, cause: unknown): void {
  if (isError(cause, "UNSUPPORTED_OPERATION") && cause.operation === "signTransaction") {
    throw new TickworkError("NoSigner", "This signer cannot sign.", "Connect with one that has the key.", { cause });
  }
  const error = explainError(cause);
  if (error.code === "Declined" || error.code === "InvalidOption") throw error;
  if (error.code !== "NodeFailed" || !asksItsUser(signer) || isTransient(cause) || minedHashIn(cause)) return;
  if (says(cause, TAKEN) || says(cause, NODE_WORDS)) return;
  const sentence = `The wallet did not send the transaction: ${error.reason}.`;
  throw new TickworkError("Declined", sentence, "Check there that nothing was sent, and confirm it next time.", error);
}
