import { ceilDiv, MAX_UINT128, PERCENT_100 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { Call, Quote } from "../call";
import type { Pair } from "../lists";
import {
  anyLimit,
  anyPath,
  anyTradeOn,
  checkLimit,
  checkRoute,
  tokenInOf,
  tokenOutOf,
  tradedTokens,
  type Hop,
} from "../paths";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import type { RangePoolState, RangeTrade } from "./pool";

export function swap(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const { clamm } = world.deployment;
  const { model } = pool;
  const byAmountIn = random.flag();
  // A price that has left the grid is mostly brought back.
  const inward = model.hasPassed(pool.gridTick(-2)) ? [true] : model.hasPassed(pool.gridTick(1)) ? [] : [false];
  const xToY = random.pick([true, false, ...inward, ...inward, ...inward]);
  const nearTick = model.priceAt(model.nextTick(xToY)) + BigInt(random.below(3) - 1);
  const limit = random.mostly(xToY ? 0n : MAX_UINT128, [nearTick], 5);
  const order = [xToY, pool.anyAmount(random, xToY, byAmountIn), byAmountIn, limit] as const;
  let result: RangeTrade;
  return {
    ...clamm.prepare("swap", pool.key, ...order),
    from,
    predict() {
      result = pool.trade(world, ...order);
      const [tokenIn, tokenOut] = tradedTokens(pool, xToY);
      world.exchange.pay(world, tokenIn, from, -result.amountIn);
      world.exchange.pay(world, tokenOut, from, result.amountOut);
      return result;
    },
    quote: {
      ...clamm.prepare("quote", pool.key, ...order),
      predict() {
        const { amountIn, amountOut, targetSqrtPrice, ticks } = pool.trade(world, ...order);
        return { amountIn, amountOut, targetSqrtPrice, ticks };
      },
    },
    after({ logs }) {
      const { amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice, ticks } = result;
      const logged = [clamm.events(logs, "Swap"), clamm.events(logs, "TicksCrossed").flat(2)];
      expectSame("A swap's events", logged, [
        [[xToY, amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice]],
        ticks,
      ]);
    },
  };
}

/** Trades through range pools, and gives the amount at the other end. */
export function tradeThrough(world: World, hops: Hop<RangePoolState>[], amount: bigint, byAmountIn: boolean): bigint {
  refuseIf(amount > MAX_UINT128, "AmountOverflow");
  checkRoute(hops);
  for (const { pool, lowerIn } of byAmountIn ? hops : hops.toReversed()) {
    const result = pool.trade(world, lowerIn, amount, byAmountIn);
    amount = byAmountIn ? result.amountOut : result.amountIn;
  }
  return amount;
}

export function route(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const { clamm } = world.deployment;
  const hops = anyPath(world, random, world.exchange.pools);
  if (hops.length === 0) return undefined;
  const bySlippage = random.oneIn(3);
  const byAmountIn = bySlippage || random.flag();
  const trade = (size: bigint): bigint => tradeThrough(world, hops, size, byAmountIn);
  const { amount, otherEnd } = anyTradeOn(world, random, hops, byAmountIn, trade);
  const swaps = hops.map(({ pool, lowerIn }) => ({ poolKey: pool.key, xToY: lowerIn }));
  const quote: Quote = {
    ...clamm.prepare(byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut", amount, swaps),
    predict: () => trade(amount),
  };

  function settle(limit: bigint, recipient: string): Pair<bigint> {
    const [amountIn, amountOut] = checkLimit(amount, trade(amount), byAmountIn, limit);
    world.exchange.pay(world, tokenInOf(hops), from, -amountIn);
    world.exchange.pay(world, tokenOutOf(hops), recipient, amountOut);
    return [amountIn, amountOut];
  }
  const limit = anyLimit(random, otherEnd, byAmountIn);
  if (bySlippage) {
    const slippage = random.mostly(random.pick([0n, 1n, 10n ** 10n, PERCENT_100]), [PERCENT_100 + 1n]);
    return {
      ...clamm.prepare("swapRoute", amount, limit, slippage, swaps),
      from,
      quote,
      predict() {
        refuseIf(slippage > PERCENT_100, "InvalidSlippage");
        return settle(ceilDiv(limit * (PERCENT_100 - slippage), PERCENT_100), from)[1];
      },
    };
  }
  const recipient = world.anyRecipient(random, clamm);
  const deadline = world.anyDeadline(random);
  return {
    ...clamm.prepare("swapRouteTo", swaps, amount, byAmountIn, limit, recipient, deadline),
    from,
    quote,
    predict() {
      world.checkDeadline(deadline);
      checkRecipient(recipient, clamm);
      return settle(limit, recipient);
    },
  };
}
