import type { Log, TransactionReceipt } from "ethers";
import type { ExecEvent } from "../../ledger/outcome";
import type { Attempt } from "../../rpc/attempts";
import { isRevert } from "../../rpc/explain";
import { estimateTimedGas, withHeadroom } from "../../rpc/gas";
import { keyOf } from "../../rpc/signers";
import type { Mined } from "../../rpc/status";
import { atBlock } from "../../rpc/timeline";
import { transact, type SendOptions } from "../../rpc/transactions";
import { approval, approvalsFor } from "./funding";
import { allowanceEvent, type Grant } from "./grants";
import { signPermit } from "./permits";
import { requestOf, type Call, type CallFrom, type Context, type Plan } from "./plan";
import type { Simulation } from "./simulation";

/** Sends a simulated plan, and keeps account of what has been paid for even if a later step fails. */
export class PlanSender {
  readonly receipts: TransactionReceipt[] = [];
  readonly events: ExecEvent[] = [];
  /** Those of the calls themselves. */
  readonly logs: Log[] = [];
  /** In wei. */
  gasCost = 0n;

  /** @param attempt With it, the simulation's figures hold until something is signed, and save asking again. */
  constructor(
    private readonly context: Context,
    private readonly simulation: Simulation,
    private attempt: Attempt | undefined,
  ) {}

  async run(plan: Plan<unknown>): Promise<void> {
    const { grants, firstEstimate } = this.simulation;
    const { logs } = this;
    const reverts: unknown[] = [];
    const sendCall = async (call: Call, permits: string[], isLast: boolean): Promise<void> => {
      const hasEffect = isLast && plan.read ? (own: readonly Log[]) => shows(plan, call, logs, own) : undefined;
      const request = requestOf(this.context, call, permits);
      try {
        logs.push(...(await this.send(request, firstEstimate, { hasEffect, extraHeadroom: call.extraHeadroom })));
      } catch (error) {
        if (!call.parts || !isRevert(error)) throw error;
        reverts.push(error);
        for (const part of call.parts) await sendCall({ ...part, parts: [] }, [], false);
      }
    };
    for (const [index, call] of plan.calls.entries()) {
      const permits: string[] = [];
      for (const grant of index === 0 ? grants : []) permits.push(...(await this.allow(call, grant)));
      await sendCall(call, permits, index === plan.calls.length - 1);
    }
    if (reverts.length > 0 && logs.length === 0) throw reverts[0];
  }

  /** @returns The step that submits a permit, if that is how it was granted. */
  private async allow(call: Call, grant: Grant): Promise<string[]> {
    const { amount, spender, permit } = grant;
    if (permit) this.attempt = undefined;
    const step = permit && (await signPermit(this.context, call, permit, amount.units));
    if (step) {
      this.events.push(allowanceEvent("permit", amount, spender));
      return [step];
    }
    for (const each of permit ? await approvalsFor(this.context, grant) : grant.approvals) {
      await this.send(approval(this.context, each.amount, spender), each.gas, { isEditable: true });
      this.events.push(allowanceEvent("approval", each.amount, spender));
    }
    return [];
  }

  private async send(
    request: CallFrom,
    simulatedGas: bigint | undefined,
    { extraHeadroom, ...expected }: Pick<SendOptions, "hasEffect" | "isEditable"> & Pick<Call, "extraHeadroom"> = {},
  ): Promise<readonly Log[]> {
    const { attempt } = this;
    const { signer, exchange } = this.context;
    const { provider, chainId } = exchange;
    this.attempt = undefined;
    const estimate =
      (attempt && simulatedGas) ?? (await atBlock(provider, (block) => estimateTimedGas(provider, request, block)));
    const price = attempt && keyOf(signer) ? this.simulation.price : undefined;
    const onMined = ({ receipt, fee }: Mined): void => {
      this.receipts.push(receipt);
      this.gasCost += fee;
    };
    const gasLimit = withHeadroom(estimate, extraHeadroom);
    return (await transact(signer, { ...request, gasLimit, chainId, price }, { ...expected, attempt, onMined })).logs;
  }
}

/** Whether the logs of a call that a wallet has wrapped have what the plan looks for. The router logs nothing itself. */
function shows({ read }: Plan<unknown>, { contract }: Call, earlier: readonly Log[], own: readonly Log[]): boolean {
  try {
    const hasMoved = read?.([...earlier, ...own]).movements.some(({ units }) => units !== 0n);
    return hasMoved || own.some(({ address }) => address === contract.target);
  } catch {
    return false;
  }
}
