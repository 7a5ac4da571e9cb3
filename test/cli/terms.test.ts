import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Wallet } from "ethers";
import { inCommandTerms } from "../../cli/output/terms";
import { TestToken__factory } from "../../typechain-types";
import { BOB_KEY, useSandbox } from "../support/cli/node";
import { expectRefusal, tickwork } from "../support/cli/shell";

describe("The command line's terms", () => {
  const sandbox = useSandbox();

  it("cover every function and hint that the SDK's errors name", () => {
    const files = readdirSync("sdk", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
    const source = files.map((path) => readFileSync(join("sdk", path), "utf8")).join();
    const terms = [...source.matchAll(/term\.(function|hint)\(\s*"(\w+)"/g)].map(([, kind, name]) => ({ kind, name }));
    const unworded = terms.filter((each) => inCommandTerms(each as never) === undefined);
    // It gets its path where the file is read.
    expect(unworded).to.deep.equal([{ kind: "hint", name: "theRecord" }]);
  });

  it("leave a token's symbol as it is, even if it is the name of an option or a function", async () => {
    for (const symbol of ["minPrice", "listPools", "amountIn"]) {
      const { target } = await new TestToken__factory(new Wallet(BOB_KEY, sandbox.provider)).deploy(symbol, 6);
      expectRefusal(
        await tickwork(`pool show ${target} DAI`, sandbox.place),
        `${symbol}/DAI has no pool; take one from \`tickwork pools\`.`,
      );
    }
  });
});
