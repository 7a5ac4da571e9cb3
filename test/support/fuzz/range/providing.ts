import { MaxUint256 } from "ethers";
import { edgeOf, MAX_UINT128, min } from "../../exact";
import { refuseIf, type ModelPosition } from "../../model";
import { expectAtMost } from "../../random/assertions";
import type { Rolls } from "../rolls";
import { checkRecipient, type World } from "../world";
import type { Step } from "./exchange";
import type { RangePool } from "./pool";

/** One of an owner's positions, and now and then the index past the last. */
function anyIndex({ exchange }: World, rolls: Rolls, caller?: string) {
  const owners = [...exchange.accounts].filter(([owner, { list }]) => list.length > 0 && (caller ?? owner) === owner);
  if (owners.length === 0) return undefined;
  const [from, { list }] = rolls.pick(owners);
  const place = rolls.below(list.length);
  return { from, index: rolls.mostly(place, [list.length], 32), holding: list[place] };
}

/** Small positions leave room for rounding to show, and large ones for overflow. */
function anyLiquidity(
  world: World,
  rolls: Rolls,
  { model, tokens }: RangePool,
  position: ModelPosition,
  isDeep = false,
) {
  if (position.lower >= position.upper) return 1n;
  const [limit, costs] = [2n ** 127n, model.principal(position, 2n ** 127n, "up")];
  const budgets = tokens.map((token) => (world.extreme ? 2n ** 123n : 10n ** 6n * world.unit(token)));
  const most = costs.map((cost, i) => (cost ? (limit * budgets[i]) / cost : limit)).reduce(min, limit) || 1n;
  if (isDeep) return most / 16n + 1n;
  return rolls.mostly(rolls.size(most), [0n, most, most, limit - 2n ** 103n, limit, MaxUint256], 12);
}

/** Limits on the price: mostly none, and sometimes on it or just beside it. */
export function anyBounds({ model: { price } }: RangePool, rolls: Rolls) {
  return rolls.mostly(
    [0n, MAX_UINT128],
    [
      [price, price],
      [price + 1n, MAX_UINT128],
      [0n, price - 1n],
    ],
  );
}

export function checkBounds({ model: { price } }: RangePool, [low, high]: bigint[]) {
  refuseIf(price < low || price > high, "PriceLimitReached");
}

function createPosition(
  world: World,
  from: string,
  pool: RangePool,
  range: number[],
  liquidity: bigint,
  bounds: bigint[],
): Step {
  const [[lower, upper], { spacing }] = [range, pool.model];
  return {
    ...{ from, method: "createPosition", args: [pool.key, lower, upper, liquidity, ...bounds] },
    predict() {
      refuseIf(liquidity === 0n, "ZeroLiquidity");
      const isUsable = (tick: number) => tick % spacing === 0 && Math.abs(tick) <= edgeOf(spacing);
      refuseIf(lower >= upper || !range.every(isUsable), "InvalidTickIndexOrTickSpacing");
      checkBounds(pool, bounds);
      const position = emptyPosition(range);
      pool.resize(world, position, liquidity);
      world.exchange.account(world, from).list.push({ pool, position });
      const cost = pool.model.principal(position, liquidity, "up");
      world.exchange.payBoth(world, pool, from, [-cost[0], -cost[1]]);
      return { poolKey: pool.key, liquidity, lowerTickIndex: lower, upperTickIndex: upper };
    },
  };
}

function emptyPosition([lower, upper]: number[]): ModelPosition {
  return { lower, upper, liquidity: 0n, earned: [0n, 0n], seconds: 0n };
}

export function open(world: World, rolls: Rolls, from = world.anyUser(rolls)) {
  const pool = rolls.pick(world.exchange.pools);
  if (!pool) return undefined;
  const [lower, upper] = rolls.pickTwo(pool.grid).sort((a, b) => a - b);
  const liquidity = anyLiquidity(world, rolls, pool, emptyPosition([lower, upper]));
  const malformed = [
    [upper, lower],
    [lower, lower],
    [lower, upper + 1],
    [lower, pool.grid.at(-1) + pool.model.spacing],
  ];
  return createPosition(world, from, pool, rolls.mostly([lower, upper], malformed), liquidity, anyBounds(pool, rolls));
}

/** Deep liquidity for a pool that has none in range, without which it would hardly trade. */
export function seed(world: World, rolls: Rolls) {
  const pool = world.exchange.pools.findLast(({ model }) => model.liquidity === 0n);
  if (!pool) return undefined;
  const range = [
    pool.grid[Number(pool.model.hasPassed(pool.grid[1]))],
    pool.grid.at(pool.model.hasPassed(pool.grid.at(-2)) ? -1 : -2),
  ];
  const liquidity = anyLiquidity(world, rolls, pool, emptyPosition(range), true);
  return createPosition(world, world.anyUser(rolls), pool, range, liquidity, [0n, MAX_UINT128]);
}

export function change(world: World, rolls: Rolls, caller?: string): Step {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  if (!holding) return undefined;
  const [adds, bounds, held] = [rolls.flag(), anyBounds(holding.pool, rolls), holding.position.liquidity];
  const delta = adds
    ? anyLiquidity(world, rolls, holding.pool, holding.position)
    : rolls.mostly(rolls.pick([rolls.size(held), held / 2n]), [held - 1n, held, held + 1n, MaxUint256], 8);
  return {
    ...{ from, method: "changeLiquidity", args: [index, delta, adds, ...bounds] },
    predict() {
      const { pool, position } = world.exchange.account(world, from).at(index);
      refuseIf(!adds && delta === position.liquidity, "ZeroLiquidity");
      refuseIf(!adds && delta > position.liquidity, "InsufficientLiquidity");
      refuseIf(delta === 0n, "LiquidityChangeZero");
      checkBounds(pool, bounds);
      const fees = pool.resize(world, position, position.liquidity + (adds ? delta : -delta));
      const amounts = pool.model.principal(position, delta, adds ? "up" : "down");
      refuseIf(amounts[0] + amounts[1] === 0n, "AmountIsZero");
      world.exchange.payBoth(
        world,
        pool,
        from,
        fees.map((fee, i) => fee + (adds ? -amounts[i] : amounts[i])),
      );
    },
  };
}

export function claim(world: World, rolls: Rolls, caller?: string): Step {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  if (!holding) return undefined;
  return {
    ...{ from, method: "claimFee", args: [index] },
    predict() {
      const { pool, position } = world.exchange.account(world, from).at(index);
      return world.exchange.payBoth(world, pool, from, world.touch(pool).model.claim(position));
    },
  };
}

/** @param credited Which of the two tokens become credits, if either may. */
export function removePosition(world: World, from: string, index: number, credited?: boolean[]): Step {
  return {
    ...{ from, method: credited ? "removePositionToCredit" : "removePosition", args: [index, ...(credited ?? [])] },
    predict() {
      const account = world.exchange.account(world, from);
      const { pool, position } = account.at(index);
      const principal = pool.model.principal(position, position.liquidity, "down");
      const amounts = pool.book(pool.resize(world, position, 0n).map((fee, i) => fee + principal[i]));
      account.remove(index);
      for (const [i, token] of pool.tokens.entries()) {
        if (credited?.[i]) account.credit(token, amounts[i]);
        else world.exchange.pay(world, token, from, amounts[i]);
      }
      return credited ? undefined : amounts;
    },
  };
}

export function close(world: World, rolls: Rolls, caller?: string) {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  return holding && removePosition(world, from, index, rolls.flag() ? [rolls.flag(), rolls.flag()] : undefined);
}

export function withdrawCredit(world: World, from: string, token: string, amount: bigint, recipient: string): Step {
  return {
    ...{ from, method: "withdrawCredit", args: [token, amount, recipient] },
    predict() {
      refuseIf(amount === 0n, "AmountIsZero");
      checkRecipient(recipient, world.stage.clamm);
      world.exchange.account(world, from).credit(token, -amount);
      world.exchange.pay(world, token, recipient, amount);
    },
  };
}

/** The users' credits that are not zero. */
export function creditsOf({ exchange, stage }: World) {
  return [...exchange.accounts]
    .filter(([owner]) => owner !== stage.distributor.address)
    .flatMap(([owner, { credits }]) => [...credits].map(([token, credit]) => ({ owner, token, credit })))
    .filter(({ credit }) => credit > 0n);
}

export function takeCredit(world: World, rolls: Rolls, caller?: string) {
  const { owner, token, credit } =
    rolls.pick(creditsOf(world).filter((each) => each.owner === (caller ?? each.owner))) ?? {};
  if (!owner) return undefined;
  const amount = rolls.mostly(rolls.pick([credit, rolls.size(credit)]), [0n, credit + 1n], 8);
  return withdrawCredit(world, owner, token, amount, world.anyRecipient(rolls, world.stage.clamm));
}

export function transfer(world: World, rolls: Rolls, caller?: string): Step {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  if (!holding) return undefined;
  const receiver = world.anyRecipient(rolls, world.stage.clamm);
  return {
    ...{ from, method: "transferPosition", args: [index, receiver] },
    predict() {
      const account = world.exchange.account(world, from);
      const moved = account.at(index);
      checkRecipient(receiver, world.stage.clamm);
      account.remove(index);
      world.exchange.account(world, receiver).list.push(moved);
      world.touch(moved.pool);
    },
  };
}

/** Between any two updates, a position's figure moves by the model's time in range. */
export function updateSeconds(world: World, rolls: Rolls, caller?: string): Step {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  if (!holding) return undefined;
  const { pool, position } = holding;
  return {
    ...{ from, method: "updatePositionSecondsPerLiquidity", args: [index] },
    predict: () => void world.touch(world.exchange.account(world, from).at(index).pool),
    after({ logs }) {
      const [[shown]] = world.stage.clamm.events(logs, "PositionSecondsUpdated");
      const inRange =
        (position.seconds + (pool.model.contains(position) ? pool.model.pendingSeconds(world.now) : 0n)) >> 27n;
      holding.secondsOffset ??= shown - inRange;
      // The views drop 27 binary places, which can move a difference by one.
      expectAtMost(
        "A position's time in range [I9]",
        BigInt.asIntN(77, shown - inRange - holding.secondsOffset) ** 2n,
        1n,
      );
    },
  };
}

export function checkPosition(world: World, rolls: Rolls, caller?: string): Step {
  const { from, index, holding } = anyIndex(world, rolls, caller) ?? {};
  if (holding?.id === undefined) return undefined;
  const id = rolls.mostly(holding.id, [MaxUint256], 8);
  return {
    ...{ from, method: "checkPosition", args: [index, id] },
    predict: () => refuseIf(world.exchange.account(world, from).at(index).id !== id, "PositionMismatch"),
  };
}
