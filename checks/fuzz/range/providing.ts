import { MaxUint256 } from "ethers";
import { edgeOf, MAX_UINT128, min } from "../../../test/support/exact";
import { refuseIf, type ModelPosition } from "../../../test/support/model";
import { expectAtMost } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { defined, mapPair, SIDES, type Pair } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import type { OwnedPosition, RangePoolState } from "./pool";
import { changePosition, claimFees, closePosition, emptyPosition, openPosition } from "./positions";

/** One of an owner's positions, and now and then the index past the last. */
function anyIndex(
  { exchange }: World,
  random: Random,
  caller?: string,
): { from: string; index: number; owned: OwnedPosition } | undefined {
  const owners = [...exchange.accounts].filter(
    ([owner, { positions }]) => positions.length > 0 && (caller ?? owner) === owner,
  );
  if (owners.length === 0) return undefined;
  const [from, { positions }] = random.pick(owners);
  const place = random.below(positions.length);
  return { from, index: random.mostly(place, [positions.length], 32), owned: defined(positions[place]) };
}

/** Small positions leave room for rounding to show, and large ones for overflow. */
function anyLiquidity(
  world: World,
  random: Random,
  { model, tokens }: RangePoolState,
  position: ModelPosition,
  isDeep = false,
): bigint {
  if (position.lower >= position.upper) return 1n;
  const limit = 2n ** 127n;
  const costs = model.principal(position, limit, "up");
  const budgets = mapPair(tokens, (token) => (world.extreme ? 2n ** 123n : 10n ** 6n * world.unit(token)));
  const most = mapPair(costs, (cost, i) => (cost ? (limit * budgets[i]) / cost : limit)).reduce(min, limit) || 1n;
  if (isDeep) return most / 16n + 1n;
  return random.mostly(random.size(most), [0n, most, most, limit - 2n ** 103n, limit, MaxUint256], 12);
}

/** Limits on the price: mostly none, and sometimes on it or just beside it. */
export function anyBounds({ model: { price } }: RangePoolState, random: Random): Pair<bigint> {
  return random.mostly<Pair<bigint>>(
    [0n, MAX_UINT128],
    [
      [price, price],
      [price + 1n, MAX_UINT128],
      [0n, price - 1n],
    ],
  );
}

export function checkBounds({ model: { price } }: RangePoolState, [low, high]: Pair<bigint>): void {
  refuseIf(price < low || price > high, "PriceLimitReached");
}

export function createPosition(
  world: World,
  from: string,
  pool: RangePoolState,
  range: Pair<number>,
  liquidity: bigint,
  bounds: Pair<bigint>,
): Call {
  const [lower, upper] = range;
  return {
    ...world.deployment.clamm.prepare("createPosition", pool.key, lower, upper, liquidity, ...bounds),
    from,
    predict() {
      refuseIf(liquidity === 0n, "ZeroLiquidity");
      checkRange(pool, range);
      checkBounds(pool, bounds);
      return predictOpening(world, from, pool, range, liquidity);
    },
  };
}

function checkRange({ model: { spacing } }: RangePoolState, range: Pair<number>): void {
  const isUsable = (tick: number): boolean => tick % spacing === 0 && Math.abs(tick) <= edgeOf(spacing);
  refuseIf(range[0] >= range[1] || !range.every(isUsable), "InvalidTickIndexOrTickSpacing");
}

function predictOpening(
  world: World,
  from: string,
  pool: RangePoolState,
  range: Pair<number>,
  liquidity: bigint,
): object {
  const owned = { pool, id: pool.nextId(), position: emptyPosition(range) };
  world.exchange.payBoth(world, pool, from, openPosition(world, from, owned, liquidity));
  world.exchange.account(world, from).add(world, owned);
  return { id: owned.id, poolKey: pool.key, liquidity, lowerTickIndex: range[0], upperTickIndex: range[1] };
}

function predictChange(world: World, from: string, owned: OwnedPosition, delta: bigint): void {
  world.exchange.payBoth(world, owned.pool, from, changePosition(world, from, owned, delta));
}

/** About what some liquidity costs, so that either may be the one to run out, and now and then none or no limit. */
function anyMaxima(world: World, random: Random, pool: RangePoolState, position: ModelPosition): Pair<bigint> {
  const [x, y] = pool.model.principal(position, anyLiquidity(world, random, pool, position), "up");
  const near = (cost: bigint): bigint =>
    min(random.pick([cost, cost + 1n, 2n * cost, random.size(cost + 1n)]), MAX_UINT128);
  const odd = (cost: bigint): bigint => random.mostly(near(cost), [0n, 1n, MAX_UINT128], 8);
  return [odd(x), odd(y)];
}

/** A range on the pool's grid, and the one to ask for, which is now and then malformed. */
function anyRange(pool: RangePoolState, random: Random): { sound: ModelPosition; range: Pair<number> } {
  const [lower, upper] = random.pickTwo(pool.grid).sort((a, b) => a - b);
  const malformed: Pair<number>[] = [
    [upper, lower],
    [lower, lower],
    [lower, upper + 1],
    [lower, pool.gridTick(-1) + pool.model.spacing],
  ];
  return { sound: emptyPosition([lower, upper]), range: random.mostly<Pair<number>>([lower, upper], malformed) };
}

export function open(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const { sound, range } = anyRange(pool, random);
  return createPosition(world, from, pool, range, anyLiquidity(world, random, pool, sound), anyBounds(pool, random));
}

export function openByAmounts(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const { sound, range } = anyRange(pool, random);
  const [lowerTick, upperTick] = range;
  const [maxX, maxY] = anyMaxima(world, random, pool, sound);
  const [slippageLimitLower, slippageLimitUpper] = anyBounds(pool, random);
  const deposit = { lowerTick, upperTick, maxX, maxY, slippageLimitLower, slippageLimitUpper };
  return {
    ...world.deployment.clamm.prepare("createPositionByAmounts", pool.key, deposit),
    from,
    predict() {
      checkRange(pool, range);
      checkBounds(pool, [slippageLimitLower, slippageLimitUpper]);
      return predictOpening(world, from, pool, range, pool.model.liquidityFor(emptyPosition(range), [maxX, maxY]));
    },
  };
}

export function addByAmounts(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index, owned } = chosen;
  const maxima = anyMaxima(world, random, owned.pool, owned.position);
  const bounds = anyBounds(owned.pool, random);
  return {
    ...world.deployment.clamm.prepare("addLiquidityByAmounts", index, ...maxima, ...bounds),
    from,
    predict() {
      const held = world.exchange.account(world, from).at(index);
      checkBounds(held.pool, bounds);
      const added = held.pool.model.liquidityFor(held.position, maxima);
      predictChange(world, from, held, added);
      return added;
    },
  };
}

/** Deep liquidity for a pool that has none in range, without which it would hardly trade. */
export function seed(world: World, random: Random): Call | undefined {
  const pool = world.exchange.pools.findLast(({ model }) => model.liquidity === 0n);
  if (!pool) return undefined;
  const range: Pair<number> = [
    pool.gridTick(pool.model.hasPassed(pool.gridTick(1)) ? 1 : 0),
    pool.gridTick(pool.model.hasPassed(pool.gridTick(-2)) ? -1 : -2),
  ];
  const liquidity = anyLiquidity(world, random, pool, emptyPosition(range), true);
  return createPosition(world, world.anyUser(random), pool, range, liquidity, [0n, MAX_UINT128]);
}

export function change(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index, owned } = chosen;
  const adds = random.flag();
  const bounds = anyBounds(owned.pool, random);
  const held = owned.position.liquidity;
  const delta = adds
    ? anyLiquidity(world, random, owned.pool, owned.position)
    : random.mostly(random.pick([random.size(held), held / 2n]), [held - 1n, held, held + 1n, MaxUint256], 8);
  return {
    ...world.deployment.clamm.prepare("changeLiquidity", index, delta, adds, ...bounds),
    from,
    predict() {
      const found = world.exchange.account(world, from).at(index);
      const { pool, position } = found;
      refuseIf(!adds && delta === position.liquidity, "ZeroLiquidity");
      refuseIf(!adds && delta > position.liquidity, "InsufficientLiquidity");
      refuseIf(delta === 0n, "LiquidityChangeZero");
      checkBounds(pool, bounds);
      predictChange(world, from, found, adds ? delta : -delta);
    },
  };
}

export function claim(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index } = chosen;
  return {
    ...world.deployment.clamm.prepare("claimFee", index),
    from,
    predict() {
      const owned = world.exchange.account(world, from).at(index);
      return world.exchange.payBoth(world, owned.pool, from, claimFees(world, from, owned));
    },
  };
}

/** @param credited Which of the two tokens become credits, if either may. */
export function removePosition(world: World, from: string, index: number, credited?: Pair<boolean>): Call {
  const { clamm } = world.deployment;
  return {
    ...(credited
      ? clamm.prepare("removePositionToCredit", index, ...credited)
      : clamm.prepare("removePosition", index)),
    from,
    predict() {
      const account = world.exchange.account(world, from);
      const { pool } = account.at(index);
      const amounts = closePosition(world, from, account.at(index));
      pool.recordPayout(amounts);
      account.remove(world, index);
      for (const i of SIDES) {
        if (credited?.[i]) world.exchange.addCredit(world, from, pool.tokens[i], amounts[i]);
        else world.payments.pay(world, pool.tokens[i], from, amounts[i]);
      }
      return credited ? undefined : amounts;
    },
  };
}

export function close(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  return removePosition(world, chosen.from, chosen.index, random.flag() ? [random.flag(), random.flag()] : undefined);
}

/** Keeps one user's list short, since a list is stored differently until it first has two positions. */
export function shed(world: World, random: Random): Call | undefined {
  const owner = defined(world.deployment.users.at(-1));
  return random.oneIn(3) ? transfer(world, random, owner) : close(world, random, owner);
}

export function withdrawCredit(world: World, from: string, token: string, amount: bigint, recipient: string): Call {
  return {
    ...world.deployment.clamm.prepare("withdrawCredit", token, amount, recipient),
    from,
    predict() {
      refuseIf(amount === 0n, "AmountIsZero");
      checkRecipient(recipient, world.deployment.clamm);
      world.exchange.account(world, from).credit(token, -amount);
      world.journal.emit("CreditWithdrawn", from, token, recipient, amount);
      world.payments.pay(world, token, recipient, amount);
    },
  };
}

/** The users' credits that are not zero. */
export function creditsOf({ exchange, deployment }: World): { owner: string; token: string; credit: bigint }[] {
  return [...exchange.accounts]
    .filter(([owner]) => owner !== deployment.distributor.address)
    .flatMap(([owner, { credits }]) => [...credits].map(([token, credit]) => ({ owner, token, credit })))
    .filter(({ credit }) => credit > 0n);
}

export function takeCredit(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = random.maybePick(creditsOf(world).filter(({ owner }) => owner === (caller ?? owner)));
  if (!chosen) return undefined;
  const { owner, token, credit } = chosen;
  const amount = random.mostly(random.pick([credit, random.size(credit)]), [0n, credit + 1n], 8);
  return withdrawCredit(world, owner, token, amount, world.anyRecipient(random, world.deployment.clamm));
}

export function transfer(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index } = chosen;
  const receiver = world.anyRecipient(random, world.deployment.clamm);
  return {
    ...world.deployment.clamm.prepare("transferPosition", index, receiver),
    from,
    predict() {
      const account = world.exchange.account(world, from);
      const moved = account.at(index);
      checkRecipient(receiver, world.deployment.clamm);
      account.remove(world, index);
      world.exchange.account(world, receiver).add(world, moved);
      world.journal.emit("PositionTransferred", world.touch(moved.pool).id, from, receiver, moved.id);
    },
  };
}

/** Between any two updates, a position's figure moves by the model's time in range. */
export function updateSeconds(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index, owned } = chosen;
  const { pool, position } = owned;
  return {
    ...world.deployment.clamm.prepare("updatePositionSecondsPerLiquidity", index),
    from,
    predict() {
      const held = world.exchange.account(world, from).at(index);
      refuseIf(!world.touch(held.pool).model.keepsTime, "ClockNotStarted");
      world.count("seconds recorded after a late start", Number(held.pool.startedLate));
    },
    after({ logs }) {
      const [shown] = defined(world.deployment.clamm.events(logs, "PositionSecondsUpdated")[0]);
      const inRange =
        (position.seconds + (pool.model.contains(position) ? pool.model.pendingSeconds(world.now) : 0n)) >> 27n;
      owned.secondsOffset ??= shown - inRange;
      // The views drop 27 binary places, which can move a difference by one.
      expectAtMost(
        "A position's time in range [I9]",
        BigInt.asIntN(77, shown - inRange - owned.secondsOffset) ** 2n,
        1n,
      );
    },
  };
}

export function checkPosition(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index } = chosen;
  const id = random.mostly(chosen.owned.id, [MaxUint256], 8);
  return {
    ...world.deployment.clamm.prepare("checkPosition", index, id),
    from,
    predict: () => refuseIf(world.exchange.account(world, from).at(index).id !== id, "PositionMismatch"),
  };
}
