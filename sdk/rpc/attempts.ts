// An account uses each nonce once. So a transaction whose nonce was written down before it was sent can always be
// traced, and sending it again with that nonce can never make it happen twice.
import { id, type Provider, type Signer, type TransactionReceipt, type TransactionResponse } from "ethers";
import { TickworkError } from "../base/error";

/** What is written down about a transaction before it is sent. */
export interface Attempt {
  from: string;
  nonce: number;
  /** The newest block at that time. */
  afterBlock: number;
  /** Of everything that has been offered under this nonce. A call that is made again has a later deadline. */
  digests: string[];
  /** Known once a node has taken it. */
  hash?: string;
}

/** A receipt may be that of a revert. "replaced" means that another transaction has used the nonce. */
export type TransactionStatus = TransactionReceipt | "unsent" | "pending" | "replaced";

export interface Payload {
  to?: string | null;
  data: string;
}

/** How far to look through blocks on a node that keeps no old state. */
const MAX_BLOCKS_SEARCHED = 256;

export function digestOf({ to, data }: Payload): string {
  return id(`${to ?? ""} ${data}`.toLowerCase());
}

/** An ethers provider repeats an answer for 250 ms, so the nonce is asked for in two ways. */
export async function newAttempt(signer: Signer, provider: Provider, leastNonce: number = 0): Promise<Attempt> {
  // The block is read first, since a transaction is sought from there on.
  const afterBlock = await provider.getBlockNumber();
  const nonces = await Promise.all([signer.getNonce("latest"), signer.getNonce("pending")]);
  return { from: await signer.getAddress(), nonce: Math.max(leastNonce, ...nonces), afterBlock, digests: [] };
}

export async function statusOf(provider: Provider, attempt: Attempt): Promise<TransactionStatus> {
  const { from, nonce, hash } = attempt;
  // The count is read first, so that a receipt which is missing beside a used nonce is no accident of timing.
  const isUsed = (await provider.getTransactionCount(from, "latest")) > nonce;
  const receipt = hash && (await provider.getTransactionReceipt(hash));
  if (receipt) return receipt;
  if (isUsed) {
    // Its hash may never have been learnt, or a wallet may have sent it again at a higher price.
    const mined = await findByNonce(provider, attempt);
    if (!attempt.digests.includes(digestOf(mined))) return "replaced";
    return (await provider.getTransactionReceipt(mined.hash)) ?? "pending";
  }
  const isWaiting = (await provider.getTransactionCount(from, "pending")) > nonce;
  return isWaiting || (hash && (await provider.getTransaction(hash))) ? "pending" : "unsent";
}

async function findByNonce(provider: Provider, { from, nonce, afterBlock }: Attempt): Promise<TransactionResponse> {
  const newest = await provider.getBlockNumber();
  const start = await firstBlockPast(provider, from, nonce, [afterBlock, newest]).catch(() => afterBlock);
  for (let number = start; number <= start + MAX_BLOCKS_SEARCHED; number++) {
    const block = await provider.getBlock(number, true);
    if (!block) break;
    const found = block.prefetchedTransactions.find((each) => each.from === from && each.nonce === nonce);
    if (found) return found;
  }
  const sentence = `${from} has used nonce ${nonce}, and the node cannot say for which transaction.`;
  throw new TickworkError("NodeFailed", sentence, "Try again, with an archive node if this one stays the same.");
}

async function firstBlockPast(
  provider: Provider,
  from: string,
  nonce: number,
  [low, high]: [number, number],
): Promise<number> {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if ((await provider.getTransactionCount(from, middle)) > nonce) high = middle;
    else low = middle + 1;
  }
  return low;
}
