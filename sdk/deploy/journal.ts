import { keccak256, type Provider, type Signer, type TransactionReceipt } from "ethers";
import { TickworkError } from "../base/error";
import { toJson } from "../base/json";
import { noteBlocksOf } from "../records/connect";
import type { DeploymentRecord, TransactionRecord } from "../records/record";
import { newAttempt, type Payload } from "../rpc/attempts";
import { Backoff } from "../rpc/backoff";
import { broadcast, noteDigest, type Refusal } from "../rpc/broadcast";
import { isTransient } from "../rpc/failures";
import { ABSENCES, follow, inState, unmined, type End } from "../rpc/following";
import { estimateGas, withHeadroom } from "../rpc/gas";
import { reprice } from "../rpc/repricing";
import { providerOf } from "../rpc/signers";
import { readCode } from "../rpc/state";
import type { Mined } from "../rpc/status";
import { createdIn } from "../rpc/transactions";
import { innerLogsOf } from "../rpc/wrappers";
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
    noteBlocksOf(this.provider, record);
  }

  async create(step: string, artifact: Artifact, ...args: unknown[]): Promise<string> {
    const payload = { data: await creationCode(artifact, args) };
    const receipt = await this.run(step, () => Promise.resolve(payload));
    return this.note(step, createdIn(receipt), artifact, ...args);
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
    let receipt = earlier && (await this.resume(step, earlier, request).catch(unlessSpent));
    if (!receipt) {
      // Its nonce, if it had one, has been used up, so the earlier attempt can no longer take effect.
      this.forgetFrom(step);
      const attempt = await newAttempt(this.signer);
      attempt.nonce = Math.max(attempt.nonce, this.nextNonce);
      receipt = await this.send(step, attempt, request);
    }

    const attempt = this.record.transactions[step] as TransactionRecord;
    const isNew = attempt.block === undefined;
    if (attempt.block !== receipt.blockNumber) {
      attempt.block = receipt.blockNumber;
      await this.options.save();
    }
    if (!attempt.via) this.nextNonce = Math.max(this.nextNonce, attempt.nonce + 1);
    this.lastBlock = Math.max(this.lastBlock, receipt.blockNumber);
    if (isNew) this.options.onMined(step, receipt);
    return receipt;
  }

  /** The price is raised only here, where the job has just been costed at today's. */
  private async resume(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
  ): Promise<TransactionReceipt> {
    // A wallet may be holding back what it has taken, and need not keep to the nonce if it is asked again.
    const absent = attempt.via && attempt.hash ? ABSENCES.taken : 0;
    let end = await this.follow(attempt, absent, absent);
    if (end.state === "pending" || end.state === "lost") {
      const hash = attempt.block === undefined && (await reprice(this.signer, attempt));
      if (hash) {
        attempt.hash = hash;
        await this.options.save();
      }
      end = await this.follow(attempt, this.options.timeout);
    }
    const isQueued = attempt.via === "contract" && attempt.hash;
    return end.state === "absent" && !isQueued
      ? this.send(step, attempt, request)
      : this.conclude(step, attempt, request, end);
  }

  /** Sees an attempt through. It is offered again only under a nonce that is sure, and until a node has taken it. */
  private async send(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
  ): Promise<TransactionReceipt> {
    const { timeout } = this.options;
    for (const backoff = new Backoff(timeout); ; await backoff.wait()) {
      const refusal = await this.offer(step, attempt, request);
      const mayRepeat = isTransient(refusal?.error) && !attempt.via && !backoff.isOver;
      const end = await this.follow(attempt, mayRepeat ? 0 : refusal ? ABSENCES[refusal.kind] : timeout);
      if (end.state === "absent" && refusal?.kind === "reasoned") throw refusal.error;
      if (end.state !== "absent" || !mayRepeat) return this.conclude(step, attempt, request, end, refusal);
    }
  }

  private async offer(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
  ): Promise<Refusal | undefined> {
    let payload: Payload, estimate: bigint;
    try {
      payload = await request();
      estimate = await estimateGas(this.provider, { ...payload, from: attempt.from });
    } catch (error) {
      // It may fail just because an earlier offer has been mined after all.
      if (attempt.digests.length > 0) return { error, kind: "reasoned" };
      throw error;
    }
    noteDigest(attempt, payload);
    this.record.transactions[step] = attempt;
    await this.options.save();
    const refusal = await broadcast(this.signer, attempt, { ...payload, gasLimit: withHeadroom(estimate) });
    await this.options.save();
    return refusal;
  }

  private follow(attempt: TransactionRecord, absent: number, pending: number = this.options.timeout): Promise<End> {
    return follow(this.provider, attempt, { absent, pending });
  }

  /** Gives the receipt of a step that is done, and otherwise throws how it has ended. */
  private async conclude(
    step: string,
    attempt: TransactionRecord,
    request: () => Promise<Payload>,
    end: End,
    refusal?: Refusal,
  ): Promise<TransactionReceipt> {
    const { hash, nonce } = attempt;
    if (end.state !== "mined") {
      const name = `The step ${step}, ${hash ? `transaction ${hash}` : `with nonce ${nonce}`},`;
      throw unmined(name, end, attempt, { waited: `${this.options.timeout} seconds`, refusal, remedy: RESUME });
    }
    const { receipt, wrapper } = end;
    const hasFailed = receipt.status === 0 || (wrapper && !innerLogsOf(receipt, attempt.from));
    if (!hasFailed && (!wrapper || isStep(end, await request().catch(() => undefined)))) return receipt;
    const sentence = hasFailed
      ? `The step ${step} reverted in transaction ${hash}.`
      : `The wallet sent transaction ${hash} in place of the step ${step}.`;
    const error = new TickworkError(hasFailed ? "Reverted" : "NodeFailed", sentence, RESUME);
    throw inState(error, hasFailed ? "reverted" : "replaced", hash);
  }

  /** The job's steps after one that must be done again were built on a contract that is not there. */
  private forgetFrom(step: string): void {
    const steps = Object.entries(this.record.transactions);
    const place = steps.findIndex(([name]) => name === step);
    if (place < 0) return;
    const kept = steps.filter(([name], index) => index < place || !name.startsWith(this.options.prefix));
    this.record.transactions = Object.fromEntries(kept);
  }

  private async codeAt(address: string): Promise<string> {
    const code = await readCode(this.provider, address);
    if (code === "0x") throw new TickworkError("NodeFailed", `The node shows no contract at ${address}.`, RESUME);
    return code;
  }
}

/**
 * Whether a transaction that a wallet has tagged or wrapped does a step. A call that is worked out again may have other
 * arguments, so only its target and its function are compared. One that no longer can be has been done.
 */
function isStep({ receipt, wrapper }: Mined, payload: Payload | undefined): boolean {
  if (payload && !payload.to) return receipt.contractAddress !== null;
  const mined = `${wrapper?.to}${wrapper?.data}`.toLowerCase();
  const marks = payload ? [payload.to as string, payload.data.slice(0, 10)] : [];
  const hasEffect = receipt.logs.length > 0 || wrapper?.to === payload?.to;
  return hasEffect && marks.every((mark) => mined.includes(mark.slice(2).toLowerCase()));
}

/** An attempt that has ended without effect makes way for a new one. */
function unlessSpent(error: unknown): undefined {
  if (error instanceof TickworkError && error.state && error.state !== "pending") return undefined;
  throw error;
}
