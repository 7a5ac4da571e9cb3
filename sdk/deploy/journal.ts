import { keccak256, type Provider, type Signer, type TransactionReceipt } from "ethers";
import { TickworkError } from "../base/error";
import { toJson } from "../base/json";
import type { DeploymentRecord, TransactionRecord } from "../records/record";
import { digestOf, newAttempt, statusOf, type Payload, type TransactionStatus } from "../rpc/attempts";
import { Backoff, isTransient } from "../rpc/backoff";
import { estimateGas, withHeadroom } from "../rpc/gas";
import { reprice } from "../rpc/repricing";
import { broadcast, providerOf } from "../rpc/transactions";
import { creationCode, sourceOf, type Artifact } from "./artifacts";
import { requestIn, type Builder, type Deferred, type Request } from "./builder";

export interface JournalOptions {
  /** What the names of this job's steps start with. */
  prefix: string;
  save(): Promise<void>;
  /** Called when a step that was not known to be mined is. */
  onMined(step: string, receipt: TransactionReceipt): void;
  /** The seconds to wait for one transaction. */
  timeout: number;
}

export const RESUME = "Run this again, which carries on from there and sends nothing twice.";

/**
 * A builder that writes each step into a record before it is sent, and sends none that the chain has or may yet get.
 */
export class Journal implements Builder {
  /** The newest block that holds one of the steps so far. */
  lastBlock = 0;
  private nextNonce = 0;
  private readonly provider: Provider;

  constructor(
    readonly signer: Signer,
    private readonly record: DeploymentRecord,
    private readonly options: JournalOptions,
  ) {
    this.provider = providerOf(signer);
  }

  async create(step: string, artifact: Artifact, ...args: unknown[]): Promise<string> {
    const payload = { data: await creationCode(artifact, args) };
    const { contractAddress } = await this.run(step, () => Promise.resolve(payload));
    return this.note(step, contractAddress as string, artifact, ...args);
  }

  async call(step: string, _gas: bigint, request: Request | Deferred): Promise<void> {
    await this.run(step, () => requestIn(request));
  }

  async note(name: string, address: string, artifact?: Artifact, ...args: unknown[]): Promise<string> {
    if (this.record.contracts[name]?.address === address) return address;
    const origin = artifact && { source: sourceOf(artifact), args: toJson(args) as unknown[] };
    this.record.contracts[name] = { address, codeHash: keccak256(await this.codeAt(address)), ...origin };
    await this.options.save();
    return address;
  }

  private async run(step: string, request: () => Promise<Payload>): Promise<TransactionReceipt> {
    const earlier = this.record.transactions[step];
    let status = earlier && (await this.resume(step, earlier, request));
    if (!succeeded(status)) {
      // Its nonce, if it had one, has been used up, so the earlier attempt can no longer take effect.
      this.forgetFrom(step);
      status = await this.follow(step, await newAttempt(this.signer, this.provider, this.nextNonce), request, "unsent");
    }
    if (!succeeded(status)) throw failure(step, status);

    const attempt = this.record.transactions[step] as TransactionRecord;
    const isNew = attempt.block === undefined;
    if (attempt.block !== status.blockNumber) {
      Object.assign(attempt, { hash: status.hash, block: status.blockNumber });
      await this.options.save();
    }
    this.nextNonce = Math.max(this.nextNonce, attempt.nonce + 1);
    this.lastBlock = Math.max(this.lastBlock, status.blockNumber);
    if (isNew) this.options.onMined(step, status);
    return status;
  }

  /** The price is raised only here, where the job has just been costed at today's. */
  private async resume(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
  ): Promise<TransactionReceipt | "replaced"> {
    const status = await statusOf(this.provider, attempt);
    const hash = status === "pending" && attempt.block === undefined && (await reprice(this.signer, attempt));
    if (hash) {
      attempt.hash = hash;
      await this.options.save();
    }
    return this.follow(step, attempt, request, status);
  }

  /** Sees an attempt through until its nonce is used. A transaction that a node has taken is only ever waited for. */
  private async follow(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
    status: TransactionStatus,
  ): Promise<TransactionReceipt | "replaced"> {
    const backoff = new Backoff(this.options.timeout);
    let isSent = status !== "unsent";
    let refusal: unknown;
    while (status === "unsent" || status === "pending") {
      if (status === "unsent" && !isSent) {
        if (refusal && (!isTransient(refusal) || backoff.isOver)) throw refusal;
        refusal = await this.offer(step, attempt, await request());
        isSent = !refusal;
        if (refusal) await backoff.wait();
      } else {
        isSent = true;
        if (backoff.isOver) throw notMined(step, attempt, this.options.timeout);
        await backoff.wait();
      }
      status = await statusOf(this.provider, attempt);
    }
    return status;
  }

  /** @returns What sending it threw. That may have come after the node took it, so only the chain can say. */
  private async offer(step: string, attempt: TransactionRecord, payload: Payload): Promise<unknown> {
    const { from, nonce } = attempt;
    const request = { from, to: payload.to ?? undefined, data: payload.data };
    const gasLimit = withHeadroom(await estimateGas(this.provider, request));
    attempt.digests = [...new Set([...attempt.digests, digestOf(payload)])];
    this.record.transactions[step] = attempt;
    await this.options.save();
    try {
      attempt.hash = (await broadcast(this.signer, { ...request, nonce, gasLimit })).hash;
    } catch (error) {
      return error;
    }
    await this.options.save();
    return undefined;
  }

  /** The job's steps after one that must be done again were built on a contract that is not there. */
  private forgetFrom(step: string): void {
    const steps = Object.entries(this.record.transactions);
    const place = steps.findIndex(([name]) => name === step);
    if (place < 0) return;
    const kept = steps.filter(([name], index) => index < place || !name.startsWith(this.options.prefix));
    this.record.transactions = Object.fromEntries(kept);
  }

  /** One node of a service can lag behind the one that gave the receipt. */
  private async codeAt(address: string): Promise<string> {
    for (const backoff = new Backoff(this.options.timeout); ; await backoff.wait()) {
      const code = await this.provider.getCode(address);
      if (code !== "0x") return code;
      if (backoff.isOver) throw new TickworkError("NodeFailed", `The node shows no contract at ${address}.`, RESUME);
    }
  }
}

function succeeded(status: TransactionStatus | undefined): status is TransactionReceipt & { status: 1 } {
  return typeof status === "object" && status.status === 1;
}

function failure(step: string, status: TransactionReceipt | "replaced"): TickworkError {
  if (status !== "replaced")
    return new TickworkError("Reverted", `The step ${step} reverted in transaction ${status.hash}.`, RESUME);
  return new TickworkError(
    "NodeFailed",
    `Another transaction of the account took the place of the step ${step}.`,
    RESUME,
  );
}

function notMined(step: string, { hash, nonce }: TransactionRecord, seconds: number): TickworkError {
  const sentence = `The step ${step}, ${hash ? `transaction ${hash}` : `with nonce ${nonce}`}, is not mined after ${seconds} seconds.`;
  return new TickworkError("NodeFailed", sentence, RESUME);
}
