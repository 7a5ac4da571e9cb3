// What users do with tokens outside the protocol.
import { min } from "../exact";
import type { Rolls } from "./rolls";
import { COIN } from "./stage";
import type { Call, World } from "./world";

function anyAmount(world: World, rolls: Rolls, token: string, from: string) {
  return min(rolls.size(world.extreme ? 2n ** 120n : 1000n * world.unit(token)), world.ledger.of(token, from));
}

/** Wraps or unwraps the coin. */
export function convert(world: World, rolls: Rolls): Call {
  const [{ ledger, stage }, from] = [world, world.anyUser(rolls)];
  if (rolls.oneIn(3)) {
    const amount = anyAmount(world, rolls, stage.wrapped.address, from);
    return { from, to: stage.wrapped, method: "withdraw", args: [amount], predict: () => ledger.unwrap(from, amount) };
  }
  const value = ledger.of(COIN, from) / 3n;
  function predict() {
    ledger.move(COIN, stage.wrapped, from, value);
    ledger.wrap(from, value);
  }
  return { from, to: stage.wrapped, method: "deposit", args: [], value, predict };
}

/** Sends a token, unasked, to a bin pool or the distributor. */
export function donate(world: World, rolls: Rolls): Call {
  const [{ ledger, stage }, from] = [world, world.anyUser(rolls)];
  const pool = rolls.flag() ? rolls.pick(world.factory.pools) : undefined;
  const [token, recipient] = [rolls.pick(pool?.tokens ?? world.tokens), pool?.contract ?? stage.distributor];
  const amount = anyAmount(world, rolls, token, from);
  if (token === COIN) return { from, to: recipient, method: "receive", args: [], value: amount, predict() {} };
  function predict() {
    ledger.move(token, from, recipient, amount);
    if (pool) world.touch(pool);
  }
  return { from, to: stage.tokens.get(token), method: "transfer", args: [recipient, amount], predict };
}
