import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { ETH_USDC, loadWorld } from "../support/sdk/world";
import { relayTo } from "../support/servers";

/** Asserts that each extension is refused with the remedy, and that what needs none works all the same. */
async function expectLacking(exchange: sdk.Exchange, pair, remedy: string) {
  const { id } = await sdk.openRangePosition(exchange, { ...pair, amounts: { USDC: "100" } });
  const keepAsCredit = ["USDC"];
  const uses: [feature: string, action, options: object][] = [
    ["loans", sdk.getBorrowable, { token: "USDC" }],
    ["netted batches", sdk.sendBatch, { steps: [sdk.batchStep(sdk.claimRangeFees, { id })] }],
    ["tabs", sdk.decreaseRangePosition, { id, portion: "50%", keepAsCredit }],
    ["position tokens", sdk.openRangePosition, { ...pair, amounts: { USDC: "100" }, asToken: true }],
    ["position tokens", sdk.wrapRangePosition, { id }],
    ["position tokens", sdk.getRangeArt, { id }],
    ["ways to compound", sdk.compoundRangePosition, { id }],
    ["ways to compound or move", sdk.moveRangePosition, { id }],
    ["limit orders", sdk.placeOrder, { ...pair, side: "buy", total: "100", price: "1000" }],
    ["limit orders", sdk.listOrders, {}],
    ["limit orders", sdk.cancelOrder, { id }],
    ["oracles", sdk.extendOracle, { ...pair, window: "1 hour" }],
    ["oracles", sdk.getMeanPrice, pair],
  ];
  for (const [feature, use, options] of uses) {
    const error = await rejects(use(exchange, options), "NotSupported", `These range pools have no ${feature}`);
    expect(error.remedy).to.equal(remedy);
  }
  expect((await sdk.listRangePositions(exchange)).at(-1)).to.include({ id, isToken: false });

  const { kept } = await sdk.closeRangePosition(exchange, { id, keepAsCredit });
  expect(await sdk.listCredits(exchange)).to.deep.equal(kept);
  expect((await sdk.withdrawCredit(exchange, { token: "USDC" })).amount).to.deep.equal(kept[0]);
}

describe("Range pools that were built from bare modules", () => {
  it("say that they lack the extensions", async () => {
    const { protocol, asAlice: exchange } = await loadWorld();
    const modules = [];
    for (const name of ["Positions", "Admin", "Views"]) modules.push(await ethers.deployContract(`${name}Module`));
    const bare = await ethers.deployContract("Clamm", [modules, 0n]);
    await setCode(await protocol.clamm.getAddress(), await bare.getDeployedCode());
    await sdk.createRangePool(exchange, { ...ETH_USDC, price: "3000" });
    await expectLacking(exchange, ETH_USDC, "They are immutable, so use a newer deployment.");
  });
});

describeInFullRun("The extensions, on the deployment of release 0.1.0 and through a bad network", () => {
  it("are refused until it is upgraded, and then work", () =>
    withReleased(async ({ chain, record, pool }) => {
      // The SDK goes by the wall clock when a node gives no pending block, and this chain's has stood still.
      await chain.provider.send("evm_mine", [Math.floor(Date.now() / 1_000)]);
      const conditions = { lag: 0.1, errors: 0.03, isPublic: true };
      const relay = await relayTo(chain.provider._getConnection().url, conditions);
      const signer = chain.admin.connect(await sdk.connectNode(relay.url));
      const exchange = await sdk.connectRecord(signer, record, { onWarning() {} });
      const pair = { base: "WETH", quote: "USDC", pool };
      await expectLacking(exchange, pair, "Upgrade them first, with prepareUpgrade.");
      await (await sdk.prepareUpgrade(signer, { record, save() {}, onWarning() {}, confirmations: 1 })).send();

      const portfolios = await sdk.readPortfolios(exchange);
      async function act(action, options) {
        const preview = await action(exchange, { ...options, preview: true });
        const sent = await preview.send();
        expect(sent.delta.toJSON()).to.deep.equal(preview.delta.toJSON());
        portfolios.apply(sent);
        return sent;
      }
      const sale = sdk.batchStep(sdk.swap, { tokenIn: "USDC", tokenOut: "WETH", amountIn: "50", pools: [pool] });
      const { kept } = await act(sdk.sendBatch, { steps: [sale, sale], keepAsCredit: ["WETH"] });
      expect((await act(sdk.withdrawCredit, { token: "WETH" })).amount).to.deep.equal(kept[0]);

      const { id } = await act(sdk.openRangePosition, { ...pair, amounts: { USDC: "100" }, asToken: true });
      await act(sdk.increaseRangePosition, { id, amounts: { USDC: "50" } });
      await act(sdk.moveRangePosition, { id, quote: "USDC", minPrice: "1000", maxPrice: "9000" });
      await act(sdk.closeRangePosition, { id });

      const order = await act(sdk.placeOrder, { ...pair, side: "buy", total: "100", price: "1000" });
      expect((await sdk.listOrders(exchange)).map(({ amountIn }) => `${amountIn}`)).to.deep.equal(["100 USDC"]);
      await act(sdk.cancelOrder, { id: order });

      await act(sdk.extendOracle, { ...pair, window: "30 minutes" });
      await rejects(sdk.getMeanPrice(exchange, pair), "OracleWindowUnavailable", "of the last 30 minutes");

      expect(portfolios.toJSON()).to.deep.equal((await sdk.readPortfolios(exchange)).toJSON());
      expect(Math.min(relay.met.lag, relay.met.errors), "mishaps met").to.be.above(0);
    }));
});
