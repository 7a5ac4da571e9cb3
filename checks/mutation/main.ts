import { constants } from "node:os";
import { Command } from "commander";
import { config } from "hardhat";
import { select } from "./catalogue";
import { MutantCompiler } from "./compiler";
import { locate, sourceOf } from "./mutant";
import { Suite } from "./suite";
import { isAcceptable, judge, OUTCOMES, type Verdict } from "./verdict";
import { Workspace } from "./workspace";

const secondsSince = (start: number): number => Math.round((performance.now() - start) / 1000);

async function run(names: string[], { list, narrow }: { list?: true; narrow?: true }): Promise<void> {
  const mutants = select(names);
  if (list) return console.log(mutants.map(({ name }) => name).join("\n"));

  const workspace = new Workspace(config.paths.root);
  for (const mutant of mutants) locate(mutant, workspace.read(sourceOf(mutant)));
  const suite = new Suite(workspace);
  for (const file of new Set(mutants.map(({ test }) => test))) {
    const start = performance.now();
    await suite.checkPasses(file);
    console.log(`unmutated  ${file} passes (${secondsSince(start)} s)`);
  }

  const compiler = new MutantCompiler(workspace, config.solidity);
  const verdicts: Verdict[] = [];
  for (const mutant of mutants) {
    const start = performance.now();
    const verdict = await judge(mutant, compiler, suite, !narrow);
    verdicts.push(verdict);
    console.log(`${verdict.outcome.padEnd(10)} ${mutant.name} (${secondsSince(start)} s)`);
    console.log(verdict.detail.replace(/^/gm, " ".repeat(11)));
  }

  const counts = OUTCOMES.map((kind) => `${kind} ${verdicts.filter(({ outcome }) => outcome === kind).length}`);
  console.log(`\nMutants ${mutants.length}: ${counts.join(", ")} (${secondsSince(0)} s)`);
  if (!verdicts.every(isAcceptable)) process.exitCode = 1;
}

// A signal's default action would skip the handlers that stop the tests and remove the workspace.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(signal, () => process.exit(128 + constants.signals[signal]));
}

new Command("npm run mutate --")
  .description("Puts small faults into a copy of the contracts, one at a time, and checks that the tests notice each.")
  .argument("[names...]", "run only the mutants whose names begin with one of these, such as bins/")
  .option("--list", "print the mutants' names, and run nothing")
  .option("--narrow", "run only the likeliest test file on each mutant")
  .action(run)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
