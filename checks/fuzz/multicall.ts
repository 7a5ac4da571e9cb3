import type { Call, Operation } from "./call";
import { calldataOf, resultOf } from "./contract";
import { defined } from "./lists";

/** A call that makes other calls in turn, and returns a list of what each returned. */
export function sequence(
  call: Omit<Call, "predict">,
  parts: readonly Call[],
  predictPart = (part: Call): unknown => part.predict(),
): Call {
  return {
    ...call,
    parts,
    predict: () =>
      parts.map((part) => {
        const result = predictPart(part);
        return result !== undefined && part.to.hasOutputs(part.method) ? { result } : {};
      }),
    decode: (output) =>
      (resultOf(call, output) as string[]).map((each, i) => ({ result: resultOf(defined(parts[i]), each) })),
  };
}

/** Calls of one contract by one sender, as a single `multicall`. */
export function multicall({ from, to }: Pick<Call, "from" | "to">, parts: readonly Call[]): Call {
  return sequence({ from, to, method: "multicall", args: [parts.map(calldataOf)] }, parts);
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
      if (tail?.from === head.from && !tail.value) return multicall(head, [head, tail]);
    }
    return head;
  };
}
