import { ZeroAddress } from "ethers";
import { PERCENT_100 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import type { FunctionCall } from "../contract";
import { SIDES } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import type { RangePoolState } from "./pool";

/** The admin, and now and then someone else who tries. */
export const anyAdmin = (world: World, random: Random): string =>
  random.mostly(world.exchange.admin, [world.anyUser(random)], 6);

/** A call that only the admin may make. */
export function asAdmin(world: World, from: string, call: FunctionCall, apply: () => void): Call {
  function predict(): void {
    refuseIf(from !== world.touch(world.exchange).admin, "NotAdmin");
    apply();
    for (const pool of world.exchange.pools) world.touch(pool);
  }
  return { ...call, from, predict };
}

/** The timelock is among the candidates, so that proposals can take effect. */
function anySuccessor(world: World, random: Random): string {
  const { clamm, timelock } = world.deployment;
  return random.mostly(world.anyRecipient(random, clamm), [timelock.address], 2);
}

function setAdmin(world: World, admin: string): void {
  checkRecipient(admin, world.deployment.clamm, "InvalidAdmin");
  Object.assign(world.exchange, { admin, pendingAdmin: ZeroAddress });
}

export function changeAdmin(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const admin = anySuccessor(world, random);
  return asAdmin(world, from, world.deployment.clamm.prepare("changeAdmin", admin), () => setAdmin(world, admin));
}

export function offerAdmin(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const { clamm } = world.deployment;
  const admin = random.mostly(anySuccessor(world, random), [ZeroAddress], 6);
  return asAdmin(world, from, clamm.prepare("offerAdmin", admin), () => {
    refuseIf(admin === clamm.address, "InvalidAdmin");
    world.exchange.pendingAdmin = admin;
  });
}

export function acceptAdmin(world: World, random: Random, caller?: string): Call {
  const { pendingAdmin } = world.exchange;
  const stranger = world.anyUser(random);
  const from = caller ?? (pendingAdmin === ZeroAddress ? stranger : random.mostly(pendingAdmin, [stranger], 4));
  return {
    ...world.deployment.clamm.prepare("acceptAdmin"),
    from,
    predict() {
      refuseIf(from !== world.touch(world.exchange).pendingAdmin, "NotPendingAdmin");
      setAdmin(world, from);
      for (const pool of world.exchange.pools) world.touch(pool);
    },
  };
}

export function changeShare(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const share = random.pick([0n, 1n, PERCENT_100, PERCENT_100 + 1n, PERCENT_100 / 4n, random.size(PERCENT_100)]);
  return asAdmin(world, from, world.deployment.clamm.prepare("changeProtocolFee", share), () => {
    refuseIf(share > PERCENT_100, "InvalidProtocolFee");
    world.exchange.share = share;
  });
}

export function changeReceiver(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const { clamm, distributor } = world.deployment;
  const receiver = random.pick([
    world.anyRecipient(random, clamm),
    distributor.address,
    distributor.address,
    ZeroAddress,
  ]);
  const pool = random.flag() ? random.maybePick(world.exchange.pools) : undefined;
  const call = pool
    ? clamm.prepare("changeFeeReceiver", pool.key, receiver)
    : clamm.prepare("changeDefaultFeeReceiver", receiver);
  return asAdmin(world, from, call, () => {
    refuseIf(receiver === clamm.address, "InvalidRecipient");
    if (pool) pool.receiver = receiver;
    else world.exchange.defaultReceiver = receiver;
  });
}

/** After an upgrade everything is compared again. */
export function upgrade(world: World, random: Random, from = anyAdmin(world, random)): Call {
  const { newCode, bareCode, oldCode, upgradeable, clamm, router } = world.deployment;
  const code = random.pick([newCode, newCode, bareCode, oldCode, random.pick([clamm.address, router.address])]);
  const call = asAdmin(world, from, clamm.prepare("setCode", code), () => {
    refuseIf(!upgradeable || code !== newCode, "SetCodeHashError");
    world.journal.emit("Upgraded", code);
  });
  return { ...call, after: () => world.check(true) };
}

export function settle(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  return {
    ...world.deployment.clamm.prepare("settlePool", pool.key),
    from,
    predict() {
      world.touch(pool).model.settle();
      pool.model.share = world.exchange.share;
      world.count("hooked pools settled", Number(pool.hook !== undefined));
      world.journal.emit("PoolSettled", pool.id, from, pool.model.share);
    },
  };
}

export function withdrawProtocolFee(world: World, from: string, pool: RangePoolState, toCredit: boolean): Call {
  const { exchange, deployment } = world;
  return {
    ...deployment.clamm.prepare(toCredit ? "withdrawProtocolFeeToCredit" : "withdrawProtocolFee", pool.key),
    from,
    predict() {
      refuseIf(from !== exchange.receiverOf(pool), "NotFeeReceiver");
      world.touch(pool).model.settle();
      const fees = pool.model.protocolFees;
      pool.model.protocolFees = [0n, 0n];
      world.journal.emit("ProtocolFeeWithdrawn", pool.id, from, ...fees);
      if (toCredit) {
        pool.recordPayout(fees);
        for (const i of SIDES) exchange.addCredit(world, from, pool.tokens[i], fees[i]);
      } else {
        exchange.payBoth(world, pool, from, fees);
      }
    },
  };
}

/** The distributor takes its fees by sweeping, so nobody sends this in its name. */
export function takeProtocolFee(world: World, random: Random, caller?: string): Call | undefined {
  const { exchange, deployment } = world;
  const pool = random.maybePick(
    exchange.pools.filter((each) => exchange.receiverOf(each) !== deployment.distributor.address),
  );
  if (!pool) return undefined;
  const from = caller ?? random.mostly(exchange.receiverOf(pool), [world.anyUser(random)], 6);
  return withdrawProtocolFee(world, from, pool, random.flag());
}
