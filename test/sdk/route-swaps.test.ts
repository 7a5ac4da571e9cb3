import { expect } from "chai";
import { withChain, replayBlocks } from "../../checks/compat/releases/chain";
import { readFixtures } from "../../checks/compat/releases/fixtures";
import * as sdk from "../../sdk";
import { itInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { act, loadWorld, messagesOf } from "../support/sdk/world";

async function openRange(exchange: sdk.Exchange, base: string, quote: string, price: string, deposit) {
  await sdk.createRangePool(exchange, { base, quote, price });
  await sdk.openRangePosition(exchange, { base, quote, ...deposit });
}

describe("A swap of the coin in one form, where a range pool holds the other,", () => {
  /** Each pool has 100 coins against 300,000 of its token. */
  async function loadBothForms() {
    const world = await loadWorld();
    await sdk.wrapCoin(world.asAlice, { amount: "200" });
    await sdk.wrapCoin(world.asBob, { amount: "20" });
    await openRange(world.asAlice, "WETH", "USDC", "3000", { amounts: { WETH: "100" } });
    await openRange(world.asAlice, "ETH", "DAI", "3000", { amounts: { ETH: "100" } });
    return world;
  }

  it("fetches what the pool's own token would", async () => {
    const { asBob } = await loadBothForms();
    // 0.997 joins the reserve: 300,000 × 0.997 / 100.997.
    const sent = await act(sdk.swap, asBob, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" });
    expect([messagesOf(sent), `${sent.fees}`]).to.deep.equal([["Sell 1 ETH for 2961.474103 USDC."], "0.003 ETH"]);
  });

  it("goes through the router as quoted, at either end or in between, in both modes", async () => {
    const { asBob, protocol } = await loadBothForms();
    const routes = ["ETH USDC", "USDC ETH", "WETH DAI", "DAI WETH", "USDC DAI", "DAI USDC"];
    for (const [tokenIn, tokenOut] of routes.map((text) => text.split(" "))) {
      for (const fixed of [{ amountIn: "2" }, { amountOut: "0.5" }]) {
        const { receipts, route } = await act(sdk.swap, asBob, { tokenIn, tokenOut, ...fixed });
        expect(receipts.at(-1).to).to.equal(protocol.router.target);
        expect(Number(route.gas) / Number(receipts.at(-1).gasUsed), `${tokenIn} to ${tokenOut}`).to.be.within(
          0.75,
          1.4,
        );
      }
    }
  });

  itInFullRun("is left out on the first release's router, which still quotes all else", () =>
    withChain(async (chain) => {
      const { blocks, record } = readFixtures().find(({ version }) => version === "0.1.0");
      await replayBlocks(chain, blocks);
      const exchange = await sdk.connectRecord(chain.admin, JSON.parse(record), { onWarning: () => undefined });
      await sdk.wrapCoin(exchange, { amount: "2" });
      // In this sandbox, the symbol WETH is a test token's.
      const { wrappedNative } = exchange.addresses;
      const pair = { base: wrappedNative, quote: "TICK" };
      const { pool } = await sdk.createRangePool(exchange, { ...pair, price: "100", fee: "1%" });
      await sdk.openRangePosition(exchange, { ...pair, pool, amounts: { TICK: "100" } });

      const order = { tokenOut: "TICK", amountIn: "0.01", pools: [pool] };
      await rejects(sdk.swap(exchange, { ...order, tokenIn: "ETH" }), "NoRoute", "takes only that");
      const xToY = pool.key.tokenX === wrappedNative;
      const fair = await exchange.contracts.clamm.quoteRoute(10n ** 16n, [{ poolKey: pool.key, xToY }]);
      expect((await sdk.swap(exchange, { ...order, tokenIn: wrappedNative })).amountOut.units).to.equal(fair);
      expect((await sdk.readSnapshot(exchange)).routerWraps).to.equal(false);
    }),
  );
});

describe("A swap across empty space", () => {
  const kinds = [
    ["range", sdk.createRangePool, sdk.openRangePosition, {}],
    ["bin", sdk.createBinPool, sdk.openBinPosition, { tickSpacing: 100 }],
  ] as const;
  const ways = [
    ["USDC", "DAI", { minPrice: "2", maxPrice: "3" }],
    ["DAI", "USDC", { minPrice: "0.33", maxPrice: "0.5" }],
  ] as const;
  for (const [kind, create, open, settings] of kinds) {
    for (const [tokenIn, tokenOut, band] of ways) {
      it(`from ${tokenIn} in a ${kind} pool is refused for the gap, until its price is accepted`, async () => {
        const { asAlice, asBob, refuses, warnings } = await loadWorld();
        const pair = { base: "DAI", quote: "USDC" };
        await create(asAlice, { ...pair, ...settings, price: "1" });
        await open(asAlice, { ...pair, ...band, amounts: { [tokenOut]: "100000" } });
        const order = { tokenIn, tokenOut, amountIn: "1" };

        const { priceImpact } = await sdk.quoteSwap(asBob, order);
        expect(priceImpact).to.equal("0%");
        expect(warnings.at(-1)).to.match(/starts (49|50)[.\d]*% short of the listed price/);
        const error = await refuses(() => sdk.swap(asBob, order), "PriceTooFar", "No size of trade gets the listed");
        expect(error.message).not.to.match(/trade less/i);

        await refuses(() => sdk.swap(asBob, { ...order, limit: "0.9" }), "PriceTooFar", "the limit is 0.9");
        for (const consent of [{ limit: "0.48" }, { maxPriceImpact: "51%" }]) {
          const { amountOut } = await act(sdk.swap, asBob, { ...order, ...consent });
          expect(Number(amountOut.value)).to.be.closeTo(0.5, 0.01);
        }
        // A limit accepts the gap, and not the impact of a large trade beyond it.
        const large = { ...order, amountIn: "200000", limit: "1", maxPriceImpact: "5%" };
        await refuses(() => sdk.swap(asBob, large), "PriceTooFar", "Trade less");
      });
    }
  }

  it("takes the impact that a refusal printed as the limit", async () => {
    const { asAlice, asBob, refuses } = await loadWorld();
    await openRange(asAlice, "ETH", "USDC", "3000", { amounts: { ETH: "100" } });
    // 39.88 / 139.88 is 28.5101%.
    const order = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "40" };
    const { values } = await refuses(() => sdk.swap(asBob, { ...order, maxPriceImpact: "28.5%" }), "PriceTooFar");
    expect(values.priceImpact).to.equal("28.51%");
    await sdk.swap(asBob, { ...order, maxPriceImpact: "28.51%" });
  });
});
