// Turning meters on, and the changes to positions that they find hardest to record.
import { MAX_UINT128 } from "../../../test/support/exact";
import { YOUTH } from "../../../test/support/incentives/meter";
import type { Call } from "../call";
import { NATIVE } from "../deployment";
import { alone } from "../range/batches";
import { anyDeposit } from "../range/deposits";
import { reinvestNft, withdrawNft, wrapPosition } from "../range/nfts";
import type { OwnedPosition } from "../range/pool";
import { changeLiquidity, removePosition } from "../range/providing";
import type { Random } from "../random";
import type { World } from "../world";
import { anyFarmId, findFarm } from "./farm";
import { HORIZON, weekAhead } from "./weeks";

/** Mostly soon, so that meters run out and start again. */
function anyLastWeek(world: World, random: Random): number {
  const odd = [-1, HORIZON, HORIZON + 1].map((weeks) => weekAhead(world, weeks));
  return random.mostly(weekAhead(world, random.below(3)), [...odd, weekAhead(world, 1) + 1], 8);
}

export function extendRangeMeter(world: World, from: string, farmId: string, lastWeek: number): Call {
  return {
    ...world.deployment.clamm.prepare("extendMeter", farmId, lastWeek),
    from,
    predict: () => findFarm(world.exchange.farms, farmId).extend(world, lastWeek),
  };
}

export function extendRange(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const farmId = anyFarmId(world, random, world.exchange.farms);
  return farmId === undefined ? undefined : extendRangeMeter(world, from, farmId, anyLastWeek(world, random));
}

/** Any coin comes back. */
export function extendBins(world: World, random: Random): Call | undefined {
  const { binFarms } = world.deployment;
  const farmId = anyFarmId(world, random, world.binFarms.farms);
  if (!farmId) return undefined;
  const from = world.anyUser(random);
  const lastWeek = anyLastWeek(world, random);
  const value = random.oneIn(4) ? world.ledger.of(NATIVE, from) / 2n : 0n;
  const predict = (): void => {
    findFarm(world.binFarms.farms, farmId).extend(world, lastWeek);
    world.ledger.move(NATIVE, binFarms, from, value);
  };
  return { ...binFarms.prepare("extendMeter", farmId, lastWeek), from, value, predict };
}

/**
 * Makes a position that is earning young, if none is, and sometimes as the week ends. Otherwise it waits until its
 * youth is nearly over, or to within a second of that, and resizes it.
 */
export const resizeYoung = alone((world, random) => {
  const { exchange, rangeNfts, deployment } = world;
  const listed = exchange.pools.flatMap((pool) => pool.holdings(world));
  const tokens = rangeNfts.live.map((nft) => ({ owner: nft.owner, index: undefined, owned: nft }));
  const isEarning = ({ pool, position }: OwnedPosition): boolean =>
    pool.farm.meter(world).isRunning && pool.model.contains(position);
  const endOf = ({ pool, id }: OwnedPosition): number | undefined => pool.farm.youngUntil(world, id);
  const young = [...listed, ...tokens].filter(({ owned }) => isEarning(owned) && endOf(owned));
  const chosen = random.maybePick(young) ?? random.maybePick(listed.filter(({ owned }) => isEarning(owned)));
  if (!chosen) return undefined;
  const { owner, index, owned } = chosen;
  const end = endOf(owned);
  const mark = end ?? (random.oneIn(3) ? weekAhead(world, 1) : 0);
  deployment.chain.now = Math.max(world.now, mark + random.pick([-YOUTH / 2, -YOUTH / 2, -1, 0, 1]));

  const { liquidity } = owned.position;
  const part = end && random.oneIn(5) ? liquidity : (liquidity + 1n) / 2n;
  if (index === undefined) return withdrawNft(world, owner, owned.id, part, { recipient: owner, minima: [0n, 0n] });
  if (end && part === liquidity) return removePosition(world, owner, index);
  return changeLiquidity(world, owner, index, part, !end || random.oneIn(3), [0n, MAX_UINT128]);
});

/** Moves a token that earned last week, whose old range must still count for that week, or else wraps one. */
export const moveEarner = alone((world, random) => {
  const earned = ({ pool, id }: OwnedPosition): boolean => pool.farm.earnedLastWeek(world, id);
  const nft = random.maybePick(world.rangeNfts.live.filter(earned));
  if (nft) return reinvestNft(world, nft.owner, nft.id, anyDeposit(world, random, nft.pool), nft.owner);
  const listed = world.exchange.pools.flatMap((pool) => pool.holdings(world));
  const chosen = random.maybePick(listed.filter(({ owned }) => earned(owned)));
  return chosen && wrapPosition(world, chosen.owner, chosen.index, chosen.owned.id);
});
