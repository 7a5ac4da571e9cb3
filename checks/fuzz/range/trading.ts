import { MAX_UINT128 } from "../../../test/support/exact";
import type { Call } from "../call";
import { tradedTokens } from "../paths";
import type { Random } from "../random";
import type { World } from "../world";
import type { RangePoolState } from "./pool";

type SwapArgs = readonly [xToY: boolean, amount: bigint, byAmountIn: boolean, sqrtPriceLimit: bigint];

export function swap(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const { model } = pool;
  const byAmountIn = random.flag();
  // A price that has left the grid is mostly brought back.
  const inward = model.hasPassed(pool.gridTick(-2)) ? [true] : model.hasPassed(pool.gridTick(1)) ? [] : [false];
  const xToY = random.pick([true, false, ...inward, ...inward, ...inward]);
  const tick = random.pick([model.nextTick(xToY), ...pool.ahead(pool.books.triggers, xToY).slice(0, 1)]);
  const nearTick = model.priceAt(tick) + BigInt(random.below(3) - 1);
  const limit = random.mostly(xToY ? 0n : MAX_UINT128, [nearTick], 5);
  return swapIn(world, from, pool, [xToY, pool.anyAmount(random, xToY, byAmountIn), byAmountIn, limit]);
}

export function swapIn(world: World, from: string, pool: RangePoolState, order: SwapArgs): Call {
  const { clamm } = world.deployment;
  const [xToY] = order;
  return {
    ...clamm.prepare("swap", pool.key, ...order),
    from,
    predict() {
      const result = pool.trade(world, ...order);
      const [tokenIn, tokenOut] = tradedTokens(pool, xToY);
      world.payments.pay(world, tokenIn, from, -result.amountIn);
      world.payments.pay(world, tokenOut, from, result.amountOut);
      return result;
    },
    quote: {
      ...clamm.prepare("quote", pool.key, ...order),
      predict() {
        const { amountIn, amountOut, targetSqrtPrice, ticks } = pool.trade(world, ...order);
        return { amountIn, amountOut, targetSqrtPrice, ticks };
      },
    },
  };
}
