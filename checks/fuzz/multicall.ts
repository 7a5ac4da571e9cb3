import type { Call, Operation } from "./call";
import { calldataOf } from "./contract";
import type { World } from "./world";

/** Calls of one contract by one sender, as a single `multicall`. */
export function multicall(world: World, { from, to }: Pick<Call, "from" | "to">, parts: readonly Call[]): Call {
  function predict(): void {
    for (const part of parts) part.predict();
    world.count("steps in batches", parts.length);
  }
  return { from, to, method: "multicall", args: [parts.map(calldataOf)], parts, predict };
}

/**
 * Sends two calls of one contract as a batch without coin, if they happen to have one sender and no coin. The second
 * is chosen before the first is made, so neither may lean on a preview.
 */
export function pairOf(first: Operation, second: Operation): Operation {
  return async (world, random) => {
    const head = await first(world, random);
    if (!head || head.value) return head;
    for (let tries = 0; tries < 4; tries++) {
      const tail = await second(world, random);
      if (tail?.from === head.from && !tail.value) return multicall(world, head, [head, tail]);
    }
    return head;
  };
}
