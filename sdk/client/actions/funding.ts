import { TickworkError } from "../../base/error";
import { explainError, isRevert } from "../../rpc/explain";
import { estimateGas } from "../../rpc/gas";
import { simulateCall } from "../../rpc/state";
import type { BlockStamp } from "../../rpc/timeline";
import { TokenAmount } from "../../values/amount";
import { NATIVE } from "../../values/token";
import { askBalance, askNumber, erc20, saysFalse } from "../erc20";
import { readPermitTerms, type PermitTerms } from "./permits";
import type { Call, CallFrom, Context, Spend } from "./plan";

/** How a missing allowance is granted: by a permit where there is one, always by a transaction, or not at all. */
export type ApprovalMode = "auto" | "transaction" | "none";

/** An allowance that a call needs and does not have. */
export interface MissingAllowance {
  amount: TokenAmount;
  spender: string;
  /** The allowance that there is. */
  present: bigint;
  permit: PermitTerms | undefined;
}

export interface Approval {
  amount: TokenAmount;
  gas: bigint;
}

/** Checks the sender's balances, and finds the allowances that are missing. */
export async function findMissingAllowances(
  context: Context,
  call: Call,
  spends: Spend[],
  mode: ApprovalMode,
): Promise<MissingAllowance[]> {
  const tokens = spends.filter(({ amount, most }) => amount.token.address !== NATIVE && most > 0n);
  return (await Promise.all(tokens.map((spend) => findMissingAllowance(context, call, spend, mode)))).flat();
}

/** The approvals to send in turn. Some tokens change an allowance only to zero or from zero. */
export async function approvalsFor(
  context: Context,
  { amount, spender, present }: MissingAllowance,
  block?: BlockStamp,
): Promise<Approval[]> {
  const { provider } = context.exchange;
  const estimate = async (each: TokenAmount, to: string = spender): Promise<Approval> => ({
    amount: each,
    gas: await estimateGas(provider, approval(context, each, to), block),
  });
  try {
    const [answer, direct] = await Promise.all([
      simulateCall(provider, approval(context, amount, spender), block),
      estimate(amount),
    ]);
    if (!saysFalse(answer)) return [direct];
  } catch (error) {
    if (!isRevert(error) || present === 0n) throw error;
  }
  if (present > 0n) {
    // The second can be priced only for a spender that has no allowance yet.
    const reset = await estimate(new TokenAmount(amount.token, 0n));
    return [reset, await estimate(amount, context.exchange.addresses.reader).catch(() => ({ ...reset, amount }))];
  }
  const sentence = `${amount.token.symbol} refuses an approval of ${amount} for ${spender}.`;
  throw new TickworkError(
    "AllowanceTooLow",
    sentence,
    "Ask its issuer whether it is paused, or blocks either account.",
  );
}

export function approval({ account }: Context, { token, units }: TokenAmount, spender: string): CallFrom {
  return { from: account, to: token.address, data: erc20.encodeFunctionData("approve", [spender, units]) };
}

/** Whether the simulation of a call failed only where it came to take a token that is yet to be approved. */
export function lacksOnlyAllowance(error: unknown, allowances: MissingAllowance[]): boolean {
  const { code, args } = explainError(error);
  return code === "TransferError" && allowances.some(({ amount }) => amount.token.address === args[0]);
}

/** @param gasCost The most that gas may come to, if it is paid in the same token. */
export function balanceTooLow(
  account: string,
  held: TokenAmount,
  spent: TokenAmount | string,
  gasCost?: TokenAmount,
): TickworkError {
  const forGas = gasCost && `up to ${gasCost} for gas`;
  const units = typeof spent === "string" ? 0n : spent.units;
  const need = !forGas ? `${spent}` : units === 0n ? forGas : `${spent} and ${forGas}`;
  const needed = new TokenAmount(held.token, units + (gasCost?.units ?? 0n));
  const remedy = `Spend less, or get more ${held.token.symbol} first.`;
  return new TickworkError("BalanceTooLow", `This needs ${need}, but ${account} has ${held}.`, remedy, {
    values: { needed, held, ...(gasCost && { gasCost }) },
  });
}

async function findMissingAllowance(
  context: Context,
  call: Call,
  { amount, most }: Spend,
  mode: ApprovalMode,
): Promise<MissingAllowance[]> {
  const { account } = context;
  const { token } = amount;
  const spender = call.contract.target as string;
  const [balance, present, permit] = await Promise.all([
    askBalance(context, token.address, account),
    askNumber(context, token.address, erc20.encodeFunctionData("allowance", [account, spender])),
    // It is asked for now, to share the request.
    mode === "auto" && call.permitStep ? readPermitTerms(context, token.address) : undefined,
  ]);
  if (balance === undefined || present === undefined) {
    const sentence = `The token at ${token.address} does not report balances and allowances.`;
    throw new TickworkError("UnknownToken", sentence, "Check that it is an ERC-20, and that it is not paused.");
  }
  if (balance < amount.units) throw balanceTooLow(account, new TokenAmount(token, balance), amount);
  if (present >= most) return [];

  const needed = new TokenAmount(token, most);
  if (mode === "none") {
    if (present >= amount.units) return [];
    const allowance = new TokenAmount(token, present);
    const sentence = `This needs an allowance of ${needed} for ${spender}, which has ${allowance}.`;
    const remedy = "Approve that much, or leave the approval option out.";
    throw new TickworkError("AllowanceTooLow", sentence, remedy, { values: { needed, allowance } });
  }
  return [{ amount: needed, spender, present, permit }];
}
