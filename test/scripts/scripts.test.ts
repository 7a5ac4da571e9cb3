import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { JsonRpcProvider, Wallet } from "ethers";
import { connectClamm } from "../../sdk";
import { describeUnlessCoverage } from "../support/coverage";
import { NODE_KEY, runScript, useNode } from "../support/processes";

describeUnlessCoverage("The demo", () => {
  it("tours both kinds of pool and the escrow in human units", async () => {
    const { failed, stdout, stderr } = await runScript("scripts/demo.ts", "hardhat");
    expect(failed, stderr).to.equal(false);
    expect(stdout).to.include("WETH/USDC with a 0.3% fee, at 3,000.00 USDC per WETH");
    // 0.997 WETH against a liquidity of 2.5·10^16 at 3,000: 2,991 / (1 + 0.997 × √3,000 / 25,000).
    expect(stdout).to.match(/Sold 1 WETH for 2,984\.48\d* USDC, paying a fee of 0\.003 WETH +\d+,\d{3} gas/);
    expect(stdout)
      .to.include("crossing 2 ticks")
      .and.match(/Sold 5,000 DAI through USDC for 1\.7\d* WETH/);
    expect(stdout.match(/Closed a position/g)).to.have.lengthOf(4);

    const hours = [
      ...stdout.replaceAll(/(\d),(\d)/g, "$1$2").matchAll(/price (\d+), static (\d+) to \d+, moving \d+ to (\d+)/g),
    ];
    expect(hours).to.have.lengthOf(6);
    for (const [, price, staticLow, movingHigh] of hours) {
      expect(staticLow).to.equal("2992");
      expect(price - movingHigh, "the moving bin is one tick of 0.3% behind").to.be.within(8, 11);
    }
    // A dip and its recovery each pay 0.3%, of which the protocol takes a tenth, so a bin grows by 1 + 0.9 × 0.003 / 0.997
    // twice. That makes 54.236 of 10,000 after one dip, and 329.86 after six.
    expect(stdout).to.match(/static bin earned 54\.23\d* USDC.*\n.*moving bin earned 329\.8\d* USDC/);

    // 1.5^4 and 1.5 votes for each token, and a little more for the six hours since deployment.
    expect(stdout).to.match(/50,6[34]\d\.\d* votes for, and 15,00\d\.\d* votes against/);
    expect(stdout).to.include("the share is now 20%");
    const usdcOf = (verb: string) => Number(stdout.match(new RegExp(`${verb} \\S+ WETH, (\\S+) USDC`))[1]);
    // A tenth of 0.01% of the 5,000 DAI that were routed.
    expect(stdout).to.match(/Swept .* 0\.05 DAI/);
    expect(usdcOf("The provider claimed") / usdcOf("Swept")).to.be.closeTo(5.0625 / 6.5625, 1e-5);
    expect(usdcOf("The trader claimed") / usdcOf("Swept")).to.be.closeTo(1.5 / 6.5625, 1e-5);
  });
});

/** An empty variable hides whatever a developer has in their own `.env`. */
const UNSET = { UPGRADEABLE: "", HAND_TO_TIMELOCK: "", WRAPPED_NATIVE: "", BASE_TOKEN: "" };

describeUnlessCoverage("The deploy script", () => {
  const node = useNode();
  const deploy = (env, network = "custom") =>
    runScript("scripts/deploy.ts", network, { ...UNSET, RPC_URL: node.url, PRIVATE_KEY: NODE_KEY, ...env });

  async function deployed(env) {
    const { failed, stdout, stderr } = await deploy({ PRIVATE_KEY: NODE_KEY.slice(2), ...env });
    expect(failed, stderr).to.equal(false);
    const addresses = Object.fromEntries(
      [...stdout.matchAll(/^ {2}(\w+) +(0x\w{40})$/gm)].map((line) => line.slice(1)),
    );
    const provider = new JsonRpcProvider(node.url);
    const clamm = connectClamm(addresses.clamm, provider);
    const upgrades = await clamm.queryFilter(clamm.filters.Upgraded());
    const facts = { ...addresses, admin: await clamm.getAdmin(), upgradeable: upgrades.length > 0 };
    provider.destroy();
    return facts;
  }

  it("leaves the whole protocol on a node, and follows its settings on a second run", async () => {
    const first = await deployed({});
    expect(first).to.include({ admin: new Wallet(NODE_KEY).address, upgradeable: false });
    expect(first).to.include.keys("factory", "router", "positions", "quoter", "escrow", "governor", "distributor");

    const { baseToken, wrappedNative } = first;
    const second = await deployed({
      UPGRADEABLE: "True",
      HAND_TO_TIMELOCK: "yes",
      BASE_TOKEN: baseToken.toUpperCase(),
      WRAPPED_NATIVE: wrappedNative.slice(2),
    });
    expect(second).to.include({ admin: second.timelock, upgradeable: true, baseToken, wrappedNative });
  });

  const failures = [
    ["a malformed key", { PRIVATE_KEY: NODE_KEY.slice(0, -1) }, "custom", "PRIVATE_KEY is not a valid key"],
    ["an account without coin", { PRIVATE_KEY: "11".repeat(32) }, "custom", "has no coin to pay for gas"],
    ["a node that is not Sepolia", {}, "sepolia", "chain id 11155111"],
    ["an unclear UPGRADEABLE", { UPGRADEABLE: "maybe" }, "custom", "UPGRADEABLE must be true or false"],
    ["a key in the place of a token", { BASE_TOKEN: NODE_KEY }, "custom", "BASE_TOKEN must be an address"],
  ] as const;
  for (const [what, env, network, cause] of failures) {
    it(`names ${what}, without a stack trace or the key`, async () => {
      const { failed, stdout, stderr } = await deploy(env, network);
      expect(failed).to.equal(true);
      expect(stdout + stderr)
        .to.include(cause)
        .and.not.include(NODE_KEY.slice(2, 20))
        .and.not.include("    at ");
    });
  }
});

describeUnlessCoverage("The first script of", () => {
  function runAsPrinted(page: string) {
    const [, script] = readFileSync(page, "utf8").match(/```ts\n(.*?)```/s);
    // The cache folder is as deep as scripts/, and git ignores it.
    writeFileSync("cache/first-script.ts", script);
    return runScript("cache/first-script.ts", "hardhat");
  }

  it("the periphery's page runs as printed", async () => {
    const { stdout, stderr } = await runAsPrinted("docs/periphery.md");
    // Tick 0 has 144 / 280 of the 100 B, and 0.3% more shares: a liquidity of 17,210, from which 0.997 buys 0.99694.
    expect(stdout, stderr).to.match(/^1 A bought 0\.99694\d+ B, and the position closed for 100\.9999999\d+ A\n$/);
  });

  it("the escrow's page runs as printed", async () => {
    const { stdout, stderr } = await runAsPrinted("docs/escrow.md");
    // A year gives 1.5 votes for each token, and the only locker gets all the fees.
    expect(stdout, stderr).to.match(/^1500\.00\d+ votes earned 2\.0 coins\n$/);
  });

  it("the README runs as printed", async () => {
    const { stdout, stderr } = await runAsPrinted("README.md");
    // 0.997 joins a reserve of 1,000, and buys 1,000 × 0.997 / 1,000.997.
    expect(stdout, stderr).to.equal("1 coin bought 0.996006981039903216 TEST\n");
  });
});
