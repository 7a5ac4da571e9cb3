import type { Addressable } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../../base/error";
import { MAX_UINT128, min, ONE } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import { withPermits } from "../../client/actions/permits";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import { credits, debits } from "../../ledger/outcome";
import { transfersBetween } from "../../routing/transfers";
import type { RouteHop } from "../../routing/types";
import { amount, readAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { lessByUp, moreByDown, percent, slippage, writePercent } from "../../values/percent";
import { NATIVE } from "../../values/token";
import { callFor, checkRouterOutput, readHop } from "./calls";
import { readPacking } from "./entries";
import {
  describeGap,
  NOTABLE_SHORTFALL,
  QUOTE_OPTIONS,
  readQuote,
  tradeOf,
  type QuoteSwapOptions,
  type SwapQuote,
} from "./quote";

export interface SwapOptions extends QuoteSwapOptions {
  /** How much worse than the quote the trade may turn out. The default is "0.5%". */
  slippage?: string;
  /** In place of `slippage`: the least to receive or, for an exact output, the most to pay. */
  limit?: AmountLike;
  /**
   * A trade with more price impact than this is refused. The default is "25%". Unless there is a `limit`, any gap
   * between a pool's listed price and its liquidity counts too.
   */
  maxPriceImpact?: string;
  /** The default is the sender. */
  recipient?: string | Addressable;
}

/** Once it is sent, the amounts and the price are those of the receipt. The rest stays as quoted. */
export interface Swap extends SwapQuote {
  /** The least to receive or, for an exact output, the most to pay. */
  limit: TokenAmount;
}

const VIA_ADVICE = phrase`If a token in between is at fault, name those that you trust in ${term.option("via")}.`;

const OPTIONS = {
  ...QUOTE_OPTIONS,
  slippage,
  limit: v.optional(amount),
  maxPriceImpact: v.optional(percent, "25%"),
  recipient: v.optional(account),
};

/**
 * Trades along the best route: straight through the range pools if it needs nothing else, and otherwise by the router.
 *
 * @example
 * const { amountOut } = await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" });
 * console.log(`Bought ${amountOut}`);
 */
export const swap: Action<SwapOptions, Swap> = defineAction(OPTIONS, planSwap);

async function planSwap(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<Swap>> {
  const [{ quote, warnings }, packing] = await Promise.all([readQuote(context, options), readPacking(context)]);
  const { route, amountIn, amountOut } = quote;
  warnings.push(...checkImpact(quote, options.maxPriceImpact));
  if (options.limit === undefined) checkGap(quote, options.maxPriceImpact);
  const exactOutput = options.amountIn === undefined;
  const limit = limitFor(quote, exactOutput, options);
  const recipient = await recipientOf(context, options.recipient);
  const most = exactOutput ? limit.units : amountIn.units;

  const report = (paid: bigint, received: bigint): Report<Swap> => {
    const trade = tradeOf(amountIn.token, paid, amountOut.token, received);
    return {
      result: { ...quote, ...trade, limit },
      movements: [...debits(context.account, [trade.amountIn]), ...credits(recipient, [trade.amountOut])],
      message: `Sell ${trade.amountIn} for ${trade.amountOut}${paidTo(context, recipient)}`,
    };
  };
  const order = { route, exactOutput, limit: limit.units, recipient };
  const call = callFor(context, order, packing);
  const first = route.hops[0] as RouteHop;
  const last = route.hops.at(-1) as RouteHop;
  return {
    calls: [withPermits({ ...call, value: amountIn.token.address === NATIVE ? most : 0n })],
    spends: [{ amount: amountIn, most }],
    leastPaid: exactOutput ? [] : [limit],
    warnings,
    units: { tokenIn: amountIn.token, tokenOut: amountOut.token },
    advice:
      transfersBetween(route.hops, context.exchange.addresses.wrappedNative).length === 0 ? undefined : VIA_ADVICE,
    recheck: (later) => checkRouterOutput(later, order),
    expected: report(amountIn.units, amountOut.units),
    read: (logs) =>
      report(readHop(context, route, first, logs).amountIn, readHop(context, route, last, logs).amountOut),
  };
}

function limitFor(quote: SwapQuote, exactOutput: boolean, { limit, slippage }: Parsed<typeof OPTIONS>): TokenAmount {
  const { token, units } = exactOutput ? quote.amountIn : quote.amountOut;
  if (limit === undefined) {
    return new TokenAmount(
      token,
      exactOutput ? min(moreByDown(units, slippage), MAX_UINT128) : lessByUp(units, slippage),
    );
  }
  const chosen = new TokenAmount(token, readAmount(term.option("limit"), limit, token));
  if (exactOutput ? units <= chosen.units : units >= chosen.units) return chosen;
  const sentence = `The best route sells ${quote.amountIn} for ${quote.amountOut}, and the limit is ${chosen}.`;
  const values = { amountIn: quote.amountIn, amountOut: quote.amountOut, limit: chosen };
  throw new TickworkError("PriceTooFar", sentence, "Trade less, wait for a better price, or ease the limit.", {
    values,
  });
}

function checkImpact({ route, amountIn, amountOut, priceImpact }: SwapQuote, most: bigint): string[] {
  const sentence = `Selling ${amountIn} for ${amountOut} has a price impact of ${priceImpact}`;
  if (isOver(route.priceImpact, most)) {
    const remedy = phrase`Trade less, or raise ${term.option("maxPriceImpact")} if you mean it.`;
    const values = { amountIn, amountOut, priceImpact, limit: writePercent(most) };
    throw new TickworkError("PriceTooFar", `${sentence}, and the limit is ${values.limit}.`, remedy, { values });
  }
  return route.priceImpact > NOTABLE_SHORTFALL ? [`${sentence}.`] : [];
}

/** Someone who goes by the listed price would pay for the gap unawares. A limit shows that they know the real one. */
function checkGap(quote: SwapQuote, most: bigint): void {
  const { amountIn, amountOut, priceImpact, route } = quote;
  const total = route.priceGap + route.priceImpact - (route.priceGap * route.priceImpact) / ONE;
  if (!isOver(total, most)) return;
  const priceGap = writePercent(route.priceGap, 2);
  const values = { amountIn, amountOut, priceImpact, priceGap, limit: writePercent(most) };
  const cost = `With its price impact that makes ${writePercent(total, 2)}, and the limit is ${values.limit}.`;
  const choice = phrase`give ${term.option("limit")} or raise ${term.option("maxPriceImpact")}`;
  const remedy = phrase`No size of trade gets the listed price. To accept this one, ${choice}.`;
  throw new TickworkError("PriceTooFar", `${describeGap(quote)}. ${cost}`, remedy, { values });
}

/** The figure that a refusal prints is enough when it is typed back, although it is cut to two places. */
function isOver(shortfall: bigint, most: bigint): boolean {
  return shortfall > most && writePercent(shortfall, 2) !== writePercent(most);
}
