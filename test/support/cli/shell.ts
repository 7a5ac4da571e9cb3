// Two ways to run the command line: in this process, which is quick, and in one of its own, as a user does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { tickwork, wordsOf, type Place } from "../../../checks/command-line";
import { cleanEnv } from "../processes";

export { tickwork, type Place };

/** The standard output of a command that must succeed. */
export async function textOf(line: string | string[], place: Place) {
  const { code, stdout, stderr } = await tickwork(line, place);
  expect(code, `${line}: ${stderr}`).to.equal(0);
  return stdout;
}

export const jsonOf = async (line: string | string[], place: Place) =>
  JSON.parse(await textOf([...wordsOf(line), "--json"], place));

/** Asserts a failure of one sentence on one line, which a stack trace could not fit. */
export function expectRefusal({ code, stdout, stderr }, cause: string) {
  expect({ code, stdout }, stderr).to.deep.equal({ code: 1, stdout: "" });
  expect(stderr).to.include(cause);
  expect(stderr)
    .to.match(/^Error: .*[.?]\n$/)
    .and.not.match(/\. /);
}

let entry: string;

/** The source as it is now, file for file as the package has it. `dist` may be stale. */
function builtEntry() {
  if (entry) return entry;
  const sources = ["cli", "sdk", "typechain-types"].flatMap((top) =>
    readdirSync(top, { recursive: true, encoding: "utf8" }).map((path) => join(top, path)),
  );
  const entryPoints = sources.filter((path) => path.endsWith(".ts"));
  const outdir = resolve("cache/command", process.env.MOCHA_WORKER_ID ?? "0");
  rmSync(outdir, { recursive: true, force: true });
  buildSync({ entryPoints, outdir, outbase: ".", format: "cjs", platform: "node", target: "node20" });
  return (entry = join(outdir, "cli/main.js"));
}

export function start(line: string | string[], { folder, env }: Place, nodeFlags: string[] = []) {
  const args = [...nodeFlags, builtEntry(), ...wordsOf(line)];
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...cleanEnv(), ...env } });
  const printed = { stdout: "", stderr: "" };
  for (const name in printed) child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  return { child, printed, ended: once(child, "close").then(([code, signal]) => ({ code, signal, ...printed })) };
}
