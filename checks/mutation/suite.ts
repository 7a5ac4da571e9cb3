import { fork } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import type { Mutant } from "./mutant";
import type { Report } from "./worker";
import type { Build, Workspace } from "./workspace";

/** The contracts' tests. Each file runs in a process of its own, so that a mutant is all that differs between runs. */
export class Suite {
  private readonly passed = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  /** The likeliest file, then the others of its folder and of the mutant's area, with the slow random runs last. */
  filesFor({ file, test }: Mutant): string[] {
    const folders = [dirname(test), file.split("/")[0]];
    const others = this.workspace
      .list("test/contracts", /\.test\.js$/)
      .map((path) => path.replace(/\.test\.js$/, ""))
      .filter((other) => other !== test && folders.includes(dirname(other)));
    const isRandom = (other: string): number => Number(other.endsWith("/random"));
    return [test, ...others.sort((a, b) => isRandom(a) - isRandom(b))];
  }

  /** Throws unless the file passes on the project's own code. */
  async checkPasses(file: string): Promise<void> {
    if (this.passed.has(file)) return;
    const { failure } = await this.run(file);
    if (failure) throw new Error(`Without any mutant, ${file} fails "${failure.title}": ${failure.message}`);
    this.passed.add(file);
  }

  /** The first test of a file that fails on the given code. */
  async firstFailure(file: string, builds: Build[]): Promise<Report["failure"]> {
    await this.checkPasses(file);
    return (await this.workspace.withBuilds(builds, () => this.run(file))).failure;
  }

  /** Throws if the run ends in any other way than by tests passing or failing. */
  private async run(file: string): Promise<Report> {
    const { root } = this.workspace;
    const worker = fork(join(root, "checks/mutation/worker.js"), [`test/contracts/${file}.test.js`], {
      cwd: root,
      execArgv: [],
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(HARDHAT|RANDOM)_/.test(name))),
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const stop = (): void => void worker.kill();
    process.once("exit", stop);
    let report: Report | undefined;
    let errors = "";
    worker.on("message", (message: Report) => (report = message));
    worker.stderr?.on("data", (text) => (errors += text));
    await once(worker, "close");
    process.off("exit", stop);

    if (!report) throw new Error(`${file} crashed. ${errors}`);
    if (report.failure?.isCrash)
      throw new Error(`${file} broke off in "${report.failure.title}": ${report.failure.message}`);
    if (!report.failure && report.passes === 0) throw new Error(`${file} ran no test.`);
    return report;
  }
}
