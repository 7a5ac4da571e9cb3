import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "chai";
import { newFolder } from "../support/folders";
import { runHardhat } from "../support/processes";

const CONTRACTS = {
  Small: "contract Small {}",
  Pool: "contract Pool { uint public price; }",
  Factory: 'import "./Pool.sol"; contract Factory { Pool public pool = new Pool(); }',
  Large: `contract Large {} // ${"long ".repeat(100)}`,
};

/** `Pool` is overridden as `Factory` is, and `Large` in another way. Each job says when it starts. */
const CONFIG = `
require(${JSON.stringify(require.resolve("ts-node"))}).register({ transpileOnly: true });
require(${JSON.stringify(resolve("config/solc/tasks.ts"))});
const { version } = require("solc/package.json");
const withRuns = (runs) => ({ version, settings: { optimizer: { enabled: true, runs } } });
subtask("compile:solidity:solcjs:run", (args, _, runSuper) => {
  console.log("job " + Object.keys(args.input.sources).join(" ").replace(/contracts.|.sol/g, ""));
  return runSuper(args);
});
const overrides = { "contracts/Pool.sol": withRuns(1), "contracts/Factory.sol": withRuns(1), "contracts/Large.sol": withRuns(2) };
module.exports = { solidity: { compilers: [withRuns(200)], overrides } };
`;

/** Compiles a new copy of the project. */
async function build(cache: string) {
  const root = newFolder();
  symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
  writeFileSync(join(root, "hardhat.config.js"), CONFIG);
  mkdirSync(join(root, "contracts"));
  for (const [name, code] of Object.entries(CONTRACTS)) writeFileSync(join(root, `contracts/${name}.sol`), code);

  const args = ["--config", join(root, "hardhat.config.js"), "compile"];
  const { failed, stdout, stderr } = await runHardhat(args, { TICKWORK_SOLC_CACHE: cache });
  expect(failed, stderr).to.equal(false);
  const artifactOf = (name: string) => readFileSync(join(root, `artifacts/contracts/${name}.sol/${name}.json`), "utf8");
  return { jobs: stdout.match(/^job .*/gm), artifacts: Object.keys(CONTRACTS).map(artifactOf) };
}

describe("Compiling with Hardhat", () => {
  let cache: string;
  let builds: Awaited<ReturnType<typeof build>>[];

  before(async () => {
    cache = newFolder();
    builds = await Promise.all([build(cache), build(cache)]);
  });

  it("starts with the longest job, and runs none that another includes", () => {
    expect(builds[0].jobs).to.deep.equal(["job Large", "job Factory Pool", "job Small"]);
  });

  it("lets two builds fill one cache at once", () => {
    expect(builds[1]).to.deep.equal(builds[0]);
    expect(readdirSync(cache)).to.have.length(3);
  });

  it("builds another clone from the cache alone", async () => {
    // Compiling would put a new file in an entry's place.
    const inodes = () => readdirSync(cache).map((name) => statSync(join(cache, name)).ino);
    const before = inodes();
    expect(await build(cache)).to.deep.equal(builds[0]);
    expect(inodes()).to.deep.equal(before);
  });

  it("builds the same where the cache cannot be written", async () => {
    expect(await build(join(__filename, "cache"))).to.deep.equal(builds[0]);
  });
});
