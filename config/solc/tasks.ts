// Makes Hardhat compile with the npm package, so that a build downloads nothing, on every core and through a cache.
import {
  TASK_COMPILE,
  TASK_COMPILE_SOLIDITY_COMPILE_JOBS,
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
  TASK_COMPILE_SOLIDITY_MERGE_COMPILATION_JOBS,
  TASK_COMPILE_SOLIDITY_RUN_SOLCJS,
} from "hardhat/builtin-tasks/task-names";
import { extendEnvironment, subtask } from "hardhat/config";
import type { CompilationJob, CompilerInput, SolcBuild } from "hardhat/types";
import { version } from "solc/package.json";
import { settings } from "../env";
import { cacheFolder, OutputCache } from "./cache";
import { planJobs } from "./jobs";
import { SolcRunner } from "./runner";
import { threadCount } from "./threads";

/** Shared by the jobs of one compilation. */
let runner: SolcRunner | undefined;

// Hardhat's own default leaves a core idle, which on two cores is half of them.
extendEnvironment(({ tasks }) => {
  const description = "Number of compiler threads. Defaults to one for each core, as far as memory allows";
  Object.assign(tasks[TASK_COMPILE]?.paramDefinitions.concurrency ?? {}, { description, defaultValue: threadCount() });
});

subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async (): Promise<SolcBuild> => {
  return {
    version,
    longVersion: await longVersion(),
    compilerPath: require.resolve("solc/soljson.js"),
    isSolcJs: true,
  };
});

subtask(TASK_COMPILE_SOLIDITY_MERGE_COMPILATION_JOBS, async (args, _hre, runSuper) => planJobs(await runSuper(args)));

// Hardhat hands over every job at once, and the runner decides how many threads run.
subtask(
  TASK_COMPILE_SOLIDITY_COMPILE_JOBS,
  async (args: { compilationJobs: CompilationJob[]; concurrency: number }, _hre, runSuper) => {
    if (args.compilationJobs.length === 0) return runSuper(args);
    runner = await createRunner(args.concurrency);
    return runSuper({ ...args, concurrency: args.compilationJobs.length });
  },
);

// The verifier compiles a job by itself.
subtask(TASK_COMPILE_SOLIDITY_RUN_SOLCJS, async ({ input }: { input: CompilerInput }) => {
  runner ??= await createRunner(threadCount());
  return runner.compile(input);
});

async function createRunner(threads: number): Promise<SolcRunner> {
  const folder = cacheFolder(settings.TICKWORK_SOLC_CACHE);
  return new SolcRunner(threads, folder === undefined ? undefined : new OutputCache(folder, await longVersion()));
}

/** Loading the compiler takes most of a second, so it waits until there is something to compile. */
async function longVersion(): Promise<string> {
  const { default: solc } = await import("solc");
  return solc.version().replace(".Emscripten.clang", "");
}
