import { planEpisode, type Episode } from "../../checks/fuzz/episode";
import { Fuzzer } from "../../checks/fuzz/fuzzer";
import type { Mix } from "../../checks/fuzz/operations";
import { Stats, type Counts } from "../../checks/fuzz/stats";
import { afterThisTest } from "./cleanup";
import { FIRST_SEED } from "./random/runs";

const SHRINKING_SECONDS = 20;

/** A fuzzer that lasts for the current test. */
export function newFuzzer() {
  const fuzzer = new Fuzzer();
  afterThisTest(() => fuzzer.stop());
  return fuzzer;
}

/**
 * Runs episodes, and throws a failure as a short sequence.
 * @returns How often each call succeeded, and each thing worth counting happened.
 */
export async function runEpisodes(fuzzer: Fuzzer, mix: Mix, episodes: Episode[]): Promise<Counts> {
  const stats = new Stats();
  for (const episode of episodes) {
    const failure = await fuzzer.run(episode, mix, { stats });
    if (!failure) continue;
    const shrunk = await fuzzer.shrink(failure, mix, SHRINKING_SECONDS);
    throw new Error(`${failure.error.message}\n${(await fuzzer.replay(shrunk.episode, mix)).text}`);
  }
  return { ...stats.succeeded, ...stats.occurrences };
}

/** Runs the first episodes of the tests' seed. */
export function playEpisodes(mix: Mix, count: number, steps: number) {
  const episodes = Array.from({ length: count }, (_, index) => planEpisode(mix, FIRST_SEED, index, steps));
  return runEpisodes(newFuzzer(), mix, episodes);
}
