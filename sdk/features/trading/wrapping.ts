import { Contract, ZeroAddress, type Log } from "ethers";
import { eventIn, eventsIn } from "../../abi/events";
import { term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import { balanceTooLow } from "../../client/actions/funding";
import type { Context, Plan, Report } from "../../client/actions/plan";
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

/** WETH9 logs the first two. A wrapper that is built on a standard token may log only a mint or a burn. */
const EVENTS = [
  "event Deposit(address indexed owner, uint256 amount)",
  "event Withdrawal(address indexed owner, uint256 amount)",
  "event Transfer(address indexed sender, address indexed receiver, uint256 amount)",
];

type Logged = { amount: bigint } & Partial<Record<"owner" | "sender" | "receiver", string>>;

/**
 * Turns the native coin into its wrapped form, one for one. A swap does this by itself where its route needs it.
 *
 * @example
 * await wrapCoin(exchange, { amount: "1.5" });
 */
export const wrapCoin: Action<WrapOptions, Wrapping> = defineAction({ amount }, async (context, options) => {
  const [coin, wrapped] = await bothForms(context, options.amount);
  const contract = context.exchange.contracts.wrappedNative;
  const steps = [contract.interface.encodeFunctionData("deposit")];
  return { calls: [{ contract, steps, value: coin.units }], ...outcomeOf(context, "Wrap", coin, wrapped) };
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
  if (held.units < wrapped.units) throw balanceTooLow(context.account, held, wrapped);
  const contract = context.exchange.contracts.wrappedNative;
  const steps = [contract.interface.encodeFunctionData("withdraw", [coin.units])];
  return { calls: [{ contract, steps }], ...outcomeOf(context, "Unwrap", wrapped, coin) };
});

async function bothForms(context: Context, value: AmountLike): Promise<[coin: TokenAmount, wrapped: TokenAmount]> {
  const { registry, addresses } = context.exchange;
  const [wrapped] = await loadTokens(context, [addresses.wrappedNative]);
  const isWrapped = value instanceof TokenAmount && value.token.address === wrapped.address;
  const units = readPositiveAmount(term.option("amount"), value, isWrapped ? wrapped : registry.coin);
  return [new TokenAmount(registry.coin, units), new TokenAmount(wrapped, units)];
}

function outcomeOf(
  context: Context,
  verb: "Wrap" | "Unwrap",
  { token: tokenIn, units }: TokenAmount,
  { token: tokenOut }: TokenAmount,
): Pick<Plan<Wrapping>, "units" | "expected" | "read"> {
  const report = (converted: bigint): Report<Wrapping> => {
    const amountIn = new TokenAmount(tokenIn, converted);
    const amountOut = new TokenAmount(tokenOut, converted);
    const movements = [...debits(context.account, [amountIn]), ...credits(context.account, [amountOut])];
    return { result: { amountIn, amountOut }, movements, message: `${verb} ${amountIn}` };
  };
  return { units: { tokenIn }, expected: report(units), read: (logs) => report(amountInLogs(context, verb, logs)) };
}

function amountInLogs({ exchange, account }: Context, verb: "Wrap" | "Unwrap", logs: readonly Log[]): bigint {
  const wrapper = new Contract(exchange.addresses.wrappedNative, EVENTS);
  const [name, from, to] = verb === "Wrap" ? ["Deposit", ZeroAddress, account] : ["Withdrawal", account, ZeroAddress];
  const event =
    eventsIn<Logged>(logs, wrapper, name).find(({ owner }) => owner === account) ??
    eventIn<Logged>(logs, wrapper, "Transfer", ({ sender, receiver }) => sender === from && receiver === to);
  return event.amount;
}
