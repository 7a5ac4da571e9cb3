// Choosing the terms of a deposit into a range, and checking them.
import { MaxUint256 } from "ethers";
import { edgeOf, MAX_UINT128, min } from "../../../test/support/exact";
import { refuseIf, type ModelPosition } from "../../../test/support/model";
import { mapPair, type Pair } from "../lists";
import type { Random } from "../random";
import type { World } from "../world";
import type { RangePoolState } from "./pool";
import { emptyPosition } from "./positions";

/** A deposit by amounts. */
export interface Deposit {
  range: Pair<number>;
  maxima: Pair<bigint>;
  /** On the pool's price. */
  bounds: Pair<bigint>;
}

type DepositStruct = Record<"lowerTick" | "upperTick", number> &
  Record<"maxX" | "maxY" | "slippageLimitLower" | "slippageLimitUpper", bigint>;

export function structOf({ range, maxima, bounds }: Deposit): DepositStruct {
  return {
    ...{ lowerTick: range[0], upperTick: range[1], maxX: maxima[0], maxY: maxima[1] },
    ...{ slippageLimitLower: bounds[0], slippageLimitUpper: bounds[1] },
  };
}

/** Small positions leave room for rounding to show, and large ones for overflow. */
export function anyLiquidity(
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

export function checkRange({ model: { spacing } }: RangePoolState, range: Pair<number>): void {
  const isUsable = (tick: number): boolean => tick % spacing === 0 && Math.abs(tick) <= edgeOf(spacing);
  refuseIf(range[0] >= range[1] || !range.every(isUsable), "InvalidTickIndexOrTickSpacing");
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
export function anyRange(pool: RangePoolState, random: Random): { sound: ModelPosition; range: Pair<number> } {
  const [lower, upper] = random.pickTwo(pool.grid).sort((a, b) => a - b);
  const malformed: Pair<number>[] = [
    [upper, lower],
    [lower, lower],
    [lower, upper + 1],
    [lower, pool.gridTick(-1) + pool.model.spacing],
  ];
  return { sound: emptyPosition([lower, upper]), range: random.mostly<Pair<number>>([lower, upper], malformed) };
}

/** On the range of `position`, if one is given. */
export function anyDeposit(world: World, random: Random, pool: RangePoolState, position?: ModelPosition): Deposit {
  const { sound, range } = position
    ? { sound: position, range: [position.lower, position.upper] as const }
    : anyRange(pool, random);
  return { range, maxima: anyMaxima(world, random, pool, sound), bounds: anyBounds(pool, random) };
}
