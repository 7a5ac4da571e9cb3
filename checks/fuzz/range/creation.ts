// Creating range pools.
import { STANDARD_FEE_TIERS, type FeeTier, type PoolKey } from "../../../sdk";
import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { edgeOf, parTick } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import { defined, repeat } from "../lists";
import { anyPair } from "../paths";
import type { Random } from "../random";
import type { World } from "../world";
import { RangePoolState } from "./pool";

const MAX_POOLS = 7;

export interface NewPool {
  key: PoolKey;
  grid: number[];
  tick: number;
  price: bigint;
  /** Whether the call names the higher token first. */
  reversed?: boolean;
}

/** An ordinary pool starts where one whole token is worth one of the other, as the bin pools do. */
export function anyNewPool(world: World, random: Random, feeTier: FeeTier): NewPool {
  const [tokenX, tokenY] = anyPair(world, random, world.tokens);
  const spacing = feeTier.tickSpacing;
  const edge = edgeOf(spacing);
  const par = parTick(world.decimalsOf(tokenY) - world.decimalsOf(tokenX));
  const aim = world.extreme
    ? random.pick([par, random.between(-edge, edge), edge - 3 * spacing, 3 * spacing - edge])
    : par;
  const tick = Math.round(aim / spacing) * spacing + 0;
  const next = sqrtPriceAtTick(Math.min(tick + spacing, edge));
  const price = random.mostly(sqrtPriceAtTick(tick), [next - 1n, next - 1n, next], 8);

  const stride = spacing * random.pick(world.extreme ? [1, 200, 1_500, 60_000] : [1, 3, 200]);
  const near = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((i) => tick + i * stride).filter((index) => Math.abs(index) < edge);
  const key = { tokenX, tokenY: random.mostly(tokenY, [world.deployment.clamm.address], 24), feeTier };
  return { key, grid: [-edge, ...near, edge], tick, price, reversed: random.flag() };
}

export function creationArgs({ key, tick, price, reversed }: NewPool): [string, string, FeeTier, bigint, number] {
  const { tokenX, tokenY, feeTier } = key;
  return reversed ? [tokenY, tokenX, feeTier, price, tick] : [tokenX, tokenY, feeTier, price, tick];
}

/** What plain and hooked pools share, once the tier has been accepted. */
export function addPool(
  world: World,
  from: string,
  { key, grid, tick, price }: NewPool,
  index: number,
): RangePoolState {
  const { exchange, journal, deployment } = world;
  const spacing = key.feeTier.tickSpacing;
  refuseIf(tick % spacing !== 0 || Math.abs(tick) > edgeOf(spacing), "InvalidInitTick");
  const pool = new RangePoolState(Object.freeze(key), Object.freeze(grid), price, exchange.share, index);
  const exists = exchange.pools.some(({ id }) => id === pool.id);
  refuseIf(exists, "PoolAlreadyExist");
  const next = sqrtPriceAtTick(Math.min(tick + spacing, edgeOf(spacing)));
  refuseIf(price !== sqrtPriceAtTick(tick) && (price < sqrtPriceAtTick(tick) || price >= next), "InvalidInitSqrtPrice");
  refuseIf(key.tokenY === deployment.clamm.address, "NotAContract");
  world.touch(exchange).pools.push(world.touch(pool));
  journal.emit("PoolCreated", pool.id, from, key, price, tick, exchange.share);
  return pool;
}

export function poolCreation(world: World, from: string, plan: NewPool): Call {
  const { exchange, deployment } = world;
  return {
    ...deployment.clamm.prepare("createPool", ...creationArgs(plan)),
    from,
    predict() {
      const entry = exchange.entryOf(plan.key.feeTier);
      refuseIf(!entry?.isActive, "FeeTierNotFound");
      addPool(world, from, plan, exchange.plainPools.length).model.keepsTime = !defined(entry).isUntimed;
    },
  };
}

export function createPool(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const { plainPools, tiers } = world.exchange;
  if (plainPools.length >= MAX_POOLS) return undefined;
  const unusual = tiers.filter(({ isUntimed }, i) => isUntimed || i >= STANDARD_FEE_TIERS.length);
  const { tier } = random.pick([...tiers, ...repeat(unusual, 3)]);
  return poolCreation(world, from, anyNewPool(world, random, tier));
}
