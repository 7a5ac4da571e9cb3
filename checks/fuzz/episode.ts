import * as v from "valibot";
import { repeat } from "./lists";
import { SETUP, type Mix } from "./operations";
import { Random } from "./random";

export const EPISODE = v.object({
  /** Whether the range pools are the deployment behind a proxy. */
  upgradeable: v.boolean(),
  /** Whether prices, fees and sizes go to their limits. */
  extreme: v.boolean(),
  /** Each is an operation's name, and the seed from which all its choices follow. */
  steps: v.array(v.strictTuple([v.string(), v.pipe(v.number(), v.safeInteger())])),
});

/** A run from a fresh deployment, after which everyone leaves. Any of its steps can be left out. */
export type Episode = v.InferOutput<typeof EPISODE>;

/** The episodes of a seed take the four settings in turn. */
export function planEpisode(mix: Mix, seed: number, index: number, length: number): Episode {
  const random = new Random(`${seed} ${index}`);
  const weighted = Object.entries(mix).flatMap(([name, [, weight]]) => repeat([name], weight));
  const drawn = Array.from({ length }, () => random.pick(weighted));
  const streaks = drawn.flatMap((name) => repeat([name], mix[name]?.[2] ?? 1));
  const names = [...SETUP.filter((name) => name in mix), ...streaks.slice(0, length)];
  return {
    extreme: index % 2 === 1,
    upgradeable: index % 4 >= 2,
    steps: names.map((name) => [name, random.below(2 ** 32)]),
  };
}
