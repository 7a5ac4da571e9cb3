import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { TASK_TEST, TASK_TEST_GET_TEST_FILES, TASK_TEST_RUN_MOCHA_TESTS } from "hardhat/builtin-tasks/task-names";
import { subtask, task } from "hardhat/config";
import type { MochaOptions, RootHookObject } from "mocha";
import { isQuickFile, QUICK_RUN } from "./quick";

const HOOKS = resolve(__dirname, "../test/support/hooks.ts");

/** Each worker needs a few gigabytes. Mocha takes one job to mean no workers, and so no fresh chain for each file. */
const jobs = Math.min(Math.max(availableParallelism(), 2), 4);

export const mocha: MochaOptions = { timeout: 300_000, jobs, require: ["hardhat/register", HOOKS] };

// Hardhat would load the support files as tests too.
subtask(TASK_TEST_GET_TEST_FILES, async (args: { testFiles: string[] }, _hre, runSuper): Promise<string[]> => {
  const files: string[] = await runSuper(args);
  return args.testFiles.length > 0 ? files : files.filter((file) => file.endsWith(".test.ts"));
});

// Only workers read `require`, so a run in one process is handed the hooks here.
subtask(TASK_TEST_RUN_MOCHA_TESTS, async (args: { parallel: boolean }, { config }, runSuper): Promise<number> => {
  if (!args.parallel) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import` would bypass ts-node
    config.mocha.rootHooks = (require(HOOKS) as { mochaHooks: RootHookObject }).mochaHooks;
  }
  return runSuper(args);
});

task("test:quick", "Runs the tests that take little time").setAction(async (_, { run }) => {
  process.env[QUICK_RUN] = "1";
  const files: string[] = await run(TASK_TEST_GET_TEST_FILES, { testFiles: [] });
  return run(TASK_TEST, { testFiles: files.filter(isQuickFile), parallel: true });
});
