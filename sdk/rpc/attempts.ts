// An account uses each nonce once. So a transaction whose nonce was written down before it was sent can always be
// traced, and sending it again with that nonce can never make it happen twice.
import { id, type BigNumberish, type Signer } from "ethers";
import { choosesForItself, providerOf } from "./signers";
import { readCode, readNonce } from "./state";
import { atBlock, type BlockStamp } from "./timeline";

/** What is written down about a transaction before it is sent. */
export interface Attempt {
  from: string;
  nonce: number;
  /** The newest block at that time. */
  afterBlock: number;
  /** Of everything that has been offered under this nonce. A call that is made again has a later deadline. */
  digests: string[];
  /** Known once it has been signed, or once a wallet has taken it. */
  hash?: string;
  /**
   * Absent if the transaction is known to be the one asked for. A "wallet" has yet to show what it made of the request,
   * and which nonce it chose. A "wrapper" is another call that makes ours. A "contract" has no nonce to follow.
   */
  via?: "wallet" | "wrapper" | "contract";
}

export interface Payload {
  to?: string | null;
  data: string;
  value?: BigNumberish | null;
}

/** How the code of an EIP-7702 account starts. Such an account still has a key and a nonce. */
const DELEGATION = "0xef0100";

/** Records hold these, and those of calls without coin must stay as they are. */
export function digestOf({ to, data, value }: Payload): string {
  const coin = BigInt(value ?? 0);
  return id(`${to ?? ""} ${data}${coin === 0n ? "" : ` ${coin}`}`.toLowerCase());
}

/** Whether an account with this code is one such as a Safe or a timelock, for which someone else pays the gas. */
export function isContractAccount(code: string): boolean {
  return code !== "0x" && !code.startsWith(DELEGATION);
}

/** A node that is behind has too low a pending count, so the count at a block, by default the newest, is asked too. */
export async function newAttempt(signer: Signer, block?: BlockStamp): Promise<Attempt> {
  const provider = providerOf(signer);
  if (!block) return atBlock(provider, (newest) => newAttempt(signer, newest));
  const from = await signer.getAddress();
  const [mined, pending, code] = await Promise.all([
    readNonce(provider, from, block),
    signer.getNonce("pending"),
    readCode(provider, from, block),
  ]);
  const via = isContractAccount(code) ? "contract" : choosesForItself(signer) ? "wallet" : undefined;
  return { from, nonce: Math.max(mined, pending), afterBlock: block.number, digests: [], ...(via && { via }) };
}
