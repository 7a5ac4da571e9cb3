import { writeFileSync } from "node:fs";
import { runCommand } from "../../bench/command";
import { planEpisode, type Episode } from "./episode";
import { Fuzzer, type Failure } from "./fuzzer";
import { WHOLE_PROTOCOL } from "./operations";
import { parseOptions, USAGE, type Options } from "./options";
import { Stats } from "./stats";

const SHRINKING_SECONDS = 180;
const EPISODES_PER_LINE = 5;

async function explore(fuzzer: Fuzzer, { seed, seconds, operations, from, steps }: Options): Promise<void> {
  const stats = new Stats();
  const start = Date.now();
  const elapsed = (): number => (Date.now() - start) / 1000;
  let next = from;
  let failure: Failure | undefined;
  const progress = (): string =>
    `Seed ${seed}, episodes ${from} to ${next - 1}, ${Math.round(elapsed())} s, ${stats.summary()}.`;

  console.log(`Fuzzing with seed ${seed}.`);
  while (!failure && elapsed() < seconds && stats.operations < operations) {
    failure = await fuzzer.run(planEpisode(WHOLE_PROTOCOL, seed, next++, steps), WHOLE_PROTOCOL, { stats });
    if (next % EPISODES_PER_LINE === 0) console.log(progress());
  }
  console.log(`\n${stats}\n\n${progress()}`);
  if (failure) await report(fuzzer, failure, `fuzz-failure-${seed}-${next - 1}.json`);
}

async function report(fuzzer: Fuzzer, failure: Failure, file: string): Promise<void> {
  console.log(
    `The last episode failed after ${failure.episode.steps.length} steps. ${failure.error.message}\nShrinking...`,
  );
  const { episode } = await fuzzer.shrink(failure, WHOLE_PROTOCOL, SHRINKING_SECONDS);
  writeFileSync(file, `${JSON.stringify(episode)}\n`);
  await replay(fuzzer, episode);
  throw new Error(`Shrunk to ${episode.steps.length} steps. To play them again: npm run fuzz -- --replay ${file}`);
}

async function replay(fuzzer: Fuzzer, episode: Episode): Promise<void> {
  const { failure, text } = await fuzzer.replay(episode);
  console.log(text);
  if (failure) process.exitCode = 1;
}

runCommand(async () => {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) return console.log(USAGE);
  // Dying of the signal would leave the chains running.
  process.once("SIGTERM", () => process.exit(143));
  const fuzzer = new Fuzzer();
  try {
    await (options.replay ? replay(fuzzer, options.replay) : explore(fuzzer, options));
  } finally {
    await fuzzer.stop();
  }
});
