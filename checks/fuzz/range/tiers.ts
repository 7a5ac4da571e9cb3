// The admin's say over fee tiers, and over which pools keep time.
import type { FeeTier } from "../../../sdk";
import { PERCENT_100 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import { defined } from "../lists";
import { multicall } from "../multicall";
import type { Random } from "../random";
import type { World } from "../world";
import { anyAdmin, asAdmin } from "./admin";
import type { RangePoolState } from "./pool";

export function tierAddition(world: World, from: string, tier: FeeTier, isUntimed: boolean): Call {
  const { exchange, deployment } = world;
  return asAdmin(world, from, deployment.clamm.prepare(isUntimed ? "addUntimedFeeTier" : "addFeeTier", tier), () => {
    refuseIf(tier.tickSpacing === 0 || tier.tickSpacing > 100, "InvalidTickSpacing");
    refuseIf(tier.fee >= PERCENT_100, "InvalidFee");
    const known = exchange.entryOf(tier);
    refuseIf(known?.isActive === true, "FeeTierAlreadyExist");
    if (known) Object.assign(known, { isActive: true, isUntimed });
    else exchange.tiers.push({ tier, isActive: true, isUntimed });
  });
}

function tierRemoval(world: World, from: string, tier: FeeTier): Call {
  return asAdmin(world, from, world.deployment.clamm.prepare("removeFeeTier", tier), () => {
    const known = world.exchange.entryOf(tier);
    refuseIf(!known?.isActive, "FeeTierNotFound");
    defined(known).isActive = false;
  });
}

export function addTier(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const fees = world.extreme ? [0n, 1n, PERCENT_100 / 2n, PERCENT_100 - 1n] : [0n, 25n * 10n ** 8n];
  const fresh = {
    fee: random.mostly(random.pick(fees), [PERCENT_100]),
    tickSpacing: random.mostly(random.pick([1, 7, 100]), [0, 101]),
  };
  const known = world.exchange.tiers.map(({ tier }) => tier);
  return tierAddition(world, from, random.mostly(fresh, known, 6), random.flag());
}

export function removeTier(world: World, random: Random, from = anyAdmin(world, random)): Call {
  return tierRemoval(world, from, random.pick(world.exchange.tiers).tier);
}

/** Turns a tier into the other kind, by a batch. Its pools stay as they are. */
export function convertTier(world: World, random: Random): Call {
  const from = anyAdmin(world, random);
  const { tier, isUntimed } = random.pick(world.exchange.tiers);
  const parts = [tierRemoval(world, from, tier), tierAddition(world, from, tier, !isUntimed)];
  const batch = multicall({ from, to: world.deployment.clamm }, parts);
  return { ...batch, after: () => world.count("tiers converted") };
}

export function clockStart(world: World, from: string, pool: RangePoolState): Call {
  const { clamm } = world.deployment;
  return asAdmin(world, from, clamm.prepare("startClock", pool.key), () => {
    refuseIf(!world.exchange.pools.includes(pool), "PoolNotFound");
    if (!pool.model.keepsTime) pool.startClock(world);
  });
}

export function startClock(world: World, random: Random, from = anyAdmin(world, random)): Call | undefined {
  const { pools } = world.exchange;
  const pool = random.maybePick(pools);
  if (!pool) return undefined;
  const untimed = random.maybePick(pools.filter(({ model }) => !model.keepsTime)) ?? pool;
  const missing = pool.absent({ tokenY: pool.key.tokenX });
  return clockStart(world, from, random.mostly(untimed, [pool, missing], 4));
}
