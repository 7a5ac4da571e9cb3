// Buying, selling and giving away the units of bin farms.
import { MaxUint256, ZeroAddress } from "ethers";
import { W } from "../../../test/support/bins/curve";
import { max } from "../../../test/support/exact";
import { farmIdOf } from "../../../test/support/incentives/offers";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost } from "../../../test/support/random/assertions";
import { anyCoin, payForShares, payoutTo, sellShares, withAnyPayout, type Payout } from "../bins/providers";
import type { Call } from "../call";
import { resultOf } from "../contract";
import { defined, mapPair, SIDES, type Pair } from "../lists";
import { multicall } from "../multicall";
import { anyPayee, checkPayee } from "../periphery";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import type { BinFarm } from "./bin-farm";
import { anyFarmId, findFarm } from "./farm";
import { farmCreation } from "./shapes";

const SUPPLY_LIMIT = 2n ** 127n;

interface Purchase {
  units: bigint;
  maxima: Pair<bigint>;
  recipient: string;
  deadline: number;
  value: bigint;
}

const plainPurchase = ({ now }: World, recipient: string, units: bigint): Purchase => ({
  units,
  maxima: [MaxUint256, MaxUint256],
  recipient,
  deadline: now,
  value: 0n,
});

function depositTo(world: World, from: string, farmId: string, purchase: Purchase): Call<Pair<bigint>> {
  const { units, maxima, recipient, deadline, value } = purchase;
  const { binFarms } = world.deployment;
  const { farms, journal } = world.binFarms;
  function predict(): Pair<bigint> {
    world.checkDeadline(deadline);
    const farm = findFarm(farms, farmId);
    refuseIf(units === 0n || farm.layers.supply + units >= SUPPLY_LIMIT, "InvalidUnits");
    checkPayee(world, recipient, binFarms);
    const [a, b] = farm.pool.deposit(world, binFarms.address, BigInt(farmId), farm.back(world, units), (cost) => {
      refuseIf(cost[0] > maxima[0] || cost[1] > maxima[1], "CostOverMaximum");
      payForShares(world, binFarms, farm.pool, from, value, cost);
    });
    farm.addUnits(world, recipient, units);
    farm.roundings++;
    journal.emit("Transfer", from, ZeroAddress, recipient, BigInt(farmId), units);
    journal.emit("Deposited", farmId, recipient, units, a, b);
    return [a, b];
  }
  return { ...binFarms.prepare("deposit", farmId, units, ...maxima, recipient, deadline), from, value, predict };
}

const anyFarm = ({ binFarms }: World, random: Random): BinFarm | undefined =>
  random.favour(binFarms.farms, ({ isBehind }) => isBehind);

function anyUnits({ pool, layers }: BinFarm, random: Random): bigint {
  const room = SUPPLY_LIMIT - layers.supply;
  return random.mostly(random.pick([random.size(pool.depth), pool.depth / 7n]), [0n, 1n, room - 1n, room], 12);
}

/** Its maxima are sometimes just the cost, or one unit less. */
export function deposit(world: World, random: Random): Call | undefined {
  const farm = anyFarm(world, random);
  if (!farm) return undefined;
  const from = world.anyUser(random);
  const farmId = defined(anyFarmId(world, random, [farm]));
  const purchase: Purchase = {
    units: anyUnits(farm, random),
    maxima: [MaxUint256, MaxUint256],
    recipient: random.flag() ? from : anyPayee(world, random, world.deployment.binFarms),
    deadline: world.anyDeadline(random),
    value: anyCoin(world, random, from),
  };
  const call = depositTo(world, from, farmId, purchase);
  const cost = random.oneIn(4) && world.dryRun(() => world.predict(call) as Pair<bigint>).result;
  if (!cost) return call;
  const maxima = mapPair(cost, (amount) => max(0n, amount - BigInt(random.oneIn(6))));
  return depositTo(world, from, farmId, { ...purchase, maxima });
}

/** In one batch, creates and fills a farm on a pool's newest moving bin, which is the likeliest to be merged. */
export function farmNewestBin(world: World, random: Random): Call | undefined {
  const candidates = world.factory.pools.flatMap((pool) => {
    const binId = pool.model.bins.size;
    const { kind, mergeId } = pool.model.getBin(binId);
    const id = farmIdOf(pool.contract.address, [binId], [W]);
    const isFarmed = world.binFarms.farms.some((farm) => farm.id === id);
    return kind === 0n || mergeId !== 0n || isFarmed ? [] : [{ pool, binId, id }];
  });
  const chosen = random.maybePick(candidates);
  if (!chosen) return undefined;
  const { pool, binId, id } = chosen;
  const from = world.anyUser(random);
  const creation = farmCreation(world, from, pool, [[binId], [W]]);
  return multicall(creation, [
    creation,
    depositTo(world, from, id, plainPurchase(world, from, random.size(pool.depth))),
  ]);
}

export function withdrawFrom(
  world: World,
  from: string,
  farmId: string,
  units: bigint,
  payout: Payout,
  deadline = world.now,
): Call<Pair<bigint>> {
  const { binFarms } = world.deployment;
  const { farms, journal } = world.binFarms;
  function predict(): Pair<bigint> {
    world.checkDeadline(deadline);
    const farm = findFarm(farms, farmId);
    refuseIf(units === 0n, "InvalidUnits");
    farm.addUnits(world, from, -units);
    farm.roundings++;
    const layers = farm.layers.below.length;
    const shares = farm.layers.withdraw(world.touch(farm.pool).model, units);
    const paid = sellShares(world, binFarms, farm.pool, BigInt(farmId), shares, payout);
    journal.emit("Transfer", from, from, ZeroAddress, BigInt(farmId), units);
    journal.emit("Withdrawn", farmId, from, units, ...paid);
    world.count("withdrawals from several layers", Number(farm.layers.below.length < layers));
    return paid;
  }
  return { ...binFarms.prepare("withdraw", farmId, units, payout, deadline), from, predict };
}

interface Holding {
  farm: BinFarm;
  owner: string;
  held: bigint;
}

/** Everyone who has units, in each farm. */
export function holdingsOf(world: World): Holding[] {
  return world.binFarms.farms
    .flatMap((farm) => world.deployment.users.map((owner) => ({ farm, owner, held: farm.unitsOf(world, owner) })))
    .filter(({ held }) => held > 0n);
}

const anyPart = (random: Random, held: bigint): bigint =>
  random.mostly(random.pick([held, held / 2n, random.size(held)]), [0n, held + 1n, MaxUint256], 12);

/** Sometimes just the units of the top layer, or one more. */
export function withdraw(world: World, random: Random): Call | undefined {
  const holding = random.favour(holdingsOf(world), ({ farm }) => farm.layers.below.length > 0);
  if (!holding) return undefined;
  const { farm, owner, held } = holding;
  const farmId = defined(anyFarmId(world, random, [farm]));
  const top = farm.layers.top.units;
  const units = random.mostly(anyPart(random, held), top < held ? [top, top + 1n] : [held], 3);
  const deadline = world.anyDeadline(random);
  return withAnyPayout(world, random, world.deployment.binFarms, farm.pool, (payout) =>
    withdrawFrom(world, owner, farmId, units, payout, deadline),
  );
}

/** A deposit, and in the same transaction a withdrawal of the same units. */
export function roundTrip(world: World, random: Random): Call | undefined {
  const farm = anyFarm(world, random);
  if (!farm) return undefined;
  const from = world.anyUser(random);
  const units = anyUnits(farm, random);
  const into = depositTo(world, from, farm.id, plainPurchase(world, from, units));
  const call = multicall(into, [into, withdrawFrom(world, from, farm.id, units, payoutTo(from, false))]);
  return {
    ...call,
    after({ output }) {
      const [cost, paid] = resultOf(call, output) as Pair<{ result: Pair<bigint> }>;
      for (const i of SIDES) expectAtMost("What a round trip pays [I43]", paid.result[i], cost.result[i]);
    },
  };
}

export function transfer(world: World, random: Random): Call | undefined {
  const { binFarms, users } = world.deployment;
  const state = world.binFarms;
  const agentsOf = ({ farm, owner }: Holding): string[] =>
    users.filter((user) => user !== owner && state.rightOf(owner, user, farm.id) > 0n);
  const holding = random.favour(holdingsOf(world), (each) => agentsOf(each).length > 0);
  if (!holding) return undefined;
  const { farm, owner, held } = holding;
  const farmId = defined(anyFarmId(world, random, [farm]));
  const from = random.mostly(random.maybePick(agentsOf(holding)) ?? owner, [owner, ...users], 4);
  const right = state.rightOf(owner, from, farmId);
  const units = right < held ? random.mostly(anyPart(random, right), [right + 1n], 8) : anyPart(random, held);
  const to = world.anyRecipient(random, binFarms);
  const id = BigInt(farmId);
  function predict(): boolean {
    state.spend(world, owner, from, farmId, units);
    refuseIf(to === ZeroAddress, "ERC6909InvalidReceiver");
    checkRecipient(to, binFarms);
    const found = state.farms.find((each) => each.id === farmId);
    refuseIf(units > (found?.unitsOf(world, owner) ?? 0n), "ERC6909InsufficientBalance");
    if (found && units > 0n && to !== owner) {
      found.addUnits(world, owner, -units);
      found.addUnits(world, to, units);
    }
    state.journal.emit("Transfer", from, owner, to, id, units);
    return true;
  }
  const call =
    from === owner && !random.oneIn(4)
      ? binFarms.prepare("transfer", to, id, units)
      : binFarms.prepare("transferFrom", owner, to, id, units);
  return { ...call, from, predict };
}

export function approve(world: World, random: Random): Call | undefined {
  const { binFarms } = world.deployment;
  const holding = random.maybePick(holdingsOf(world));
  if (!holding) return undefined;
  const { farm, owner: from, held } = holding;
  const other = random.mostly(world.anyUser(random), [ZeroAddress]);
  if (random.oneIn(3)) {
    const approves = !random.oneIn(3);
    const predict = (): void => world.binFarms.setOperator(world, from, other, approves);
    return { ...binFarms.prepare("setOperator", other, approves), from, predict };
  }
  const units = random.mostly(anyPart(random, held), [MaxUint256], 4);
  const predict = (): void => world.binFarms.approve(world, from, other, farm.id, units);
  return { ...binFarms.prepare("approve", other, BigInt(farm.id), units), from, predict };
}
