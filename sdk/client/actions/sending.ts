import type { Log, TransactionReceipt } from "ethers";
import type { TickworkError } from "../../base/error";
import type { ExecEvent } from "../../ledger/outcome";
import { explainError, isRevert, minedHashIn } from "../../rpc/explain";
import { estimateGas, withHeadroom } from "../../rpc/gas";
import { sendAndWait } from "../../rpc/transactions";
import type { CallRequest } from "../../rpc/uncached";
import { approval, approvalsFor, type MissingAllowance } from "./funding";
import { signPermit } from "./permits";
import type { Call, Context } from "./plan";
import { allowanceEvent, requestOf, type Simulation } from "./simulation";

/** Sends a simulated plan, and keeps account of what has been paid for even if a later step fails. */
export class PlanSender {
  readonly receipts: TransactionReceipt[] = [];
  readonly events: ExecEvent[] = [];

  constructor(private readonly context: Context) {}

  /** @returns The logs of the calls themselves. */
  async run(calls: Call[], { allowances, firstEstimate }: Simulation): Promise<Log[]> {
    const logs: Log[] = [];
    for (const [index, call] of calls.entries()) {
      const permits: string[] = [];
      for (const allowance of index === 0 ? allowances : []) permits.push(...(await this.allow(call, allowance)));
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
  private async allow(call: Call, allowance: MissingAllowance): Promise<string[]> {
    const step = allowance.permit && (await signPermit(this.context, call, allowance.permit, allowance.amount.units));
    if (step) {
      this.events.push(allowanceEvent("permit", allowance.amount, allowance.spender));
      return [step];
    }
    for (const amount of await approvalsFor(this.context, allowance)) {
      await this.send(approval(this.context, amount, allowance.spender));
      this.events.push(allowanceEvent("approval", amount, allowance.spender));
    }
    return [];
  }

  private async send(request: CallRequest, extraHeadroom?: bigint, known?: bigint): Promise<TransactionReceipt> {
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
  private async diagnose(error: TickworkError, request: CallRequest): Promise<TickworkError> {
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
