import { MaxUint256 } from "ethers";
import { MAX_UINT128, min } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { defined, SIDES, type Pair } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { anyBounds, anyDeposit, anyLiquidity, anyRange, checkBounds, checkRange, structOf } from "./deposits";
import type { OwnedPosition, RangePoolState } from "./pool";
import { changePosition, claimFees, closePosition, emptyPosition, openPosition } from "./positions";

/** One of an owner's positions, and now and then the index past the last. */
export function anyIndex(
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

function predictOpening(
  world: World,
  from: string,
  pool: RangePoolState,
  range: Pair<number>,
  liquidity: bigint,
): object {
  const owned = { pool, id: pool.nextId(), position: emptyPosition(range) };
  pool.admit(world, from, owned.position, liquidity);
  world.exchange.payBoth(world, pool, from, openPosition(world, from, owned, liquidity));
  world.exchange.account(world, from).add(world, owned);
  return { id: owned.id, poolKey: pool.key, liquidity, lowerTickIndex: range[0], upperTickIndex: range[1] };
}

function predictChange(world: World, from: string, owned: OwnedPosition, delta: bigint): void {
  if (delta > 0n) owned.pool.admit(world, from, owned.position, delta);
  world.exchange.payBoth(world, owned.pool, from, changePosition(world, from, owned, delta));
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
  const deposit = anyDeposit(world, random, pool);
  const { range, maxima, bounds } = deposit;
  return {
    ...world.deployment.clamm.prepare("createPositionByAmounts", pool.key, structOf(deposit)),
    from,
    predict() {
      checkRange(pool, range);
      checkBounds(pool, bounds);
      return predictOpening(world, from, pool, range, pool.model.liquidityFor(emptyPosition(range), maxima));
    },
  };
}

export function addByAmounts(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index, owned } = chosen;
  const { maxima, bounds } = anyDeposit(world, random, owned.pool, owned.position);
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
  return changeLiquidity(world, from, index, delta, adds, bounds);
}

export function changeLiquidity(
  world: World,
  from: string,
  index: number,
  delta: bigint,
  adds: boolean,
  bounds: Pair<bigint>,
): Call {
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
      // The sum saturates, so a hook is asked about no more than would fit a word.
      predictChange(world, from, found, adds ? min(delta, MaxUint256 - position.liquidity) : -delta);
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
      const { pool, id } = account.at(index);
      const amounts = closePosition(world, from, account.at(index));
      pool.recordPayout(amounts);
      pool.farm.close(world, id, from);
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
