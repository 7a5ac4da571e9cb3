import { dataLength, ZeroAddress, type Signer } from "ethers";
import { TickworkError } from "../base/error";
import type { DeploymentRecord } from "../records/record";
import { digestOf } from "../rpc/attempts";
import { creationCode, type Artifact } from "./artifacts";
import type { Builder, Work } from "./builder";

/** A creation's fixed cost, and room for a constructor that writes a few slots. */
const CREATION_GAS = 180_000n;
/** 16 to send a byte, and 200 to store it. Nearly all of a creation's data becomes code. */
const GAS_PER_BYTE = 216n;

/** A builder that sends nothing. It finds the steps that a record lacks, and whether the record can be carried on. */
export class Estimator implements Builder {
  total = 0;
  /** The gas of each step that is still to be mined. */
  readonly left: bigint[] = [];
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
      const sentence = `The deployment record was begun with other code for ${step}.`;
      throw new TickworkError(
        "StaleRecord",
        sentence,
        "Finish it with the version of Tickwork that began it, or move it away.",
      );
    }
    await this.call(step, { creationCode: data });
    this.isGuessing ||= !contracts[step];
    return contracts[step]?.address ?? ZeroAddress;
  }

  async call(step: string, work: Work): Promise<void> {
    const gas = typeof work === "bigint" ? work : CREATION_GAS + GAS_PER_BYTE * BigInt(dataLength(work.creationCode));
    const attempt = this.record.transactions[step];
    const account = await this.signer.getAddress();
    if (attempt && attempt.from !== account) {
      const sentence = `This was begun by ${attempt.from}, so ${account} cannot finish it.`;
      throw new TickworkError("NoSigner", sentence, "Sign with the key that began it.");
    }
    this.total++;
    if (attempt?.block === undefined) this.left.push(gas);
  }

  note(_name: string, address: string): Promise<string> {
    return Promise.resolve(address);
  }
}
