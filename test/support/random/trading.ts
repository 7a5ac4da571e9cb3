import { expect } from "chai";
import { ceilDiv, MAX_UINT128, min, PERCENT_100, step } from "../exact";
import { eventsOf, expectMoves, FAR_FUTURE, noLimit } from "../exchange";
import { pick, sizeUpTo, type Dice } from "./dice";
import { expectPaid, PURSE, tokensOf, type SimulatedPool, type Simulation } from "./simulation";

/** Mostly an amount that ends within two wei of a tick, or short of it, or past it; sometimes one of any size. */
function swapAmount({ model, grid }: SimulatedPool, xToY: boolean, byAmountIn: boolean, dice: Dice) {
  const ahead = grid.slice(1, -1).filter((tick) => model.hasPassed(tick) === xToY);
  const goal = model.priceAt(ahead.at(xToY ? -1 : 0) ?? model.nextTick(xToY));
  const { amountIn, amountOut } = step(model.price, goal, model.liquidity, 2n ** 255n, xToY, true, model.feeRate);
  const reach = byAmountIn ? ceilDiv(amountIn * PERCENT_100, PERCENT_100 - model.feeRate) : amountOut;
  const choices = [
    reach + BigInt((dice.c % 5) - 2),
    reach,
    sizeUpTo(reach + 1n, dice),
    reach + sizeUpTo(3n * reach + 9n, dice),
    sizeUpTo(10n ** 27n, dice),
  ];
  const amount = pick(choices, dice.b);
  return amount < 0n ? 0n : min(amount, 10n ** 27n);
}

/** An exact output can cost more than the trader brings. Such an order is turned into an exact input. */
function isAffordable(sim: Simulation, predict: () => { amountIn: bigint }) {
  const restore = sim.checkpoint();
  try {
    return predict().amountIn <= PURSE;
  } catch {
    return true;
  } finally {
    restore();
  }
}

export async function swap(sim: Simulation, dice: Dice) {
  const pool = pick(sim.pools, dice.a);
  const xToY = dice.flag;
  const amount = swapAmount(pool, xToY, dice.otherFlag, dice);
  const nearTick = pool.model.priceAt(pool.model.nextTick(xToY)) + BigInt(((dice.b >> 4) % 3) - 1);
  const limit = (dice.b >> 8) % 5 === 0 ? nearTick : noLimit(xToY);
  const predict = (exactIn: boolean) => pool.model.swap(xToY, amount, exactIn, limit, sim.now);
  const byAmountIn = dice.otherFlag || !isAffordable(sim, () => predict(false));

  const order = [pool.key, xToY, amount, byAmountIn, limit] as const;
  const clamm = sim.as(dice.user);
  const quote = await clamm.quote(...order).catch((error) => clamm.interface.parseError(error.data).name);
  const refusedAlike = sim.counts[`refused: ${quote}`] ?? 0;
  const done = await sim.attempt(
    "swap",
    () => predict(byAmountIn),
    () => clamm.swap(...order, { value: PURSE }),
  );
  if (!done) return void expect(sim.counts[`refused: ${quote}`], "the quote's error").to.equal(refusedAlike + 1);

  const { amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice, ticks } = done.predicted;
  expect(quote).to.deep.equal([amountIn, amountOut, targetSqrtPrice, ticks]);
  const [event] = await eventsOf(done.sent, "Swap");
  expect(event.slice(2)).to.deep.equal([xToY, amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice]);
  expect((await eventsOf(done.sent, "TicksCrossed")).flatMap((crossed) => [...crossed.ticks])).to.deep.equal(ticks);
  await expectPaid(done.sent, sim.users[dice.user], pool, xToY ? [-amountIn, amountOut] : [amountOut, -amountIn]);
  sim.count("ticks crossed", ticks.length);
  if (pool.model.ticks.some((tick) => pool.model.priceAt(tick) === targetSqrtPrice))
    sim.count("swaps that end on a tick");
}

export async function route(sim: Simulation, dice: Dice) {
  const first = { pool: pick(sim.pools, dice.a), xToY: dice.flag };
  const middle = tokensOf(first.pool)[first.xToY ? 1 : 0];
  const pool = pick(
    sim.pools.filter((other) => other !== first.pool && tokensOf(other).includes(middle)),
    dice.b >> 8,
  );
  const legs = [first, { pool, xToY: pool.key.tokenX === middle }];
  const end = legs[dice.otherFlag ? 0 : 1];
  const amount = swapAmount(end.pool, end.xToY, dice.otherFlag, dice);

  function predict(exactIn: boolean) {
    const results = [];
    let next = amount;
    for (const i of exactIn ? [0, 1] : [1, 0]) {
      results[i] = legs[i].pool.model.swap(legs[i].xToY, next, exactIn, noLimit(legs[i].xToY), sim.now);
      next = exactIn ? results[i].amountOut : results[i].amountIn;
    }
    return { results, amountIn: results[0].amountIn, amountOut: results[1].amountOut };
  }
  const byAmountIn = dice.otherFlag || !isAffordable(sim, () => predict(false));
  const hops = legs.map(({ pool, xToY }) => ({ poolKey: pool.key, xToY }));
  const [user, clamm] = [sim.users[dice.user], sim.as(dice.user)];
  const quote = await clamm[byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut"](amount, hops).catch(() => "refused");
  const done = await sim.attempt(
    "route",
    () => predict(byAmountIn),
    () =>
      clamm.swapRouteTo(hops, amount, byAmountIn, byAmountIn ? 0n : MAX_UINT128, user, FAR_FUTURE, { value: PURSE }),
  );
  if (!done) return void expect(quote).to.equal("refused");

  const { results, amountIn, amountOut } = done.predicted;
  expect(quote).to.equal(byAmountIn ? amountOut : amountIn);
  legs.forEach(({ pool, xToY }, i) => {
    pool.net[xToY ? 0 : 1] += results[i].amountIn;
    pool.net[xToY ? 1 : 0] -= results[i].amountOut;
  });
  const [tokenIn, tokenOut] = [tokensOf(first.pool)[first.xToY ? 0 : 1], tokensOf(pool)[legs[1].xToY ? 1 : 0]];
  const changeOf = (token: string) => (token === tokenOut ? amountOut : 0n) - (token === tokenIn ? amountIn : 0n);
  await expectMoves(
    done.sent,
    user,
    sim.tokens.map((token) => [token, changeOf(token)]),
  );
}
