import { expect } from "chai";
import * as sdk from "../../sdk";
import { act, ETH_USDC, loadMarkets, loadWorld, messagesOf, valuesOf } from "../support/sdk/world";

const RANGE = { ...ETH_USDC, minPrice: "2500", maxPrice: "3500" };
const numbersOf = (values) => values.map(({ value }) => Number(value));

describe("createRangePool", () => {
  it("opens at a price given either way round, in the contract's own scale", async () => {
    const { asAlice, protocol, usdc } = await loadWorld();
    const upright = await act(sdk.createRangePool, asAlice, { ...ETH_USDC, price: "2500" });
    const inverted = await act(sdk.createRangePool, asAlice, {
      base: "USDC",
      quote: "ETH",
      price: "0.0004",
      fee: "5bps",
    });
    expect(valuesOf([upright.pool.price, inverted.pool.price])).to.deep.equal([
      "2500 USDC per ETH",
      "0.0004 ETH per USDC",
    ]);
    // One wei is worth 2,500 × 10^-12 units of USDC, whose root is 5 × 10^-5.
    const pools = await protocol.clamm.getAllPoolsForPair(sdk.NATIVE, usdc);
    expect(pools.map(({ pool }) => pool.sqrtPrice)).to.deep.equal([5n * 10n ** 19n, 5n * 10n ** 19n]);
    expect(await sdk.listPools(asAlice, { quote: "USDC" })).to.deep.include(upright.pool);
  });

  it("sends nothing for a pool that exists, and warns if its price is far from the one asked for", async () => {
    const { asBob, warnings } = await loadMarkets();
    for (const price of ["3050", "3100"]) {
      const { isNew, receipts, pool } = await sdk.createRangePool(asBob, { ...ETH_USDC, price });
      expect([isNew, receipts, pool.price.value]).to.deep.equal([false, [], "3000"]);
    }
    expect(warnings).to.deep.equal(["The pool's price is 3000 USDC per ETH, far from the 3100 asked for."]);
  });

  it("refuses a fee that no tier has, or that two have, and a pair of one token", async () => {
    const { asAlice, refuses, protocol } = await loadWorld();
    const create = (changes) => () => sdk.createRangePool(asAlice, { ...ETH_USDC, price: "1", ...changes });
    await refuses(
      create({ fee: "0.25%" }),
      "InvalidOption",
      "No active tier has a fee of 0.25%. Choose a fee and a tickSpacing from 0.01% at spacing 1,",
    );
    await protocol.clamm.addFeeTier({ fee: 3n * 10n ** 9n, tickSpacing: 60 });
    await refuses(create({}), "InvalidOption", "More than one active tier has a fee of 0.3%.");
    await refuses(create({ quote: "eth" }), "InvalidOption", "one token");
    expect((await create({ tickSpacing: 60 })()).pool.tickSpacing).to.equal(60);
  });
});

describe("openRangePosition", () => {
  it("matches one amount with the other, between the prices that it reports", async () => {
    const { asBob } = await loadMarkets();
    const sent = await act(sdk.openRangePosition, asBob, { ...RANGE, amounts: { ETH: "1" } });
    const [low, price, high] = [Number(sent.minPrice.value), 3_000, Number(sent.maxPrice.value)].map(Math.sqrt);
    expect(low ** 2).to.be.closeTo(2_500, 3.8);
    expect(high ** 2).to.be.closeTo(3_500, 5.3);
    expect(sent.amounts[0].value).to.equal("1");
    expect(Number(sent.amounts[1].value)).to.be.closeTo((price - low) / (1 / price - 1 / high), 1e-5);

    const inverted = { base: "USDC", quote: "ETH", minPrice: sent.maxPrice, maxPrice: sent.minPrice.invert().value };
    const twin = await act(sdk.openRangePosition, asBob, { ...inverted, amounts: { ETH: "1" } });
    expect([twin.amounts, twin.id]).to.deep.equal([[...sent.amounts].reverse(), sent.id + 1n]);
  });

  it("grows with two amounts until one runs out", async () => {
    const { asBob } = await loadMarkets();
    const charge = async (amounts) =>
      numbersOf((await sdk.openRangePosition(asBob, { ...ETH_USDC, amounts, preview: true })).amounts);
    for (const amounts of [
      { ETH: "1", USDC: "9000" },
      { ETH: "5", USDC: "3000" },
    ]) {
      const [eth, usdc] = await charge(amounts);
      expect([eth.toFixed(6), usdc.toFixed(3)]).to.deep.equal(["1.000000", "3000.000"]);
    }
  });

  it("takes one token outside the price, and warns if the range is far from it", async () => {
    const { asBob, warnings } = await loadMarkets();
    const near = await act(sdk.openRangePosition, asBob, { ...ETH_USDC, maxPrice: "2990", amounts: { USDC: "100" } });
    const far = await act(sdk.openRangePosition, asBob, {
      ...ETH_USDC,
      minPrice: "4000",
      amounts: { ETH: "1", USDC: "5" },
    });
    expect([valuesOf(near.amounts), valuesOf(far.amounts)]).to.deep.equal([
      ["0 ETH", "100 USDC"],
      ["1 ETH", "0 USDC"],
    ]);
    expect(warnings).to.have.lengthOf(1);
    expect(warnings[0]).to.include(
      `The pool's price is 3000 USDC per ETH, far outside the range from ${far.minPrice.value} to`,
    );
  });

  it("refuses bad input with its cause, before sending anything", async () => {
    const { asBob, refuses } = await loadMarkets();
    await sdk.createRangePool(asBob, { base: "DAI", quote: "USDC", price: "1" });
    const faults = [
      [
        { price: "3020" },
        "PriceTooFar",
        "The pool's price is 3000 USDC per ETH, which is more than 0.5% from the 3020 expected.",
      ],
      [{ maxPrice: "2900" }, "InvalidAmount", "this range takes only USDC."],
      [{ amounts: { ETH: "1", USDC: "0" } }, "InvalidAmount", "this range takes both ETH and USDC."],
      [{ amounts: { DAI: "1" } }, "UnknownToken", 'amounts names "DAI", which is not a token of ETH/USDC.'],
      [{ amounts: { ETH: "1", eth: "2" } }, "InvalidOption", "amounts names ETH twice."],
      [{ amounts: {} }, "InvalidOption", "amounts is empty."],
      [{ amounts: { ETH: "5000" } }, "BalanceTooLow", "has 10000000 USDC."],
      [{ minPrice: 2500 }, "InvalidOption", "minPrice must be a string"],
      [{ fee: "1%" }, "UnknownPool", "ETH/USDC has no such range pool, only 0.3% at 0x"],
      [{ quote: "DAI" }, "UnknownPool", "ETH/DAI has no range pool. Create one with createRangePool."],
      [{ base: "DAI" }, "AmbiguousPool", "DAI/USDC has 2 such range pools: 0.01% at 0x"],
    ] as [object, string, string][];
    for (const [changes, code, text] of faults) {
      await refuses(() => sdk.openRangePosition(asBob, { ...RANGE, amounts: { ETH: "1" }, ...changes }), code, text);
    }
  });
});

describe("A range position", () => {
  it("shows its principal, its live fees and whether it is in range, in one call", async () => {
    const { asAlice, asBob, alice } = await loadMarkets();
    const [{ id }] = await sdk.listRangePositions(asAlice);
    const { receipts } = await sdk.swap(asBob, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" });
    const position = await sdk.getRangePosition(asBob, { id, owner: alice, quote: "USDC" });
    // The only position earns 0.3% of the sale, less the protocol's tenth.
    expect(numbersOf(position.fees).map((fee) => fee.toFixed(9))).to.deep.equal(["0.002700000", "0.000000000"]);
    expect(numbersOf(position.principal).map((amount) => amount.toFixed(3))).to.deep.equal(["100.997", "297038.526"]);
    const earlier = await sdk.getRangePosition(asAlice, { id, quote: "ETH", block: receipts[0].blockNumber - 1 });
    expect([position.isInRange, valuesOf(earlier.fees)]).to.deep.equal([true, ["0 USDC", "0 ETH"]]);

    const outside = await sdk.openRangePosition(asBob, { ...ETH_USDC, minPrice: "2990", amounts: { ETH: "1" } });
    expect(await sdk.getRangePosition(asBob, { id: outside })).to.deep.include({
      isInRange: false,
      minPrice: outside.minPrice,
    });
  });

  it("can be added to, claimed from, reduced, given away and closed, each as previewed", async () => {
    const { asAlice, asBob, alice, refuses } = await loadMarkets();
    const earn = () => sdk.swap(asAlice, { tokenIn: "USDC", tokenOut: "ETH", amountIn: "10000" });
    const { id, liquidity } = await sdk.openRangePosition(asBob, { ...RANGE, amounts: { ETH: "10" } });
    expect((await act(sdk.claimRangeFees, asBob, { id })).receipts).to.deep.equal([]);

    await earn();
    // The fees in USDC are more than this deposit takes of it, so none has to be approved.
    const added = await act(sdk.increaseRangePosition, asBob, { id, amounts: { USDC: "1" } });
    expect([added.receipts.length, added.fees[1].units > added.amounts[1].units]).to.deep.equal([1, true]);
    await earn();
    expect(messagesOf(await act(sdk.claimRangeFees, asBob, { id }))[0]).to.match(
      /^Claim \d+\.\d+ USDC from position \d+\.$/,
    );
    await earn();
    await act(sdk.decreaseRangePosition, asBob, { id, portion: "25%" });
    const whole = liquidity + added.liquidity;
    expect((await sdk.getRangePosition(asBob, { id })).liquidity).to.equal(whole - whole / 4n);

    await act(sdk.transferRangePosition, asBob, { id, recipient: alice });
    await refuses(
      () => sdk.closeRangePosition(asBob, { id }),
      "UnknownPosition",
      `has no range position with the id ${id}.`,
    );
    const { principal, fees } = await sdk.getRangePosition(asAlice, { id });
    expect(await act(sdk.closeRangePosition, asAlice, { id })).to.deep.include({ principal, fees });
    expect(await sdk.listRangePositions(asAlice)).to.have.lengthOf(2);
  });

  it("is never confused with another that has taken its place in the list", async () => {
    const { asAlice, bob, refuses } = await loadMarkets();
    const [{ id }] = await sdk.listRangePositions(asAlice);
    const previews = [
      await sdk.increaseRangePosition(asAlice, { id, amounts: { ETH: "1" }, preview: true }),
      await sdk.decreaseRangePosition(asAlice, { id, portion: "1%", preview: true }),
      await sdk.transferRangePosition(asAlice, { id, recipient: bob, preview: true }),
    ];
    await sdk.closeRangePosition(asAlice, { id });
    for (const { send } of previews) await refuses(send, "PositionMismatch");
  });

  it("is not taken for a bin position or a lockup with the same id", async () => {
    const { asAlice, refuses } = await loadMarkets();
    const [range] = await sdk.listRangePositions(asAlice);
    const [bins] = await sdk.listBinPositions(asAlice);
    const { lockup } = await sdk.lock(asAlice, { amount: "1", duration: "1 year" });
    expect(range.id).to.equal(bins.id);
    for (const id of [bins, lockup, 1.5, -1])
      await refuses(
        () => sdk.closeRangePosition(asAlice, { id }),
        "InvalidOption",
        "id must be a range position or its id",
      );
    await refuses(
      () => sdk.closeBinPosition(asAlice, { id: range }),
      "InvalidOption",
      "id must be a bin position or its id",
    );
    await refuses(() => sdk.withdrawLockup(asAlice, { id: range }), "InvalidOption", "id must be a lockup or its id");
  });

  it("is not closed at a price that has moved past the slippage, or that was not expected", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const [{ id }] = await sdk.listRangePositions(asAlice);
    const close = (options) => sdk.closeRangePosition(asAlice, { id, ...options });
    const previews = [
      await close({ preview: true }),
      await sdk.decreaseRangePosition(asAlice, { id, portion: "1%", preview: true }),
    ];
    await sdk.swap(asBob, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "0.3" });
    for (const preview of previews) await refuses(preview["send"], "PriceLimitReached");
    await refuses(() => close({ price: "3000" }), "InvalidOption", "Name that token in the quote option.");
    await refuses(() => close({ price: "3000", quote: "USDC" }), "PriceTooFar");
    await refuses(
      () => close({ price: "2982", quote: "DAI" }),
      "InvalidOption",
      "Name that token in the quote option.",
    );
    await refuses(
      () => sdk.decreaseRangePosition(asAlice, { id, portion: "0%" }),
      "InvalidOption",
      "portion must be above 0%",
    );
    await close({ price: "2982", quote: "USDC" });
  });
});
