// Builds the contracts, their typed bindings, the SDK and the command line.
// With --if-changed it skips a build that would change nothing. npm runs `prepare` before it packs, and twice when it
// installs from a git URL.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeBindings } from "./bindings";
import { isBuilt, withStamp } from "./stamp";

const ROOT = join(__dirname, "../..");

async function build(): Promise<void> {
  rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  await run("hardhat compile --quiet --no-typechain");
  await writeBindings(ROOT);
  await Promise.all([buildCommonJs(), buildModules()]);
}

async function buildCommonJs(): Promise<void> {
  await run("tsc -p tsconfig.build.json");
  chmodSync(join(ROOT, "dist/cli/main.js"), 0o755);
}

async function buildModules(): Promise<void> {
  await run("tsc -p tsconfig.esm.json");
  await run("tsc-alias -p tsconfig.esm.json");
  writeFileSync(join(ROOT, "dist/esm/package.json"), JSON.stringify({ type: "module", sideEffects: false }));
}

/** npm has put the tools on the path. */
async function run(command: string): Promise<void> {
  const [code] = await once(spawn(command, { cwd: ROOT, shell: true, stdio: "inherit" }), "exit");
  if (code !== 0) throw new Error(`The build failed at: ${command}`);
}

if (process.argv.includes("--if-changed") && isBuilt(ROOT)) console.log("The build is up to date.");
else {
  withStamp(ROOT, build).catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
