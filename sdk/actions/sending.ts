import type { Log, TransactionReceipt } from "ethers";
import type { Trial } from "../chain/fresh";
import { sendAndWait } from "../chain/transactions";
import { TickworkError } from "../errors/error";
import { explainError, isRevert, minedHashIn } from "../errors/explain";
import type { ExecEvent } from "../ledger/outcome";
import { approval, approvalsFor, type Grant } from "./funding";
import { estimateGas, withHeadroom } from "./gas";
import { signPermit } from "./permits";
import type { Call, Context } from "./plan";
import { grantEvent, requestOf, type Rehearsal } from "./rehearsal";

/** Sends a rehearsed plan, and keeps account of what has been paid for even if a later step fails. */
export class Dispatch {
  readonly receipts: TransactionReceipt[] = [];
  readonly events: ExecEvent[] = [];

  constructor(private readonly context: Context) {}

  /** @returns The logs of the calls themselves. */
  async run(calls: Call[], { grants, firstEstimate }: Rehearsal): Promise<Log[]> {
    const logs: Log[] = [];
    for (const [index, call] of calls.entries()) {
      const permits: string[] = [];
      for (const grant of index === 0 ? grants : []) permits.push(...(await this.grant(call, grant)));
      const receipt = await this.send(
        requestOf(this.context, call, permits),
        call.extraHeadroom,
        index === 0 ? firstEstimate : undefined,
      );
      logs.push(...receipt.logs);
    }
    return logs;
  }

  /** @returns The step that submits a permit, if that is how it was granted. */
  private async grant(call: Call, grant: Grant): Promise<string[]> {
    const step = grant.permit && (await signPermit(this.context, call, grant.permit, grant.amount.units));
    if (step) {
      this.events.push(grantEvent("permit", grant.amount, grant.spender));
      return [step];
    }
    for (const amount of await approvalsFor(this.context, grant)) {
      await this.send(approval(this.context, amount, grant.spender));
      this.events.push(grantEvent("approval", amount, grant.spender));
    }
    return [];
  }

  private async send(request: Trial, extraHeadroom?: bigint, known?: bigint): Promise<TransactionReceipt> {
    const { signer, exchange } = this.context;
    const gasLimit = withHeadroom(known ?? (await estimateGas(exchange.provider, request)), extraHeadroom);
    try {
      const receipt = await sendAndWait(signer, { ...request, gasLimit, chainId: exchange.chainId });
      this.receipts.push(receipt);
      return receipt;
    } catch (error) {
      throw await this.diagnose(explainError(error), { ...request, gasLimit });
    }
  }

  /** A transaction that was mined and failed has cost gas. Its receipt gives no reason, but a replay usually does. */
  private async diagnose(error: TickworkError, request: Trial): Promise<TickworkError> {
    const { signer, exchange } = this.context;
    const hash = minedHashIn(error.cause);
    const receipt = hash && (await exchange.provider.getTransactionReceipt(hash).catch(() => null));
    if (!receipt) return error;
    this.receipts.push(receipt);
    if (error.code !== "Reverted") return error;
    return signer.call({ ...request, blockTag: receipt.blockNumber }).then(
      () => error,
      (reason: unknown) => (isRevert(reason) ? explainError(reason) : error),
    );
  }
}
