import { sum } from "../../base/integers";
import type { ExecEvent } from "../../ledger/outcome";
import { isContractAccount } from "../../rpc/attempts";
import { dataFeeOf, type GasPrice } from "../../rpc/fees";
import { estimateTimedGas, withHeadroom } from "../../rpc/gas";
import { readCode } from "../../rpc/state";
import { TokenAmount } from "../../values/amount";
import { readCoinBalance, readGasPrice } from "../view";
import { approval, balanceTooLow, findMissingAllowances, lacksOnlyAllowance } from "./funding";
import type { ApprovalMode, MissingAllowance } from "./funding";
import { eventsFor, grantOf, type Grant } from "./grants";
import { requestOf, type Call, type Context, type Plan } from "./plan";
import { rehearse } from "./rehearsal";

/** What a plan takes to send, found without sending anything or asking for a signature. */
export interface Simulation {
  grants: Grant[];
  /** The permits and approvals to come. */
  events: ExecEvent[];
  /** The node's estimate for the first call, if it has every allowance. */
  firstEstimate?: bigint;
  price?: GasPrice;
  gas: bigint;
  gasCost: bigint;
}

/** Throws whatever can be foreseen: too little of a token or of the coin, or a revert. */
export async function simulate(context: Context, plan: Plan<unknown>, mode: ApprovalMode): Promise<Simulation> {
  const [first] = plan.calls;
  if (!first) return { grants: [], events: [], gas: 0n, gasCost: 0n };

  const { exchange, account, block } = context;
  const { provider, registry } = exchange;
  const requests = plan.calls.map((call) => requestOf(context, call));
  // These are asked for now, to save waiting, but a missing balance explains more than their failure would.
  const tried = Promise.allSettled(
    requests.map((request, index) =>
      plan.calls[index]?.isSequel ? undefined : estimateTimedGas(provider, request, block, context.now),
    ),
  );
  const [missing, coin, price, code, callsFee] = await Promise.all([
    findMissingAllowances(context, first, plan.spends ?? [], mode),
    readCoinBalance(context, account),
    readGasPrice(context),
    readCode(provider, account, block),
    dataFeeOf(provider, requests, block),
  ]);
  const inCoin = (wei: bigint): TokenAmount => new TokenAmount(registry.coin, wei);
  const value = inCoin(sum(plan.calls.map((call) => call.value ?? 0n)));
  if (coin < value.units) throw balanceTooLow(account, inCoin(coin), value);

  const approvals = callsFee === 0n ? [] : missing.map(({ amount, spender }) => approval(context, amount, spender));
  const settled = await tried;
  const [grants, approvalsFee, estimates] = await Promise.all([
    Promise.all(missing.map((allowance) => grantOf(context, first, allowance, code))),
    dataFeeOf(provider, approvals, block),
    Promise.all(settled.map((estimate, index) => gasOf(context, plan.calls[index] as Call, estimate, missing))),
  ]);

  const grantsGas = sum(grants.map(({ gas }) => gas));
  const dataFee = callsFee + approvalsFee;
  // A rough figure may be shown, but refuses nobody. The node checks such a call's funds when it is sent.
  const limits = plan.calls.map(({ extraHeadroom }, index) => withHeadroom(estimates[index] ?? 0n, extraHeadroom));
  const gasMoney = inCoin((grantsGas + sum(limits)) * price.most + dataFee);
  if (!isContractAccount(code) && coin < value.units + gasMoney.units) {
    throw balanceTooLow(account, inCoin(coin), value, gasMoney);
  }

  const gas = grantsGas + sum(plan.calls.map((call, index) => estimates[index] ?? call.gas ?? 0n));
  const firstEstimate = grants.length === 0 ? estimates[0] : undefined;
  return {
    grants,
    events: grants.flatMap(eventsFor),
    firstEstimate,
    price,
    gas,
    gasCost: gas * price.likely + dataFee,
  };
}

/** A call that lacks an allowance is still tried, since it makes most of its checks before it takes a token. */
async function gasOf(
  context: Context,
  call: Call,
  estimate: PromiseSettledResult<bigint | undefined>,
  missing: MissingAllowance[],
): Promise<bigint | undefined> {
  if (estimate.status === "fulfilled") return estimate.value;
  if (!lacksOnlyAllowance(estimate.reason, missing)) throw estimate.reason;
  return rehearse(context, call, missing);
}
