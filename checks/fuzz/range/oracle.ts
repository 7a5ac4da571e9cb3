// Starting, lengthening, feeding and reading the oracles.
import { DAY } from "../../../test/support/escrow/votes";
import { MAX_TICK, MAX_UINT128, min } from "../../../test/support/exact";
import { Refusal, refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import { defined } from "../lists";
import type { Random } from "../random";
import type { World } from "../world";
import { anyAdmin } from "./admin";
import { alone } from "./batches";
import { MINUTE, Oracle } from "./oracle-state";
import type { RangePoolState } from "./pool";
import { floorTo, tickAt } from "./prices";
import { swapIn } from "./trading";

export const SHORTEST_WINDOW = 1_800;
const LONGEST_WINDOW = 604_800;

/** Mostly one that has an oracle, if any does. */
function anyPool({ exchange: { pools } }: World, random: Random, times: number): RangePoolState | undefined {
  const any = random.maybePick(pools);
  return random.mostly(random.maybePick(pools.filter(({ oracle }) => oracle)) ?? any, [any], times);
}

export function extendOracle(world: World, from: string, pool: RangePoolState, window: number): Call {
  const { exchange, journal, deployment } = world;
  return {
    ...deployment.clamm.prepare("extendOracle", pool.key, window),
    from,
    predict() {
      refuseIf(!exchange.pools.includes(pool), "PoolNotFound");
      refuseIf(window < SHORTEST_WINDOW || window > LONGEST_WINDOW || window % MINUTE !== 0, "InvalidOracleWindow");
      refuseIf(!pool.oracle && from !== exchange.admin, "NotAdmin");
      if (window <= (world.touch(pool).oracle?.window ?? 0)) return;
      world.count(pool.oracle ? "oracles lengthened" : "oracles started");
      pool.oracle ??= new Oracle(world.now, tickAt(pool.model.price));
      pool.oracle.extend(world, window);
      journal.emit("OracleExtended", pool.id, from, window);
    },
  };
}

/** Windows grow by little, so that a ring is short enough to be gone round. */
export function extend(world: World, random: Random, caller?: string): Call | undefined {
  const pool = anyPool(world, random, 2);
  if (!pool) return undefined;
  const from = caller ?? (pool.oracle ? world.anyUser(random) : anyAdmin(world, random));
  const usual = pool.oracle ? pool.oracle.window + MINUTE * random.pick([-1, 0, 1, 1, 2, 5]) : SHORTEST_WINDOW;
  const odd = [0, SHORTEST_WINDOW - MINUTE, usual + 1, usual + 30 * MINUTE, LONGEST_WINDOW + MINUTE];
  const missing = pool.absent({ tokenY: pool.key.tokenX });
  return extendOracle(world, from, random.mostly(pool, [missing], 24), random.mostly(usual, odd, 6));
}

/** Any window, but often one at an end of what the pool has bought, or of what it has recorded. */
export function readMean(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = anyPool(world, random, 16);
  if (!pool) return undefined;
  const { window: bought = SHORTEST_WINDOW, oldest = world.now } = pool.oracle ?? {};
  const recorded = world.now + floorTo(-oldest, MINUTE);
  const ends = [0, bought, bought + 1, Math.max(recorded, 0), Math.max(recorded + 1, 0)];
  const window = random.mostly(1 + random.below(bought), ends, 2);
  return {
    ...world.deployment.clamm.prepare("getMeanTick", pool.id, window),
    from,
    predict() {
      if (!pool.oracle) throw new Refusal("OracleWindowUnavailable");
      return pool.oracle.mean(world.now, window);
    },
  };
}

/** Takes the first pool with an oracle onto the price of a tick nearby, usable or not, or one unit to either side. */
export function nudge(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = world.exchange.pools.find(({ oracle, model }) => oracle && model.liquidity > 0n);
  if (!pool) return undefined;
  const { price, priceAt } = pool.model;
  const xToY = random.flag();
  const tick = tickAt(price) + (xToY ? -1 : 1) * (1 + random.below(2));
  if (Math.abs(tick) > MAX_TICK) return undefined;
  const amount = min(pool.amountTo(tick, xToY, false), MAX_UINT128);
  return swapIn(world, from, pool, [xToY, amount, false, priceAt(tick) + BigInt(random.below(3) - 1)]);
}

/**
 * Goes on to the next minute, and makes a swap that changes the tick. A ring is tight only if each of its minutes has an
 * entry, so on two days in three all of these fall on the minute, or all after it. On the third they fall to either side.
 */
export function nudgeEachMinute(world: World, random: Random): Call | undefined {
  const within = 1 + random.below(MINUTE - 2);
  const offsets = [0, within, random.pick([0, 0, -1, 1, within])];
  const offset = defined(offsets[Math.floor(world.now / DAY) % offsets.length]);
  world.deployment.chain.now = floorTo(world.now + 1, MINUTE) + MINUTE + offset;

  const ticks = (): string => String(world.exchange.pools.map(({ model }) => tickAt(model.price)));
  const before = ticks();
  for (let tries = 0; tries < 12; tries++) {
    const call = alone(nudge)(world, random);
    if (!call) return undefined;
    const { result = before } = world.dryRun(() => {
      world.predict(call);
      return ticks();
    });
    if (result !== before) return call;
  }
  return undefined;
}
