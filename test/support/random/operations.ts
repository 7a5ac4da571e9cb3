import { expect } from "chai";
import fc from "fast-check";
import { ceilDiv, MAX_UINT128, min, PERCENT_100, step } from "../exact";
import { ANY_PRICE, eventsOf, expectMoves, FAR_FUTURE, noLimit } from "../exchange";
import { refuseIf, type ModelPosition } from "../model";
import { PURSE, type Holding, type SimulatedPool, type Simulation } from "./simulation";

/** The random choices behind one operation. Each is reduced to whatever the operation has to choose from. */
export interface Dice {
  user: number;
  a: number;
  b: number;
  c: number;
  flag: boolean;
  otherFlag: boolean;
  digits: bigint;
  wait: number;
}

const pick = <T>(list: T[], die: number) => list[die % list.length];
const tokensOf = ({ key }: SimulatedPool) => [key.tokenX, key.tokenY];

/** From 1 up to `most`, with every order of magnitude alike. */
function sizeUpTo(most: bigint, { digits, c }: Dice) {
  return 1n + (digits % (most / 10n ** BigInt(c % most.toString().length) || 1n));
}

/** Books what a pool paid a user (negative if it was paid), and checks that exactly that moved. */
async function expectPaid(sent, account, pool: SimulatedPool, paid: readonly bigint[]) {
  for (const i of [0, 1]) pool.net[i] -= paid[i];
  await expectMoves(
    sent,
    account,
    tokensOf(pool).map((token, i) => [token, paid[i]]),
  );
}

function heldBy(sim: Simulation, { user, a }: Dice) {
  const index = a % Math.max(sim.lists[user].length, 1);
  return {
    index,
    holding: sim.lists[user][index] as Holding | undefined,
    clamm: sim.exchange.clamm.connect(sim.users[user]),
  };
}

function takeFromList(list: Holding[], index: number) {
  list[index] = list.at(-1);
  list.pop();
}

/** The most liquidity for which a range costs under 10^27 of each token. */
function affordable({ model }: SimulatedPool, position: ModelPosition) {
  const [x, y] = model.principal(position, 2n ** 120n, "up");
  return min(2n ** 120n, (2n ** 120n * 10n ** 27n) / (x + y)) || 1n;
}

async function open(sim: Simulation, dice: Dice) {
  const pool = pick(sim.pools, dice.a);
  const [lower, upper] = [pick(pool.grid, dice.b), pick(pool.grid, dice.b >> 8)].sort((a, b) => a - b);
  const position: ModelPosition = { lower, upper, liquidity: 0n, earned: [0n, 0n], seconds: 0n };
  // Small positions leave room for rounding to show, and large ones for overflow.
  const liquidity = lower === upper ? 1n : sizeUpTo(affordable(pool, position), dice);
  const done = await sim.attempt(
    "open",
    () => {
      refuseIf(lower === upper, "InvalidTickIndexOrTickSpacing");
      pool.model.resize(position, liquidity, sim.now);
      return pool.model.principal(position, liquidity, "up").map((amount) => -amount);
    },
    () => heldBy(sim, dice).clamm.createPosition(pool.key, lower, upper, liquidity, ...ANY_PRICE, { value: PURSE }),
  );
  if (!done) return;
  sim.lists[dice.user].push({ pool, position });
  await expectPaid(done.sent, sim.users[dice.user], pool, done.predicted);
}

async function change(sim: Simulation, dice: Dice) {
  const { index, holding, clamm } = heldBy(sim, dice);
  if (!holding) return;
  const { pool, position } = holding;
  const adds = dice.flag;
  const delta = sizeUpTo(adds ? affordable(pool, position) : position.liquidity + 1n, dice);
  const done = await sim.attempt(
    adds ? "add" : "reduce",
    () => {
      refuseIf(!adds && delta === position.liquidity, "ZeroLiquidity");
      refuseIf(!adds && delta > position.liquidity, "InsufficientLiquidity");
      const amounts = pool.model.principal(position, delta, adds ? "up" : "down");
      refuseIf(amounts[0] + amounts[1] === 0n, "AmountIsZero");
      const fees = pool.model.resize(position, position.liquidity + (adds ? delta : -delta), sim.now);
      return fees.map((fee, i) => fee + (adds ? -amounts[i] : amounts[i]));
    },
    () => clamm.changeLiquidity(index, delta, adds, ...ANY_PRICE, { value: PURSE }),
  );
  if (done) await expectPaid(done.sent, sim.users[dice.user], pool, done.predicted);
}

async function claim(sim: Simulation, dice: Dice) {
  const { index, holding, clamm } = heldBy(sim, dice);
  if (!holding) return;
  const { predicted, sent } = await sim.attempt(
    "claim",
    () => holding.pool.model.claim(holding.position),
    () => clamm.claimFee(index),
  );
  await expectPaid(sent, sim.users[dice.user], holding.pool, predicted);
}

export async function close(sim: Simulation, dice: Dice) {
  const { index, holding, clamm } = heldBy(sim, dice);
  if (!holding) return;
  const { pool, position } = holding;
  const credited = dice.b % 3 === 0 ? [dice.flag, dice.otherFlag] : undefined;
  const { predicted, sent } = await sim.attempt(
    credited ? "close to credit" : "close",
    () => {
      const amounts = pool.model.principal(position, position.liquidity, "down");
      return pool.model.resize(position, 0n, sim.now).map((fee, i) => fee + amounts[i]);
    },
    () => (credited ? clamm.removePositionToCredit(index, credited[0], credited[1]) : clamm.removePosition(index)),
  );
  takeFromList(sim.lists[dice.user], index);
  tokensOf(pool).forEach((token, i) => {
    if (!credited?.[i]) return;
    sim.credits[dice.user][token] = (sim.credits[dice.user][token] ?? 0n) + predicted[i];
    pool.net[i] -= predicted[i];
    predicted[i] = 0n;
  });
  await expectPaid(sent, sim.users[dice.user], pool, predicted);
}

export async function withdrawCredit(sim: Simulation, dice: Dice) {
  const credit = Object.entries(sim.credits[dice.user]).find(([, amount]) => amount > 0n);
  if (!credit) return;
  const [token, amount, user] = [credit[0], dice.flag ? credit[1] : sizeUpTo(credit[1], dice), sim.users[dice.user]];
  const debit = () => (sim.credits[dice.user][token] -= amount);
  const { sent } = await sim.attempt("withdraw credit", debit, () =>
    heldBy(sim, dice).clamm.withdrawCredit(token, amount, user),
  );
  await expectMoves(sent, user, [[token, amount]]);
}

async function transfer(sim: Simulation, dice: Dice) {
  const { index, holding, clamm } = heldBy(sim, dice);
  if (!holding) return;
  const receiver = dice.b % 2;
  const move = () => {
    takeFromList(sim.lists[dice.user], index);
    sim.lists[receiver].push(holding);
  };
  await sim.attempt("transfer", move, () => clamm.transferPosition(index, sim.users[receiver]));
}

/** Between any two updates, a position's figure moves by the model's time in range. */
async function updateSeconds(sim: Simulation, dice: Dice) {
  const { index, holding, clamm } = heldBy(sim, dice);
  if (!holding) return;
  const { pool, position } = holding;
  const { predicted, sent } = await sim.attempt(
    "update seconds",
    () => (position.seconds + (pool.model.contains(position) ? pool.model.pendingSeconds(sim.now) : 0n)) >> 27n,
    () => clamm.updatePositionSecondsPerLiquidity(index),
  );
  const [{ secondsPerLiquidityInside }] = await eventsOf(sent, "PositionSecondsUpdated");
  holding.secondsOffset ??= secondsPerLiquidityInside - predicted;
  // The views drop 27 binary places, which can move a difference by one.
  expect(BigInt.asIntN(77, secondsPerLiquidityInside - predicted - holding.secondsOffset)).to.be.within(-1n, 1n);
}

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
  const restores = sim.pools.map(({ model }) => model.checkpoint());
  try {
    return predict().amountIn <= PURSE;
  } catch {
    return true;
  } finally {
    for (const restore of restores) restore();
  }
}

async function swap(sim: Simulation, dice: Dice) {
  const pool = pick(sim.pools, dice.a);
  const xToY = dice.flag;
  const amount = swapAmount(pool, xToY, dice.otherFlag, dice);
  const nearTick = pool.model.priceAt(pool.model.nextTick(xToY)) + BigInt(((dice.b >> 4) % 3) - 1);
  const limit = (dice.b >> 8) % 5 === 0 ? nearTick : noLimit(xToY);
  const predict = (exactIn: boolean) => pool.model.swap(xToY, amount, exactIn, limit, sim.now);
  const byAmountIn = dice.otherFlag || !isAffordable(sim, () => predict(false));

  const order = [pool.key, xToY, amount, byAmountIn, limit] as const;
  const { clamm } = heldBy(sim, dice);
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

async function route(sim: Simulation, dice: Dice) {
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
  const [user, { clamm }] = [sim.users[dice.user], heldBy(sim, dice)];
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

async function changeShare(sim: Simulation, dice: Dice) {
  const share = pick([0n, 1n, PERCENT_100, dice.digits % PERCENT_100], dice.b);
  await sim.attempt(
    "change share",
    () => (sim.share = share),
    () => sim.exchange.asAdmin.changeProtocolFee(share),
  );
}

async function settle(sim: Simulation, dice: Dice) {
  const { key, model } = pick(sim.pools, dice.a);
  const predict = () => {
    model.settle();
    model.share = sim.share;
  };
  await sim.attempt("settle", predict, () => heldBy(sim, dice).clamm.settlePool(key));
}

export async function withdrawProtocolFee(sim: Simulation, dice: Dice) {
  const pool = pick(sim.pools, dice.a);
  const predict = () => {
    pool.model.settle();
    return pool.model.protocolFees.splice(0, 2, 0n, 0n);
  };
  const { predicted, sent } = await sim.attempt("withdraw protocol fee", predict, () =>
    sim.exchange.asAdmin.withdrawProtocolFee(pool.key),
  );
  await expectPaid(sent, sim.exchange.admin, pool, predicted);
}

const WEIGHTED = [
  [swap, 22],
  [open, 9],
  [route, 4],
  [change, 6],
  [close, 2],
  [updateSeconds, 2],
  [claim, 1],
  [transfer, 1],
  [withdrawCredit, 1],
  [changeShare, 1],
  [settle, 1],
  [withdrawProtocolFee, 1],
] as const;

const die = fc.nat(2 ** 20);

export const anyDice: fc.Arbitrary<Dice> = fc.noBias(
  fc.record({
    user: fc.nat(1),
    a: die,
    b: die,
    c: die,
    flag: fc.boolean(),
    otherFlag: fc.boolean(),
    digits: fc.bigInt(0n, 2n ** 140n),
    wait: fc.constantFrom(1, 2, 12, 3_600),
  }),
);

export const anyOperation = fc.noBias(
  fc.oneof(...WEIGHTED.map(([run, weight]) => ({ weight, arbitrary: fc.constant(run) }))),
);
