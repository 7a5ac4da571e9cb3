import { planEpisode, type Episode } from "../../checks/fuzz/episode";
import { Fuzzer } from "../../checks/fuzz/fuzzer";
import { RANGE_POOLS, WHOLE_PROTOCOL, type Mix } from "../../checks/fuzz/operations";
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
 * @returns How often each call succeeded, alone and as a step, and each thing worth counting happened.
 */
export async function runEpisodes(fuzzer: Fuzzer, mix: Mix, episodes: Episode[]): Promise<Counts> {
  const stats = new Stats();
  for (const episode of episodes) {
    const failure = await fuzzer.run(episode, mix, { stats });
    if (!failure) continue;
    const shrunk = await fuzzer.shrink(failure, mix, SHRINKING_SECONDS);
    throw new Error(`${failure.error.message}\n${(await fuzzer.replay(shrunk.episode, mix)).text}`);
  }
  const steps = Object.entries(stats.steps).map(([name, times]) => [`${name} as a step`, times]);
  return { ...stats.succeeded, ...Object.fromEntries(steps), ...stats.occurrences };
}

/** Runs the first episodes of the tests' seed. */
export function playEpisodes(mix: Mix, count: number, steps: number, fuzzer = newFuzzer()) {
  const episodes = Array.from({ length: count }, (_, index) => planEpisode(mix, FIRST_SEED, index, steps));
  return runEpisodes(fuzzer, mix, episodes);
}

/** The range pools' operations, with some of the protocol's raised so far that they make up most of a run. */
export function favouring(weights: Record<string, number>): Mix {
  const favoured = Object.entries(weights).map(([name, weight]) => [name, WHOLE_PROTOCOL[name].with(1, 30 * weight)]);
  return { ...RANGE_POOLS, ...Object.fromEntries(favoured) };
}
