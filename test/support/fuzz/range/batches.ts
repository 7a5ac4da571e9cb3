// Sending steps to the exchange, alone or together, and the steps that are meant for batches.
import { min } from "../../exact";
import { Refusal } from "../../model";
import type { Rolls } from "../rolls";
import { COIN } from "../stage";
import type { Call, Operation, World } from "../world";
import type { Step } from "./exchange";
import { anyBounds, checkBounds } from "./providing";

/** Chooses a step, which `caller` must be the one to send if one is given. */
export type Chooser = (world: World, rolls: Rolls, caller?: string) => Step | undefined;

export function withCoin(world: World, step: Step, value = 0n): Call {
  const predict = () => world.exchange.enter(world, step.from, value, step.predict);
  return { ...step, to: world.stage.clamm, value, predict };
}

/** Mostly ample coin, since what is left comes back; sometimes none or too little. */
function anyCoin({ ledger }: World, rolls: Rolls, from: string) {
  const held = ledger.of(COIN, from);
  return rolls.mostly(held / 2n, [0n, min(held, rolls.size(10n ** 24n))], 8);
}

export function alone(choose: Chooser): Operation {
  return (world, rolls) => {
    const step = choose(world, rolls);
    return step && withCoin(world, step, anyCoin(world, rolls, step.from));
  };
}

/** Each step is chosen for the state that those before it leave. Most that would be refused are left out. */
export function batchOf(choosers: Chooser[]): Chooser {
  return (world, rolls) => {
    const [from, steps] = [world.anyUser(rolls), [] as Step[]];
    world.attempt(() => {
      for (let tries = 2 + rolls.below(5); tries > 0; tries--) {
        const step = rolls.pick(choosers)(world, rolls, from);
        if (!step) continue;
        const call = withCoin(world, step, world.ledger.of(COIN, from) / 2n);
        // A pool that is created here and undone would be a stranger to the steps after it.
        const { refusal } = world.attempt(() => world.predict(call), step.method === "createPool");
        if (!refusal || rolls.oneIn(12)) steps.push(step);
      }
    }, true);
    if (rolls.oneIn(48)) steps.push({ from, method: "multicall", args: [[]], predict: refuseNesting });
    if (steps.length === 0) return undefined;

    const calls = steps.map(({ method, args }) => world.stage.clamm.encode(method, args));
    function predict() {
      for (const step of steps) step.predict();
      world.sight("steps in batches", steps.length);
    }
    return { from, method: "multicall", args: [calls], predict, parts: steps };
  };
}

function refuseNesting() {
  throw new Refusal("NestedBatch");
}

export const checkDeadline: Chooser = (world, rolls, from = world.anyUser(rolls)) => {
  const deadline = world.now + rolls.below(3) - 1;
  return { from, method: "checkDeadline", args: [deadline], predict: () => world.checkDeadline(deadline) };
};

export const checkPrice: Chooser = (world, rolls, from = world.anyUser(rolls)) => {
  const pool = rolls.pick(world.exchange.pools);
  if (!pool) return undefined;
  const bounds = anyBounds(pool, rolls);
  return { from, method: "checkPrice", args: [pool.key, ...bounds], predict: () => checkBounds(pool, bounds) };
};

export const unwrapAll: Chooser = (world, rolls, from = world.anyUser(rolls)) => {
  const { wrapped } = world.stage;
  const predict = () => world.ledger.unwrap(from, world.ledger.of(wrapped.address, from));
  return { from, method: "withdrawAllWrappedNative", args: [wrapped], predict };
};
