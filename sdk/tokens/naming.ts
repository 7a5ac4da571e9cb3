import { getAddress, isAddress, isAddressable, type Addressable } from "ethers";
import * as z from "zod";
import { defineRead, oncePerView, type Read, type View } from "../chain/view";
import { whyNotAddress } from "../common/options";
import { TickworkError } from "../errors/error";
import { show, showSome } from "../errors/text";
import type { Token } from "../ledger/registry";
import { readDirectory } from "../pools/directory";
import { loadCheckedToken, loadTokens } from "./loading";

/** A symbol in any letter case, an address, a token of the registry, or a contract. */
export type TokenLike = string | Token | Addressable;

export const token = z.custom<TokenLike>(
  (value) => typeof value === "string" || isAddressable(value) || isAddress((value as Token | undefined)?.address),
  "a token's symbol, address or contract",
);

export const tokens = z.array(token, "a list of tokens");

/**
 * Looks a token up, and adds it to the registry.
 *
 * @example
 * const { id, address, decimals } = await getToken(exchange, { token: "usdc" });
 */
export const getToken: Read<{ token: TokenLike }, Token> = defineRead({ token }, (view, options) =>
  resolveToken(view, options.token),
);

/** Every token that the registry knows, once it has the wrapped coin and those of all pools. */
export const readAllTokens = oncePerView(async (view): Promise<Token[]> => {
  const pools = await readDirectory(view);
  await loadTokens(view, [view.exchange.addresses.wrappedNative, ...pools.flatMap((pool) => pool.tokens)]);
  return [...view.exchange.registry];
});

/**
 * Lists the native coin, the wrapped coin, the escrow's token, the tokens of every pool, and any other that the
 * registry knows.
 *
 * @example
 * for (const { symbol, address } of await listTokens(exchange)) console.log(symbol, address);
 */
export const listTokens: Read<object, Token[]> = defineRead({}, readAllTokens);

/** A symbol is sought among the trusted tokens first, or with `strictSymbols` only the coin, and then among all. */
export async function resolveToken(view: View, name: TokenLike): Promise<Token> {
  const address = await addressIn(name);
  if (address) return loadCheckedToken(view, address);
  const { strictSymbols, trustedTokens, registry } = view.exchange;
  const preferred = strictSymbols ? [registry.coin] : trustedTokens;
  const found = bySymbol(preferred, name as string) ?? bySymbol(await readAllTokens(view), name as string);
  if (found) return found;
  const sentence = `No token of any pool has the symbol ${show(name)}.`;
  throw new TickworkError("UnknownToken", sentence, "Give its address, or list it in connectExchange's tokens option.");
}

export function resolveTokens(view: View, names: readonly TokenLike[]): Promise<Token[]> {
  return Promise.all(names.map((name) => resolveToken(view, name)));
}

/** The one of a few tokens that has this symbol or address, if any has. */
export function pickToken(candidates: readonly Token[], name: string): Token | undefined {
  const address = typedAddress(name);
  return address ? candidates.find((candidate) => candidate.address === address) : bySymbol(candidates, name);
}

function bySymbol(candidates: readonly Token[], symbol: string): Token | undefined {
  const matches = candidates.filter((candidate) => candidate.symbol.toLowerCase() === symbol.trim().toLowerCase());
  if (matches.length <= 1) return matches[0];
  const listed = showSome(matches.map(({ address }) => address));
  throw new TickworkError(
    "AmbiguousToken",
    `${matches.length} tokens have the symbol ${show(symbol)}: ${listed}.`,
    "Give the address of the one that you mean, or list only that one in connectExchange's tokens option.",
  );
}

async function addressIn(name: TokenLike): Promise<string | undefined> {
  if (typeof name === "string") return typedAddress(name);
  return getAddress(isAddressable(name) ? await name.getAddress() : name.address);
}

/** What looks like an address is never taken for a symbol, which a stranger could have chosen to match it. */
function typedAddress(name: string): string | undefined {
  const text = name.trim().replace(/^0X/, "0x");
  if (!/^(0x[0-9a-z]{12,}|[0-9a-f]{36,})$/i.test(text)) return undefined;
  if (isAddress(text)) return getAddress(text);
  const sentence = `The token ${whyNotAddress(text)}.`;
  throw new TickworkError("UnknownToken", sentence, "Copy the address again.");
}
