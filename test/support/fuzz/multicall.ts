import type { Operation } from "./world";

/**
 * Sends two calls of one contract as a batch without coin, if the dice give them one sender and no coin. The second
 * is chosen before the first is made, so neither may lean on a preview.
 */
export function pairOf(first: Operation, second: Operation): Operation {
  return async (world, rolls) => {
    const head = await first(world, rolls);
    if (!head || head.value) return head;
    for (let tries = 0; tries < 4; tries++) {
      const tail = await second(world, rolls);
      if (tail?.from !== head.from || tail.value) continue;
      const parts = [head, tail];
      function predict() {
        for (const part of parts) part.predict();
        world.sight("steps in batches", parts.length);
      }
      const args = [parts.map((part) => head.to.encode(part.method, part.args))];
      return { from: head.from, to: head.to, method: "multicall", args, parts, predict };
    }
    return head;
  };
}
