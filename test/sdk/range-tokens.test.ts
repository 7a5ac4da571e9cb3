import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { itInFullRun } from "../support/full-run";
import { poolThatFreezes } from "../support/sdk/frozen";
import { movePrice } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, entryOf, ETH_USDC, loadMarkets, messagesOf, valuesOf } from "../support/sdk/world";

const RANGE = { ...ETH_USDC, minPrice: "2500", maxPrice: "3500" };
const quote = "USDC";
const unitsOf = (amounts) => amounts.map(({ units }) => units);

/** Bob has a listed position and a token that are alike, and both have earned fees in both tokens. */
async function loadTwins() {
  const world = await loadMarkets();
  const { asAlice, asBob } = world;
  const open = (asToken) => act(sdk.openRangePosition, asBob, { ...RANGE, amounts: { ETH: "10" }, asToken });
  const listed = await open(false);
  const token = await open(true);
  async function trade() {
    await sdk.swap(asAlice, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "2" });
    await sdk.swap(asAlice, { tokenIn: "USDC", tokenOut: "ETH", amountOut: "2" });
  }
  await trade();
  const get = (id) => sdk.getRangePosition(asBob, { id, quote });
  return { ...world, listed, token, trade, get };
}

describe("A position token", () => {
  it("reads and changes as its listed twin does, and each result says which kind it is", async () => {
    const { asBob, bob, protocol, listed, token, trade } = await loadTwins();
    expect([listed.isToken, token.isToken, token.amounts]).to.deep.equal([false, true, listed.amounts]);
    expect(await protocol.clamm.ownerOf(token.id)).to.equal(bob.address);
    const [first, second] = await sdk.listRangePositions(asBob, { quote });
    expect(second).to.deep.equal({ ...first, id: token.id, isToken: true });

    const changes = [
      // The first takes less than the fees, so it pays out.
      [sdk.increaseRangePosition, { amounts: { USDC: "0.01" } }],
      [sdk.increaseRangePosition, { amounts: { ETH: "1" } }],
      [sdk.compoundRangePosition, {}],
      [sdk.compoundRangePosition, { amounts: { ETH: "1", USDC: "500" } }],
      [sdk.claimRangeFees, {}],
      [sdk.decreaseRangePosition, { portion: "30%" }],
      [sdk.closeRangePosition, {}],
    ] as const;
    for (const [action, options] of changes) {
      const results = [];
      for (const { id } of [listed, token]) results.push(await act(action, asBob, { id, quote, ...options }));
      const facts = results.map(({ delta, amounts, principal, fees, liquidity }) => [
        delta.toJSON(),
        amounts ?? principal,
        fees,
        liquidity,
      ]);
      expect(facts[1]).to.deep.equal(facts[0]);
      expect(Math.min(...unitsOf(results[1].fees).map(Number)), "fees").to.be.above(0);
      expect(results.map(({ isToken }) => isToken)).to.deep.equal([false, true]);
      await trade();
    }
    expect([await sdk.listRangePositions(asBob), await protocol.clamm.balanceOf(bob)]).to.deep.equal([[], 0n]);
  });

  it("is made of a listed position once, with its id and its fees", async () => {
    const { asBob, listed, get } = await loadTwins();
    const before = await get(listed);
    expect((await act(sdk.wrapRangePosition, asBob, { id: listed })).wasListed).to.equal(true);
    expect(await get(listed)).to.deep.equal({ ...before, isToken: true });
    const again = await sdk.wrapRangePosition(asBob, { id: listed });
    expect([again.wasListed, again.receipts]).to.deep.equal([false, []]);
  });

  it("is given away, but not to a contract that cannot hold it", async () => {
    const { asAlice, asBob, alice, token, refuses, protocol } = await loadTwins();
    const stranger = await ethers.deployContract("TestToken", ["ANY", 18]);
    const give = (recipient) => () => sdk.transferRangePosition(asBob, { id: token, recipient });
    await refuses(give(stranger), "ERC721InvalidReceiver");
    await refuses(give(protocol.router), "InvalidRecipient");
    await give(alice)();
    await refuses(() => sdk.closeRangePosition(asBob, { id: token }), "UnknownPosition", `belongs to ${alice.address}`);
    await act(sdk.closeRangePosition, asAlice, { id: token });
  });

  it("is opened and changed only within the slippage and the deadline", async () => {
    const { asAlice, asBob, token, refuses } = await loadTwins();
    const amounts = { ETH: "1" };
    const uses = [
      [sdk.openRangePosition, { ...RANGE, amounts, asToken: true }],
      [sdk.increaseRangePosition, { id: token, amounts }],
      [sdk.compoundRangePosition, { id: token }],
      [sdk.moveRangePosition, { id: token, minPrice: "2000", maxPrice: "4000" }],
      [sdk.decreaseRangePosition, { id: token, portion: "50%" }],
      [sdk.closeRangePosition, { id: token }],
    ] as const;
    const previews = [];
    for (const [action, options] of uses) {
      const use = (more) => (action as typeof sdk.closeRangePosition)(asBob, { ...options, quote, ...more });
      await refuses(() => use({ price: "3100" }), "PriceTooFar");
      previews.push(await use({ preview: true }));
    }
    await movePrice(asAlice, token.pool, 0.7);
    for (const preview of previews) await rejects(preview.send(), "PriceLimitReached", "USDC per ETH");

    await time.increase(1_300);
    for (const { calls } of previews) {
      await expect(asBob.signer.call(calls[0])).to.be.revertedWithCustomError(asBob.contracts.clamm, "DeadlinePassed");
    }
  });

  it("leaves a frozen token behind on each way out", async () => {
    const world = await loadMarkets();
    const { asBob } = world;
    const { odd, pair, freeze } = await poolThatFreezes(world);
    const { id } = await sdk.openRangePosition(asBob, { ...pair, amounts: { DAI: "1000" }, asToken: true });
    await sdk.swap(asBob, { tokenIn: odd, tokenOut: "DAI", amountIn: "100" });
    const { principal, fees } = await sdk.getRangePosition(asBob, { id, quote: "DAI" });
    await freeze();

    const options = { id, quote: "DAI", keepAsCredit: [odd] };
    expect((await act(sdk.claimRangeFees, asBob, options)).kept).to.deep.equal([fees[0]]);
    const { calls } = await sdk.closeRangePosition(asBob, { ...options, preview: true });
    expect(entryOf(asBob, calls[0])).to.match(/^net:.*withdrawNft\+checkTab\+keepAsCredit\+checkTab\+checkTab$/);
    expect((await act(sdk.closeRangePosition, asBob, options)).kept).to.deep.equal([principal[0]]);
    expect(unitsOf(await sdk.listCredits(asBob))).to.deep.equal([principal[0].units + fees[0].units]);
  });

  it("keeps portfolios equal to the chain, and is never taken for an ERC-20", async () => {
    const { asBob, listed, token, protocol, refuses } = await loadTwins();
    const portfolios = await sdk.readPortfolios(asBob);
    const steps = [
      sdk.batchStep(sdk.wrapRangePosition, { id: listed }),
      sdk.batchStep(sdk.increaseRangePosition, { id: token, amounts: { ETH: "1" } }),
      sdk.batchStep(sdk.openRangePosition, { ...RANGE, amounts: { ETH: "3" }, asToken: true }),
    ];
    const sent = await act(sdk.sendBatch, asBob, { steps });
    expect(sent.results[2].id).to.equal(token.id + 1n);
    portfolios.apply(sent);
    portfolios.apply(await sdk.closeRangePosition(asBob, { id: listed }));
    expect(portfolios.toJSON()).to.deep.equal((await sdk.readPortfolios(asBob)).toJSON());
    await refuses(() => sdk.listBalances(asBob, { tokens: [protocol.clamm] }), "UnknownToken", "no ERC-20");
  });

  it("has a picture, which a listed position lacks", async () => {
    const { asAlice, listed, token, refuses } = await loadTwins();
    const { name, svg } = await sdk.getRangeArt(asAlice, { id: token });
    expect(name).to.include(`${token.id}`);
    expect(svg).to.match(/^<svg .*USDC.*<\/svg>$/s);
    await refuses(() => sdk.getRangeArt(asAlice, { id: listed }), "UnknownPosition", "wrapRangePosition");
  });

  itInFullRun("is listed among any number of gifts, in a pool whose token answers nothing", async () => {
    const world = await loadTwins();
    const { asBob, alice, bob, protocol, listed, token, dai } = world;
    const { odd, pair } = await poolThatFreezes(world);
    const clamm = protocol.clamm.connect(alice);
    for (const each of [odd, dai]) await each.connect(alice).approve(clamm, MaxUint256);
    const [{ pool }] = await sdk.listDepths(asBob, pair);
    const gift = clamm.interface.encodeFunctionData("mintNft", [pool.key, [-30, 30, 9, 9, 0, 2n ** 127n], bob.address]);
    for (let batch = 0; batch < 5; batch++) await clamm.multicall(Array(81).fill(gift), { gasLimit: 16_000_000 });
    const BALANCE_BURNS_GAS = 8;
    await odd.setQuirk(BALANCE_BURNS_GAS);

    const ids = (await sdk.listRangePositions(asBob)).map(({ id }) => id);
    expect([new Set(ids).size, ids[0], ids[1]]).to.deep.equal([407, listed.id, token.id]);
    await sdk.closeRangePosition(asBob, { id: token });
  });
});

describe("compoundRangePosition", () => {
  it("deposits the fees until one token runs out, pays out the other, and takes nothing", async () => {
    const { asBob, token, get } = await loadTwins();
    const before = await get(token);
    const { amounts, returned, paid, limits, liquidity } = await act(sdk.compoundRangePosition, asBob, {
      id: token,
      quote,
    });
    expect([0, 1].map((side) => amounts[side].units + returned[side].units)).to.deep.equal(unitsOf(before.fees));
    expect([unitsOf(returned).includes(0n), ...unitsOf([...paid, ...limits])]).to.deep.equal([true, 0n, 0n, 0n, 0n]);
    const after = await get(token);
    expect([after.liquidity, ...unitsOf(after.fees)]).to.deep.equal([before.liquidity + liquidity, 0n, 0n]);
  });

  it("keeps a listed position to its limits, even if its fees are claimed after the preview", async () => {
    const { asBob, bob, usdc, protocol, listed } = await loadTwins();
    await usdc.connect(bob).approve(protocol.clamm, MaxUint256);
    const preview = await sdk.compoundRangePosition(asBob, { id: listed, preview: true });
    await sdk.claimRangeFees(asBob, { id: listed });
    await rejects(preview.send(), "TabUnderMinimum");
  });

  it("says which token is lacking", async () => {
    const { asAlice, asBob, token, refuses } = await loadTwins();
    await sdk.claimRangeFees(asBob, { id: token });
    await sdk.swap(asAlice, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" });
    const remedy = "the range needs more USDC. Add some from the wallet, with amounts.";
    await refuses(() => sdk.compoundRangePosition(asBob, { id: token }), "InvalidAmount", remedy);
    const { paid } = await act(sdk.compoundRangePosition, asBob, { id: token, quote, amounts: { USDC: "100" } });
    expect([paid[0].units, paid[1].units > 0n]).to.deep.equal([0n, true]);
  });
});

describe("moveRangePosition", () => {
  it("moves either kind under its id, with prices either way round", async () => {
    const { asBob, listed, token, get } = await loadTwins();
    const before = await get(token);
    const upright = await act(sdk.moveRangePosition, asBob, { id: token, quote, minPrice: "2000", maxPrice: "3200" });
    const inverted = { id: listed, quote: "ETH", minPrice: "0.0003125", maxPrice: "0.0005" };
    const wrapped = await act(sdk.moveRangePosition, asBob, inverted);
    expect(messagesOf(wrapped)[0]).to.include(`Move position ${listed.id}, as a token, to the range from 0.00031`);

    const after = await get(token);
    expect(await get(listed)).to.deep.equal({ ...after, id: listed.id });
    expect(Number(after.minPrice.value)).to.be.closeTo(2_000, 3);
    expect(Number(after.maxPrice.value)).to.be.closeTo(3_200, 4.8);
    // A range that lies mostly below the price needs little ETH.
    expect(upright.amounts[1].units).to.equal(before.principal[1].units + before.fees[1].units);
    expect(upright.amounts[0].units + upright.returned[0].units).to.equal(
      before.principal[0].units + before.fees[0].units,
    );
  });

  it("rebalances behind a swap in a batch, without touching the wallet", async () => {
    const { asBob, as, carol } = await loadMarkets();
    const above = { ...ETH_USDC, minPrice: "3200", maxPrice: "3500", amounts: { ETH: "0.2" }, asToken: true };
    const { id } = await sdk.openRangePosition(asBob, above);
    await sdk.transferRangePosition(asBob, { id, recipient: carol });
    const asCarol = await as(carol);

    const move = { id, quote, minPrice: "2500", maxPrice: "3500" };
    await rejects(sdk.moveRangePosition(asCarol, move), "InvalidAmount", "needs more USDC");
    const steps = [
      sdk.batchStep(sdk.swap, { tokenIn: "ETH", tokenOut: "USDC", amountOut: "300" }),
      sdk.batchStep(sdk.moveRangePosition, { ...move, amounts: { USDC: "300" } }),
    ];
    const preview = await sdk.sendBatch(asCarol, { steps, preview: true });
    expect(messagesOf(preview)[0]).to.include("Each of those figures is for its step alone. Together, pay nothing");
    const { tab } = await act(sdk.sendBatch, asCarol, { steps });
    expect([tab[0].units > 0n, valuesOf(tab)[1]]).to.deep.equal([true, "0 USDC"]);
    expect((await sdk.getRangePosition(asCarol, { id })).isInRange).to.equal(true);
  });

  it("warns when it would pay out most of the position, and refuses to all but close it", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const above = { ...ETH_USDC, minPrice: "3010", maxPrice: "3500", amounts: { ETH: "1" }, asToken: true };
    const { id, pool } = await sdk.openRangePosition(asBob, above);
    const poolNow = async () => (await sdk.listPools(asAlice, { quote })).find((each) => each.id === pool.id) as never;
    // The price enters the range and leaves it again, so the position is all ETH but for a trace of fees.
    await movePrice(asAlice, await poolNow(), 1);
    await movePrice(asAlice, await poolNow(), -1);
    const move = { id, quote, minPrice: "2800", maxPrice: "3200" };
    await refuses(() => sdk.moveRangePosition(asBob, move), "InvalidAmount", "too little USDC for that range");

    // A rise of 2% sells about an eighth of it, and a range centred on the price takes as much again.
    await movePrice(asAlice, await poolNow(), 2);
    const warningsOf = async (options) =>
      (await sdk.moveRangePosition(asBob, { ...move, ...options, preview: true })).events
        .filter(({ type }) => type === "warning")
        .map(({ message }) => message);
    const centred = { minPrice: "2900", maxPrice: "3230" };
    expect((await warningsOf(centred)).join()).to.match(/too little USDC .* pays out 7\d(\.\d+)?% of its worth/);
    expect(await warningsOf({ ...centred, amounts: { USDC: "3000" } })).to.deep.equal([]);
    expect(await warningsOf({ minPrice: "3010", maxPrice: "3490" })).to.deep.equal([]);
  });

  it("needs to be told the quote, and voids earlier previews that would move it back", async () => {
    const { asBob, token, refuses } = await loadTwins();
    const move = { id: token, minPrice: "2000", maxPrice: "4000" };
    await refuses(() => sdk.moveRangePosition(asBob, move), "InvalidOption", "minPrice could be in either token");
    const stale = [
      await sdk.compoundRangePosition(asBob, { id: token, preview: true }),
      await sdk.increaseRangePosition(asBob, { id: token, amounts: { ETH: "1" }, preview: true }),
    ];
    await sdk.moveRangePosition(asBob, { ...move, quote });
    for (const preview of stale) await refuses(() => preview.send(), "UnknownPosition", "has been moved");
  });
});
