// How each missing allowance will be granted, and what the node says that this costs.
import { sum } from "../../base/integers";
import type { ExecEvent } from "../../ledger/outcome";
import type { TokenAmount } from "../../values/amount";
import { approvalsFor, type Approval, type MissingAllowance } from "./funding";
import { tryPermit } from "./permits";
import type { Call, Context } from "./plan";

/** It has either a `permit` that the token is known to take, or `approvals`. */
export interface Grant extends MissingAllowance {
  approvals: Approval[];
  gas: bigint;
}

/** What any transaction costs. A permit rides in the call's own. */
export const BASE_GAS = 21_000n;

export async function grantOf(context: Context, call: Call, missing: MissingAllowance, code: string): Promise<Grant> {
  const permitGas = missing.permit && (await tryPermit(context, call, missing.permit, code));
  if (permitGas) return { ...missing, approvals: [], gas: permitGas - BASE_GAS };
  const approvals = await approvalsFor(context, missing, context.block);
  return { ...missing, permit: undefined, approvals, gas: sum(approvals.map(({ gas }) => gas)) };
}

export function eventsFor({ permit, approvals, amount, spender }: Grant): ExecEvent[] {
  if (permit) return [allowanceEvent("permit", amount, spender)];
  return approvals.map((approval) => allowanceEvent("approval", approval.amount, spender));
}

export function allowanceEvent(type: "approval" | "permit", amount: TokenAmount, spender: string): ExecEvent {
  return { type, message: `${type === "permit" ? "Sign a permit of" : "Approve"} ${amount} for ${spender}.` };
}
