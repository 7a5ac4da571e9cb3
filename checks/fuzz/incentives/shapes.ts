// Creating bin farms.
import { W } from "../../../test/support/bins/curve";
import type { BinModel } from "../../../test/support/bins/model";
import { max } from "../../../test/support/exact";
import { FarmLayers } from "../../../test/support/incentives/layers";
import { farmIdOf } from "../../../test/support/incentives/offers";
import { refuseIf } from "../../../test/support/model";
import type { BinPoolState } from "../bins/pool";
import type { Call } from "../call";
import type { AnyContract } from "../contract";
import { defined, repeat } from "../lists";
import type { Random } from "../random";
import type { World } from "../world";
import { BinFarm } from "./bin-farm";

const MAX_BINS = 32;
const MIN_WEIGHT = 10n ** 12n;
const STATIC = 0n;

type Shape = [binIds: number[], weights: bigint[]];

function isSound(model: BinModel, [binIds, weights]: Shape): boolean {
  const bins = binIds.map((id) => model.getBin(id));
  const isNext = ({ tick }: { tick: bigint }, i: number): boolean => i === 0 || tick > defined(bins[i - 1]).tick;
  return [
    binIds.length === weights.length && binIds.length <= MAX_BINS,
    binIds.every((id) => model.bins.has(id) && model.getBin(id).mergeId === 0n),
    bins.length === 1 || (bins.every(({ kind }) => kind === STATIC) && bins.every(isNext)),
    weights.every((weight) => weight >= MIN_WEIGHT) && weights.reduce(max, 0n) === W,
  ].every(Boolean);
}

/** One moving bin, or else some static ones. */
function anyShape(model: BinModel, random: Random): Shape {
  const live = [...model.bins].filter(([, { mergeId }]) => mergeId === 0);
  const moving = random.maybePick(live.filter(([, { kind }]) => kind !== 0));
  if (moving && random.oneIn(3)) return [[moving[0]], [W]];
  const chosen = random.shuffled(live.filter(([, { kind }]) => kind === 0)).slice(0, 1 + random.below(5));
  const weights = chosen.map((_, i) => (i === 0 ? W : random.pick([W, MIN_WEIGHT, max(MIN_WEIGHT, random.size(W))])));
  return [chosen.sort(([, a], [, b]) => a.tick - b.tick).map(([id]) => id), random.shuffled(weights)];
}

function anyFlawed(model: BinModel, random: Random, [binIds, weights]: Shape): Shape {
  const anyBin = random.below(model.bins.size + 2);
  return random.pick<Shape>([
    [[], []],
    [[anyBin], [W]],
    [binIds.toReversed(), weights],
    [binIds, weights.slice(1)],
    [binIds, weights.map((weight) => weight + random.pick([-1n, 1n]))],
    [binIds.concat(anyBin), weights.concat(W)],
    [repeat(binIds, MAX_BINS + 1), repeat(weights, MAX_BINS + 1)],
  ]);
}

/** @param target What the call names as the pool. */
export function farmCreation(
  world: World,
  from: string,
  pool: BinPoolState,
  shape: Shape,
  target: AnyContract = pool.contract,
): Call {
  const { farms, journal } = world.binFarms;
  const id = farmIdOf(target.address, ...shape);
  return {
    ...world.deployment.binFarms.prepare("createFarm", target, ...shape),
    from,
    predict() {
      refuseIf(target !== pool.contract, "NotAFactoryPool");
      refuseIf(pool.access.liquidity, "InvalidFarmShape");
      refuseIf(farms.map((farm) => farm.id).includes(id), "FarmAlreadyExists");
      refuseIf(!isSound(pool.model, shape), "InvalidFarmShape");
      farms.push(world.touch(new BinFarm(id, pool, new FarmLayers(...shape))));
      journal.emit("FarmCreated", id, target.address, ...shape);
      return id;
    },
  };
}

export function createFarm(world: World, random: Random): Call | undefined {
  const pool = random.maybePick(world.factory.pools.filter(({ model }) => model.bins.size > 0));
  if (!pool) return undefined;
  const sound = anyShape(pool.model, random);
  const shape = random.oneIn(4) ? anyFlawed(pool.model, random, sound) : sound;
  const target = random.mostly<AnyContract>(pool.contract, [world.deployment.router], 24);
  return farmCreation(world, world.anyUser(random), pool, shape, target);
}
