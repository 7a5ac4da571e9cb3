// The kinds of order on which the entries are compared.
import { anyPath, tradedTokens } from "../../../checks/fuzz/paths";
import type { Random } from "../../../checks/fuzz/random";
import type { RangePoolState } from "../../../checks/fuzz/range/pool";
import { MAX_HOPS, spoiled, tradeThrough, type Order, type RangeHop } from "../../../checks/fuzz/range/routes";
import type { World } from "../../../checks/fuzz/world";
import { span } from "../bins/orders";
import { edgeOf, MAX_UINT128, PERCENT_100 } from "../exact";
import { LAST_DEADLINE } from "../packed";
import { NEARLY_FREE, remotePools, ringPools } from "./market";

/** The coin that comes with an order is ample, unless it says otherwise. */
export type Draw = (world: World, random: Random) => (Order & { value?: bigint }) | undefined;

const OFFSETS = [-2n, -1n, 0n, 1n, 2n];

function hopThrough(pool: RangePoolState, xToY: boolean): RangeHop {
  const [tokenIn, tokenOut] = tradedTokens(pool, xToY);
  return { pool, lowerIn: xToY, tokenIn, tokenOut };
}

/** A path of just this length, which repeats no pool. */
function pathOf(world: World, random: Random, length: number, suits?: (hops: RangeHop[]) => boolean) {
  for (let tries = 0; tries < 200; tries++) {
    const hops = anyPath(world, random, ringPools(world), { length });
    if (new Set(hops.map(({ pool }) => pool)).size === length && (!suits || suits(hops))) return hops;
  }
  return undefined;
}

/** An order that is in time, with no limit or the tightest that it passes. */
function orderOf(world: World, random: Random, hops: RangeHop[], amount: bigint, byAmountIn: boolean): Order {
  const { result } = world.dryRun(() => tradeThrough(world, hops, amount, byAmountIn));
  const none = byAmountIn ? 0n : MAX_UINT128;
  const limit = random.pick([none, result ?? none]);
  const deadline = random.pick([world.now, LAST_DEADLINE]);
  return { from: world.anyUser(random), hops, amount, byAmountIn, limit, deadline };
}

/** From 10^12 to 10^22, which in these pools goes from a nudge to several ticks. */
const anySize = (random: Random) =>
  random.pick([10n ** 12n + random.size(10n ** 22n), (BigInt(1 + random.below(30)) * 10n ** 21n) / 3n]);

function along(length: number, suits?: (hops: RangeHop[]) => boolean): Draw {
  return (world, random) => {
    const hops = pathOf(world, random, length, suits);
    return hops && orderOf(world, random, hops, anySize(random), random.flag());
  };
}

/** The pool that trades first is taken to the tick that `goalIn` names, give or take `offset`. */
function toGoal(
  xToY: boolean,
  byAmountIn: boolean,
  offset: bigint,
  goalIn: (pool: RangePoolState) => number | undefined,
): Draw {
  const first = (hops: RangeHop[]) => hops.at(byAmountIn ? 0 : -1);
  const reach = ({ pool }: RangeHop) => pool.amountTo(goalIn(pool), xToY, byAmountIn);
  const suits = (hop: RangeHop) =>
    hop.lowerIn === xToY && goalIn(hop.pool) !== undefined && reach(hop) > 10n ** 6n && reach(hop) < 10n ** 23n;
  return (world, random) => {
    const hops = pathOf(world, random, random.pick([1, 1, 2]), (each) => suits(first(each)));
    return hops && orderOf(world, random, hops, reach(first(hops)) + offset, byAmountIn);
  };
}

function toTick(xToY: boolean, byAmountIn: boolean, offset: bigint, isNearlyFree?: boolean): Draw {
  const inTier = ({ key }: RangePoolState) =>
    isNearlyFree === undefined || isNearlyFree === (key.feeTier === NEARLY_FREE);
  return toGoal(xToY, byAmountIn, offset, (pool) => (inTier(pool) ? pool.model.nextTick(xToY) : undefined));
}

function toTrigger(xToY: boolean, byAmountIn: boolean, offset: bigint): Draw {
  return toGoal(xToY, byAmountIn, offset, (pool) => pool.ahead(pool.books.triggers, xToY)[0]);
}

/** Toward the last usable tick, give or take `offset`. From a pool that is there already, it trades back. */
function toLastTick(offset: bigint): Draw {
  return (world, random) => {
    const pool = random.maybePick(remotePools(world));
    if (!pool) return undefined;
    const xToY = pool.gridTick(0) < 0;
    const last = (xToY ? -1 : 1) * edgeOf(pool.model.spacing);
    const byAmountIn = random.flag();
    const reach = pool.amountTo(last, xToY, byAmountIn);
    if (reach > 10n) return orderOf(world, random, [hopThrough(pool, xToY)], reach + offset, byAmountIn);
    const back = pool.amountTo(pool.model.nextTick(!xToY), !xToY, byAmountIn) / 2n;
    return orderOf(world, random, [hopThrough(pool, !xToY)], back, byAmountIn);
  };
}

/** Crosses no tick, and takes the fees that wait in the pool's 64 bits to 2^64, give or take `offset`. */
function toFullFees(offset: bigint): Draw {
  function amountFor({ pool, lowerIn }: RangeHop) {
    const { unsettled, feeRate } = pool.model;
    const waiting = unsettled[lowerIn ? 0 : 1];
    const amount = ((2n ** 64n + offset - waiting) * PERCENT_100) / feeRate;
    return waiting > 1n && amount < pool.amountTo(pool.model.nextTick(lowerIn), lowerIn, true) ? amount : 0n;
  }
  return (world, random) => {
    const hops = pathOf(world, random, 1, ([hop]) => amountFor(hop) > 0n);
    return hops && orderOf(world, random, hops, amountFor(hops[0]), true);
  };
}

const changed =
  (draw: Draw, change: (order: Order, world: World, random: Random) => object): Draw =>
  (world, random) => {
    const order = draw(world, random);
    return order && { ...order, ...change(order, world, random) };
  };

const short: Draw = (world, random) => along(random.pick([1, 1, 2, 3]))(world, random);

function oneWeiTooTight(byAmountIn: boolean): Draw {
  return changed(short, ({ hops, amount }, world) => {
    const { result = 1n } = world.dryRun(() => tradeThrough(world, hops, amount, byAmountIn));
    return { byAmountIn, limit: result + (byAmountIn ? 1n : -1n) };
  });
}

const withCoin = (hops: RangeHop[]) => BigInt(hops[0].tokenIn) === 0n;
const spoilt = (length: number) => changed(along(length), ({ hops }, _, random) => ({ hops: spoiled(random, hops) }));

/** A round plays each of these once. */
export const DRAWS: Draw[] = [
  ...span(1, MAX_HOPS).map((length) => along(length)),
  ...[true, false].flatMap((xToY) =>
    OFFSETS.flatMap((offset) => [
      toTick(xToY, true, offset, false),
      toTick(xToY, true, offset, true),
      toTick(xToY, false, offset),
    ]),
  ),
  ...OFFSETS.map(toLastTick),
  ...OFFSETS.map(toFullFees),
  ...[1, 2].map((length) => along(length, withCoin)),
  along(1, ([{ tokenOut }]) => BigInt(tokenOut) === 0n),
  along(2, ([first, second]) => first.tokenIn === second.tokenOut),
  ...[1, 1, 1, 2, 3, 5, 9, 12, 14].map(spoilt),
  ...[true, false].map(oneWeiTooTight),
  changed(short, (_, world) => ({ deadline: world.now - 1 })),
  ...[0n, 1n, MAX_UINT128].map((amount) => changed(short, () => ({ amount, byAmountIn: true, limit: 0n }))),
  changed(short, () => ({ amount: 2n ** 126n, byAmountIn: false })),
  changed(along(1, withCoin), ({ amount }) => ({ byAmountIn: true, limit: 0n, value: amount - 1n })),
];

/** The same for pools with extensions. */
export const EXTENDED_DRAWS: Draw[] = [
  ...[1, 1, 1, 1, 2, 2, 3, 5, 8, MAX_HOPS].map((length) => along(length)),
  ...[true, false].flatMap((xToY) =>
    OFFSETS.flatMap((offset) => [true, false].map((byAmountIn) => toTrigger(xToY, byAmountIn, offset))),
  ),
  ...[1, 2].map((length) => along(length, withCoin)),
  ...[1, 3].map(spoilt),
  ...[true, false].map(oneWeiTooTight),
  ...[0n, 1n, MAX_UINT128].map((amount) => changed(short, () => ({ amount, byAmountIn: true, limit: 0n }))),
];
