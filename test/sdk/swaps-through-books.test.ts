import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { E18 } from "../support/exchange";
import { act, ETH_USDC, loadMarkets, signerWith } from "../support/sdk/world";

const PURCHASE = { tokenIn: "USDC", tokenOut: "ETH" };

/** The market of ETH and USDC, with a way to offer a coin so many spacings above its price. */
async function loadMarket() {
  const world = await loadMarkets();
  const { clamm } = world.asAlice.contracts;
  const read = async () => (await sdk.readSnapshot(world.asBob)).pools[0] as sdk.RangeSnapshot;
  const { key, currentTick } = await read();
  async function offer(spacings: number, amount = E18) {
    const price = await clamm.getSqrtPriceAtTick(currentTick + spacings * key.feeTier.tickSpacing);
    await clamm.placeOrder(key, true, amount, price, world.alice, { value: amount });
  }
  const filled = async () =>
    (await clamm.getNfts(world.alice, 200, 0)).nfts.toArray().filter((nft) => nft.filled).length;
  await world.usdc.connect(world.bob).approve(clamm, ethers.MaxUint256);
  return { ...world, read, offer, filled };
}

describe("A swap through books of limit orders", () => {
  for (const fixed of [{ amountIn: "18000" }, { amountOut: "5.8" }]) {
    it(`moves what was quoted, and so does the way back over the ticks that are gone: ${Object.keys(fixed)}`, async () => {
      const { asBob, offer, filled, read } = await loadMarket();
      const { ticks } = await read();
      for (const spacings of [1, 2, 2, 5]) await offer(spacings);
      const back = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "5" };
      // The exchange has quoted both ways while the books were there.
      await sdk.quoteSwap(asBob, back);

      const { route } = await act(sdk.swap, asBob, { ...PURCHASE, ...fixed, slippage: "0%" });
      expect([route.hops[0].ticksCrossed, await filled()]).to.deep.equal([5, 4]);
      expect((await read()).ticks).to.deep.equal(ticks);
      expect((await act(sdk.swap, asBob, { ...back, slippage: "0%" })).route.hops[0].ticksCrossed).to.equal(0);
    });
  }

  it("finds a pool that holds only orders, and no route once they are filled", async () => {
    const { asAlice, asBob, alice } = await loadMarket();
    const { pool } = await sdk.createRangePool(asAlice, { ...ETH_USDC, price: "2000", fee: "1%" });
    const order = { ...PURCHASE, amountOut: "0.5", pools: [pool] };
    const isRouted = () => sdk.quoteSwap(asBob, order).then(Boolean, ({ code }) => code);
    expect(await isRouted()).to.equal("NoRoute");

    const { clamm } = asAlice.contracts;
    const { sqrtPrice } = await clamm.getPool(pool.key.tokenX, pool.key.tokenY, pool.key.feeTier);
    await clamm.placeOrder(pool.key, true, E18, sqrtPrice + 1n, alice, { value: E18 });
    await clamm.placeOrder(pool.key, true, E18 / 5n, 2n * sqrtPrice, alice, { value: E18 });
    expect(await isRouted()).to.equal(true);
    await sdk.swap(asBob, { ...order, amountOut: "1.1", maxPriceImpact: "100%" });
    expect(await isRouted()).to.equal("NoRoute");
  });

  const ORDER = { ...PURCHASE, amountIn: "3000" };
  const WAYS = {
    alone: (exchange) => sdk.swap(exchange, ORDER),
    "in a batch": async (exchange) =>
      (await sdk.sendBatch(exchange, { steps: [sdk.batchStep(sdk.swap, ORDER)] })).results[0],
  };
  for (const [way, send] of Object.entries(WAYS)) {
    it(`has the gas, ${way}, to fill two books that were placed after its estimate`, async () => {
      const { as, bob, offer, filled } = await loadMarket();
      async function sendTransaction(request) {
        for (const spacings of [1, 3]) await offer(spacings, E18 / 100n);
        return bob.sendTransaction(request);
      }
      const { route } = await send(await as(signerWith(bob, { sendTransaction })));
      expect([route.hops[0].ticksCrossed, await filled()]).to.deep.equal([0, 2]);
    });
  }

  it("costs within a third of what the route's model says, even if every tick is a book's", async () => {
    const { asBob, offer, filled } = await loadMarket();
    for (const spacings of [1, 3, 5, 7, 9, 11, 13, 15]) await offer(spacings, E18 / 100n);
    const { route, gasUsed } = await sdk.swap(asBob, { ...PURCHASE, amountIn: "12000" });
    expect(await filled()).to.equal(8);
    expect(Number(gasUsed) / Number(route.gas)).to.be.within(2 / 3, 4 / 3);
  });
});
