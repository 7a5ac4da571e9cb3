import type { Trial } from "../chain/fresh";
import { sum } from "../common/integers";
import type { ExecEvent } from "../ledger/outcome";
import { TokenAmount } from "../units/amount";
import { approvalsFor, awaitsGrant, balanceTooLow, findGrants, type ApprovalMode, type Grant } from "./funding";
import { estimateGas, readGasPrice, withHeadroom } from "./gas";
import type { Call, Context, Plan } from "./plan";

/** What a plan takes to send, found without sending or signing anything. */
export interface Rehearsal {
  grants: Grant[];
  /** The permits and approvals to come. */
  events: ExecEvent[];
  /** The node's estimate for the first call, if it needs no grant. */
  firstEstimate: bigint | undefined;
  gas: bigint;
  gasCost: bigint;
}

const APPROVAL_GAS = 47_000n;
const PERMIT_GAS = 45_000n;

/** Throws whatever can be foreseen: too little of a token or of the coin, or a revert. */
export async function rehearse(context: Context, plan: Plan<unknown>, mode: ApprovalMode): Promise<Rehearsal> {
  const [first] = plan.calls;
  if (!first) return { grants: [], events: [], firstEstimate: undefined, gas: 0n, gasCost: 0n };

  const { provider, registry } = context.exchange;
  const [grants, coin, gasPrice] = await Promise.all([
    findGrants(context, first, plan.spends ?? [], mode),
    provider.getBalance(context.account, context.block.number),
    readGasPrice(context),
  ]);
  const value = new TokenAmount(registry.coin, first.value ?? 0n);
  const tooLittleCoin = (need: string): Error =>
    balanceTooLow(context.account, new TokenAmount(registry.coin, coin), need);
  if (coin < value.units) throw tooLittleCoin(`${value}`);

  const events = (await Promise.all(grants.map((grant) => eventsFor(context, grant)))).flat();
  const grantGas = sum(events.map(({ type }) => (type === "permit" ? PERMIT_GAS : APPROVAL_GAS)));
  const estimates = await Promise.all(plan.calls.map((call) => estimate(context, call, grants)));
  const limits = plan.calls.map((call, index) => withHeadroom(estimates[index] as bigint, call.extraHeadroom));
  const gasMoney = new TokenAmount(registry.coin, (grantGas + sum(limits)) * gasPrice.most);
  if (coin < value.units + gasMoney.units)
    throw tooLittleCoin(`${value.units ? `${value} and ` : ""}up to ${gasMoney} for gas`);

  const gas = grantGas + sum(estimates);
  return {
    grants,
    events,
    firstEstimate: grants.length === 0 ? estimates[0] : undefined,
    gas,
    gasCost: gas * gasPrice.likely,
  };
}

export function requestOf({ account }: Context, { contract, steps, value }: Call, permits: string[] = []): Trial {
  const all = [...permits, ...steps];
  const data = all.length === 1 ? all[0] : contract.interface.encodeFunctionData("multicall", [all]);
  return { from: account, to: contract.target, data, value };
}

export function grantEvent(type: "approval" | "permit", amount: TokenAmount, spender: string): ExecEvent {
  return { type, message: `${type === "permit" ? "Sign a permit of" : "Approve"} ${amount} for ${spender}.` };
}

async function eventsFor(context: Context, grant: Grant): Promise<ExecEvent[]> {
  if (grant.permit) return [grantEvent("permit", grant.amount, grant.spender)];
  return (await approvalsFor(context, grant)).map((amount) => grantEvent("approval", amount, grant.spender));
}

/** A call that lacks an allowance is still tried, since it makes most of its checks before it takes a token. */
async function estimate(context: Context, call: Call, grants: Grant[]): Promise<bigint> {
  try {
    return await estimateGas(context.exchange.provider, requestOf(context, call));
  } catch (error) {
    if (call.gas !== undefined && awaitsGrant(error, grants)) return call.gas;
    throw error;
  }
}
