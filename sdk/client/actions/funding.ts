import { TickworkError } from "../../base/error";
import { explainError, isRevert } from "../../rpc/explain";
import { simulateCall, type CallRequest } from "../../rpc/uncached";
import { TokenAmount } from "../../values/amount";
import { NATIVE } from "../../values/token";
import { askBalance, askNumber, erc20, saysFalse } from "../erc20";
import { readPermitTerms, type PermitTerms } from "./permits";
import type { Call, Context, Spend } from "./plan";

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

/** The amounts to approve in turn. Some tokens change an allowance only to zero or from zero. */
export async function approvalsFor(context: Context, allowance: MissingAllowance): Promise<TokenAmount[]> {
  const { amount, spender, present } = allowance;
  try {
    if (!saysFalse(await simulateCall(context.exchange.provider, approval(context, amount, spender)))) return [amount];
  } catch (error) {
    if (!isRevert(error) || present === 0n) throw error;
  }
  if (present > 0n) return [new TokenAmount(amount.token, 0n), amount];
  const sentence = `${amount.token.symbol} refuses an approval of ${amount} for ${spender}.`;
  throw new TickworkError(
    "AllowanceTooLow",
    sentence,
    "Ask its issuer whether it is paused, or blocks either account.",
  );
}

export function approval({ account }: Context, { token, units }: TokenAmount, spender: string): CallRequest {
  return { from: account, to: token.address, data: erc20.encodeFunctionData("approve", [spender, units]) };
}

/** Whether the simulation of a call failed only where it came to take a token that is yet to be approved. */
export function lacksOnlyAllowance(error: unknown, allowances: MissingAllowance[]): boolean {
  const { code, args } = explainError(error);
  return code === "TransferError" && allowances.some(({ amount }) => amount.token.address === args[0]);
}

export function balanceTooLow(account: string, held: TokenAmount, need: string): TickworkError {
  const remedy = `Spend less, or get more ${held.token.symbol} first.`;
  return new TickworkError("BalanceTooLow", `This needs ${need}, but ${account} has ${held}.`, remedy);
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
  const [balance, present] = await Promise.all([
    askBalance(context, token.address, account),
    askNumber(context, token.address, erc20.encodeFunctionData("allowance", [account, spender])),
  ]);
  if (balance === undefined || present === undefined) {
    const sentence = `The token at ${token.address} does not report balances and allowances.`;
    throw new TickworkError("UnknownToken", sentence, "Check that it is an ERC-20, and that it is not paused.");
  }
  if (balance < amount.units) throw balanceTooLow(account, new TokenAmount(token, balance), `${amount}`);
  if (present >= most) return [];

  const needed = new TokenAmount(token, most);
  if (mode === "none") {
    if (present >= amount.units) return [];
    const sentence = `This needs an allowance of ${needed} for ${spender}, which has ${new TokenAmount(token, present)}.`;
    throw new TickworkError("AllowanceTooLow", sentence, "Approve that much, or leave the approval option out.");
  }
  const permit = mode === "auto" && call.permitStep ? await readPermitTerms(context, token.address) : undefined;
  return [{ amount: needed, spender, present, permit }];
}
