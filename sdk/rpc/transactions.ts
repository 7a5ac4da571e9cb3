import type { Log, Signer, TransactionReceipt } from "ethers";
import { LOOK_IT_UP, TickworkError } from "../base/error";
import { newAttempt, type Attempt, type Payload } from "./attempts";
import { broadcast, type Refusal, type Request } from "./broadcast";
import { explained, explainError, isRevert, minedHashIn } from "./explain";
import { ABSENCES, follow, inState, resultOf, unmined, type Expectation, type TransactionState } from "./following";
import { estimateGas, withHeadroom } from "./gas";
import { pause } from "./requests";
import { choosesForItself, providerOf } from "./signers";
import { simulateCall } from "./state";
import type { Mined } from "./status";
import { readBlock } from "./timeline";

const POLL_MILLISECONDS = 50;
const MAX_POLLS = 40;
const PENDING_MINUTES = 20;

export interface Done {
  receipt: TransactionReceipt;
  /** Those of the call itself, which are fewer than the receipt's if it was mined in a bundle. */
  logs: readonly Log[];
}

export interface SendOptions extends Pick<Expectation, "hasEffect" | "isEditable"> {
  /** One that has been made ready, to save waiting. */
  attempt?: Attempt;
  /** Told of a transaction that was mined, and so paid for, whether or not it took effect. */
  onMined?(mined: Mined): void;
}

/** Sends a transaction and follows it to its end. Any end but done is thrown, with its `state` and `hash`. */
export async function transact(signer: Signer, request: Request, options: SendOptions = {}): Promise<Done> {
  const attempt = options.attempt ?? (await newAttempt(signer));
  const refusal = await broadcast(signer, attempt, request);
  const timeouts = { pending: PENDING_MINUTES * 60, absent: ABSENCES[refusal?.kind ?? "taken"] };
  const end = await follow(providerOf(signer), attempt, timeouts);
  if (end.state === "absent" && refusal?.kind === "reasoned") throw explainError(refusal.error);
  if (end.state !== "mined") {
    const known = attempt.hash ? `Transaction ${attempt.hash}` : "The transaction";
    const name = refusal ? `${known} with nonce ${attempt.nonce}` : known;
    throw unmined(name, end, attempt, { waited: `${PENDING_MINUTES} minutes`, refusal });
  }

  options.onMined?.(end);
  await outlastCache(signer, attempt);
  const logs = resultOf(end, attempt.from, { ...request, ...options });
  if (typeof logs !== "string") return { receipt: end.receipt, logs };
  throw inState(await diagnose(signer, request, end, logs, refusal), logs, end.receipt.hash);
}

/** Estimates a transaction, sends it, and waits until it is done. */
export function sendAndWait(signer: Signer, payload: Payload): Promise<TransactionReceipt> {
  return explained(async () => {
    const estimate = await estimateGas(providerOf(signer), { ...payload, from: await signer.getAddress() });
    return (await transact(signer, { ...payload, gasLimit: withHeadroom(estimate) })).receipt;
  });
}

/** Sends creation code, waits until it is mined, and returns the contract's address. */
export async function sendDeployment(signer: Signer, data: string): Promise<string> {
  return createdIn(await sendAndWait(signer, { data }));
}

export function createdIn({ contractAddress, hash }: TransactionReceipt): string {
  if (contractAddress) return contractAddress;
  const sentence = `Transaction ${hash} was mined, but the node reports no contract from it.`;
  throw new TickworkError("NodeFailed", sentence, LOOK_IT_UP);
}

/** A receipt gives no reason for a failure, but a local node's error or a replay usually does. */
async function diagnose(
  signer: Signer,
  { to, data, value, gasLimit }: Request,
  { receipt, wrapper }: Mined,
  state: TransactionState,
  refusal: Refusal | undefined,
): Promise<TickworkError> {
  const { hash, blockNumber } = receipt;
  if (state === "replaced") {
    const sentence = `The wallet sent transaction ${hash} in place of the call, and it has another effect.`;
    return new TickworkError("NodeFailed", sentence, "Check what it did before you send this again.");
  }
  if (refusal && minedHashIn(refusal.error) && isRevert(refusal.error)) return explainError(refusal.error);
  try {
    const provider = providerOf(signer);
    const from = await signer.getAddress();
    await simulateCall(provider, { from, to, data, value, gasLimit }, await readBlock(provider, blockNumber));
  } catch (replayed) {
    const error = explainError(replayed);
    if (isRevert(error) && error.code !== "Reverted") return error;
  }
  const what = wrapper === undefined ? "failed with no reason given" : "the call failed inside the wallet's own";
  const remedy = "Try it again as a call to learn why, and check its gas limit.";
  return new TickworkError("Reverted", `Transaction ${hash} was mined, but ${what}.`, remedy);
}

/**
 * An ethers provider repeats an answer for 250 ms, so on a node that mines at once the program's own next transaction
 * would reuse this nonce. The wait is a courtesy, and must not make a mined transaction look failed.
 */
async function outlastCache(signer: Signer, { nonce, via }: Attempt): Promise<void> {
  if (via || choosesForItself(signer)) return;
  for (let poll = 0; poll < MAX_POLLS && (await signer.getNonce("pending").catch(() => Infinity)) <= nonce; poll++) {
    await pause(POLL_MILLISECONDS);
  }
}
