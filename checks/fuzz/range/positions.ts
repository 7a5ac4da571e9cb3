// What happens to a position in its pool, with the event that tells of it. Paying is left to the caller.
import { refuseIf, type ModelPosition } from "../../../test/support/model";
import { mapPair, type Pair } from "../lists";
import type { World } from "../world";
import type { OwnedPosition } from "./pool";

export function emptyPosition([lower, upper]: Pair<number>): ModelPosition {
  return { lower, upper, liquidity: 0n, earned: [0n, 0n], seconds: 0n };
}

/** Gives the position's fees. */
function resize(world: World, owned: OwnedPosition, liquidity: bigint): Pair<bigint> {
  owned.pool.farm.resize(world, owned, liquidity);
  return owned.pool.resize(world, owned.position, liquidity);
}

/** Gives what the pool pays, which is negative. */
export function openPosition(world: World, owner: string, owned: OwnedPosition, liquidity: bigint): Pair<bigint> {
  const { pool, id, position } = owned;
  resize(world, owned, liquidity);
  const cost = pool.model.principal(position, liquidity, "up");
  world.journal.emit("PositionCreated", pool.id, owner, id, position.lower, position.upper, liquidity, ...cost);
  return mapPair(cost, (amount) => -amount);
}

/** Gives what the pool pays, fees included. `delta` is negative for a withdrawal. */
export function changePosition(world: World, owner: string, owned: OwnedPosition, delta: bigint): Pair<bigint> {
  const { pool, id, position } = owned;
  const adds = delta > 0n;
  const size = adds ? delta : -delta;
  const fees = resize(world, owned, position.liquidity + delta);
  const amounts = pool.model.principal(position, size, adds ? "up" : "down");
  // A token's caller has minima to guard against a withdrawal that pays nothing.
  refuseIf(owner !== world.deployment.clamm.address && amounts[0] + amounts[1] === 0n, "AmountIsZero");
  world.journal.emit("LiquidityChanged", pool.id, owner, id, size, adds, ...amounts, ...fees);
  return mapPair(fees, (fee, i) => fee + (adds ? -amounts[i] : amounts[i]));
}

export function claimFees(world: World, owner: string, { pool, id, position }: OwnedPosition): Pair<bigint> {
  const fees = world.touch(pool).model.claim(position);
  world.journal.emit("FeeClaimed", pool.id, owner, id, ...fees);
  return fees;
}

/** Gives the principal and the fees together. */
export function closePosition(world: World, owner: string, owned: OwnedPosition): Pair<bigint> {
  const { pool, id, position } = owned;
  const { liquidity } = position;
  const principal = pool.model.principal(position, liquidity, "down");
  const fees = resize(world, owned, 0n);
  world.journal.emit("PositionRemoved", pool.id, owner, id, liquidity, ...principal, ...fees);
  return mapPair(fees, (fee, i) => fee + principal[i]);
}
