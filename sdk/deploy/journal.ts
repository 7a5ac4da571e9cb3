import { keccak256, type Provider, type Signer, type TransactionReceipt } from "ethers";
import { estimateGas, withHeadroom } from "../actions/gas";
import { digestOf, fateOf, newAttempt, type Fate, type Payload } from "../chain/attempts";
import { isTransient, Patience } from "../chain/patience";
import { reprice } from "../chain/repricing";
import { broadcast, providerOf } from "../chain/transactions";
import { toJson } from "../common/json";
import { TickworkError } from "../errors/error";
import { creationCode, sourceOf, type Artifact } from "./artifacts";
import { requestIn, type Builder, type Deferred, type Request } from "./builder";
import type { DeploymentRecord, TransactionRecord } from "./record";

export interface JournalOptions {
  save(): Promise<void>;
  /** Called when a step that was not known to be mined is. */
  onMined(step: string, receipt: TransactionReceipt): void;
  /** The seconds to wait for one transaction. */
  timeout: number;
}

export const RESUME = "Run this again, which carries on from there and sends nothing twice.";

/** A builder that writes each step into a record before it is sent, and sends none that the chain has or may yet get. */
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
    let fate = earlier && (await this.resume(step, earlier, request));
    if (!succeeded(fate)) {
      // Its nonce, if it had one, has been used up, so the earlier attempt can no longer take effect.
      this.forgetFrom(step);
      fate = await this.follow(step, await newAttempt(this.signer, this.provider, this.nextNonce), request, "unsent");
    }
    if (!succeeded(fate)) throw failure(step, fate);

    const attempt = this.record.transactions[step] as TransactionRecord;
    const isNew = attempt.block === undefined;
    if (attempt.block !== fate.blockNumber) {
      Object.assign(attempt, { hash: fate.hash, block: fate.blockNumber });
      await this.options.save();
    }
    this.nextNonce = Math.max(this.nextNonce, attempt.nonce + 1);
    this.lastBlock = Math.max(this.lastBlock, fate.blockNumber);
    if (isNew) this.options.onMined(step, fate);
    return fate;
  }

  /** The price is raised only here, where the job has just been costed at today's. */
  private async resume(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
  ): Promise<TransactionReceipt | "displaced"> {
    const fate = await fateOf(this.provider, attempt);
    const hash = fate === "pending" && attempt.block === undefined && (await reprice(this.signer, attempt));
    if (hash) {
      attempt.hash = hash;
      await this.options.save();
    }
    return this.follow(step, attempt, request, fate);
  }

  /** Sees an attempt through until its nonce is used. A transaction that a node has taken is only ever waited for. */
  private async follow(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
    fate: Fate,
  ): Promise<TransactionReceipt | "displaced"> {
    const patience = new Patience(this.options.timeout);
    let [isSent, refusal]: [boolean, unknown] = [fate !== "unsent", undefined];
    while (fate === "unsent" || fate === "pending") {
      if (fate === "unsent" && !isSent) {
        if (refusal && (!isTransient(refusal) || patience.isOver)) throw refusal;
        refusal = await this.offer(step, attempt, await request());
        isSent = !refusal;
        if (refusal) await patience.wait();
      } else {
        isSent = true;
        if (patience.isOver) throw notMined(step, attempt, this.options.timeout);
        await patience.wait();
      }
      fate = await fateOf(this.provider, attempt);
    }
    return fate;
  }

  /** @returns What sending it threw. That may have come after the node took it, so only the chain can say. */
  private async offer(step: string, attempt: TransactionRecord, payload: Payload): Promise<unknown> {
    const { from, nonce } = attempt;
    const trial = { from, to: payload.to ?? undefined, data: payload.data };
    const gasLimit = withHeadroom(await estimateGas(this.provider, trial));
    attempt.digests = [...new Set([...attempt.digests, digestOf(payload)])];
    this.record.transactions[step] = attempt;
    await this.options.save();
    try {
      attempt.hash = (await broadcast(this.signer, { ...trial, nonce, gasLimit })).hash;
    } catch (error) {
      return error;
    }
    await this.options.save();
    return undefined;
  }

  /** The steps after one that must be done again were built on a contract that is not there. */
  private forgetFrom(step: string): void {
    const steps = Object.entries(this.record.transactions);
    const place = steps.findIndex(([name]) => name === step);
    if (place >= 0) this.record.transactions = Object.fromEntries(steps.slice(0, place));
  }

  /** One node of a service can lag behind the one that gave the receipt. */
  private async codeAt(address: string): Promise<string> {
    for (const patience = new Patience(this.options.timeout); ; await patience.wait()) {
      const code = await this.provider.getCode(address);
      if (code !== "0x") return code;
      if (patience.isOver) throw new TickworkError("NodeFailed", `The node shows no contract at ${address}.`, RESUME);
    }
  }
}

function succeeded(fate: Fate | undefined): fate is TransactionReceipt & { status: 1 } {
  return typeof fate === "object" && fate.status === 1;
}

function failure(step: string, fate: TransactionReceipt | "displaced"): TickworkError {
  if (fate !== "displaced")
    return new TickworkError("Reverted", `The step ${step} reverted in transaction ${fate.hash}.`, RESUME);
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
