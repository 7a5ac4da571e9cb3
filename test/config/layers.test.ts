import { readFileSync } from "node:fs";
import { expect } from "chai";
import { ESLint } from "eslint";

describe("The linter", () => {
  const eslint = new ESLint();

  /** The rules that a real file would break with one more import. */
  async function rulesBrokenBy(filePath: string, from: string, keyword = "import") {
    const text = `${keyword} * as added from "${from}";\n${readFileSync(filePath, "utf8")}\nexport type Added = typeof added;\n`;
    const [{ messages }] = await eslint.lintText(text, { filePath });
    return messages.filter(({ line }) => line === 1).map(({ ruleId }) => ruleId.replace("import-x/", ""));
  }

  for (const [what, file, from, rule] of [
    ["a later layer", "sdk/values/token.ts", "../ledger/registry", "no-restricted-paths"],
    ["a later feature", "sdk/features/range/pools.ts", "../admin/tiers", "no-restricted-paths"],
    ["a folder within its own that comes later", "sdk/client/owner.ts", "./actions/plan", "no-restricted-paths"],
    ["the SDK's own entry point", "sdk/deploy/escrow.ts", "..", "no-restricted-paths"],
    ["a file that imports it", "sdk/client/exchange.ts", "./view", "no-cycle"],
    ["a package, in an engine", "sdk/engine/bins/edges.ts", "ethers", "no-restricted-imports"],
    ["Node, in the SDK", "sdk/deploy/escrow.ts", "node:fs", "no-restricted-imports"],
    [
      "bytecode",
      "sdk/abi/hops.ts",
      "../../typechain-types/factories/contracts/periphery/Router__factory",
      "no-restricted-imports",
    ],
    ["all the factories", "sdk/abi/hops.ts", "../../typechain-types", "no-restricted-imports"],
    ["the SDK's insides, in the command line", "cli/chains.ts", "../sdk/base/text", "no-restricted-paths"],
  ]) {
    it(`refuses an import of ${what}, even for its types`, async () => {
      expect(await rulesBrokenBy(file, from)).to.include(rule);
      expect(await rulesBrokenBy(file, from, "import type")).to.include(rule);
    });
  }

  it("allows an earlier layer, and an entry point", async () => {
    expect(await rulesBrokenBy("sdk/ledger/json.ts", "../values/token")).to.deep.equal([]);
    expect(await rulesBrokenBy("cli/chains.ts", "../sdk/deploy")).to.deep.equal([]);
  });
});
