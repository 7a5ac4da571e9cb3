import * as v from "valibot";
import type { OrderPlacedEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { eventIn } from "../../abi/events";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import { withId, type Context, type Plan } from "../../client/actions/plan";
import type { RangeEntry } from "../../client/directory";
import { requireExtensions } from "../../client/extensions";
import { checkHookListed } from "../../client/hooks";
import { MAX_DEPTH } from "../../engine/common/checks";
import { liquidityDown, principalDown, principalUp } from "../../engine/range/curve";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import type { PoolKey } from "../../engine/range/types";
import { debits } from "../../ledger/outcome";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import type { PricedPool } from "../../pools/listing";
import { readRangeSnapshot } from "../../pools/range-snapshot";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { checkOneOf, word, type Parsed } from "../../values/options";
import { isBelow, price, readPrice, type Price, type PriceLike } from "../../values/price";
import { NATIVE } from "../../values/token";
import { timedCall } from "../range/calls";
import { sqrtRangeOf } from "../range/ranges";
import { endsOf, SIDES, sidesOf, termsOf, type OrderSide, type OrderTerms, type Placement } from "./terms";

export interface PlaceOrderOptions extends PoolOptions {
  side: OrderSide;
  /** The least to sell one base token for, which must be above the pool's price, or the most to pay, below it. */
  price: PriceLike;
  /** One of the two: how much of the base token to sell or buy, or how much of the quote token that comes to. */
  amount?: AmountLike;
  total?: AmountLike;
}

export interface PlacedOrder extends OrderTerms {
  id: bigint;
}

const PLACE_GAS = 340_000n;

const OPTIONS = {
  ...POOL_OPTIONS,
  side: word(...SIDES),
  price,
  amount: v.optional(amount),
  total: v.optional(amount),
};

/**
 * Places a limit order in a range pool. It fills as swaps pass through it, earns their fees, and never expires.
 *
 * @example
 * const order = { base: "ETH", quote: "USDC", side: "sell", amount: "1", price: "3300" } as const;
 * const { id, triggerPrice, meanPrice, amountOut } = await placeOrder(exchange, order);
 */
export const placeOrder: Action<PlaceOrderOptions, OrderTerms, PlacedOrder> = defineAction(OPTIONS, planOrder);

async function planOrder(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<OrderTerms, PlacedOrder>> {
  const { side, amount, total } = options;
  checkOneOf({ amount, total });
  const [priced] = await Promise.all([
    choosePool(context, "range", options),
    requireExtensions(context, "limit orders"),
  ]);
  await checkHookListed(context, priced.entry);
  const { pair } = priced.scale;
  const asked = readPrice("price", options.price, pair);
  checkOffMarket(priced, side, asked);
  const placement = placementAt(priced, (side === "sell") === pair.isBaseFirst, asked);

  const [name, token] = amount === undefined ? ["total", pair.quote] : ["amount", pair.base];
  const given = new TokenAmount(token, readPositiveAmount(term.option(name), (amount ?? total) as AmountLike, token));
  const isSold = (side === "sell") === (amount !== undefined);
  const offered = isSold ? given.units : costOfBuying(placement, given.units);
  const terms = termsOf(priced, placement, liquidityOf(placement, offered));
  const { amountIn, amountOut, meanPrice, triggerPrice } = terms;
  if (amountOut.units === 0n) {
    const sentence = phrase`${term.option(name)} is ${given}, which would buy no ${amountOut.token.symbol} at ${meanPrice}.`;
    throw new TickworkError("InvalidAmount", sentence, "Place a larger order.", { values: { given, meanPrice } });
  }

  const trade = side === "sell" ? `sell ${amountIn} for ${amountOut}` : `buy ${amountOut} for ${amountIn}`;
  const expected = {
    result: terms,
    movements: debits(context.account, [amountIn]),
    message: `Place an order to ${trade}, at a mean price of ${meanPrice}, filled once the price passes ${triggerPrice.value}`,
  };
  const { key } = priced.entry;
  const [start] = endsOf(placement);
  const step = context.clamm.interface.encodeFunctionData("placeOrder", [
    key,
    placement.sellsX,
    offered,
    start,
    context.account,
  ]);
  const value = amountIn.token.address === NATIVE ? amountIn.units : 0n;
  return {
    calls: [timedCall(context, [step], { value, gas: PLACE_GAS })],
    spends: [{ amount: amountIn, most: amountIn.units }],
    warnings: await warnIfLast(context, key, placement, triggerPrice),
    units: { scale: priced.scale },
    expected,
    // Its terms do not depend on the pool's price, so only its id is news.
    read: (logs) => withId(expected, eventIn<OrderPlacedEvent.OutputObject>(logs, context.clamm, "OrderPlaced").id),
  };
}

/** The contracts would take some such orders, at the next tick, where they would wait instead of trading. */
function checkOffMarket({ scale, sqrtPrice }: PricedPool, side: OrderSide, asked: Price): void {
  const market = scale.priceAt(sqrtPrice);
  const waits = side === "sell" ? isBelow(market, asked) : isBelow(asked, market);
  if (waits && asked.value !== market.value) return;
  const beyond = side === "sell" ? "above" : "below";
  throw new TickworkError(
    "InvalidPrice",
    phrase`${term.option("price")} is ${asked}, and an order to ${side} must be ${beyond} the pool's price of ${market.value}.`,
    phrase`Ask for a price ${beyond} that, or trade now with ${term.function("swap")}.`,
    { values: { price: market, limit: asked } },
  );
}

/** The nearest step of ticks on which nothing trades at worse than the price asked for. */
function placementAt({ scale, entry }: PricedPool<RangeEntry>, sellsX: boolean, asked: Price): Placement {
  const sqrtPrice = scale.sqrtPriceOf(asked);
  const nearest = scale.nearestBoundary(sqrtPrice);
  // A tick's price that is typed back as it was printed means that tick.
  const isOnTick = scale.priceAtBoundary(nearest).value === asked.value;
  const start = isOnTick ? nearest : scale.boundaryBelow(sqrtPrice) + Number(sellsX);
  const trigger = start + (sellsX ? 1 : -1);
  if (Math.abs(trigger) >= scale.lastBoundary) {
    const sentence = phrase`${term.option("price")} is ${asked}, at the end of the pool's prices, where no order is ever filled.`;
    throw new TickworkError("InvalidPrice", sentence, "Choose a price nearer to the pool's.", {
      values: { limit: asked },
    });
  }
  const { tickSpacing } = entry.key.feeTier;
  const lowerTick = Math.min(start, trigger) * tickSpacing;
  return { range: sqrtRangeOf({ lowerTick, upperTick: lowerTick + tickSpacing }), sellsX };
}

/** A swap crosses a trigger on its way to the liquidity beyond, so without any it stops there or fails. */
async function warnIfLast(
  context: Context,
  key: PoolKey,
  placement: Placement,
  triggerPrice: Price,
): Promise<string[]> {
  const { ticks, hasMoreAbove, hasMoreBelow } = await readRangeSnapshot(context, key, MAX_DEPTH);
  const [, trigger] = endsOf(placement);
  const prices = ticks.map(({ index }) => sqrtPriceAtTick(index));
  const hasBeyond = placement.sellsX
    ? hasMoreAbove || prices.some((each) => each > trigger)
    : hasMoreBelow || prices.some((each) => each < trigger);
  if (hasBeyond) return [];
  return [
    `The pool has no liquidity beyond ${triggerPrice}, so swaps can trade with this order but will hardly ever fill ` +
      "it for good. Any position that reaches past that price mends this.",
  ];
}

/** The most that an amount of the token sold pays for. */
function liquidityOf(placement: Placement, offered: bigint): bigint {
  const [start] = endsOf(placement);
  return liquidityDown(placement.range, start, [offered, offered])[sidesOf(placement)[0]] as bigint;
}

/** The least to offer for a fill to pay `wanted`. */
function costOfBuying(placement: Placement, wanted: bigint): bigint {
  const { range } = placement;
  const [start, trigger] = endsOf(placement);
  const [sold, bought] = sidesOf(placement);
  const most = liquidityDown(range, trigger, [wanted, wanted])[bought] as bigint;
  const isEnough = principalDown(range, trigger, most)[bought] >= wanted;
  return principalUp(range, start, isEnough ? most : most + 1n)[sold];
}
