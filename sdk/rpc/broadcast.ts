// Handing a transaction to a signer, and what to make of a failure there.
import { isError, Transaction, type JsonRpcSigner, type Signer, type SigningKey, type TransactionLike } from "ethers";
import { TickworkError } from "../base/error";
import { digestOf, type Attempt, type Payload } from "./attempts";
import { explainError, minedHashIn } from "./explain";
import { isTransient, isTurnedAway, says } from "./failures";
import { gasPriceOf, offerOf, type GasPrice } from "./fees";
import { asksItsUser, choosesForItself, keyOf, managerOf, providerOf, unmanaged } from "./signers";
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
/** A node's reasons not to take a transaction, beside those that have a code of their own. */
const REASONS =
  /underpriced|invalid|intrinsic|too (low|high)|less than|exceed|not (supported|allowed)|unknown account/i;
/** Words in which a wallet may pass on its user's refusal. */
export const REFUSED = /reject|declin|den(y|ied)|cancel|refus/i;
/** Words that show a wallet to be passing on a node's failure, and not its user's refusal. */
const NODE_WORDS = /nonce|\bgas|\bfee|underpriced|funds|rpc|chain|pool|invalid|internal/i;

/** Sends a transaction under an attempt's nonce, and writes into the attempt what became known. It does not wait. */
export async function broadcast(signer: Signer, attempt: Attempt, request: Request): Promise<Refusal | undefined> {
  const { price, ...call } = request;
  const key = keyOf(signer);
  const fields = call as TransactionLike;
  if (key || price) Object.assign(fields, offerOf(price ?? (await gasPriceOf(providerOf(signer)))));
  if (key) fields.chainId ??= (await providerOf(signer).getNetwork()).chainId;
  fields.nonce = await takeNonce(signer, attempt);
  const signedHash = key && hashOf(fields, key);
  noteDigest(attempt, request);
  const sender = unmanaged(signer);
  try {
    // Its `sendTransaction` would wait for ever for a hash that no node knows, as a Safe's is.
    if (choosesForItself(sender)) attempt.hash = await (sender as JsonRpcSigner).sendUncheckedTransaction(fields);
    else {
      const sent = await sender.sendTransaction({ ...fields, from: attempt.from });
      attempt.hash = sent.hash;
      if (attempt.via !== "contract") learnFrom(sent, attempt);
    }
    return undefined;
  } catch (error) {
    // A manager's next transaction would otherwise wait behind a gap, to run at any time.
    managerOf(signer)?.reset();
    const refusal = refusalOf(signer, error);
    const hash = minedHashIn(error) ?? signedHash;
    if (hash) attempt.hash = hash;
    return refusal;
  }
}

/** A `NonceManager` may have counted other transactions since a first offer was planned, and must count this one. */
async function takeNonce(signer: Signer, attempt: Attempt): Promise<number> {
  const manager = managerOf(signer);
  if (!manager) return attempt.nonce;
  const counting = manager.getNonce("pending");
  manager.increment();
  const counted = await counting;
  if (!attempt.hash) attempt.nonce = Math.max(attempt.nonce, counted);
  if (attempt.nonce !== counted) manager.reset();
  return attempt.nonce;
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
function refusalOf(signer: Signer, cause: unknown): Refusal {
  if (isError(cause, "UNSUPPORTED_OPERATION") && cause.operation === "signTransaction") {
    throw new TickworkError("NoSigner", "This signer cannot sign.", "Connect with one that has the key.", { cause });
  }
  const error = explainError(cause);
  if (error.code === "Declined" && !keyOf(signer)) throw error;
  if (minedHashIn(cause) || says(cause, TAKEN)) return { error: cause, kind: "taken" };
  if (isTransient(cause)) return { error: cause, kind: "doubtful" };
  if (error.code === "NodeFailed" && asksItsUser(signer) && !says(cause, NODE_WORDS)) {
    const sentence = `The wallet did not send the transaction: ${error.reason}.`;
    const declined = new TickworkError(
      "Declined",
      sentence,
      "Check there that nothing was sent, and try again.",
      error,
    );
    if (says(cause, REFUSED)) throw declined;
    return { error: declined, kind: "reasoned" };
  }
  const isReasoned = error.code !== "NodeFailed" || isTurnedAway(cause) || says(cause, REASONS);
  return { error: cause, kind: isReasoned ? "reasoned" : "doubtful" };
}
