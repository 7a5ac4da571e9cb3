import { getAddress, isAddressable } from "ethers";
import { chainOf, DEFAULT_COIN } from "../base/chains";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import { showSome, showValue } from "../base/text";
import { answersTo, isSpelt, resembles, withCodePoints } from "../values/symbols";
import { bySymbol, NATIVE, onlyMatch, token, typedAddress, type Token, type TokenLike } from "../values/token";
import { isCoinGuessed } from "./coin";
import { askDetails, isLost, isUnasked, loadCheckedTokens, loadTokens } from "./erc20";
import { hookAdvice } from "./hooks";
import { readPoolList, sampleUnlistedPools } from "./pool-list";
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

const readTokensInUse = oncePerView(async (view): Promise<Set<string>> => {
  const pools = await readPoolList(view);
  return new Set([view.exchange.addresses.wrappedNative, ...pools.flatMap((pool) => pool.tokens)]);
});

/** Every token of the registry that is still on the chain, once it has the wrapped coin and those of all pools. */
export const readAllTokens = oncePerView(async (view): Promise<Token[]> => {
  const { registry } = view.exchange;
  const inUse = await readTokensInUse(view);
  await loadTokens(view, [...inUse, ...[...registry].map(({ address }) => address)]);
  return [...registry].filter((token) => inUse.has(token.address) || !isLost(view, token));
});

/**
 * Lists the native coin, the wrapped coin, the escrow's token, the tokens of every pool, and any other that the
 * registry knows.
 *
 * @example
 * for (const { symbol, address } of await listTokens(exchange)) console.log(symbol, address);
 */
export const listTokens: Read<object, Token[]> = defineRead({}, readAllTokens);

/** A symbol is sought among the trusted tokens, and then among all. With `strictSymbols` no other may share it. */
export async function resolveToken(view: View, name: TokenLike): Promise<Token> {
  const { token, check } = await presumeToken(view, name);
  await check?.();
  return token;
}

/**
 * Runs a reading that looks its tokens up with `resolve`. That gives a trusted token at once, and the search for others
 * with its symbol runs beside the reading, which saves round trips. The result waits for both.
 */
export async function withTokens<Result>(
  view: View,
  read: (resolve: (name: TokenLike) => Promise<Token>) => Promise<Result>,
): Promise<Result> {
  const checks: Promise<PromiseSettledResult<void>[]>[] = [];
  const result = read(async (name) => {
    const { token, check } = await presumeToken(view, name);
    if (check) checks.push(Promise.allSettled([check()]));
    return token;
  });
  await Promise.allSettled([result]);
  for (const each of (await Promise.all(checks)).flat()) if (each.status === "rejected") throw each.reason;
  return result;
}

export function resolveTokens(view: View, names: readonly TokenLike[]): Promise<Token[]> {
  return Promise.all(names.map((name) => resolveToken(view, name)));
}

/** The token that a name means, unless `check` throws. */
async function presumeToken(view: View, name: TokenLike): Promise<{ token: Token; check?(): Promise<void> }> {
  const address = await addressIn(name);
  if (address) return { token: (await loadCheckedTokens(view, [address]))[0] as Token };
  const symbol = name as string;
  const trusted = await loadTokens(
    view,
    view.exchange.trustedTokens.map((token) => token.address),
  );
  const token = bySymbol(
    trusted.filter((each) => !isLost(view, each)),
    symbol,
  );
  if (!token) return { token: await findUnlisted(view, symbol) };

  const isCoin = token.address === NATIVE;
  if (!(isCoin ? isCoinGuessed(view.exchange) : view.exchange.strictSymbols)) return { token };
  const check = async (): Promise<void> => {
    // A stranger's token that only looks the same is no rival.
    const rivals = (await readContenders(view)).filter((each) => each.address !== token.address);
    onlyMatch([token, ...rivals.filter((each) => isSpelt(each.symbol, symbol))], symbol);
  };
  return { token, check };
}

/** The tokens that can make a symbol ambiguous. One that a listing met in an unlisted hook's pool is not among them. */
async function readContenders(view: View): Promise<Token[]> {
  const [all, inUse] = await Promise.all([readAllTokens(view), readTokensInUse(view)]);
  return all.filter((token) => inUse.has(token.address) || !isUnasked(token));
}

/** A look-alike is never taken for what was typed, since nobody has vouched for it. It is named, with its address. */
async function findUnlisted(view: View, symbol: string): Promise<Token> {
  const all = await readAllTokens(view);
  for (const tokens of [await readContenders(view), all]) {
    const matches = tokens.filter((token) => answersTo(token.symbol, symbol));
    if (matches.some((token) => isSpelt(token.symbol, symbol))) return onlyMatch(matches, symbol) as Token;
  }
  const alike = all.filter((token) => resembles(token.symbol, symbol));
  const others = showSome(alike.map((token) => `${withCodePoints(token.symbol)} at ${token.address}`));
  const but = others && `, but these are spelt with other characters, and may be impostors: ${others}`;
  const chain = chainOf(view.exchange.chainId);
  const coin = view.exchange.registry.coin.symbol;
  const here = isSpelt(DEFAULT_COIN, symbol) ? `, and the coin${chain ? ` of ${chain.name}` : ""} is ${coin}` : "";

  // These tokens are only asked, and stay out of the registry.
  const { pools, isWhole } = await sampleUnlistedPools(view);
  const details = await Promise.all(pools.flatMap((pool) => pool.tokens).map((address) => askDetails(view, address)));
  const hidden = new Set(details.flatMap((each) => (each.symbol && isSpelt(each.symbol, symbol) ? each.address : [])));
  const theirs = pools.filter(({ tokens }) => tokens.some((address) => hidden.has(address)));
  const fact =
    hidden.size > 0
      ? `Only pools with an unlisted hook have a token with the symbol ${showValue(symbol)} (${showSome([...hidden])})`
      : `No token of any pool${isWhole ? "" : " in use"} has the symbol ${showValue(symbol)}`;
  throw new TickworkError(
    "UnknownToken",
    `${fact}${here}${but}.`,
    phrase`Give its address${term.hint("listToken", ", or list it in connectExchange's tokens option")}.${hookAdvice(theirs, isWhole)}`,
  );
}

async function addressIn(name: TokenLike): Promise<string | undefined> {
  if (typeof name === "string") return typedAddress(name);
  return getAddress(isAddressable(name) ? await name.getAddress() : name.address);
}
