import * as v from "valibot";
import { ONE, tenTo } from "../../base/integers";
import { term } from "../../base/phrase";
import { loadTokens } from "../../client/erc20";
import { withTokens } from "../../client/tokens";
import { defineRead, readGasPrice, type Read, type View } from "../../client/view";
import { MAX_DEPTH, snapshotTooShort } from "../../engine/common/checks";
import type { PoolLike } from "../../pools/choosing";
import { readCoinRules } from "../../pools/snapshot";
import { readAhead, readBestRoute, readHookAdvice } from "../../routing/reading";
import { gasPrice, maxHops, noRoute, pools } from "../../routing/route";
import type { PathRequest, Route } from "../../routing/types";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { checkOneOf, type Parsed } from "../../values/options";
import { writePercent } from "../../values/percent";
import { Price } from "../../values/price";
import { answersTo } from "../../values/symbols";
import { token, tokens, type Token, type TokenLike } from "../../values/token";

export interface QuoteSwapOptions {
  tokenIn: TokenLike;
  tokenOut: TokenLike;
  /** One of the two: exactly what to pay, or exactly what to receive. */
  amountIn?: AmountLike;
  amountOut?: AmountLike;
  /** In wei, only for comparing routes net of their gas. The default is the node's, and zero leaves gas out. */
  gasPrice?: bigint;
  /** From 1 to 3, which is the default. */
  maxHops?: number;
  /** The only tokens that a route may pass through. The default is any. */
  via?: TokenLike[];
  /** The only pools that it may use. The default is any. */
  pools?: PoolLike[];
}

export interface SwapQuote {
  amountIn: TokenAmount;
  amountOut: TokenAmount;
  /** What each input token fetches on average, after fees. */
  price: Price;
  /** Such as "0.12%". It leaves fees out. */
  priceImpact: string;
  /** What each hop charges, in the token that it takes. */
  fees: TokenAmount[];
  route: Route;
}

/** A trade that falls further short of the market's price than this gets a warning. */
export const NOTABLE_SHORTFALL = ONE / 20n;

export const QUOTE_OPTIONS = {
  tokenIn: token,
  tokenOut: token,
  amountIn: v.optional(amount),
  amountOut: v.optional(amount),
  gasPrice,
  maxHops,
  pools,
  via: v.optional(tokens),
};

/**
 * The best route and its exact amounts, in whole tokens. It needs no signer and no balance.
 *
 * @example
 * const { amountOut, priceImpact } = await quoteSwap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" });
 */
export const quoteSwap: Read<QuoteSwapOptions, SwapQuote> = defineRead(
  QUOTE_OPTIONS,
  async (view, options) => {
    const { quote, warnings } = await readQuote(view, options);
    for (const warning of warnings) view.exchange.onWarning(warning);
    return quote;
  },
  { isPolled: true, prices: true },
);

interface Quoted {
  quote: SwapQuote;
  warnings: string[];
}

type Options = Parsed<typeof QUOTE_OPTIONS>;
type Resolve = (name: TokenLike) => Promise<Token>;
type Named = [tokenIn: Token, tokenOut: Token, via: Token[] | undefined];

export function readQuote(view: View, options: Options): Promise<Quoted> {
  return withTokens(view, (resolve) => quoteWith(view, options, resolve));
}

async function quoteWith(view: View, options: Options, resolve: Resolve): Promise<Quoted> {
  const { amountIn, amountOut } = options;
  checkOneOf({ amountIn, amountOut });
  const guesses = tokensNamed(options, (name) => guessToken(view, name) ?? resolve(name));
  const [named, gasPrice] = await Promise.all([
    tokensNamed(options, resolve),
    options.gasPrice ?? readGasPrice(view).then(({ likely }) => likely),
    readAhead(
      view,
      guesses.then((guessed) => pathsBetween(guessed, options)),
      options.gasPrice !== 0n,
    ),
  ]);
  const [tokenIn, tokenOut] = named;
  const exactOutput = amountIn === undefined;
  const [fixed, other] = exactOutput ? [tokenOut, tokenIn] : [tokenIn, tokenOut];
  const request = {
    ...pathsBetween(named, options),
    amount: readPositiveAmount(term.option(exactOutput ? "amountOut" : "amountIn"), amountIn ?? amountOut ?? 0n, fixed),
  };

  const { route, shallow, refusals } = await readBestRoute(view, request, gasPrice);
  const [unread] = shallow;
  if (!route && unread) throw snapshotTooShort(unread.id);
  const [refusal] = refusals.values();
  if (!route && refusal) throw refusal;
  if (!route) {
    const [rules, advice] = await Promise.all([readCoinRules(view), readHookAdvice(view, request)]);
    throw noRoute(request, rules, new TokenAmount(fixed, request.amount), other.symbol, advice);
  }
  const taken = await loadTokens(
    view,
    route.hops.map((hop) => hop.tokenIn),
  );
  const quote = {
    ...tradeOf(tokenIn, route.amountIn, tokenOut, route.amountOut),
    priceImpact: writePercent(route.priceImpact, 2),
    fees: route.hops.map(({ fee }, index) => new TokenAmount(taken[index] as Token, fee)),
    route,
  };
  const warnings = [...shallow].map(
    ({ id }) => `Pool ${id} is left out, because the trade would cross over ${MAX_DEPTH} of its ticks.`,
  );
  for (const [id, { sentence }] of refusals) warnings.push(`Pool ${id} is left out. ${sentence}`);
  if (route.priceGap > NOTABLE_SHORTFALL) warnings.push(`${describeGap(quote)}.`);
  return { quote, warnings };
}

export function describeGap({ amountIn, amountOut, route }: SwapQuote): string {
  const gap = writePercent(route.priceGap, 2);
  return `Selling ${amountIn} for ${amountOut} starts ${gap} short of the listed price, at which there is no liquidity`;
}

function pathsBetween([tokenIn, tokenOut, via]: Named, { amountIn, maxHops, pools }: Options): PathRequest {
  const ends = { tokenIn: tokenIn.address, tokenOut: tokenOut.address };
  return { ...ends, exactOutput: amountIn === undefined, maxHops, pools, via: via?.map(({ address }) => address) };
}

/** Whether a symbol is still one token's alone takes a round trip to learn, so this goes by the tokens met so far. */
function guessToken({ exchange }: View, name: TokenLike): Token | undefined {
  if (typeof name !== "string") return undefined;
  return [...exchange.trustedTokens, ...exchange.registry].find(({ symbol }) => answersTo(symbol, name));
}

function tokensNamed(
  { tokenIn, tokenOut, via }: Options,
  find: (name: TokenLike) => Token | Promise<Token>,
): Promise<Named> {
  return Promise.all([find(tokenIn), find(tokenOut), via && Promise.all(via.map(async (name) => find(name)))]);
}

export function tradeOf(
  tokenIn: Token,
  paid: bigint,
  tokenOut: Token,
  received: bigint,
): Pick<SwapQuote, "amountIn" | "amountOut" | "price"> {
  return {
    amountIn: new TokenAmount(tokenIn, paid),
    amountOut: new TokenAmount(tokenOut, received),
    price: new Price(tokenIn, tokenOut, received * tenTo(tokenIn.decimals), paid * tenTo(tokenOut.decimals)),
  };
}
