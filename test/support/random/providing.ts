import { expect } from "chai";
import { min } from "../exact";
import { ANY_PRICE, eventsOf, expectMoves } from "../exchange";
import { refuseIf, type ModelPosition } from "../model";
import { pick, sizeUpTo, type Dice } from "./dice";
import { expectPaid, PURSE, tokensOf, type Holding, type SimulatedPool, type Simulation } from "./simulation";

function heldBy(sim: Simulation, { user, a }: Dice) {
  const index = a % Math.max(sim.lists[user].length, 1);
  return {
    index,
    holding: sim.lists[user][index] as Holding | undefined,
    clamm: sim.as(user),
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

export async function open(sim: Simulation, dice: Dice) {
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
    () => sim.as(dice.user).createPosition(pool.key, lower, upper, liquidity, ...ANY_PRICE, { value: PURSE }),
  );
  if (!done) return;
  sim.lists[dice.user].push({ pool, position });
  await expectPaid(done.sent, sim.users[dice.user], pool, done.predicted);
}

export async function change(sim: Simulation, dice: Dice) {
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

export async function claim(sim: Simulation, dice: Dice) {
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
    sim.as(dice.user).withdrawCredit(token, amount, user),
  );
  await expectMoves(sent, user, [[token, amount]]);
}

export async function transfer(sim: Simulation, dice: Dice) {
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
export async function updateSeconds(sim: Simulation, dice: Dice) {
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
