import * as z from "zod";
import { OPENING, type Mix } from "./operations";
import { Rolls } from "./rolls";

export const EPISODE = z.object({
  /** Whether the range pools are the deployment behind a proxy. */
  upgradeable: z.boolean(),
  /** Whether prices, fees and sizes go to their limits. */
  extreme: z.boolean(),
  /** Each is an operation's name, and the number from which all its choices follow. */
  steps: z.array(z.tuple([z.string(), z.int()])),
});

/** A run from a fresh deployment, after which everyone leaves. Any of its steps can be left out. */
export type Episode = z.infer<typeof EPISODE>;

/** The episodes of a seed take the four settings in turn. */
export function planEpisode(mix: Mix, seed: number, index: number, length: number): Episode {
  const rolls = new Rolls(`${seed} ${index}`);
  const weighted = Object.entries(mix).flatMap(([name, [, weight]]) => Array<string>(weight).fill(name));
  const names = [...OPENING.filter((name) => name in mix), ...Array.from({ length }, () => rolls.pick(weighted))];
  return {
    extreme: index % 2 === 1,
    upgradeable: index % 4 >= 2,
    steps: names.map((name) => [name, rolls.below(2 ** 32)]),
  };
}
