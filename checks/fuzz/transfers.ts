// What users do with tokens outside the protocol.
import { min } from "../../test/support/exact";
import type { Call } from "./call";
import { NATIVE } from "./deployment";
import { defined } from "./lists";
import type { Random } from "./random";
import type { World } from "./world";

function anyAmount(world: World, random: Random, token: string, from: string): bigint {
  return min(random.size(world.extreme ? 2n ** 120n : 1000n * world.unit(token)), world.ledger.of(token, from));
}

/** Wraps or unwraps the coin. */
export function convert(world: World, random: Random): Call {
  const { ledger } = world;
  const { wrapped } = world.deployment;
  const from = world.anyUser(random);
  if (random.oneIn(3)) {
    const amount = anyAmount(world, random, wrapped.address, from);
    return { ...wrapped.prepare("withdraw", amount), from, predict: () => ledger.unwrap(from, amount) };
  }
  const value = ledger.of(NATIVE, from) / 3n;
  function predict(): void {
    ledger.move(NATIVE, wrapped, from, value);
    ledger.wrap(from, value);
  }
  return { ...wrapped.prepare("deposit"), from, value, predict };
}

/** Sends a token, unasked, to a bin pool or the distributor. */
export function donate(world: World, random: Random): Call {
  const { ledger, deployment } = world;
  const from = world.anyUser(random);
  const pool = random.flag() ? random.maybePick(world.factory.pools) : undefined;
  const token = random.pick(pool?.tokens ?? world.tokens);
  const recipient = pool?.contract ?? deployment.distributor;
  const amount = anyAmount(world, random, token, from);
  if (token === NATIVE) return { ...recipient.prepareReceive(), from, value: amount, predict() {} };
  function predict(): void {
    ledger.move(token, from, recipient, amount);
    if (pool) world.touch(pool).checker.hasDonations = true;
  }
  return { ...defined(deployment.tokens.get(token)).prepare("transfer", recipient, amount), from, predict };
}
