import type { Addressable } from "ethers";
import * as v from "valibot";
import { MAX_UINT128 } from "../../base/integers";
import { askBalance } from "../../client/erc20";
import { OWNER_OPTIONS, ownerOf, type OwnerOptions } from "../../client/owner";
import { readAllTokens, resolveTokens } from "../../client/tokens";
import { defineRead, type Read, type View } from "../../client/view";
import { Portfolios } from "../../ledger/portfolios";
import { TokenAmount } from "../../values/amount";
import { account } from "../../values/options";
import { tokens, type Token, type TokenLike } from "../../values/token";

export interface ReadPortfoliosOptions {
  /** The default is the signer. */
  accounts?: (string | Addressable)[];
  /** The tokens to follow beside the native coin. The default is all that `listTokens` gives. */
  tokens?: TokenLike[];
}

export interface ListBalancesOptions extends OwnerOptions {
  /** The default is all that `listTokens` gives. */
  tokens?: TokenLike[];
}

/**
 * An account's exact balances. One that cannot be read is left out with a warning.
 *
 * @example
 * for (const balance of await listBalances(exchange, { tokens: ["ETH", "USDC"] })) console.log(`${balance}`);
 */
export const listBalances: Read<ListBalancesOptions, TokenAmount[]> = defineRead(
  { ...OWNER_OPTIONS, tokens: v.optional(tokens) },
  async (view, options) => {
    const [owner, named] = await Promise.all([ownerOf(view.exchange, options.owner), tokensIn(view, options)]);
    const held = await Promise.all(
      named.map(async (token) => ({ token, units: await askBalance(view, token.address, owner) })),
    );
    return held.flatMap(({ token, units }) => {
      if (units === undefined) view.exchange.onWarning(`The token at ${token.address} does not report balances.`);
      return units === undefined ? [] : [new TokenAmount(token, units)];
    });
  },
);

/**
 * Opens portfolios with the accounts' balances on the chain. A balance that cannot be read, or does not fit the ledger,
 * is left out with a warning.
 *
 * @example
 * const portfolios = await readPortfolios(exchange, { accounts: [alice, bob] });
 * const coin = portfolios.get(alice.address).get(exchange.registry.coin.id);
 */
export const readPortfolios: Read<ReadPortfoliosOptions, Portfolios> = defineRead(
  { accounts: v.optional(v.array(account, "a list of accounts")), tokens: v.optional(tokens) },
  async (view, options) => {
    const { exchange } = view;
    const owners = await Promise.all((options.accounts ?? [undefined]).map((owner) => ownerOf(exchange, owner)));
    const followed = [...new Set([exchange.registry.coin, ...(await tokensIn(view, options))])];

    const portfolios = new Portfolios(exchange.registry);
    await Promise.all(
      owners.map(async (owner) => {
        const holdings = await Promise.all(followed.map((token) => readHolding(view, token, owner)));
        portfolios.open(owner, holdings.flat());
      }),
    );
    return portfolios;
  },
);

/** The tokens named, or else all that are known. */
async function tokensIn(view: View, { tokens }: { tokens?: TokenLike[] }): Promise<Token[]> {
  return tokens ? [...new Set(await resolveTokens(view, tokens))] : readAllTokens(view);
}

async function readHolding(view: View, { id, address }: Token, owner: string): Promise<[number, bigint][]> {
  const units = await askBalance(view, address, owner);
  if (units !== undefined && view.exchange.registry.toLedgerDown(id, units) <= MAX_UINT128) return [[id, units]];
  const fault = units === undefined ? "cannot be read" : "is too large for the ledger";
  view.exchange.onWarning(`The portfolio of ${owner} leaves out the token at ${address}, whose balance ${fault}.`);
  return [];
}
