import { ceilDiv, MAX_UINT128, PERCENT_100 } from "../../exact";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import { anyPath, anyTradeOn, anyLimit, checkLimit, type Hop } from "../paths";
import type { Rolls } from "../rolls";
import { checkRecipient, type World } from "../world";
import type { Step } from "./exchange";
import type { RangePool } from "./pool";

export function swap(world: World, rolls: Rolls, from = world.anyUser(rolls)): Step {
  const pool = rolls.pick(world.exchange.pools);
  if (!pool) return undefined;
  const [{ clamm }, { model, grid }, byAmountIn] = [world.stage, pool, rolls.flag()];
  // A price that has left the grid is mostly brought back.
  const inward = model.hasPassed(grid.at(-2)) ? [true] : model.hasPassed(grid[1]) ? [] : [false];
  const xToY = rolls.pick([true, false, ...inward, ...inward, ...inward]);
  const nearTick = model.priceAt(model.nextTick(xToY)) + BigInt(rolls.below(3) - 1);
  const limit = rolls.mostly(xToY ? 0n : MAX_UINT128, [nearTick], 5);
  const order = [xToY, pool.anyAmount(rolls, xToY, byAmountIn), byAmountIn, limit] as const;
  let result: ReturnType<RangePool["trade"]>;
  return {
    ...{ from, method: "swap", args: [pool.key, ...order] },
    predict() {
      result = pool.trade(world, ...order);
      const [tokenIn, tokenOut] = pool.ends(xToY);
      world.exchange.pay(world, tokenIn, from, -result.amountIn);
      world.exchange.pay(world, tokenOut, from, result.amountOut);
      return result;
    },
    quote: {
      ...{ to: clamm, method: "quote", args: [pool.key, ...order] },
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
export function tradeThrough(world: World, hops: Hop[], amount: bigint, byAmountIn: boolean) {
  refuseIf(amount > MAX_UINT128, "AmountOverflow");
  refuseIf(new Set(hops.map(({ pool }) => pool)).size < hops.length, "RouteRepeatsPool");
  for (const { pool, lowerIn } of byAmountIn ? hops : hops.toReversed()) {
    const result = (pool as RangePool).trade(world, lowerIn, amount, byAmountIn);
    amount = byAmountIn ? result.amountOut : result.amountIn;
  }
  return amount;
}

export function route(world: World, rolls: Rolls, from = world.anyUser(rolls)): Step {
  const { clamm } = world.stage;
  const hops = anyPath(world, rolls, world.exchange.pools);
  if (hops.length === 0) return undefined;
  const bySlippage = rolls.oneIn(3);
  const byAmountIn = bySlippage || rolls.flag();
  const trade = (size: bigint) => tradeThrough(world, hops, size, byAmountIn);
  const { amount, otherEnd } = anyTradeOn(world, rolls, hops, byAmountIn, trade);
  const swaps = hops.map(({ pool, lowerIn }) => ({ poolKey: (pool as RangePool).key, xToY: lowerIn }));
  const quote = {
    to: clamm,
    method: byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut",
    args: [amount, swaps],
    predict: () => trade(amount),
  };

  function settle(limit: bigint, recipient: string) {
    const [amountIn, amountOut] = checkLimit(amount, trade(amount), byAmountIn, limit);
    world.exchange.pay(world, hops[0].tokenIn, from, -amountIn);
    world.exchange.pay(world, hops.at(-1).tokenOut, recipient, amountOut);
    return [amountIn, amountOut];
  }
  const limit = anyLimit(rolls, otherEnd, byAmountIn);
  if (bySlippage) {
    const slippage = rolls.mostly(rolls.pick([0n, 1n, 10n ** 10n, PERCENT_100]), [PERCENT_100 + 1n]);
    return {
      ...{ from, method: "swapRoute", args: [amount, limit, slippage, swaps], quote },
      predict() {
        refuseIf(slippage > PERCENT_100, "InvalidSlippage");
        return settle(ceilDiv(limit * (PERCENT_100 - slippage), PERCENT_100), from)[1];
      },
    };
  }
  const [recipient, deadline] = [world.anyRecipient(rolls, clamm), world.anyDeadline(rolls)];
  return {
    ...{ from, method: "swapRouteTo", args: [swaps, amount, byAmountIn, limit, recipient, deadline], quote },
    predict() {
      world.checkDeadline(deadline);
      checkRecipient(recipient, clamm);
      return settle(limit, recipient);
    },
  };
}
