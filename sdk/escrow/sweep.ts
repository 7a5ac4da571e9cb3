import { getAddress, ZeroAddress, type ContractTransaction, type Signer, type TransactionReceipt } from "ethers";
import { addresses, group, parseOptions } from "../deploy/options";
import type { Protocol } from "../deploy/protocol";
import { isRevert, providerOf, sendAndWait } from "../deploy/transactions";
import { listBinPools, listRangePools, type Source } from "./sources";
import type { FeeDistributor } from "./types";

export interface SweepOptions {
  /** Tokens not to touch. A pool that holds one is left out. */
  exclude?: string[];
}

export interface Sweep {
  /** The amount recorded of each token, by its address. The native coin is address zero. */
  recorded: Map<string, bigint>;
  /** The tokens that would not move. Their fees stay where they were. */
  skipped: Set<string>;
  receipts: TransactionReceipt[];
}

const OPTIONS = group({ exclude: addresses.default([]) });

/** The gas that the distributor allows for one move of a token. */
const MOVE_GAS = 1_000_000n;
/** A pool makes two moves, so this many fit a transaction's 16.7 million gas even if every token burns it all. */
const POOLS_PER_TRANSACTION = 6;

/**
 * Brings the protocol's fees from every pool of both kinds into the distributor, with whatever of the pools' tokens and
 * the native coin was left over or sent there directly. It sends one transaction for every six pools of a kind that
 * have fees, and one for each token with something left over.
 *
 * @example
 * const { recorded, skipped } = await sweepFees(signer, protocol);
 */
export async function sweepFees(
  signer: Signer,
  protocol: Pick<Protocol, "clamm" | "factory" | "distributor">,
  options?: SweepOptions,
): Promise<Sweep> {
  const excluded = new Set(parseOptions(OPTIONS, options).exclude);
  providerOf(signer);
  const distributor = protocol.distributor.connect(signer);
  const receiver = getAddress(await distributor.getAddress());
  const ranges = await listRangePools(protocol.clamm, receiver);
  const bins = await listBinPools(signer, protocol.factory, receiver);

  const sweep: Sweep = { recorded: new Map(), skipped: new Set(), receipts: [] };
  const send = async (call: Promise<ContractTransaction>): Promise<void> =>
    tally(sweep, distributor, receiver, await sendAndWait(signer, await call));
  for (const keys of batchesOf(ranges, excluded)) await send(distributor.sweep.populateTransaction(keys, []));
  for (const pools of batchesOf(bins, excluded)) await send(distributor.sweep.populateTransaction([], pools));

  for (const token of new Set([ZeroAddress, ...[...ranges, ...bins].flatMap(({ tokens }) => tokens)])) {
    if (excluded.has(token) || sweep.skipped.has(token)) continue;
    const leftOver = await leftOverOf(distributor, token);
    if (leftOver === undefined) sweep.skipped.add(token);
    else if (leftOver > 0n) await send(distributor.sweepCredit.populateTransaction(token));
  }
  return sweep;
}

function* batchesOf<Id>(sources: Source<Id>[], excluded: Set<string>): Generator<Id[]> {
  const due = sources.filter(({ isDue, tokens }) => isDue && !tokens.some((token) => excluded.has(token)));
  while (due.length > 0) yield due.splice(0, POOLS_PER_TRANSACTION).map(({ id }) => id);
}

/** What the distributor could still record of a token, or `undefined` if the token fails. */
async function leftOverOf(distributor: FeeDistributor, token: string): Promise<bigint | undefined> {
  try {
    return await distributor.sweepCredit.staticCall(token, { gasLimit: MOVE_GAS });
  } catch (error) {
    if (isRevert(error)) return undefined;
    throw error;
  }
}

/** A token can emit any event that it likes, so only the distributor's own count. */
function tally(sweep: Sweep, distributor: FeeDistributor, emitter: string, receipt: TransactionReceipt): void {
  sweep.receipts.push(receipt);
  for (const log of receipt.logs.filter(({ address }) => address === emitter)) {
    const event = distributor.interface.parseLog(log);
    if (event?.name === "SweepSkipped") sweep.skipped.add(event.args.token);
    if (event?.name === "FeesRecorded") {
      const { token, amount } = event.args.toObject() as { token: string; amount: bigint };
      sweep.recorded.set(token, (sweep.recorded.get(token) ?? 0n) + amount);
    }
  }
}
