import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fingerprint } from "./fingerprint";

/** With the files of settings, all that a build reads. The lockfile stands for `node_modules`. */
const SOURCES = ["contracts", "sdk", "cli", "config"];
const SETTINGS = /^(hardhat\.config\.ts|package(-lock)?\.json|tsconfig.*\.json)$/;
const OUTPUTS = ["artifacts", "typechain-types", "dist"];

const STAMP = "cache/build-stamp";

/** Whether the last build finished, and neither its inputs nor its outputs have changed since. */
export function isBuilt(root: string): boolean {
  const path = join(root, STAMP);
  return existsSync(path) && readFileSync(path, "utf8") === stampOf(root, inputsOf(root));
}

/** The inputs are read first, so that an edit made during the build counts as a change. */
export async function withStamp(root: string, build: () => Promise<void>): Promise<void> {
  const inputs = inputsOf(root);
  await build();
  const path = join(root, STAMP);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, stampOf(root, inputs));
}

function inputsOf(root: string): string {
  const settings = readdirSync(root).filter((name) => SETTINGS.test(name));
  return fingerprint(root, [...SOURCES, ...settings.sort()]);
}

function stampOf(root: string, inputs: string): string {
  return `${inputs} ${fingerprint(root, OUTPUTS)}\n`;
}
