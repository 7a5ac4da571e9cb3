import * as z from "zod/mini";
import { tenTo } from "../../base/integers";
import { term } from "../../base/phrase";
import { loadTokens } from "../../client/erc20";
import { resolveToken, resolveTokens } from "../../client/tokens";
import { defineRead, readGasPrice, type Read, type View } from "../../client/view";
import { MAX_DEPTH, snapshotTooShort } from "../../engine/common/checks";
import type { PoolLike } from "../../pools/choosing";
import { readBestRoute } from "../../routing/reading";
import { gasPrice, maxHops, noRoute, pools } from "../../routing/route";
import type { Route } from "../../routing/types";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { checkOneOf, type Parsed } from "../../values/options";
import { writePercent } from "../../values/percent";
import { Price } from "../../values/price";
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

export const QUOTE_OPTIONS = {
  tokenIn: token,
  tokenOut: token,
  amountIn: z.optional(amount),
  amountOut: z.optional(amount),
  gasPrice,
  maxHops,
  pools,
  via: z.optional(tokens),
};

/**
 * The best route and its exact amounts, in whole tokens. It needs no signer and no balance.
 *
 * @example
 * const { amountOut, priceImpact } = await quoteSwap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" });
 */
export const quoteSwap: Read<QuoteSwapOptions, SwapQuote> = defineRead(QUOTE_OPTIONS, async (view, options) => {
  const { quote, warnings } = await readQuote(view, options);
  for (const warning of warnings) view.exchange.onWarning(warning);
  return quote;
});

export async function readQuote(
  view: View,
  options: Parsed<typeof QUOTE_OPTIONS>,
): Promise<{ quote: SwapQuote; warnings: string[] }> {
  const { amountIn, amountOut } = options;
  checkOneOf({ amountIn, amountOut });
  const [tokenIn, tokenOut, via, gasPrice] = await Promise.all([
    resolveToken(view, options.tokenIn),
    resolveToken(view, options.tokenOut),
    options.via && resolveTokens(view, options.via),
    options.gasPrice ?? readGasPrice(view).then(({ likely }) => likely),
  ]);
  const exactOutput = amountIn === undefined;
  const [fixed, other] = exactOutput ? [tokenOut, tokenIn] : [tokenIn, tokenOut];
  const request = {
    tokenIn: tokenIn.address,
    tokenOut: tokenOut.address,
    amount: readPositiveAmount(term.option(exactOutput ? "amountOut" : "amountIn"), amountIn ?? amountOut ?? 0n, fixed),
    exactOutput,
    maxHops: options.maxHops,
    pools: options.pools,
    via: via?.map(({ address }) => address),
  };

  const { route, shallow } = await readBestRoute(view, request, gasPrice);
  const [unread] = shallow;
  if (!route && unread) throw snapshotTooShort(unread.id);
  if (!route) throw noRoute(request, `${new TokenAmount(fixed, request.amount)}`, other.symbol);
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
  return { quote, warnings };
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
