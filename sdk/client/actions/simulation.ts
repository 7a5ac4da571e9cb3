import { sum } from "../../base/integers";
import type { ExecEvent } from "../../ledger/outcome";
import { estimateGas, withHeadroom } from "../../rpc/gas";
import type { CallRequest } from "../../rpc/uncached";
import { TokenAmount } from "../../values/amount";
import { readGasPrice } from "../view";
import {
  approvalsFor,
  balanceTooLow,
  findMissingAllowances,
  lacksOnlyAllowance,
  type ApprovalMode,
  type MissingAllowance,
} from "./funding";
import type { Call, Context, Plan } from "./plan";

/** What a plan takes to send, found without sending or signing anything. */
export interface Simulation {
  allowances: MissingAllowance[];
  /** The permits and approvals to come. */
  events: ExecEvent[];
  /** The node's estimate for the first call, if it has every allowance. */
  firstEstimate: bigint | undefined;
  gas: bigint;
  gasCost: bigint;
}

const APPROVAL_GAS = 47_000n;
const PERMIT_GAS = 45_000n;

/** Throws whatever can be foreseen: too little of a token or of the coin, or a revert. */
export async function simulate(context: Context, plan: Plan<unknown>, mode: ApprovalMode): Promise<Simulation> {
  const [first] = plan.calls;
  if (!first) return { allowances: [], events: [], firstEstimate: undefined, gas: 0n, gasCost: 0n };

  const { provider, registry } = context.exchange;
  const [allowances, coin, gasPrice] = await Promise.all([
    findMissingAllowances(context, first, plan.spends ?? [], mode),
    provider.getBalance(context.account, context.block.number),
    readGasPrice(context),
  ]);
  const value = new TokenAmount(registry.coin, first.value ?? 0n);
  const tooLittleCoin = (need: string): Error =>
    balanceTooLow(context.account, new TokenAmount(registry.coin, coin), need);
  if (coin < value.units) throw tooLittleCoin(`${value}`);

  const events = (await Promise.all(allowances.map((allowance) => eventsFor(context, allowance)))).flat();
  const allowanceGas = sum(events.map(({ type }) => (type === "permit" ? PERMIT_GAS : APPROVAL_GAS)));
  const estimates = await Promise.all(plan.calls.map((call) => estimate(context, call, allowances)));
  const limits = plan.calls.map((call, index) => withHeadroom(estimates[index] as bigint, call.extraHeadroom));
  const gasMoney = new TokenAmount(registry.coin, (allowanceGas + sum(limits)) * gasPrice.most);
  if (coin < value.units + gasMoney.units)
    throw tooLittleCoin(`${value.units ? `${value} and ` : ""}up to ${gasMoney} for gas`);

  const gas = allowanceGas + sum(estimates);
  return {
    allowances,
    events,
    firstEstimate: allowances.length === 0 ? estimates[0] : undefined,
    gas,
    gasCost: gas * gasPrice.likely,
  };
}

export function requestOf({ account }: Context, { contract, steps, value }: Call, permits: string[] = []): CallRequest {
  const all = [...permits, ...steps];
  const data = all.length === 1 ? all[0] : contract.interface.encodeFunctionData("multicall", [all]);
  return { from: account, to: contract.target, data, value };
}

export function allowanceEvent(type: "approval" | "permit", amount: TokenAmount, spender: string): ExecEvent {
  return { type, message: `${type === "permit" ? "Sign a permit of" : "Approve"} ${amount} for ${spender}.` };
}

async function eventsFor(context: Context, allowance: MissingAllowance): Promise<ExecEvent[]> {
  if (allowance.permit) return [allowanceEvent("permit", allowance.amount, allowance.spender)];
  return (await approvalsFor(context, allowance)).map((amount) =>
    allowanceEvent("approval", amount, allowance.spender),
  );
}

/** A call that lacks an allowance is still tried, since it makes most of its checks before it takes a token. */
async function estimate(context: Context, call: Call, allowances: MissingAllowance[]): Promise<bigint> {
  try {
    return await estimateGas(context.exchange.provider, requestOf(context, call));
  } catch (error) {
    if (call.gas !== undefined && lacksOnlyAllowance(error, allowances)) return call.gas;
    throw error;
  }
}
