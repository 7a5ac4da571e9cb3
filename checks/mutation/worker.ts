// Runs one test file in a workspace, as far as its first failure, and tells the parent process what happened.
import hre from "hardhat";

export interface Report {
  passes: number;
  failure?: { title: string; message: string; isCrash: boolean };
}

/** Tests that repeat others behind a proxy, that measure the code and not what it does, or that visit every tick. */
const LEFT_OUT = /\(upgradeable\)|^Contract size|^The swap loop's profile|^The price rises at every/;

const report: Report = { passes: 0 };

function Reporter(runner: Mocha.Runner): void {
  runner.on("pass", () => ++report.passes);
  runner.on("fail", (test, error: Error & { code?: string; uncaught?: boolean }) => {
    const isCrash = error.uncaught === true || error.code === "ERR_MOCHA_TIMEOUT";
    report.failure ??= { title: test.fullTitle(), message: error.message, isCrash };
  });
}

Object.assign(hre.config.mocha, { reporter: Reporter, grep: LEFT_OUT, invert: true, parallel: false });
process.once("disconnect", () => process.exit(1));
void hre
  .run("test", { testFiles: process.argv.slice(2), noCompile: true, bail: true })
  .then(() => process.send?.(report, () => process.exit(0)));
