import { dataSlice, getAddress, id, type Signer } from "ethers";
import { TickworkError } from "../base/error";
import { phrase } from "../base/phrase";
import { DEPLOY_AFRESH, type DeploymentRecord } from "../records/record";
import { digestOf } from "../rpc/attempts";
import { creationCode, type Artifact } from "./artifacts";
import type { Builder, Deferred, Request, Work } from "./builder";
import type { Step } from "./costs";
import { PACKAGE_VERSION } from "./version";

/** The only release whose records do not say which began them. */
const FIRST_RELEASE = "0.1.0";

/** A builder that sends nothing. It finds the steps that a record lacks, and whether the record can be carried on. */
export class Estimator implements Builder {
  /** The names of all the steps, in order. */
  readonly names: string[] = [];
  /** Those that are still to be mined. */
  readonly left: Step[] = [];
  /** Whether the record lacks the address of a contract that it has sent, which later steps may name. */
  private isGuessing = false;

  constructor(
    readonly signer: Signer,
    private readonly record: DeploymentRecord,
  ) {}

  async create(step: string, artifact: Artifact, ...args: unknown[]): Promise<string> {
    const data = await creationCode(artifact, args);
    const { transactions, contracts } = this.record;
    // The range pools' modules share one storage, so those of two builds must never be mixed.
    if (!this.isGuessing && transactions[step]?.digests.includes(digestOf({ data })) === false) {
      throw this.begunByAnother(`other code for ${step}`);
    }
    await this.add(step, { work: { creationCode: data }, request: { data }, canBeEstimated: true });
    this.isGuessing ||= step in transactions && !contracts[step];
    // A constructor might refuse the zero address, or store it for less.
    return contracts[step]?.address ?? getAddress(dataSlice(id(step), 12));
  }

  call(step: string, work: Work, request: Request | Deferred): Promise<void> {
    if (typeof request === "function") return this.add(step, { work, canBeEstimated: false });
    return this.add(step, { work, request, canBeEstimated: this.left.length === 0 });
  }

  note(_name: string, address: string): Promise<string> {
    return Promise.resolve(address);
  }

  /** Call it after the last step. A recorded step that this version lacks would be left half done. */
  checkSteps(prefix: string): void {
    const recorded = Object.keys(this.record.transactions).filter((name) => name.startsWith(prefix));
    const odd = recorded.find((name) => !this.names.includes(name));
    if (odd) throw this.begunByAnother(`another step, ${odd}`);
  }

  private async add(name: string, step: Step): Promise<void> {
    const attempt = this.record.transactions[name];
    const account = await this.signer.getAddress();
    if (attempt && attempt.from !== account) {
      const sentence = `This was begun by ${attempt.from}, so ${account} cannot finish it.`;
      throw new TickworkError("NoSigner", sentence, "Sign with the key that began it.");
    }
    this.names.push(name);
    if (attempt?.block === undefined) this.left.push(step);
  }

  private begunByAnother(difference: string): TickworkError {
    const { begunWith = FIRST_RELEASE } = this.record;
    const builds =
      begunWith === PACKAGE_VERSION
        ? `in another build of Tickwork ${begunWith}`
        : `in Tickwork ${begunWith}, and this is ${PACKAGE_VERSION}`;
    return new TickworkError(
      "StaleRecord",
      `The deployment record was begun with ${difference}, ${builds}.`,
      phrase`Go back to that one, finish the deployment with it, and then update again, which a finished record allows. Or give up the gas spent so far, and ${DEPLOY_AFRESH}.`,
    );
  }
}
