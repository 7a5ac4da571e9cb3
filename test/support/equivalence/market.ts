// The pools in which the entries are compared, as operations of the fuzzer. Each makes the next thing that is missing.
import type { Operation } from "../../../checks/fuzz/call";
import { NATIVE, type TokenSettings } from "../../../checks/fuzz/deployment";
import { extendRangeMeter } from "../../../checks/fuzz/incentives/meters";
import { HORIZON, weekAhead } from "../../../checks/fuzz/incentives/weeks";
import { multicall } from "../../../checks/fuzz/multicall";
import type { Mix } from "../../../checks/fuzz/operations";
import { withValue } from "../../../checks/fuzz/range/batches";
import { poolCreation } from "../../../checks/fuzz/range/creation";
import { hookedPoolCreation } from "../../../checks/fuzz/range/hooks";
import { extendOracle, SHORTEST_WINDOW } from "../../../checks/fuzz/range/oracle";
import { placeOrder } from "../../../checks/fuzz/range/orders";
import { tickAt } from "../../../checks/fuzz/range/prices";
import { createPosition } from "../../../checks/fuzz/range/providing";
import { tierAddition } from "../../../checks/fuzz/range/tiers";
import type { World } from "../../../checks/fuzz/world";
import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { edgeOf, MAX_UINT128 } from "../exact";

/** With the coin, its wrapper and the base token, there are nine. Four of them end in the same byte. */
export const TOKENS: TokenSettings = { decimals: [18, 18, 18, 18, 18, 18], initialBalance: 2n ** 125n };

const NESTED = { fee: 4n * 10n ** 9n, tickSpacing: 10 };
const GAPPED = { fee: 2n * 10n ** 10n, tickSpacing: 7 };
const REMOTE = { fee: 0n, tickSpacing: 100 };
/** With a larger fee, an input that is enough to reach a tick leaves enough over to go on past it. */
export const NEARLY_FREE = { fee: 1n, tickSpacing: 1 };
const TIERS = [NESTED, GAPPED, NEARLY_FREE, REMOTE];

/** Rings through all the tokens, so that a path can be long, and a pool beside each last usable tick. */
function planPools(tokens: string[]) {
  const keyAt = (place: number, feeTier) => {
    const [tokenX, tokenY] = [tokens[place], tokens[(place + 1) % tokens.length]].sort();
    return { tokenX, tokenY, feeTier };
  };
  const [nested, gapped, free, remote] = TIERS.map(({ tickSpacing }) => edgeOf(tickSpacing));
  const ring = (feeTier, ranges: number[][]) =>
    tokens.map((_, place) => ({ key: keyAt(place, feeTier), tick: 0, ranges, liquidity: 10n ** 30n }));
  const beside = (place: number, last: number) => {
    const inward = (ticks: number) => last - Math.sign(last) * ticks;
    const ranges = [last, inward(200)].map((end) => [end, inward(5_000)].sort((a, b) => a - b));
    return { key: keyAt(place, REMOTE), tick: inward(100), ranges, liquidity: 10n ** 27n };
  };
  // prettier-ignore
  return [
    ...ring(NESTED, [[-nested, nested], [-300, 300], [-120, 60], [-60, 180]]),
    ...ring(GAPPED, [[-gapped, -420], [-280, -140], [-70, 70], [140, 280], [420, gapped]]),
    ...ring(NEARLY_FREE, [[-free, free], [-90, 45], [-45, 90]]).slice(0, 4),
    beside(0, remote),
    beside(4, -remote),
  ];
}

export const ringPools = ({ exchange }: World) => exchange.pools.filter(({ key }) => key.feeTier !== REMOTE);
export const remotePools = ({ exchange }: World) => exchange.pools.filter(({ key }) => key.feeTier === REMOTE);

/** If there are to be hooks, each has a quarter of the ring pools that charge a real fee. */
const createPool =
  (withHooks: boolean): Operation =>
  (world, random) => {
    const { pools, hooks } = world.exchange;
    const { key, tick, ranges } = planPools(world.tokens)[pools.length];
    const grid = [...new Set(ranges.flat())].sort((a, b) => a - b);
    const plan = { key, grid, tick, price: sqrtPriceAtTick(tick) };
    const hook = withHooks && [NESTED, GAPPED].includes(key.feeTier) && hooks[pools.length % 4];
    return hook ? hookedPoolCreation(world, hook.address, plan) : poolCreation(world, world.anyUser(random), plan);
  };

/** Every third ring pool gets one, so some have a hook too. */
const startOracle: Operation = (world) => {
  const pool = ringPools(world).find(({ oracle }, place) => place % 3 === 0 && !oracle);
  return pool && extendOracle(world, world.exchange.admin, pool, SHORTEST_WINDOW);
};

/** Of every five ring pools, three are farmed for a year, one until the week ends, and one not at all. */
const startMeter: Operation = (world, random) => {
  const pools = ringPools(world);
  const place = pools.findIndex(({ farm }, each) => each % 5 < 4 && !farm.wasMetered);
  if (place < 0) return undefined;
  return extendRangeMeter(world, world.anyUser(random), pools[place].id, weekAhead(world, place % 5 < 3 ? HORIZON : 0));
};

const fillPool: Operation = (world, random) => {
  const { exchange, deployment, ledger } = world;
  const place = exchange.pools.findIndex(({ model }) => model.positions.length === 0);
  if (place < 0) return undefined;
  const { ranges, liquidity } = planPools(world.tokens)[place];
  const from = world.anyUser(random);
  const parts = ranges.map(([lower, upper]) =>
    createPosition(world, from, exchange.pools[place], [lower, upper], liquidity + random.size(liquidity), [
      0n,
      MAX_UINT128,
    ]),
  );
  return withValue(world, multicall({ from, to: deployment.clamm }, parts), ledger.of(NATIVE, from) / 2n);
};

/** An order within three spacings of the price, and smaller than the positions there. */
export const placeNearby: Operation = (world, random) => {
  const pool = random.pick(ringPools(world));
  const { price, spacing, priceAt } = pool.model;
  const xToY = random.flag();
  const tick = tickAt(price) + (xToY ? 1 : -1) * (1 + random.below(2 * spacing));
  const owner = world.anyUser(random);
  const offer = { pool, xToY, amount: 10n ** 12n + random.size(10n ** 20n), price: priceAt(tick), owner };
  return withValue(world, placeOrder(world, owner, offer), offer.amount);
};

/** Each weight is how often the operation must run, and they must run in this order. */
export function marketSetup(untimed: boolean, isExtended = false): Mix {
  const addTier: Operation = (world) => {
    const tier = TIERS.find((each) => !world.exchange.entryOf(each));
    return tierAddition(world, world.exchange.admin, tier, untimed);
  };
  const pools = planPools(Array(3 + TOKENS.decimals.length)).length;
  const plain: Mix = {
    addTier: [addTier, TIERS.length],
    createPool: [createPool(isExtended), pools],
    // A hook may refuse a deposit, which is then tried again.
    fillPool: [fillPool, isExtended ? 2 * pools : pools],
  };
  const extensions: Mix = {
    startOracle: [startOracle, pools / 3],
    startMeter: [startMeter, pools],
    firstOrders: [placeNearby, 20],
  };
  return isExtended ? { ...plain, ...extensions } : plain;
}
