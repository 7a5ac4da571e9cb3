// Running the examples that the manual prints.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import solc from "solc";

const firstBlock = (page: string, language: string) =>
  readFileSync(page, "utf8").match(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s"))[1];

/** Loading a script starts it, as `hardhat run` does. Doing that here saves starting Hardhat for each. */
export async function runInProcess(path: string) {
  const snapshot = await takeSnapshot();
  const { log, warn } = console;
  const lines = [];
  console.log = console.warn = (line) => lines.push(line);
  try {
    await createRequire(__filename)(`../../${path}`).default;
  } finally {
    Object.assign(console, { log, warn });
    await snapshot.restore();
  }
  return lines.join("\n");
}

/** The cache folder is as deep as scripts/, and git ignores it. */
export function saveFirstScript(page: string, edit = (script: string) => script) {
  const path = `cache/first-${basename(page, ".md")}.ts`;
  writeFileSync(path, edit(firstBlock(page, "ts")));
  return path;
}

/** What a page's first script prints. */
export const runFirstScript = (page: string) =>
  runInProcess(saveFirstScript(page, (script) => script.replace(/^main\(\);$/m, "export default $&")));

/** Compiles a page's first contract as an integrator would, with solc's default settings, and deploys it. */
export async function deployFirstContract(page: string, args: unknown[]) {
  const sources = { [page]: { content: firstBlock(page, "solidity") } };
  const settings = { outputSelection: { [page]: { "*": ["abi", "evm.bytecode.object"] } } };
  const read = (path: string) => ({
    contents: readFileSync(`node_modules/${path}`.replace("node_modules/tickwork/", ""), "utf8"),
  });
  const output = solc.compile(JSON.stringify({ language: "Solidity", sources, settings }), { import: read });
  const { errors = [], contracts } = JSON.parse(output);
  const ours = errors.filter(({ severity, sourceLocation }) => severity === "error" || sourceLocation?.file === page);
  expect(ours.map(({ formattedMessage }) => formattedMessage)).to.deep.equal([]);

  const [{ abi, evm }] = Object.values(contracts[page]);
  return (await ethers.getContractFactory(abi, evm.bytecode.object)).deploy(...args);
}
