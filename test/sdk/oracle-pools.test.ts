import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { withHeadroom } from "../../sdk/rpc/gas";
import { E18 } from "../support/exchange";
import { ETH_USDC, loadMarkets } from "../support/sdk/world";

const COIN = "0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE";

/** The markets, with an oracle of an hour in the pool of ETH and USDC. */
async function loadOracle() {
  const world = await loadMarkets();
  const [{ key }] = (await sdk.listPools(world.asBob)) as sdk.PoolInfo<"range">[];
  await world.protocol.clamm.extendOracle(key, 3_600);
  return { ...world, key };
}

describe("A pool with an oracle", () => {
  it("is listed with its window, and with whether it has had an order, as no other pool is", async () => {
    const { asAlice, alice, key } = await loadOracle();
    const extras = async () =>
      (await sdk.listPools(asAlice)).map(({ oracleWindow, hasOrders }: never) => [oracleWindow, hasOrders]);
    const none = [undefined, undefined];
    expect(await extras()).to.deep.equal([[3_600, undefined], none, none]);

    const { clamm } = asAlice.contracts;
    await clamm.placeOrder(key, true, E18, await clamm.getSqrtPriceAtTick(0), alice, { value: E18 });
    await clamm.closeOrder(await clamm.tokenOfOwnerByIndex(alice, 0), 0, 0, alice);
    expect(await extras()).to.deep.equal([[3_600, true], none, none]);
  });

  it("leaves a swap the gas for a new tick and a new minute that its estimate did not see", async () => {
    const { asBob, bob } = await loadOracle();
    const sale = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "0.01" };
    await sdk.swap(asBob, sale);
    // Only the second of these leaves the tick.
    const still = await sdk.swap(asBob, { ...sale, amountIn: "0.000001" });
    const { calls } = await sdk.swap(asBob, { ...sale, preview: true });
    await time.increase(60);
    const sent = await bob.sendTransaction({ ...calls[0], gasLimit: withHeadroom(still.gasUsed) });
    expect((await sent.wait()).gasUsed - still.gasUsed).to.be.within(5_000n, 11_000n);
  });
});

describe("deployPriceFeed", () => {
  it("deploys a feed of the pool's mean, over the pool's window unless it is given a shorter one", async () => {
    const { asBob, usdc, protocol } = await loadOracle();
    const whole = await sdk.deployPriceFeed(asBob, ETH_USDC);
    const half = await sdk.deployPriceFeed(asBob, { base: "USDC", quote: "ETH", window: "30 minutes" });
    await time.increase(1_900);
    // The mean is a whole tick, so it is up to a basis point under the price.
    expect(await half.getQuote(E18, COIN, usdc)).to.be.within(2_999_700_000n, 3_000_000_000n);
    await expect(whole.getQuote(E18, COIN, usdc)).to.be.revertedWithCustomError(
      protocol.clamm,
      "OracleWindowUnavailable",
    );
    await time.increase(1_800);
    expect(await whole.getQuote(E18, COIN, usdc)).to.equal(await half.getQuote(E18, COIN, usdc));
  });

  it("warns of a window under 30 minutes, before anything is sent", async () => {
    const { as, asBob, bob, refuses, warnings } = await loadOracle();
    await sdk.deployPriceFeed(asBob, { ...ETH_USDC, window: 1_800 });
    expect(warnings).to.deep.equal([]);
    const wary = await as(bob, { onWarning: () => expect.fail("No.") });
    await refuses(
      () => sdk.deployPriceFeed(wary, { ...ETH_USDC, window: 1_799 }),
      "Declined",
      "1799 seconds is cheap to move",
    );
  });

  it("refuses, with nothing sent, a pool without an oracle, a longer window and an exchange that only reads", async () => {
    const { as, asBob, refuses } = await loadOracle();
    await refuses(
      () => sdk.deployPriceFeed(asBob, { base: "DAI", quote: "USDC" }),
      "OracleWindowUnavailable",
      "extendOracle",
    );
    await refuses(
      () => sdk.deployPriceFeed(asBob, { ...ETH_USDC, window: "2 hours" }),
      "OracleWindowUnavailable",
      "7200 seconds",
    );
    await refuses(async () => sdk.deployPriceFeed(await as(ethers.provider), ETH_USDC), "NoSigner");
  });
});
