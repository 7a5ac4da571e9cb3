import { afterThisTest } from "../cleanup";
import { FIRST_SEED } from "../random/runs";
import { planEpisode } from "./episode";
import { Fuzzer } from "./fuzzer";
import type { Mix } from "./operations";
import { Tally } from "./tally";

const SHRINKING_SECONDS = 20;

/** A fuzzer that lasts for the current test. */
export function newFuzzer() {
  const fuzzer = new Fuzzer();
  afterThisTest(() => fuzzer.stop());
  return fuzzer;
}

/**
 * Plays the first episodes of the tests' seed, and throws a failure as a short sequence.
 * @returns How often each call succeeded, and each thing worth counting happened.
 */
export async function playEpisodes(mix: Mix, episodes: number, steps: number) {
  const [fuzzer, tally] = [newFuzzer(), new Tally()];
  for (let index = 0; index < episodes; index++) {
    const failure = await fuzzer.run(planEpisode(mix, FIRST_SEED, index, steps), mix, { tally });
    if (!failure) continue;
    const { episode } = await fuzzer.shrink(failure, mix, SHRINKING_SECONDS);
    throw new Error(`${failure.error.message}\n${(await fuzzer.narrate(episode, mix)).text}`);
  }
  return { ...tally.succeeded, ...tally.sightings };
}
