// Sending calls to the exchange, alone or together, and the calls that are meant for batches.
import { min } from "../../../test/support/exact";
import type { Call } from "../call";
import { NATIVE } from "../deployment";
import { multicall } from "../multicall";
import type { Random } from "../random";
import type { World } from "../world";
import { anyBounds, checkBounds } from "./deposits";

/**
 * Chooses a call to the exchange, which `caller` must be the one to send if one is given. The call has no coin yet, so
 * that it can be sent alone or in a batch.
 */
export type RangeOperation = (world: World, random: Random, caller?: string) => Call | undefined;

/** Makes a call one that stands outside a batch, and so brings its own coin. */
export function withValue(world: World, call: Call, value = 0n): Call {
  return { ...call, value, predict: () => world.payments.enter(world, call.from, value, call.predict) };
}

/** Mostly ample coin, since what is left comes back; sometimes none or too little. */
export function anyValue({ ledger }: World, random: Random, from: string): bigint {
  const held = ledger.of(NATIVE, from);
  return random.mostly(held / 2n, [0n, min(held, random.size(10n ** 24n))], 8);
}

export function alone(operation: RangeOperation): (world: World, random: Random) => Call | undefined {
  return (world, random) => {
    const call = operation(world, random);
    return call && withValue(world, call, anyValue(world, random, call.from));
  };
}

/**
 * Chooses each step for the state that those before it leave. Most that would be refused are left out.
 * @param within Runs the choosing where the steps will run, such as under a tab. All that it does is undone.
 */
export function anySteps(
  world: World,
  random: Random,
  draw: () => Call | undefined,
  within: (choose: () => void) => unknown,
): Call[] {
  const steps: Call[] = [];
  function choose(): void {
    const pools = world.exchange.pools.length;
    for (let tries = 2 + random.below(6); tries > 0; tries--) {
      const step = draw();
      if (!step) continue;
      const { refusal } = world.attempt(() => world.predict(step));
      if (refusal && !random.oneIn(12)) continue;
      steps.push(step);
      // A new pool is made anew when the steps run, so no later step may be chosen for this one.
      if (refusal || world.exchange.pools.length > pools) return;
    }
  }
  world.dryRun(() => within(choose));
  return steps;
}

/** @param within Puts a tab around the batch, if it is to have one. */
export function batch(
  world: World,
  random: Random,
  from: string,
  operations: readonly RangeOperation[],
  within = (run: () => void): void => run(),
): Call {
  const { payments, ledger, deployment } = world;
  const to = deployment.clamm;
  const draw = (): Call | undefined => random.pick(operations)(world, random, from);
  const steps = anySteps(world, random, draw, (choose) => {
    const predict = (): void => within(() => payments.inBatch(choose));
    world.predict(withValue(world, { ...multicall({ from, to }, []), predict }, ledger.of(NATIVE, from) / 2n));
  });
  const call = multicall({ from, to }, steps);
  return { ...call, predict: () => payments.inBatch(call.predict) };
}

export function batchOf(operations: readonly RangeOperation[]): RangeOperation {
  return (world, random, from = world.anyUser(random)) => batch(world, random, from, operations);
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
  const { ledger, journal, payments } = world;
  const { clamm, wrapped } = world.deployment;
  return {
    ...clamm.prepare("withdrawAllWrappedNative", wrapped),
    from,
    predict() {
      const amount = ledger.of(wrapped.address, from);
      if (amount > 0n) journal.emit("NativeUnwrapped", from, wrapped.address, amount);
      ledger.move(wrapped.address, from, clamm, amount);
      ledger.unwrap(clamm, amount);
      payments.pay(world, NATIVE, from, amount);
    },
  };
}
