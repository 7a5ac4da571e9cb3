import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { rejects, throws } from "../support/sdk/refusals";
import { loadWorld } from "../support/sdk/world";

/** Alice has met a token of 18 decimals, with a pool, in blocks that are then lost. */
async function loseToken() {
  const world = await loadWorld();
  const snapshot = await takeSnapshot();
  const contract = await world.newToken("TestToken", "OLD", 18);
  await sdk.createRangePool(world.asAlice, { base: contract, quote: "DAI", price: "1" });
  const old = await sdk.getToken(world.asAlice, { token: "OLD" });
  const listing = await world.as(world.alice, { tokens: [contract] });
  const portfolios = await sdk.readPortfolios(world.asAlice);
  await snapshot.restore();
  return { ...world, old, listing, portfolios };
}

describe("A token from lost blocks", () => {
  it("is no longer listed or found, though its id still says what it was", async () => {
    const { asAlice, listing, old, registry } = await loseToken();
    for (const exchange of [asAlice, listing]) {
      expect(await sdk.listTokens(exchange)).to.not.include(old);
      await rejects(sdk.getToken(exchange, { token: "OLD" }), "UnknownToken", "has the symbol");
      await rejects(sdk.getToken(exchange, { token: old.address }), "UnknownToken", "There is no ERC-20");
    }
    expect(registry.get(old.id)).to.equal(old);
  });

  it("gives way to the next one at its address, under the same id", async () => {
    const { asAlice, listing, old, newToken } = await loseToken();
    const token = await newToken("TestToken", "NEW", 6);
    const expected = { id: old.id, address: old.address, symbol: "NEW", decimals: 6 };
    expect(await sdk.getToken(listing, { token: "NEW" })).to.deep.equal(expected);
    expect(listing.trustedTokens).to.deep.include(expected);

    await sdk.createRangePool(asAlice, { base: token, quote: "USDC", price: "1" });
    const { amounts } = await sdk.openRangePosition(asAlice, { base: token, quote: "USDC", amounts: { NEW: "5" } });
    for (const { units } of amounts) expect(units).to.be.closeTo(5_000_000n, 1n);
  });

  it("leaves no amount or portfolio that would count in its decimals", async () => {
    const { asAlice, old, newToken, portfolios } = await loseToken();
    const pair = { base: await newToken("TestToken", "NEW", 6), quote: "USDC" };
    await sdk.createRangePool(asAlice, { ...pair, price: "1" });
    const stale = sdk.openRangePosition(asAlice, { ...pair, amounts: { NEW: new sdk.TokenAmount(old, 10n ** 9n) } });
    await rejects(stale, "InvalidAmount", "has 6 decimals now");
    const deposit = await sdk.openRangePosition(asAlice, { ...pair, amounts: { NEW: "5" } });
    throws(() => portfolios.apply(deposit), "UnknownToken", "has other decimals");
  });

  it("is corrected in a registry that was saved before", async () => {
    const { as, bob, old, newToken, registry } = await loseToken();
    const saved = sdk.TokenRegistry.fromJSON(JSON.stringify(registry));
    await newToken("TestToken", "NEW", 6);
    const token = await sdk.getToken(await as(bob, { registry: saved }), { token: old.address });
    expect(token).to.include({ id: old.id, symbol: "NEW", decimals: 6 });
  });
});

describe("A reading of a block before a token was there", () => {
  it("leaves the token as it is known", async () => {
    const { as, asAlice, bob, newToken } = await loadWorld();
    const block = await asAlice.provider.getBlockNumber();
    const token = await sdk.getToken(asAlice, { token: await newToken("TestToken", "LATE", 6) });
    const exchange = await as(bob);
    expect(await sdk.listTokens(exchange, { block })).to.not.include(token);
    expect(await sdk.listTokens(exchange)).to.include(token);
  });
});
