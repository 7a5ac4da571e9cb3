// What a resumable deployment, upgrade and addition share.
import type { Provider, Signer } from "ethers";
import * as v from "valibot";
import { coinSymbolOf } from "../base/chains";
import { TickworkError } from "../base/error";
import { max, sum } from "../base/integers";
import { serialisable, toJson } from "../base/json";
import { TokenRegistry } from "../ledger/registry";
import type { DeploymentRecord } from "../records/record";
import { Backoff } from "../rpc/backoff";
import { explained } from "../rpc/explain";
import { gasPriceOf } from "../rpc/fees";
import { withHeadroom } from "../rpc/gas";
import { minesOnDemand } from "../rpc/requests";
import { providerOf } from "../rpc/signers";
import { readBalance } from "../rpc/state";
import { atBlock, readBlock } from "../rpc/timeline";
import { TokenAmount } from "../values/amount";
import { callback, wholeNumber, type Parsed } from "../values/options";
import { withPrefix, type Builder } from "./builder";
import { dataFeeOfSteps, gasOf } from "./costs";
import { Estimator } from "./estimator";
import { Journal, RESUME } from "./journal";

export interface JobOptions {
  /** Stores the record whole, or throws. It is called before each transaction is sent, and again as that progresses. */
  save: (record: DeploymentRecord) => void | Promise<void>;
  /**
   * The blocks to wait for, counting that of the last transaction. The default is 3, or 1 if the node mines on demand.
   */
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
  /** The gas at today's price, and `dataFee`. */
  gasCost: TokenAmount;
  /** What a rollup charges for publishing the transactions. It is zero on other chains. */
  dataFee: TokenAmount;
  balance: TokenAmount;
  /** Does what remains, and gives the finished record. */
  send(): Promise<DeploymentRecord>;
}

export const JOB_OPTIONS = {
  save: callback<JobOptions["save"]>(),
  confirmations: v.optional(wholeNumber(1, 1_000, "blocks")),
  timeout: v.optional(wholeNumber(1, 86_400, "seconds"), 300),
  onProgress: v.optional(callback<NonNullable<JobOptions["onProgress"]>>()),
};

export type JobSettings = Parsed<typeof JOB_OPTIONS>;

export interface JobSteps {
  record: DeploymentRecord;
  /** What the names of its steps and contracts start with. */
  prefix: string;
  build(builder: Builder): Promise<unknown>;
  /** Changes the record once everything is confirmed. */
  finish(): void;
}

const USUAL_CONFIRMATIONS = 3;

/** Throws if the signer cannot pay for all that remains. */
export async function prepareJob(signer: Signer, steps: JobSteps, settings: JobSettings): Promise<Job> {
  const estimator = new Estimator(signer, steps.record);
  await steps.build(withPrefix(estimator, steps.prefix));
  estimator.checkSteps(steps.prefix);
  const provider = providerOf(signer);
  const account = await signer.getAddress();
  const inCoin = coinOf(steps.record);
  const total = estimator.names.length;
  const [price, held, left, dataFee] = await atBlock(provider, (block) =>
    Promise.all([
      gasPriceOf(provider),
      readBalance(provider, account, block),
      gasOf(provider, account, estimator.left, block),
      dataFeeOfSteps(provider, estimator.left, block),
    ]),
  );
  const gas = sum(left);
  const largest = left.reduce(max, 0n);

  // A node takes a transaction only from an account that could pay for its whole gas limit at its highest price.
  const need = largest === 0n ? 0n : (gas - largest) * price.likely + withHeadroom(largest) * price.most + dataFee;
  if (held < need) {
    const values = { needed: inCoin(need), held: inCoin(held) };
    const needed = `${values.needed.toSignificant(4)} ${values.needed.token.symbol}`;
    const sentence = `The ${left.length} transactions need up to ${needed} for gas, but ${account} has ${values.held}.`;
    const remedy = "Add coin to the account, or wait for a lower gas price.";
    throw new TickworkError("BalanceTooLow", sentence, remedy, { values });
  }

  let sending: Promise<DeploymentRecord> | undefined;
  const progress = { done: total - left.length, total };
  return serialisable({
    remaining: left.length,
    total,
    gas,
    gasCost: inCoin(gas * price.likely + dataFee),
    dataFee: inCoin(dataFee),
    balance: inCoin(held),
    send: () => (sending ??= explained(() => run(signer, steps, settings, progress))),
  });
}

/** A job that has nothing left to send. */
export async function finishedJob(signer: Signer, record: DeploymentRecord, total: number): Promise<Job> {
  const inCoin = coinOf(record);
  const balance = inCoin(await readBalance(providerOf(signer), await signer.getAddress()));
  return serialisable({
    remaining: 0,
    total,
    gas: 0n,
    gasCost: inCoin(0n),
    dataFee: inCoin(0n),
    balance,
    send: () => Promise.resolve(record),
  });
}

function coinOf(record: DeploymentRecord): (wei: bigint) => TokenAmount {
  const { coin } = new TokenRegistry(coinSymbolOf(record));
  return (wei) => new TokenAmount(coin, wei);
}

async function run(
  signer: Signer,
  steps: JobSteps,
  settings: JobSettings,
  { done, total }: Omit<Progress, "message">,
): Promise<DeploymentRecord> {
  const provider = providerOf(signer);
  const { record } = steps;
  const { timeout } = settings;
  const tell = (message: string): void => settings.onProgress?.({ done, total, message });
  const save = (): Promise<void> => saveThrough(settings, record);
  const journal = new Journal(signer, record, {
    prefix: steps.prefix,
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
    await steps.build(withPrefix(journal, steps.prefix));
    if (confirmations === 1 || confirmed === journal.lastBlock) break;
    tell(`Waiting for ${confirmations} confirmations`);
    await waitForBlock(provider, journal.lastBlock + confirmations - 1, timeout);
  }
  steps.finish();
  await save();
  return record;
}

async function saveThrough({ save }: JobSettings, record: DeploymentRecord): Promise<void> {
  try {
    await save(toJson(record) as DeploymentRecord);
  } catch (cause) {
    if (cause instanceof TickworkError) {
      throw new TickworkError(cause.code, cause.sentence, `${cause.remedy} ${RESUME}`, { cause });
    }
    throw new TickworkError("RecordNotSaved", "The deployment record could not be saved.", `Mend that. ${RESUME}`, {
      cause,
    });
  }
}

/** The timeout starts again with each block. */
async function waitForBlock(provider: Provider, wanted: number, timeout: number): Promise<void> {
  let newest = -1;
  for (let backoff = new Backoff(timeout); ; await backoff.wait()) {
    const { number } = await readBlock(provider);
    if (number >= wanted) return;
    if (number > newest) {
      newest = number;
      backoff = new Backoff(timeout);
    }
    if (backoff.isOver) {
      const sentence = `Everything is mined, but no block has come to confirm it for ${timeout} seconds.`;
      throw new TickworkError("NodeFailed", sentence, "Run this again, with fewer confirmations if the chain is idle.");
    }
  }
}
