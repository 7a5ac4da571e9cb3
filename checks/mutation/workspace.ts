import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, sep } from "node:path";
import { buildSync } from "esbuild";
import type { Artifact } from "hardhat/types";

/** Hardhat reads `build-info` only for stack traces, and takes seconds over it at every start. */
const LEFT_OUT = /^(\..*|node_modules|build-info|cache|coverage|deployments|dist|docs)$/;

export interface Contract {
  source: string;
  name: string;
}

export interface Build extends Contract {
  bytecode: string;
  deployedBytecode: string;
}

/** A temporary copy of the built project. Nothing else is ever written to. */
export class Workspace {
  readonly root = mkdtempSync(join(tmpdir(), "tickwork-mutants-"));

  /** The TypeScript is turned into JavaScript once, or each run of a test file would do it again. */
  constructor(project: string) {
    process.once("exit", () => rmSync(this.root, { recursive: true, force: true }));

    const filter = (path: string): boolean => path === project || !LEFT_OUT.test(basename(path));
    cpSync(project, this.root, { recursive: true, filter });
    const scripts = this.list(".", /(?<!\.d)\.ts$/).map((file) => join(this.root, file));
    buildSync({ entryPoints: scripts, outdir: this.root, outbase: this.root, format: "cjs", platform: "node" });
    // A path that ends in `.ts` must still load, but Hardhat must not find a reason to start ts-node.
    for (const script of scripts) writeFileSync(script, `module.exports = require("./${basename(script, ".ts")}.js");`);
    rmSync(join(this.root, "hardhat.config.ts"));
    symlinkSync(join(project, "node_modules"), join(this.root, "node_modules"), "junction");
  }

  read(file: string): string {
    return readFileSync(join(this.root, file), "utf8");
  }

  /** The matching files under a folder, by their paths from it. */
  list(folder: string, pattern: RegExp): string[] {
    const files = readdirSync(join(this.root, folder), { recursive: true, encoding: "utf8" });
    return files
      .map((file) => file.replaceAll(sep, "/"))
      .filter((file) => pattern.test(file))
      .sort();
  }

  /** The project's contracts that can be deployed. */
  deployable(): Contract[] {
    return this.list("artifacts/contracts", /(?<!\.dbg)\.json$/)
      .map((file) => JSON.parse(this.read(`artifacts/contracts/${file}`)) as Artifact)
      .filter(({ abi, bytecode }) => abi.some(isCallable) && bytecode !== "0x")
      .map(({ sourceName, contractName }) => ({ source: sourceName, name: contractName }));
  }

  /** Puts other code in the place of the project's own while `action` runs. */
  async withBuilds<Result>(builds: Build[], action: () => Promise<Result>): Promise<Result> {
    const edits = builds.flatMap((build) => this.editsFor(build));
    try {
      for (const { file, after } of edits) writeFileSync(join(this.root, file), after);
      return await action();
    } finally {
      for (const { file, before } of edits) writeFileSync(join(this.root, file), before);
    }
  }

  /** The tests deploy from Hardhat's artifacts, and the SDK from TypeChain's factories. */
  private editsFor({ source, name, bytecode, deployedBytecode }: Build): Record<"file" | "before" | "after", string>[] {
    const artifactFile = `artifacts/${source}/${name}.json`;
    const artifactText = this.read(artifactFile);
    const artifact = JSON.parse(artifactText) as Artifact;

    const folder = `typechain-types/factories/${dirname(source)}`;
    const [found] = this.list(folder, new RegExp(`^(${basename(source)}/)?${name}__factory\\.js$`));
    const factory = found === undefined ? "" : this.read(`${folder}/${found}`);
    if (!factory.includes(artifact.bytecode)) {
      throw new Error(`TypeChain's factory for ${name} is missing or stale. Run "npm run build".`);
    }
    return [
      { file: artifactFile, before: artifactText, after: JSON.stringify({ ...artifact, bytecode, deployedBytecode }) },
      { file: `${folder}/${found}`, before: factory, after: factory.replace(artifact.bytecode, bytecode) },
    ];
  }
}

/** A library of internal functions has code too, but nothing to call. */
function isCallable({ type }: { type: string }): boolean {
  return type !== "error" && type !== "event";
}
