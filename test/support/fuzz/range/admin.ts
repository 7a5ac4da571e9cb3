import { ZeroAddress } from "ethers";
import { sqrtPriceAtTick } from "../../../../sdk/clamm/math/ticks";
import { edgeOf, parTick, PERCENT_100 } from "../../exact";
import { refuseIf } from "../../model";
import { anyPair } from "../paths";
import type { Rolls } from "../rolls";
import { checkRecipient, type World } from "../world";
import { sameTier, type Step } from "./exchange";
import { RangePool } from "./pool";

const MAX_POOLS = 7;

/** A call that only the admin may make, which now and then someone else tries. */
function asAdmin(
  world: World,
  rolls: Rolls,
  caller: string | undefined,
  method: string,
  args: unknown[],
  apply: () => void,
): Step {
  const from = caller ?? rolls.mostly(world.exchange.admin, [world.anyUser(rolls)], 6);
  function predict() {
    refuseIf(from !== world.touch(world.exchange).admin, "NotAdmin");
    apply();
    for (const pool of world.exchange.pools) world.touch(pool);
  }
  return { from, method, args, predict };
}

/** The timelock is among the candidates, so that proposals can take effect. */
export function changeAdmin(world: World, rolls: Rolls, caller?: string) {
  const admin = rolls.mostly(world.anyRecipient(rolls, world.stage.clamm), [world.stage.timelock.address], 2);
  return asAdmin(world, rolls, caller, "changeAdmin", [admin], () => {
    checkRecipient(admin, world.stage.clamm, "InvalidAdmin");
    world.exchange.admin = admin;
  });
}

export function changeShare(world: World, rolls: Rolls, caller?: string) {
  const share = rolls.pick([0n, 1n, PERCENT_100, PERCENT_100 + 1n, PERCENT_100 / 4n, rolls.size(PERCENT_100)]);
  return asAdmin(world, rolls, caller, "changeProtocolFee", [share], () => {
    refuseIf(share > PERCENT_100, "InvalidProtocolFee");
    world.exchange.share = share;
  });
}

export function changeReceiver(world: World, rolls: Rolls, caller?: string) {
  const { clamm, distributor } = world.stage;
  const receiver = rolls.pick([
    world.anyRecipient(rolls, clamm),
    distributor.address,
    distributor.address,
    ZeroAddress,
  ]);
  const pool = rolls.flag() ? rolls.pick(world.exchange.pools) : undefined;
  const [method, args] = pool ? ["changeFeeReceiver", [pool.key, receiver]] : ["changeDefaultFeeReceiver", [receiver]];
  return asAdmin(world, rolls, caller, method, args, () => {
    refuseIf(receiver === clamm.address, "InvalidRecipient");
    if (pool) pool.receiver = receiver;
    else world.exchange.defaultReceiver = receiver;
  });
}

export function addTier(world: World, rolls: Rolls, caller?: string) {
  const { tiers } = world.exchange;
  const fees = world.extreme ? [0n, 1n, PERCENT_100 / 2n, PERCENT_100 - 1n] : [0n, 25n * 10n ** 8n];
  const fresh = {
    fee: rolls.mostly(rolls.pick(fees), [PERCENT_100]),
    tickSpacing: rolls.mostly(rolls.pick([1, 7, 100]), [0, 101]),
  };
  const tier = rolls.mostly(
    fresh,
    tiers.map((known) => known.tier),
    6,
  );
  return asAdmin(world, rolls, caller, "addFeeTier", [tier], () => {
    refuseIf(tier.tickSpacing === 0 || tier.tickSpacing > 100, "InvalidTickSpacing");
    refuseIf(tier.fee >= PERCENT_100, "InvalidFee");
    const known = tiers.find((entry) => sameTier(entry.tier, tier));
    refuseIf(known?.isActive, "FeeTierAlreadyExist");
    if (known) known.isActive = true;
    else tiers.push({ tier, isActive: true });
  });
}

export function removeTier(world: World, rolls: Rolls, caller?: string) {
  const entry = rolls.pick(world.exchange.tiers);
  return asAdmin(world, rolls, caller, "removeFeeTier", [entry.tier], () => {
    refuseIf(!entry.isActive, "FeeTierNotFound");
    entry.isActive = false;
  });
}

/** After an upgrade everything is compared again. */
export function upgrade(world: World, rolls: Rolls, caller?: string): Step {
  const { newCode, upgradeable, clamm, router } = world.stage;
  const code = rolls.mostly(newCode, [clamm.address, router.address], 4);
  const step = asAdmin(world, rolls, caller, "setCode", [code], () =>
    refuseIf(!upgradeable || code !== newCode, "SetCodeHashError"),
  );
  return { ...step, after: () => world.check(true) };
}

/** An ordinary pool starts where one whole token is worth one of the other, as the bin pools do. */
export function createPool(world: World, rolls: Rolls, from = world.anyUser(rolls)): Step {
  const { exchange, stage } = world;
  if (exchange.pools.length >= MAX_POOLS) return undefined;
  const [tokenX, tokenY] = anyPair(world, rolls, world.tokens);
  const { tier } = rolls.pick([...exchange.tiers, ...exchange.tiers.slice(6), ...exchange.tiers.slice(6)]);
  const [spacing, edge] = [tier.tickSpacing, edgeOf(tier.tickSpacing)];
  const par = parTick(stage.decimals.get(tokenY) - stage.decimals.get(tokenX));
  const aim = world.extreme
    ? rolls.pick([par, rolls.between(-edge, edge), edge - 3 * spacing, 3 * spacing - edge])
    : par;
  const tick = Math.round(aim / spacing) * spacing + 0;
  const next = sqrtPriceAtTick(Math.min(tick + spacing, edge));
  const price = rolls.mostly(sqrtPriceAtTick(tick), [next - 1n, next - 1n, next], 8);

  const stride = spacing * rolls.pick(world.extreme ? [1, 200, 1_500, 60_000] : [1, 3, 200]);
  const near = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((i) => tick + i * stride).filter((index) => Math.abs(index) < edge);
  const tokens = rolls.shuffled([tokenX, tokenY]);
  return {
    ...{ from, method: "createPool", args: [...tokens, tier, price, tick] },
    predict() {
      refuseIf(!exchange.activeTiers.some((active) => sameTier(active, tier)), "FeeTierNotFound");
      const isTwin = ({ key }: RangePool) =>
        key.tokenX === tokenX && key.tokenY === tokenY && sameTier(key.feeTier, tier);
      refuseIf(exchange.pools.some(isTwin), "PoolAlreadyExist");
      refuseIf(
        price !== sqrtPriceAtTick(tick) && (price === next || (Math.abs(tick) === edge && tick > 0)),
        "InvalidInitSqrtPrice",
      );
      const [key, grid] = [Object.freeze({ tokenX, tokenY, feeTier: tier }), Object.freeze([-edge, ...near, edge])];
      world.touch(exchange).pools.push(world.touch(new RangePool(key, grid, price, exchange.share)));
    },
  };
}

export function settle(world: World, rolls: Rolls, from = world.anyUser(rolls)): Step {
  const pool = rolls.pick(world.exchange.pools);
  if (!pool) return undefined;
  function predict() {
    world.touch(pool).model.settle();
    pool.model.share = world.exchange.share;
  }
  return { from, method: "settlePool", args: [pool.key], predict };
}

export function withdrawProtocolFee(world: World, from: string, pool: RangePool, toCredit: boolean): Step {
  const { exchange } = world;
  return {
    ...{ from, method: toCredit ? "withdrawProtocolFeeToCredit" : "withdrawProtocolFee", args: [pool.key] },
    predict() {
      refuseIf(from !== exchange.receiverOf(pool), "NotFeeReceiver");
      world.touch(pool).model.settle();
      const fees = pool.model.protocolFees.splice(0, 2, 0n, 0n);
      if (!toCredit) exchange.payBoth(world, pool, from, fees);
      else pool.book(fees).forEach((fee, i) => exchange.account(world, from).credit(pool.tokens[i], fee));
    },
  };
}

/** The distributor takes its fees by sweeping, so nobody sends this in its name. */
export function takeProtocolFee(world: World, rolls: Rolls, caller?: string) {
  const { exchange, stage } = world;
  const pool = rolls.pick(exchange.pools.filter((each) => exchange.receiverOf(each) !== stage.distributor.address));
  if (!pool) return undefined;
  const from = caller ?? rolls.mostly(exchange.receiverOf(pool), [world.anyUser(rolls)], 6);
  return withdrawProtocolFee(world, from, pool, rolls.flag());
}
