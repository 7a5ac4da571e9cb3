import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseUnits } from "ethers";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, balanceOf, entryOf, loadMarkets, typesOf } from "../support/sdk/world";
import { relayTo } from "../support/servers";

/** Gives the entry that was mined. */
async function entryUsed(exchange: sdk.Exchange, { receipts }) {
  return entryOf(exchange, await exchange.provider.getTransaction(receipts.at(-1).hash));
}

describe("A swap's entry", () => {
  /** Range pools join ETH, USDC and DAI. Bin pools join DAI, FINE, the wrapped coin and PERMIT, which takes permits. */
  async function addBins() {
    const world = await loadMarkets();
    const permit = await world.newToken("PermitToken");
    const asAlice = await world.as(world.alice, { tokens: [world.fine, world.usdc, permit] });
    for (const pair of [
      { base: "ETH", quote: "FINE" },
      { base: "PERMIT", quote: "ETH" },
    ]) {
      await sdk.createBinPool(asAlice, { ...pair, price: "1", tickSpacing: 100 });
      await sdk.openBinPosition(asAlice, { ...pair, minPrice: "0.9", maxPrice: "1.1", amounts: { ETH: "500" } });
    }
    await sdk.createRangePool(asAlice, { base: "PERMIT", quote: "USDC", price: "1" });
    await sdk.openRangePosition(asAlice, { base: "PERMIT", quote: "USDC", amounts: { PERMIT: "10000" } });
    await sdk.wrapCoin(world.asBob, { amount: "10" });
    return world;
  }

  async function load() {
    const world = await loadFixture(addBins);
    const asBob = await world.as(world.bob);
    const pools = await sdk.listPools(asBob);
    /** An order along a path such as "DAI bins FINE bins ETH". */
    const along = async (path: string) => {
      const words = path.split(" ");
      const ids = [];
      for (let hop = 1; hop < words.length; hop += 2) {
        const ofPair = await sdk.listPools(asBob, { tokens: [words[hop - 1], words[hop + 1]] });
        ids.push(ofPair.find(({ engine }) => engine === words[hop]).id);
      }
      return { tokenIn: words[0], tokenOut: words.at(-1), pools: ids, maxPriceImpact: "100%" };
    };
    return { ...world, asBob, pools, along };
  }

  const ENTRIES = [
    ["USDC range DAI", "swapOne", "swapOne"],
    ["ETH range USDC", "swapOne", "swapOne"],
    ["USDC range ETH", "swapOne", "swapOne"],
    ["ETH range USDC range DAI", "swapPath", "swapPath"],
    ["DAI range USDC range ETH", "swapPath", "swapPath"],
    ["DAI bins FINE", "sellInBins", "swapExactOutputSingle"],
    ["WETH bins FINE", "sellInBins", "swapExactOutputSingle"],
    ["FINE bins WETH", "sellInBins", "swapExactOutputSingle"],
    ["ETH bins FINE", "sellInBins", "swapExactOutput"],
    ["ETH bins FINE bins DAI", "sellAlongBins", "swapExactOutput"],
    ["DAI bins FINE bins WETH bins PERMIT", "sellAlongBins", "swapExactOutput"],
    ["FINE bins ETH", "swapExactInput", "swapExactOutput"],
    ["USDC range DAI bins FINE", "swapExactInput", "swapExactOutput"],
    ["PERMIT range USDC", "applyPermit+swapOne", "applyPermit+swapOne"],
    ["PERMIT range USDC range DAI", "applyPermit+swapPath", "applyPermit+swapPath"],
    ["PERMIT bins WETH", "applyPermit+sellInBins", "applyPermit+swapExactOutputSingle"],
    ["PERMIT bins WETH bins FINE", "applyPermit+sellAlongBins", "applyPermit+swapExactOutput"],
  ];
  for (const [path, ...expected] of ENTRIES) {
    it(`from ${path} is ${expected[0]}, and ${expected[1]} for an exact output`, async () => {
      const { asBob, along } = await load();
      const used = [];
      for (const fixed of [{ amountIn: "1" }, { amountOut: "0.5" }]) {
        used.push(await entryUsed(asBob, await act(sdk.swap, asBob, { ...(await along(path)), ...fixed })));
      }
      expect(used).to.deep.equal(expected);
    });
  }

  const UNPACKED = [
    ["USDC range DAI", "swapRouteTo"],
    ["ETH range USDC range DAI", "swapRouteTo"],
    ["DAI bins FINE", "swapExactInputSingle"],
    ["ETH bins FINE bins DAI", "swapExactInput"],
  ];

  it("is one that takes a recipient only if that is someone else", async () => {
    const { asBob, along, bob, carol } = await load();
    for (const [path, entry] of UNPACKED) {
      const order = { ...(await along(path)), amountIn: "1" };
      const { calls, amountOut } = await sdk.swap(asBob, { ...order, recipient: bob, preview: true });
      expect(entryOf(asBob, calls[0])).to.not.equal(entry);
      const before = await balanceOf(amountOut.token, carol.address);
      expect(await entryUsed(asBob, await sdk.swap(asBob, { ...order, recipient: carol }))).to.equal(entry);
      expect(await balanceOf(amountOut.token, carol.address)).to.equal(before + amountOut.units);
    }
  });

  it("carries a deadline past 40 bits whole", async () => {
    const { asBob, along, protocol } = await load();
    await time.increaseTo(2n ** 40n - 600n);
    for (const [path, entry] of UNPACKED) {
      const order = { ...(await along(path)), amountIn: "1" };
      const { calls } = await sdk.swap(asBob, { ...order, deadline: "1 minute", preview: true });
      expect(entryOf(asBob, calls[0])).to.not.equal(entry);
      const preview = await sdk.swap(asBob, { ...order, deadline: "1 day", preview: true });
      const [call] = preview.calls;
      const { name, args } = protocol[entry === "swapRouteTo" ? "clamm" : "router"].interface.parseTransaction(call);
      expect(name).to.equal(entry);
      expect(args.deadline - 2n ** 40n).to.be.within(85_800n, 86_400n);
      await preview.send();
    }
  });

  for (const path of ["USDC range DAI", "ETH range USDC range DAI", "DAI bins FINE", "DAI bins FINE bins WETH"]) {
    it(`from ${path} holds its limit and its deadline, and words them in whole tokens`, async () => {
      const { asAlice, asBob, along, bob } = await load();
      const order = { ...(await along(path)), amountIn: "1", slippage: "0%" };
      await sdk.swap(asBob, { ...order, amountIn: "2" });
      const { calls, limit, send } = await sdk.swap(asBob, { ...order, preview: true });
      await sdk.swap(asAlice, { ...order, amountIn: "5" });
      const { values } = await rejects(send(), "AmountUnderMinimumAmountOut", `the minimum of ${limit}.`);
      expect(`${values.amountOut}`).to.match(new RegExp(`^[\\d.]+ ${order.tokenOut}$`));

      await time.increase(1_300);
      expect(await bob.call(calls[0]).catch(sdk.explainError)).to.include({ code: "DeadlinePassed" });
    });
  }

  it("costs less gas if it is packed, and is previewed so before its permit is signed", async () => {
    const { asBob, along, alice } = await load();
    for (const rest of ["range USDC", "range USDC range DAI", "bins WETH bins FINE"]) {
      const order = { ...(await along(`PERMIT ${rest}`)), amountIn: "1" };
      const gasFor = async (recipient) => {
        const preview = await sdk.swap(asBob, { ...order, recipient, preview: true });
        const sent = await preview.send();
        expect(typesOf(sent)).to.include("permit");
        expect(preview.gasUsed).to.be.at.least(sent.gasUsed);
        return [preview.gasUsed, sent.gasUsed];
      };
      // The first trade fills slots that later ones only change.
      await gasFor(undefined);
      const packed = await gasFor(undefined);
      const other = await gasFor(alice);
      for (const index of [0, 1]) expect(packed[index], rest).to.be.below(other[index]);
    }
  });

  it("takes the helpers' words from a caller of the contracts, and names a stray bit", async () => {
    const { protocol, pools, bob, usdc, dai } = await load();
    const { key } = pools.find(({ fees }) => fees[0] === "0.01%") as sdk.PoolInfo<"range">;
    const clamm = protocol.clamm.connect(bob);
    const amountIn = parseUnits("100", 6);
    const fair = await clamm.quoteRoute(amountIn, [{ poolKey: key, xToY: key.tokenX === usdc.target }]);
    const words = sdk.packSwapOne(key, { tokenIn: usdc, amountIn, limit: fair, deadline: sdk.MAX_PACKED_DEADLINE });
    await usdc.connect(bob).approve(clamm, amountIn);
    await expect(clamm.swapOne(...words)).to.changeTokenBalance(dai, bob, fair);

    const stray = await clamm.swapOne(words[0] | (1n << 255n), words[1], words[2]).catch(sdk.explainError);
    expect(stray).to.include({ code: "StrayBits" });
    expect(`${stray}`).to.include(`0x80000000000000ffffffffff${usdc.target.toString().slice(2).toLowerCase()}`);
  });
});

describeInFullRun("A swap on a deployment of release 0.1.0", () => {
  const QUIET = { onWarning: () => undefined };
  const upgrade = async (admin, record) =>
    (await sdk.prepareUpgrade(admin.signer, { record, save() {}, ...QUIET })).send();

  async function orderIn(exchange: sdk.Exchange, engine: sdk.Engine) {
    const pools = await sdk.listPools(exchange, { tokens: ["WETH", "USDC"] });
    return {
      tokenIn: "WETH",
      tokenOut: "USDC",
      amountIn: "0.1",
      pools: [pools.find((each) => each.engine === engine)],
    };
  }

  async function entriesOf(exchange: sdk.Exchange) {
    const entries = [];
    for (const engine of ["range", "bins"] as const) {
      entries.push(await entryUsed(exchange, await sdk.swap(exchange, await orderIn(exchange, engine))));
    }
    return entries;
  }

  it("takes that release's entries, and the packed ones of whichever contract is newer", () =>
    withReleased(async ({ admin, record }) => {
      expect(await entriesOf(admin)).to.deep.equal(["swapRouteTo", "swapExactInputSingle"]);
      const { addresses, signer, trustedTokens } = admin;
      const { clamm, factory, wrappedNative } = addresses;
      const periphery = await sdk.deployPeriphery(signer, { clamm, factory, wrappedNative });
      const tokens = trustedTokens.slice(1).map(({ address }) => address);
      const withNewRouter = await sdk.connectExchange(signer, { ...addresses, ...periphery }, { tokens, ...QUIET });
      expect(await entriesOf(withNewRouter)).to.deep.equal(["swapRouteTo", "sellInBins"]);

      await upgrade(admin, record);
      expect(await entriesOf(admin)).to.deep.equal(["swapOne", "swapExactInputSingle"]);
    }));

  it("follows an upgrade only as far as its node does, and in no more round trips", () =>
    withReleased(async ({ chain, admin, record }) => {
      const relay = await relayTo(chain.provider._getConnection().url, { delay: 50, isPublic: true });
      const exchange = await sdk.connectRecord(chain.admin.connect(await sdk.connectNode(relay.url)), record, QUIET);
      const order = await orderIn(exchange, "range");
      const preview = async () => {
        relay.takeTraffic();
        // The chain's clock stands in the past, and a lagging node does not say when its next block will be.
        const previewed = await sdk.swap(exchange, { ...order, deadline: "100 years", preview: true });
        return { previewed, entry: entryOf(exchange, previewed.calls[0]), trips: relay.takeTraffic().trips };
      };
      await preview();
      const old = await preview();

      await upgrade(admin, record);
      Object.assign(relay.conditions, { lag: 1, lagBlocks: 1 });
      const behind = await preview();
      relay.conditions.lag = 0;
      const upgraded = await preview();
      expect([old, behind, upgraded].map(({ entry }) => entry)).to.deep.equal([
        "swapRouteTo",
        "swapRouteTo",
        "swapOne",
      ]);
      expect(upgraded.trips).to.be.at.most(old.trips);

      // Some reads now reach a node that has not seen the upgrade.
      Object.assign(relay.conditions, { lag: 0.4, lagBlocks: 1, delay: 0 });
      expect(await entryUsed(admin, await upgraded.previewed.send())).to.equal("swapOne");
      expect(await entryUsed(admin, await behind.previewed.send())).to.equal("swapRouteTo");
    }));

  it("goes back to that release's entries if a reorganisation undoes the upgrade", () =>
    withReleased(async ({ chain, admin, record }) => {
      const before = await chain.provider.send("evm_snapshot", []);
      await upgrade(admin, record);
      expect((await entriesOf(admin))[0]).to.equal("swapOne");
      await chain.provider.send("evm_revert", [before]);
      await chain.provider.send("anvil_mine", [20]);
      expect((await entriesOf(admin))[0]).to.equal("swapRouteTo");
    }));
});
