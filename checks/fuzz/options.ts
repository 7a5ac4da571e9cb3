import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import * as v from "valibot";
import { FLAG } from "../../bench/command";
import { readJson } from "../../sdk/base/json";
import { EPISODE, type Episode } from "./episode";
import { WHOLE_PROTOCOL } from "./operations";

export const USAGE = `Usage: npm run fuzz -- [--seed N] [--seconds N] [--operations N] [--from N] [--steps N]
       npm run fuzz -- --replay FILE
  --seed N        which run; the default is a new one, which is printed
  --seconds N     start no episode after this long; the default is 60, or no limit with --operations
  --operations N  start no episode after this many calls
  --from N        the first episode, to resume a run; the default is 0
  --steps N       the length of an episode; the default is 400
  --replay FILE   play the sequence that a failure was shrunk to`;

const VALUE = { type: "string" } as const;
const FLAGS = { seed: VALUE, seconds: VALUE, operations: VALUE, from: VALUE, steps: VALUE, replay: VALUE, help: FLAG };

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

export interface Options {
  help: boolean;
  replay: Episode | undefined;
  seed: number;
  seconds: number;
  operations: number;
  from: number;
  steps: number;
}

function wholeNumber(
  flag: string,
  text: string | undefined,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new Error(`--${flag} must be a whole number ${range}, but is "${text}".`);
}

function readEpisode(file: string): Episode {
  let episode: Episode;
  try {
    episode = v.parse(
      EPISODE,
      readJson(readFileSync(file), { maxLength: 1e6, malformed: (fault) => new Error(fault) }),
    );
  } catch (error) {
    const code = error instanceof Error && "code" in error ? error.code : undefined;
    const reason = code ? `cannot be read (${code})` : "is not a sequence that the fuzzer saved";
    throw new Error(`--replay: ${file} ${reason}.`, { cause: error });
  }
  const [unknown] = episode.steps.find(([name]) => !Object.hasOwn(WHOLE_PROTOCOL, name)) ?? [];
  if (unknown !== undefined) throw new Error(`--replay: ${file} has the unknown operation "${unknown}".`);
  return episode;
}

function readFlags(args: string[]): Flags {
  try {
    return parseArgs({ args, options: FLAGS }).values;
  } catch (error) {
    throw new Error(`${error instanceof Error ? error.message : error}\n${USAGE}`, { cause: error });
  }
}

export function parseOptions(args: string[]): Options {
  const flags = readFlags(args);
  if (flags.replay !== undefined && Object.keys(flags).length > 1) throw new Error("--replay takes no other flag.");
  const operations = wholeNumber("operations", flags.operations, 1);
  return {
    help: flags.help === true,
    replay: flags.replay === undefined ? undefined : readEpisode(flags.replay),
    seed: wholeNumber("seed", flags.seed, 0) ?? Date.now() % 1e9,
    seconds: wholeNumber("seconds", flags.seconds, 1) ?? (operations ? Infinity : 60),
    operations: operations ?? Infinity,
    from: wholeNumber("from", flags.from, 0) ?? 0,
    // The models know none of the limits that only a longer history reaches, such as 104 weeks to a claim.
    steps: wholeNumber("steps", flags.steps, 1, 2_000) ?? 400,
  };
}
