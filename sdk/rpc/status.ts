// What the chain says of an attempt at this moment.
import { getAddress, toQuantity, type Provider, type TransactionReceipt } from "ethers";
import { TickworkError } from "../base/error";
import { digestOf, type Attempt, type Payload } from "./attempts";
import { feePaidFor } from "./fees";
import { ask, type Quantity } from "./requests";
import { readNonce } from "./state";
import { atBlock, noteReceipt, type BlockStamp } from "./timeline";
import { findSafeExecution } from "./wrappers";

/** A mined transaction may have reverted. */
export interface Mined {
  state: "mined";
  receipt: TransactionReceipt;
  /** What the account paid for it, in wei. That is nothing if another account sent it. */
  fee: bigint;
  /** What was mined, if it is not the call that was asked for. */
  wrapper?: Payload;
}

/** Another transaction has used the nonce. One that cancels is an empty one from the account to itself. */
export interface Displaced {
  state: "replaced" | "cancelled";
  by: string;
}

export type Status = Mined | Displaced | { state: "pending" } | { state: "absent" };

interface RawTransaction {
  hash: string;
  from: string;
  nonce: Quantity;
  to?: string | null;
  value?: Quantity;
  input?: string;
  data?: string;
}

interface Found {
  hash: string;
  nonce: number;
  isOwn: boolean;
  isEmpty: boolean;
  payload: Payload;
  digest: string;
}

const PENDING = { state: "pending" } as const;
const ABSENT = { state: "absent" } as const;

/** How far to look through blocks on a node that keeps no old state. */
const MAX_BLOCKS_SEARCHED = 256;

/** It writes into the attempt whatever it learns: the hash, and what a wallet made of the request. */
export async function statusOf(provider: Provider, attempt: Attempt): Promise<Status> {
  const status = await statusByHash(provider, attempt);
  if (status.state === "mined") return status;
  if (attempt.via !== "contract") return statusByNonce(provider, attempt, status);

  const executed = await findSafeExecution(provider, attempt);
  if (!executed) return status;
  attempt.hash = executed;
  return statusByHash(provider, attempt);
}

/** @param known The transaction, if it has been found in a block. */
async function statusByHash(provider: Provider, attempt: Attempt, known?: RawTransaction): Promise<Status> {
  const { hash } = attempt;
  if (!hash) return ABSENT;
  const [receipt, raw] = await Promise.all([
    provider.getTransactionReceipt(hash),
    known ?? ask<RawTransaction | null>(provider, "eth_getTransactionByHash", hash).catch(() => null),
  ]);
  const found = raw && describe(raw, attempt);
  if (raw && attempt.via === "wallet") learnFrom(raw, attempt);
  // No contract can sign, so a waiting transaction in its name is a wallet's stand-in for a call in a queue.
  if (!receipt) return found && !(found.isOwn && attempt.via === "contract") ? PENDING : ABSENT;

  noteReceipt(provider, receipt);
  const fee = await feePaidFor(provider, receipt);
  if (fee === undefined) return PENDING;
  const mined = { state: "mined", receipt, fee: receipt.from === attempt.from ? fee : 0n } as const;
  if (!attempt.via && receipt.from === attempt.from) return mined;
  if (!found) return PENDING;
  const isDirect = attempt.via === "contract" && found.isOwn && attempt.digests.includes(found.digest);
  return { ...mined, wrapper: isDirect ? undefined : found.payload };
}

/** A wallet that sends through another account, as a bundler or a sponsor, leaves no nonce of ours to follow. */
export function learnFrom(sent: RawTransaction, attempt: Attempt): void {
  const { isOwn, nonce, digest } = describe(sent, attempt);
  if (isOwn) attempt.nonce = nonce;
  if (isOwn && attempt.digests.includes(digest)) return void delete attempt.via;
  attempt.via = isOwn ? "wrapper" : "contract";
  attempt.digests.push(digest);
}

async function statusByNonce(provider: Provider, attempt: Attempt, byHash: Status): Promise<Status> {
  const countAt = async (tag: string): Promise<number> =>
    Number(await ask<Quantity>(provider, "eth_getTransactionCount", attempt.from, tag));
  const [mined, pending] = await Promise.all([countAt("latest"), countAt("pending")]);
  // Those counts may be from a node that is behind, so a transaction is called absent only by the count at a block.
  const isInDoubt = mined > attempt.nonce || byHash.state === "absent";
  const status = isInDoubt && (await atBlock(provider, (block) => statusOfUsed(provider, attempt, block)));
  return status || (Math.max(mined, pending) > attempt.nonce ? PENDING : byHash);
}

/** Gives nothing if the attempt's nonce is still free at this block. */
async function statusOfUsed(provider: Provider, attempt: Attempt, block: BlockStamp): Promise<Status | undefined> {
  const mined = await readNonce(provider, attempt.from, block);
  for (; attempt.nonce < mined; attempt.nonce++) {
    const raw = await findByNonce(provider, attempt, block.number);
    if (!raw) return PENDING;
    const found = describe(raw, attempt);
    // Its hash may never have been learnt, or a wallet may have sent it again at a higher price.
    if (found.hash === attempt.hash || attempt.digests.includes(found.digest)) {
      attempt.hash = found.hash;
      const status = await statusByHash(provider, attempt, raw);
      return status.state === "mined" ? status : PENDING;
    }
    // A wallet may have given the nonce that was asked for to something else, and a later one to this.
    if (attempt.via !== "wallet" || found.isEmpty) {
      return { state: found.isEmpty ? "cancelled" : "replaced", by: found.hash };
    }
  }
  return undefined;
}

/** Gives nothing if the node that answers has yet to get the block. */
async function findByNonce(provider: Provider, attempt: Attempt, newest: number): Promise<RawTransaction | undefined> {
  const { from, nonce } = attempt;
  // A reorganisation can leave a transaction in a block of a number that had been reached before it was sent.
  const oldest = Math.min(attempt.afterBlock, newest);
  const start = await firstBlockPast(provider, attempt, oldest, newest).catch(() => oldest);
  for (let number = start; number <= Math.min(start + MAX_BLOCKS_SEARCHED, newest); number++) {
    type Block = { transactions: RawTransaction[] } | null;
    const block = await ask<Block>(provider, "eth_getBlockByNumber", toQuantity(number), true);
    if (!block) return undefined;
    const found = block.transactions.find((each) => isFrom(each, from) && Number(each.nonce) === nonce);
    if (found) return found;
  }
  const sentence = `${from} has used nonce ${nonce}, and the node cannot say for which transaction.`;
  throw new TickworkError("NodeFailed", sentence, "Try again, with an archive node if this one stays the same.");
}

async function firstBlockPast(
  provider: Provider,
  { from, nonce }: Attempt,
  low: number,
  high: number,
): Promise<number> {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (Number(await ask(provider, "eth_getTransactionCount", from, toQuantity(middle))) > nonce) high = middle;
    else low = middle + 1;
  }
  return low;
}

function describe(raw: RawTransaction, { from }: Attempt): Found {
  const payload = { to: raw.to && getAddress(raw.to), data: raw.input ?? raw.data ?? "0x", value: raw.value };
  const isEmpty = payload.data === "0x" && payload.to === from;
  return {
    hash: raw.hash,
    nonce: Number(raw.nonce),
    isOwn: isFrom(raw, from),
    isEmpty,
    payload,
    digest: digestOf(payload),
  };
}

function isFrom({ from }: RawTransaction, account: string): boolean {
  return from?.toLowerCase() === account.toLowerCase();
}
