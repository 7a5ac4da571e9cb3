import { readFileSync } from "node:fs";
import { relative } from "node:path";

/** `npm run test:quick`. It is in the environment, because the workers must know it too. */
export const QUICK_RUN = "TICKWORK_QUICK_TESTS";

/** The other folders test the command line, the scripts and the project's own tools. */
const QUICK_FOLDER = /^test[\\/](contracts|sdk)[\\/]/;

/** The helpers that start a node or the command line. */
const STARTS_PROCESS = /from "[./]+support\/(processes|fuzzing|cli\/[^"]+)"/;

const DRAWS_RANDOM_INPUTS = /from "(fast-check|[./]+support\/random\/[^"]+)"/;

/**
 * A quick run takes the files of the contracts' and the SDK's tests that start no process and draw no random inputs.
 * Within those files, it skips what is marked with `describeInFullRun` or `itInFullRun`.
 */
export function isQuickFile(path: string): boolean {
  const source = readFileSync(path, "utf8");
  return QUICK_FOLDER.test(relative(".", path)) && !STARTS_PROCESS.test(source) && !DRAWS_RANDOM_INPUTS.test(source);
}
