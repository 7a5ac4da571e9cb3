import type { Addressable } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import { loadTokens } from "../../client/erc20";
import { OWNER_OPTIONS, ownerOf } from "../../client/owner";
import { readHookedPools } from "../../client/pool-list";
import { readAllTokens, resolveToken } from "../../client/tokens";
import { defineRead, type Read, type View } from "../../client/view";
import { credits } from "../../ledger/outcome";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { isSpelt } from "../../values/symbols";
import { onlyMatch, token, tokens, typedAddress, type Token, type TokenLike } from "../../values/token";
import type { ListBalancesOptions } from "../balances/balances";

export interface WithdrawCreditOptions {
  token: TokenLike;
  /** The default is all of it. */
  amount?: AmountLike;
  /** The default is the sender. Name another if the token blocks the sender. */
  recipient?: string | Addressable;
}

const WITHDRAW = { token, amount: v.optional(amount), recipient: v.optional(account) };

/**
 * What the range pools hold for an owner to withdraw. Tokens of which there is none are left out.
 *
 * @example
 * for (const credit of await listCredits(exchange)) console.log(`${credit}`);
 */
export const listCredits: Read<ListBalancesOptions, TokenAmount[]> = defineRead(
  { ...OWNER_OPTIONS, tokens: v.optional(tokens) },
  async (view, options) => {
    const owner = await ownerOf(view.exchange, options.owner);
    if (!options.tokens) return readAllCredits(view, owner);
    const named = await Promise.all(options.tokens.map((name) => resolveCredited(view, owner, name)));
    return readCredits(
      view,
      owner,
      named.map(({ address }) => address),
    );
  },
);

/**
 * Pays out a credit. If there is none and no amount is named, this sends nothing. As a step of a batch, it pays for
 * the other steps.
 *
 * @example
 * const { amount } = await withdrawCredit(exchange, { token: "USDC" });
 */
export const withdrawCredit: Action<WithdrawCreditOptions, { amount: TokenAmount }> = defineAction(
  WITHDRAW,
  planWithdrawal,
);

async function planWithdrawal(
  context: Context,
  options: Parsed<typeof WITHDRAW>,
): Promise<Plan<{ amount: TokenAmount }>> {
  const [named, recipient] = await Promise.all([
    resolveCredited(context, context.account, options.token),
    recipientOf(context, options.recipient),
  ]);
  const held = new TokenAmount(named, await context.clamm.getCredit(context.account, named.address));
  const units =
    options.amount === undefined ? held.units : readPositiveAmount(term.option("amount"), options.amount, named);
  const needed = new TokenAmount(named, units);
  if (units > held.units) {
    const sentence = phrase`${term.option("amount")} is ${needed}, but the credit of ${context.account} is ${held}.`;
    throw new TickworkError("InsufficientCredit", sentence, "Withdraw less, or leave the amount out to take it all.", {
      args: [named.address, units, held.units],
      values: { needed, held },
    });
  }

  const contract = context.exchange.contracts.clamm;
  const steps = [contract.interface.encodeFunctionData("withdrawCredit", [named.address, units, recipient])];
  const message =
    units > 0n
      ? `Withdraw a credit of ${needed}${paidTo(context, recipient)}`
      : `There is no credit of ${named.symbol} to withdraw`;
  return {
    calls: units > 0n ? [{ contract, steps }] : [],
    expected: { result: { amount: needed }, movements: credits(recipient, [needed]), message },
  };
}

/** A symbol that the pools in use do not settle is sought among the owner's credits, since no way out needs a hook. */
async function resolveCredited(view: View, owner: string, name: TokenLike): Promise<Token> {
  try {
    return await resolveToken(view, name);
  } catch (error) {
    const isUnsettled = ["UnknownToken", "AmbiguousToken"].includes((error as TickworkError).code);
    if (!isUnsettled || typeof name !== "string" || typedAddress(name)) throw error;
    const held = (await readAllCredits(view, owner)).map((credit) => credit.token);
    const match = onlyMatch(
      held.filter(({ symbol }) => isSpelt(symbol, name)),
      name,
    );
    if (!match) throw error;
    return match;
  }
}

/** A credit may come from the pool of a hook that is not listed, whose tokens are otherwise unknown. */
async function readAllCredits(view: View, owner: string): Promise<TokenAmount[]> {
  const [known, hooked] = await Promise.all([readAllTokens(view), readHookedPools(view)]);
  return readCredits(view, owner, [...known.map(({ address }) => address), ...hooked.flatMap((pool) => pool.tokens)]);
}

async function readCredits(view: View, owner: string, addresses: string[]): Promise<TokenAmount[]> {
  const held = [...new Set(addresses)].map(async (address) => {
    const units = await view.clamm.getCredit(owner, address);
    return units > 0n ? [new TokenAmount((await loadTokens(view, [address]))[0], units)] : [];
  });
  return (await Promise.all(held)).flat();
}
