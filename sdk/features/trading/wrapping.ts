import { term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import { balanceTooLow } from "../../client/actions/funding";
import type { Context, Report } from "../../client/actions/plan";
import { loadTokens } from "../../client/erc20";
import { credits, debits } from "../../ledger/outcome";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";

export interface WrapOptions {
  amount: AmountLike;
}

export interface Wrapping {
  amountIn: TokenAmount;
  amountOut: TokenAmount;
}

/**
 * Turns the native coin into its wrapped form, one for one. Range pools treat the two as different tokens.
 *
 * @example
 * await wrapCoin(exchange, { amount: "1.5" });
 */
export const wrapCoin: Action<WrapOptions, Wrapping> = defineAction({ amount }, async (context, options) => {
  const [coin, wrapped] = await bothForms(context, options.amount);
  const contract = context.exchange.contracts.wrappedNative;
  const steps = [contract.interface.encodeFunctionData("deposit")];
  return { calls: [{ contract, steps, value: coin.units }], expected: reportOf(context, "Wrap", coin, wrapped) };
});

/**
 * Turns wrapped coin back into the native coin.
 *
 * @example
 * await unwrapCoin(exchange, { amount: "1.5" });
 */
export const unwrapCoin: Action<WrapOptions, Wrapping> = defineAction({ amount }, async (context, options) => {
  const [coin, wrapped] = await bothForms(context, options.amount);
  const held = new TokenAmount(wrapped.token, await context.wrappedNative.balanceOf(context.account));
  if (held.units < wrapped.units) throw balanceTooLow(context.account, held, `${wrapped}`);
  const contract = context.exchange.contracts.wrappedNative;
  const steps = [contract.interface.encodeFunctionData("withdraw", [coin.units])];
  return { calls: [{ contract, steps }], expected: reportOf(context, "Unwrap", wrapped, coin) };
});

async function bothForms(context: Context, value: AmountLike): Promise<[coin: TokenAmount, wrapped: TokenAmount]> {
  const { registry, addresses } = context.exchange;
  const [wrapped] = await loadTokens(context, [addresses.wrappedNative]);
  const isWrapped = value instanceof TokenAmount && value.token.address === wrapped.address;
  const units = readPositiveAmount(term.option("amount"), value, isWrapped ? wrapped : registry.coin);
  return [new TokenAmount(registry.coin, units), new TokenAmount(wrapped, units)];
}

function reportOf({ account }: Context, verb: string, amountIn: TokenAmount, amountOut: TokenAmount): Report<Wrapping> {
  const movements = [...debits(account, [amountIn]), ...credits(account, [amountOut])];
  return { result: { amountIn, amountOut }, movements, message: `${verb} ${amountIn}` };
}
