import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { sum } from "../support/exact";
import { byAddress } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { act, ETH_USDC, loadMarkets, loadWorld, valuesOf } from "../support/sdk/world";

const FINE_DAI = { base: "FINE", quote: "DAI" };
const DAI_FINE = { base: "DAI", quote: "FINE" };

describe("createBinPool", () => {
  it("opens at the nearest edge, and reports that price and the pool's address", async () => {
    const { asAlice, warnings } = await loadWorld();
    const { pool } = await act(sdk.createBinPool, asAlice, { ...ETH_USDC, price: "3000" });
    // ln 3000 / ln 1.0001 is 80,068, and the nearest multiple of the spacing 80,070.
    expect(Number(pool.price.value)).to.be.closeTo(1.0001 ** 80_070, 1e-6);
    const [listed] = await sdk.listPools(asAlice, { tokens: ["ETH"] });
    expect([listed.id, listed.price.value, listed.fees, listed.tickSpacing]).to.deep.equal([
      pool.id,
      pool.price.value,
      ["0.3%", "0.3%"],
      30,
    ]);
    expect([await sdk.connectBinPool(pool.id, asAlice.provider).lookback(), warnings]).to.deep.equal([3_600n, []]);
    expect(await sdk.createBinPool(asAlice, { base: "USDC", quote: "WETH", price: "0.00033" })).to.deep.include({
      isNew: false,
      receipts: [],
    });
  });

  it("warns if wide ticks take the price far away, and of a low fee far from a price of 1, also when it is funded", async () => {
    const { asAlice, warnings, refuses } = await loadWorld();
    await sdk.createBinPool(asAlice, { ...ETH_USDC, price: "3", tickSpacing: 10_000 });
    await sdk.createBinPool(asAlice, { ...FINE_DAI, price: "0.0000001", fee: "0%" });
    await sdk.openBinPosition(asAlice, {
      ...FINE_DAI,
      minPrice: "0.00000009999",
      maxPrice: "0.00000009999",
      amounts: { DAI: "1", FINE: "1000" },
    });
    const rounding = "With a fee below 0.01% at a price this far from 1, traders can gain from the pool's rounding.";
    expect(warnings).to.deep.equal([
      `The pool's price is ${(1.0001 ** 10_000).toPrecision(12)} USDC per ETH, far from the 3 asked for.`,
      rounding,
      rounding,
    ]);
    await refuses(() => sdk.createBinPool(asAlice, { ...ETH_USDC, price: "1", fee: "91%" }), "FactoryInvalidFee");
    await refuses(
      () => sdk.createBinPool(asAlice, { base: "ETH", quote: "WETH", price: "1" }),
      "InvalidOption",
      "one token",
    );
  });
});

describe("openBinPosition", () => {
  it("spreads a deposit in its shape, and lists the bins from the lowest price up", async () => {
    const { asBob } = await loadMarkets();
    for (const [pair, minPrice, maxPrice] of [
      [FINE_DAI, "1.89", "1.995"],
      [DAI_FINE, "0.477", "0.501"],
    ] as const) {
      const sent = await act(sdk.openBinPosition, asBob, {
        ...pair,
        minPrice,
        maxPrice,
        amounts: { [pair.quote]: "259" },
        shape: "Bell",
      });
      const { bins } = await sdk.getBinPosition(asBob, { id: sent.id, quote: pair.quote });
      expect([sent.binCount, bins[0].minPrice, bins.at(-1).maxPrice]).to.deep.equal([5, sent.minPrice, sent.maxPrice]);
      expect(sent.amounts[0].units).to.equal(0n);
      // The weights are of liquidity, which costs 0.5% more of the quote token in each higher tick.
      for (const [index, weight] of [25, 64, 81, 64, 25].entries())
        expect(Number(bins[index].amounts[1].value)).to.be.closeTo(weight, weight / 50);
    }
  });

  it("pays in the coin if that is named, sends no more than its limit, and can be paid back in it", async () => {
    const { asAlice } = await loadWorld();
    await sdk.createBinPool(asAlice, { ...ETH_USDC, price: "3000" });
    // The list prices the wrapped coin.
    const [{ price }] = await sdk.listPools(asAlice);
    const sent = await act(sdk.openBinPosition, asAlice, {
      ...ETH_USDC,
      price,
      minPrice: "2980",
      maxPrice: "3020",
      amounts: { USDC: "3000" },
    });
    const coin = sent.amounts[0];
    const limit = sent.limits[0];
    expect([coin.token.symbol, (await sent.receipts.at(-1).getTransaction()).value]).to.deep.equal([
      "ETH",
      limit.units,
    ]);
    // Two bins take the coin, and a fall of 0.5% would add 1.66 more.
    expect(Number(limit.value) / Number(coin.value)).to.be.closeTo(3.66 / 2, 0.01);
    expect(
      (await act(sdk.decreaseBinPosition, asAlice, { id: sent.id, portion: "50%" })).amounts[0].token.symbol,
    ).to.equal("WETH");
    const closed = await act(sdk.closeBinPosition, asAlice, { id: sent.id, unwrap: true });
    expect(closed.delta.get(coin.token.id)).to.be.closeTo(coin.units / 2n, 10n ** 9n);
  });

  it("keeps to the slippage in a token without decimals, and takes all that it needs without any", async () => {
    const { asAlice, newToken, usdc } = await loadWorld();
    const pair = { base: await newToken("TestToken", "GOLD", 0), quote: "USDC" };
    await sdk.createBinPool(asAlice, { ...pair, price: "1" });
    const deposit = {
      ...pair,
      minPrice: "0.994",
      maxPrice: "1.006",
      amounts: { USDC: "4000" },
      preview: true,
    } as const;
    const usual = await sdk.openBinPosition(asAlice, deposit);
    const exact = await sdk.openBinPosition(asAlice, { ...deposit, slippage: "0%" });
    // The edges' rounding leaves the cost 4e-15 under 4,000 if GOLD is token A, and as much over if it is token B.
    const due = byAddress(pair.base, usdc) < 0 ? 4_000n : 4_001n;
    expect([usual.amounts, exact.amounts].map(([gold]) => gold.units)).to.deep.equal([due, due]);
    expect(Number(usual.limits[0].units)).to.be.closeTo((4_000 * 3.66) / 2, 30);
    expect(exact.limits[0].units).to.be.within(due, due + 2n);
    expect(exact.amounts).to.deep.equal(usual.amounts);
  });

  it("refuses bad input with its cause, before sending anything", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const { pool } = await sdk.createBinPool(asAlice, {
      base: "USDC",
      quote: "DAI",
      price: "1",
      modes: ["static", "right"],
    });
    const deposit = { ...FINE_DAI, minPrice: "1.9", maxPrice: "2.1", amounts: { DAI: "100" } };
    const faults = [
      [{ minPrice: "0.5" }, "TooManyBins", "100"],
      [{ minPrice: "2.05" }, "InvalidAmount", "this range takes only FINE."],
      [{ amounts: { DAI: 5_000n } }, "DepositTooSmall", ""],
      [{ shape: "single" }, "InvalidTickRange", ""],
      [{ mode: "up" }, "InvalidOption", 'mode must be one of "static", "right", "left", "both", but is "up".'],
      [{ price: "2.1" }, "PriceTooFar", "from the 2.1 expected"],
      [{ pool }, "UnknownPool", "FINE/DAI has no such bin pool"],
      [{ base: "USDC", mode: "left" }, "InvalidOption", 'does not allow the mode "left". Choose from static, right.'],
      [{ base: "DAI", quote: "USDC", mode: "right" }, "InvalidOption", "Choose from static, left."],
    ] as [object, string, string][];
    for (const [changes, code, text] of faults)
      await refuses(() => sdk.openBinPosition(asBob, { ...deposit, ...changes }), code, text);

    const preview = await sdk.openBinPosition(asBob, { ...deposit, preview: true });
    await sdk.swap(asAlice, { tokenIn: "DAI", tokenOut: "FINE", amountIn: "30000" });
    await refuses(preview.send, "PriceOutOfBounds");
  });
});

describe("A bin position", () => {
  for (const [pair, minPrice, maxPrice] of [
    [FINE_DAI, "1.974", "2.014"],
    [DAI_FINE, "0.4966", "0.5066"],
  ] as const) {
    itInFullRun(
      `follows the price of ${pair.base} up if it moves right, through a merge, and leaves in one call`,
      async () => {
        const { asAlice, asBob } = await loadMarkets();
        const deposit = { ...pair, minPrice, maxPrice, amounts: { [pair.quote]: "100" } };
        const right = await sdk.openBinPosition(asBob, { ...deposit, mode: "right" });
        const left = await sdk.openBinPosition(asBob, { ...deposit, mode: "left" });
        const read = (id) => sdk.getBinPosition(asBob, { id, quote: pair.quote });
        const before = await read(left);
        for (let turn = 0; turn < 4; turn++) {
          await sdk.swap(asAlice, {
            tokenIn: pair.quote,
            tokenOut: pair.base,
            amountIn: pair === FINE_DAI ? "18000" : "9000",
          });
          await time.increase(120);
        }

        const { bins, amounts, isInRange } = await read(right);
        expect([right.binCount, bins.length, bins[0].mode, isInRange]).to.deep.equal([2, 1, "right", false]);
        expect(Number(bins[0].minPrice.value)).to.be.at.least(Number(right.maxPrice.value));
        expect((await read(left)).bins.map(({ tick }) => tick)).to.deep.equal(before.bins.map(({ tick }) => tick));
        const closed = await act(sdk.closeBinPosition, asBob, { id: right, quote: pair.quote });
        // The upper bin had as much liquidity as the lower, and sold its base token 1% dearer, with a fee of 0.27% on top.
        expect(closed.amounts[0].units).to.equal(0n);
        expect(Number(closed.amounts[1].value)).to.be.closeTo(200.8, 0.3);
        expect(closed.amounts[1].units).to.be.at.least(amounts[1].units);
        expect((await sdk.listBinPositions(asBob)).map(({ id }) => id)).to.deep.equal([left.id]);
      },
    );
  }

  it("can be added to, given away and paid out to another, by its owner alone", async () => {
    const { asAlice, asBob, bob, carol, refuses, dai } = await loadMarkets();
    const [{ id, bins, isInRange }] = await sdk.listBinPositions(asAlice);
    const more = { id, ...FINE_DAI, minPrice: "1.8", maxPrice: "1.8", amounts: { DAI: "5" } };
    await refuses(() => sdk.increaseBinPosition(asBob, more), "ERC721InsufficientApproval");
    await refuses(() => sdk.increaseBinPosition(asAlice, { ...more, base: "USDC" }), "UnknownPool");
    await act(sdk.increaseBinPosition, asAlice, more);
    await act(sdk.transferBinPosition, asAlice, { id, recipient: bob });
    const position = await sdk.getBinPosition(asAlice, { id });
    expect([isInRange, position.owner, position.bins.length]).to.deep.equal([true, bob.address, bins.length + 1]);

    await refuses(() => sdk.closeBinPosition(asAlice, { id }), "ERC721InsufficientApproval");
    const closed = await act(sdk.closeBinPosition, asBob, { id, recipient: carol });
    expect([[...closed.delta], closed.amounts[1].units]).to.deep.equal([[], await dai.balanceOf(carol)]);
    await refuses(
      () => sdk.getBinPosition(asBob, { id }),
      "UnknownPosition",
      `There is no bin position with the id ${id}.`,
    );
  });

  it("takes a deposit from someone whom its owner has approved only with a warning", async () => {
    const { asAlice, asBob, alice, bob } = await loadMarkets();
    const [{ id }] = await sdk.listBinPositions(asAlice);
    await asAlice.contracts.positions.approve(bob, id);
    const more = { id, base: "FINE", quote: "DAI", minPrice: "1.97", maxPrice: "1.97", amounts: { DAI: "1" } };
    const warningsFor = async (exchange) =>
      (await sdk.increaseBinPosition(exchange, { ...more, preview: true })).events
        .filter(({ type }) => type === "warning")
        .map(({ message }) => message);
    expect([await warningsFor(asAlice), await warningsFor(asBob)]).to.deep.equal([
      [],
      [`Bin position ${id} belongs to ${alice.address}, who will own this deposit.`],
    ]);
  });

  it("is not withdrawn once the price has moved beyond the slippage", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const [{ id }] = await sdk.listBinPositions(asAlice);
    const preview = await sdk.closeBinPosition(asAlice, { id, preview: true });
    // A tick of 1% holds 25,000 DAI.
    await sdk.swap(asBob, { tokenIn: "FINE", tokenOut: "DAI", amountOut: "15000" });
    const { values } = await refuses(preview.send, "PayoutUnderMinimum", " DAI");
    expect([`${values.limitA}`, `${values.limitB}`]).to.have.members(valuesOf(preview.limits));
  });
});

describe("listBins", () => {
  it("gives every bin of a pool, whose amounts add up to what the pool holds", async () => {
    const { asAlice, asBob, dai, fine } = await loadMarkets();
    await sdk.openBinPosition(asBob, {
      ...FINE_DAI,
      minPrice: "1.975",
      maxPrice: "2.015",
      amounts: { DAI: "7" },
      mode: "both",
    });
    const [{ pool, bins: own }] = await sdk.listBinPositions(asAlice);
    const bins = await sdk.listBins(asAlice, FINE_DAI);
    expect(bins.filter(({ mode }) => mode === "both")).to.have.lengthOf(2);
    expect(valuesOf(bins.filter(({ mode }) => mode === "static").map(({ minPrice }) => minPrice))).to.deep.equal(
      valuesOf(own.map(({ minPrice }) => minPrice)),
    );
    expect(sum(bins.map(({ amounts }) => amounts[0].units))).to.be.closeTo(await fine.balanceOf(pool.id), 10n ** 7n);
    expect(sum(bins.map(({ amounts }) => amounts[1].units))).to.be.closeTo(await dai.balanceOf(pool.id), 10n);
  });
});
