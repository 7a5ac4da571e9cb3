// What a resumable deployment and a resumable upgrade share.
import type { Provider, Signer } from "ethers";
import * as z from "zod";
import { gasPriceOf, withHeadroom } from "../actions/gas";
import { minesOnDemand, readBlock } from "../chain/fresh";
import { Patience } from "../chain/patience";
import { providerOf } from "../chain/transactions";
import { max, sum } from "../common/integers";
import { toJson } from "../common/json";
import { callback, wholeNumber } from "../common/options";
import { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import { TokenRegistry } from "../ledger/registry";
import { TokenAmount } from "../units/amount";
import type { Builder } from "./builder";
import { Journal, RESUME } from "./journal";
import type { DeploymentRecord } from "./record";
import { Tally } from "./tally";

export interface JobOptions {
  /** Stores the record whole, or throws. It is called before each transaction is sent, and again as that progresses. */
  save: (record: DeploymentRecord) => void | Promise<void>;
  /** The blocks to wait for, counting that of the last transaction. The default is 3, or 1 if the node mines on demand. */
  confirmations?: number;
  /** The seconds to wait for a transaction or a block. The default is 300. */
  timeout?: number;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  /** Transactions mined, of all that the job has. */
  done: number;
  total: number;
  message: string;
}

/** Work that has been checked and costed, and of which this call has sent nothing. */
export interface Job {
  /** Transactions still to be mined, of all that the job has. */
  remaining: number;
  total: number;
  /** Estimates for what remains. */
  gas: bigint;
  gasCost: TokenAmount;
  balance: TokenAmount;
  /** Does what remains, and gives the finished record. */
  send(): Promise<DeploymentRecord>;
}

export const JOB_OPTIONS = {
  save: callback<JobOptions["save"]>(),
  confirmations: wholeNumber(1, 1_000, "blocks").optional(),
  timeout: wholeNumber(1, 86_400, "seconds").default(300),
  onProgress: callback<NonNullable<JobOptions["onProgress"]>>().optional(),
};

type Settings = z.output<z.ZodObject<typeof JOB_OPTIONS>>;

export interface Work {
  record: DeploymentRecord;
  build(builder: Builder): Promise<unknown>;
  /** Changes the record once everything is confirmed. */
  finish(): void;
}

const USUAL_CONFIRMATIONS = 3;

/** Throws if the signer cannot pay for all that remains. */
export async function prepareJob(signer: Signer, work: Work, settings: Settings): Promise<Job> {
  const tally = new Tally(signer, work.record);
  await work.build(tally);
  const [provider, account] = [providerOf(signer), await signer.getAddress()];
  const [price, held] = await Promise.all([gasPriceOf(provider), provider.getBalance(account)]);
  const { left, total } = tally;
  const [gas, largest] = [sum(left), left.reduce(max, 0n)];

  // A node takes a transaction only from an account that could pay for its whole gas limit at its highest price.
  const need = largest === 0n ? 0n : (gas - largest) * price.likely + withHeadroom(largest) * price.most;
  if (held < need) {
    const sentence = `The ${left.length} transactions need up to ${inCoin(need).toSignificant(4)} ETH for gas, but ${account} has ${inCoin(held)}.`;
    throw new TickworkError("BalanceTooLow", sentence, "Add coin to the account, or wait for a lower gas price.");
  }

  let sending: Promise<DeploymentRecord> | undefined;
  const progress = { done: total - left.length, total };
  return {
    remaining: left.length,
    total,
    gas,
    gasCost: inCoin(gas * price.likely),
    balance: inCoin(held),
    send: () => (sending ??= explained(() => run(signer, work, settings, progress))),
  };
}

export function inCoin(wei: bigint): TokenAmount {
  return new TokenAmount(new TokenRegistry().coin, wei);
}

async function run(
  signer: Signer,
  work: Work,
  settings: Settings,
  { done, total }: Omit<Progress, "message">,
): Promise<DeploymentRecord> {
  const [provider, { record }, { timeout }] = [providerOf(signer), work, settings];
  const tell = (message: string): void => settings.onProgress?.({ done, total, message });
  const save = (): Promise<void> => saveThrough(settings, record);
  const journal = new Journal(signer, record, {
    save,
    timeout,
    onMined(step, { contractAddress }) {
      done = Math.min(done + 1, total);
      tell(contractAddress ? `${step} at ${contractAddress}` : step);
    },
  });
  const confirmations = settings.confirmations ?? ((await minesOnDemand(provider)) ? 1 : USUAL_CONFIRMATIONS);

  // Each pass after the first finds every receipt again, or mends what a reorganisation has undone.
  for (let confirmed = -1; ; confirmed = journal.lastBlock) {
    await work.build(journal);
    if (confirmations === 1 || confirmed === journal.lastBlock) break;
    tell(`Waiting for ${confirmations} confirmations`);
    await waitForBlock(provider, journal.lastBlock + confirmations - 1, timeout);
  }
  work.finish();
  await save();
  return record;
}

async function saveThrough({ save }: Settings, record: DeploymentRecord): Promise<void> {
  try {
    await save(toJson(record) as DeploymentRecord);
  } catch (cause) {
    if (cause instanceof TickworkError) throw cause;
    throw new TickworkError("RecordNotSaved", "The deployment record could not be saved.", `Mend that. ${RESUME}`, {
      cause,
    });
  }
}

/** The timeout starts again with each block. */
async function waitForBlock(provider: Provider, wanted: number, timeout: number): Promise<void> {
  for (let [newest, patience] = [-1, new Patience(timeout)]; ; await patience.wait()) {
    const { number } = await readBlock(provider);
    if (number >= wanted) return;
    if (number > newest) [newest, patience] = [number, new Patience(timeout)];
    if (patience.isOver) {
      const sentence = `Everything is mined, but no block has come to confirm it for ${timeout} seconds.`;
      throw new TickworkError("NodeFailed", sentence, "Run this again, with fewer confirmations if the chain is idle.");
    }
  }
}
