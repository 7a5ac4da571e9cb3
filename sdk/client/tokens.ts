import { getAddress, isAddressable } from "ethers";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import { showValue } from "../base/text";
import { bySymbol, token, typedAddress, type Token, type TokenLike } from "../values/token";
import { readDirectory } from "./directory";
import { loadCheckedToken, loadTokens } from "./erc20";
import { defineRead, oncePerView, type Read, type View } from "./view";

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
  const sentence = `No token of any pool has the symbol ${showValue(name)}.`;
  throw new TickworkError(
    "UnknownToken",
    sentence,
    phrase`Give its address${term.hint("listToken", ", or list it in connectExchange's tokens option")}.`,
  );
}

export function resolveTokens(view: View, names: readonly TokenLike[]): Promise<Token[]> {
  return Promise.all(names.map((name) => resolveToken(view, name)));
}

async function addressIn(name: TokenLike): Promise<string | undefined> {
  if (typeof name === "string") return typedAddress(name);
  return getAddress(isAddressable(name) ? await name.getAddress() : name.address);
}
