// Sending calls to the exchange, alone or together, and the calls that are meant for batches.
import { min } from "../../../test/support/exact";
import { Refusal } from "../../../test/support/model";
import type { Call, Operation } from "../call";
import { NATIVE } from "../deployment";
import { multicall } from "../multicall";
import type { Random } from "../random";
import type { World } from "../world";
import { anyBounds, checkBounds } from "./providing";

/**
 * Chooses a call to the exchange, which `caller` must be the one to send if one is given. The call has no coin yet, so
 * that it can be sent alone or in a batch.
 */
export type RangeOperation = (world: World, random: Random, caller?: string) => Call | undefined;

/** Makes a call the outermost one, which brings the coin and gets back what is left of it. */
export function withValue(world: World, call: Call, value = 0n): Call {
  return { ...call, value, predict: () => world.exchange.enter(world, call.from, value, call.predict) };
}

/** Mostly ample coin, since what is left comes back; sometimes none or too little. */
function anyValue({ ledger }: World, random: Random, from: string): bigint {
  const held = ledger.of(NATIVE, from);
  return random.mostly(held / 2n, [0n, min(held, random.size(10n ** 24n))], 8);
}

export function alone(operation: RangeOperation): Operation {
  return (world, random) => {
    const call = operation(world, random);
    return call && withValue(world, call, anyValue(world, random, call.from));
  };
}

/** Each part is chosen for the state that those before it leave. Most that would be refused are left out. */
export function batchOf(operations: RangeOperation[]): RangeOperation {
  return (world, random) => {
    const { clamm } = world.deployment;
    const from = world.anyUser(random);
    const parts: Call[] = [];
    world.dryRun(() => {
      for (let tries = 2 + random.below(5); tries > 0; tries--) {
        const part = random.pick(operations)(world, random, from);
        if (!part) continue;
        const call = withValue(world, part, world.ledger.of(NATIVE, from) / 2n);
        const predict = (): unknown => world.predict(call);
        // The batch itself creates the pool anew, so the parts after it must not act on this one.
        const { refusal } = part.method === "createPool" ? world.dryRun(predict) : world.attempt(predict);
        if (!refusal || random.oneIn(12)) parts.push(part);
      }
    });
    if (random.oneIn(48)) parts.push({ ...clamm.prepare("multicall", []), from, predict: refuseNesting });
    return parts.length > 0 ? multicall(world, { from, to: clamm }, parts) : undefined;
  };
}

function refuseNesting(): never {
  throw new Refusal("NestedBatch");
}

export function checkDeadline(world: World, random: Random, from = world.anyUser(random)): Call {
  const { clamm } = world.deployment;
  const deadline = world.now + random.below(3) - 1;
  return { ...clamm.prepare("checkDeadline", deadline), from, predict: () => world.checkDeadline(deadline) };
}

export function checkPrice(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const { clamm } = world.deployment;
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const bounds = anyBounds(pool, random);
  return { ...clamm.prepare("checkPrice", pool.key, ...bounds), from, predict: () => checkBounds(pool, bounds) };
}

export function unwrapAll(world: World, random: Random, from = world.anyUser(random)): Call {
  const { clamm, wrapped } = world.deployment;
  return {
    ...clamm.prepare("withdrawAllWrappedNative", wrapped),
    from,
    predict: () => world.ledger.unwrap(from, world.ledger.of(wrapped.address, from)),
  };
}
