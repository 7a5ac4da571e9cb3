import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect } from "chai";
import { Wallet } from "ethers";
import { createColors } from "picocolors";
import { table } from "../../cli/output/table";
import { TestToken__factory } from "../../typechain-types";
import { BOB_KEY, useSandbox } from "../support/cli/node";
import { everyCommand } from "../support/cli/program";
import { expectRefusal, start, textOf, tickwork } from "../support/cli/shell";
import { STEP_COUNTS } from "../support/deployments";
import { serve } from "../support/servers";
import { newFolder } from "../support/folders";

const ESCAPE = "\u001b";
// eslint-disable-next-line no-control-regex
const COLOUR = /\u001b\[\d+m/;

describe("The command line's help", () => {
  it("has an example on every command", async () => {
    for (const { path } of everyCommand()) {
      const help = await textOf([...path, "--help"], { folder: newFolder() });
      expect(help).to.match(new RegExp(`\nExamples?:\n  tickwork ${path.join(" ")}`));
    }
  });

  it("loads neither ethers nor Hardhat, and a command that needs no chain of its own loads only ethers", async () => {
    const folder = newFolder();
    writeFileSync(
      join(folder, "spy.js"),
      `process.on("exit", () => console.error(Object.keys(require.cache).join()));`,
    );
    const loaded = async (line: string) => {
      const { stderr } = await start(line, { folder }, ["--require", "./spy.js"]).ended;
      return ["commander", "ethers", "hardhat"].filter((name) => stderr.includes(join("node_modules", name, "/")));
    };
    expect(await loaded("--help")).to.deep.equal(["commander"]);
    expect(await loaded("position open --help")).to.deep.equal(["commander"]);
    expect(await loaded("pools --rpc none")).to.deep.equal(["commander", "ethers"]);
  });
});

describe("An error that nothing catches", () => {
  it("is one sentence, without a URL", async () => {
    const folder = newFolder();
    writeFileSync(join(folder, "stray.js"), `Promise.reject(new Error("It failed at http://127.0.0.1:1/secret"));`);
    expectRefusal(
      await start(`pools --rpc ${await serve(() => undefined)}`, { folder }, ["--require", "./stray.js"]).ended,
      "It failed at a URL.",
    );
  });
});

describe("A table", () => {
  it("lines up wide characters, and numbers on their points", () => {
    const rows = [
      ["円円", "1000.5"],
      ["USDC", "2.125"],
      ["e\u0301", "30"],
    ];
    const lines = table(createColors(false), rows, [
      ["Token", ([name]) => name],
      ["Sum", ([, sum]) => sum, "number"],
    ]);
    expect(lines).to.deep.equal(["Token       Sum", "円円   1000.5", "USDC      2.125", "e\u0301        30"]);
  });
});

describe("The command line's output", () => {
  const sandbox = useSandbox();
  const SWAP = "swap 1 WBTC WETH";
  const at = (line: string, answer?: string, env = {}) =>
    tickwork(line, { ...sandbox.place, answer, env: { ...sandbox.place.env, ...env } });
  const sold = async () => 150n * 10n ** 8n - (await sandbox.balance("WBTC"));

  it("has colour only on a terminal, and never with NO_COLOR", async () => {
    const coloured = await at("pools", "");
    const piped = await at("pools");
    const plain = await at("pools", "", { NO_COLOR: "1" });
    expect(coloured.stdout).to.match(COLOUR);
    expect(piped).to.deep.equal({ code: 0, stdout: stripVTControlCharacters(coloured.stdout), stderr: "" });
    expect(plain.stdout).to.equal(piped.stdout);
    expect((await at("swap 0 WETH USDC", "", { NO_COLOR: "1" })).stderr).to.not.match(COLOUR);
  });

  it("shows what will be paid and received, and sends only after a yes", async () => {
    for (const answer of ["n\n", "\n", "", "yes please\n"]) {
      const { code, stdout, stderr } = await at(SWAP, answer, { NO_COLOR: "1" });
      expect(stdout).to.match(/Pay +1 WBTC\n +Receive +19\.82\d+ WETH/);
      expect([code, await sold()]).to.deep.equal([1, 0n]);
      expect(stderr).to.include("Send it on chain 31337? [y/N]");
    }
    expect([(await at(SWAP, " Y\r\n")).code, await sold()]).to.deep.equal([0, 10n ** 8n]);
  });

  it("asks nothing with --yes, and sends nothing with --dry-run", async () => {
    for (const line of [`${SWAP} --dry-run`, `${SWAP} --dry-run --yes`]) {
      expect((await at(line, "y\n")).stdout).to.include("nothing was sent");
    }
    expect(await sold()).to.equal(0n);
    expect((await at(`${SWAP} --yes`, "n\n")).stderr).to.not.include("[y/N]");
    expect(await sold()).to.equal(10n ** 8n);
  });

  it("keeps questions, warnings and progress out of JSON", async () => {
    const swapped = await at("swap 20 WBTC WETH --json", "y\n");
    expect(JSON.parse(swapped.stdout).sent).to.equal(true);
    expect(swapped.stderr).to.include("[y/N]").and.include("price impact").and.include("Waiting for transaction");

    const deployed = await at("deploy --fresh --json");
    expect(JSON.parse(deployed.stdout).contracts).to.include.keys("clamm", "router");
    const total = STEP_COUNTS.deployment;
    expect(deployed.stderr).to.include(`[ 1/${total}] positionsModule at 0x`).and.include(`[${total}/${total}]`);
  });

  it("shows the address of a token that the record does not list, even if none of it moves", async () => {
    const { target } = await new TestToken__factory(new Wallet(BOB_KEY, sandbox.provider)).deploy("USDT", 6);
    await textOf(`pool create WETH ${target} --price 3000`, sandbox.place);
    const deposit = (quote: string) =>
      at(`position open WETH ${quote} --min 3030 --max 3300 --amount 1 WETH --dry-run`);
    expect((await deposit("USDT")).stdout).to.match(new RegExp(`Unlisted token +USDT at ${target}\n +Account`));
    expect((await deposit("USDC")).stdout)
      .to.include("Account")
      .and.not.include("Unlisted");
  });

  it("prints a stranger's symbol as text", async () => {
    const symbol = `${ESCAPE}[2J\u202eBAD\r\n\u0007\u009b`;
    const token = await new TestToken__factory(new Wallet(BOB_KEY, sandbox.provider)).deploy(symbol, 6);
    const lines = [`pool create ${token.target} DAI --price 1`, "pools", "balances", `pool show ${token.target} DAI`];
    for (const line of lines) {
      const stdout = await textOf(line, sandbox.place);
      expect(stdout).to.include("[2JBAD");
      expect(stdout.replaceAll("\n", "")).to.not.match(/\p{C}/u);
    }
  });
});
