import { expect } from "chai";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { ETH_USDC, loadMarkets } from "../support/sdk/world";

const totalOf = (bands: sdk.DepthBand[], side: number) =>
  bands.reduce((sum, { amounts }) => sum + Number(amounts[side].value), 0);

describeInFullRun("listDepths", () => {
  it("gives what the curve holds between each band's prices, from the lowest up", async () => {
    const { asAlice } = await loadMarkets();
    const [{ bands }] = await sdk.listDepths(asAlice, { ...ETH_USDC, step: "3%", bands: 3 });
    expect(bands.map(({ isCurrent }) => Number(isCurrent)).join("")).to.equal("0001000");

    // 100 ETH over every price, at 3,000. Ten ticks of 0.3% are the nearest to 3%.
    const liquidity = 100 * Math.sqrt(3_000);
    const root = Math.sqrt(3_000);
    for (const [index, { minPrice, maxPrice, amounts, value }] of bands.entries()) {
      const [low, high] = [minPrice, maxPrice].map((price) => Math.sqrt(Number(price.value)));
      const middle = Math.min(Math.max(root, low), high);
      const eth = liquidity * (1 / middle - 1 / high);
      const usdc = liquidity * (middle - low);
      expect((high / low) ** 2).to.be.closeTo(1.0001 ** 300, 1e-9);
      expect(minPrice.value).to.equal((bands[index - 1]?.maxPrice ?? minPrice).value);
      expect(Number(amounts[0].value)).to.be.closeTo(eth, 1e-5);
      expect(Number(amounts[1].value)).to.be.closeTo(usdc, 0.02);
      expect(Number(value.value)).to.be.closeTo(usdc + 3_000 * eth, 0.05);
    }
  });

  it("spans a narrow pool's liquidity by default, in both engines and both ways round", async () => {
    const { asAlice } = await loadMarkets();
    for (const [other, deposit] of [
      ["USDC", 500_000],
      ["FINE", 100_000],
    ] as const) {
      const [{ bands }] = await sdk.listDepths(asAlice, { base: "DAI", quote: other });
      const [{ bands: turned }] = await sdk.listDepths(asAlice, { base: other, quote: "DAI" });
      expect(totalOf(bands, 0), other).to.be.closeTo(deposit, 0.001);
      expect(totalOf(turned, 1), other).to.be.closeTo(deposit, 0.001);
      expect([totalOf(bands.slice(0, 8), 0), totalOf(turned.slice(9), 1)]).to.deep.equal([0, 0]);
    }
  });

  it("draws an empty pool, and refuses a pair without one", async () => {
    const { asAlice } = await loadMarkets();
    await rejects(sdk.listDepths(asAlice, { base: "ETH", quote: "DAI" }), "UnknownPool", "ETH/DAI has no pool.");
    await rejects(sdk.listDepths(asAlice, { ...ETH_USDC, engine: "bins" }), "UnknownPool", "has no such pool.");
    await sdk.createRangePool(asAlice, { base: "ETH", quote: "DAI", price: "3000" });
    const [{ bands }] = await sdk.listDepths(asAlice, { base: "ETH", quote: "DAI", bands: 1 });
    expect(bands.map(({ value }) => `${value}`)).to.deep.equal(["0 DAI", "0 DAI", "0 DAI"]);
  });
});
