import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import * as sdk from "../../sdk";
import { movePrice, withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, loadMarkets, loadWorld, valuesOf } from "../support/sdk/world";

const PREVIEW = { preview: true } as const;
const NARROW = { minPrice: "2999.7", maxPrice: "3000.3" };
const RANGES = [NARROW, { minPrice: "2950", maxPrice: "3050" }, {}];
const unitsOf = (amounts) => amounts.map(({ units }) => units);

/** A pool of ETH and USDC at 3,000 whose ticks are 0.01% apart. */
async function loadFine() {
  const world = await loadMarkets();
  const pair = { ...ETH_USDC, fee: "0.01%" };
  const { pool } = await sdk.createRangePool(world.asAlice, { ...pair, price: "3000" });
  await sdk.openRangePosition(world.asAlice, { ...pair, amounts: { ETH: "100" } });
  return { ...world, pair, move: (percent: number) => movePrice(world.asAlice, pool, percent) };
}

/** Asserts that no amount is above its limit, or above what was given. */
function expectWithin({ amounts }, { limits }, given: Record<string, string>) {
  for (const [side, { units, token }] of amounts.entries()) {
    expect(units, token.symbol).to.be.at.most(limits[side].units);
    if (token.symbol in given)
      expect(limits[side].units).to.be.at.most(parseUnits(given[token.symbol], token.decimals));
  }
}

describe("A range position at 0.5% slippage", () => {
  for (const range of RANGES) {
    it(`is opened, added to and reduced after a move of 0.4% and not of 0.6%, on ${JSON.stringify(range)}`, async () => {
      const { asBob, pair, move } = await loadFine();
      const { id } = await sdk.openRangePosition(asBob, { ...pair, ...range, amounts: { ETH: "0.1" } });
      const start = await takeSnapshot();
      for (const [percent, amounts] of [
        [0.4, { ETH: "1" }],
        [-0.4, { ETH: "1" }],
        [0.4, { ETH: "1", USDC: "3000" }],
        [-0.4, { USDC: "3000" }],
        [0.6, { ETH: "1" }],
        [-0.6, { ETH: "1", USDC: "3000" }],
      ] as [number, Record<string, string>][]) {
        await start.restore();
        const deposits = [
          await sdk.openRangePosition(asBob, { ...pair, ...range, amounts, ...PREVIEW }),
          await sdk.increaseRangePosition(asBob, { id, quote: "USDC", amounts, ...PREVIEW }),
        ];
        const withdrawal = await sdk.decreaseRangePosition(asBob, { id, portion: "50%", ...PREVIEW });
        await move(percent);
        if (Math.abs(percent) > 0.5) {
          for (const { send } of [...deposits, withdrawal]) await rejects(send(), "PriceLimitReached");
          continue;
        }
        for (const deposit of deposits) {
          const sent = await deposit.send();
          expectWithin(sent, deposit, amounts);
          expect(
            sent.amounts.some(({ units }, side) => units === deposit.limits[side].units),
            "one runs out",
          ).to.equal(true);
        }
        const { principal } = await withdrawal.send();
        for (const side of [0, 1]) expect(principal[side].units).to.be.at.least(withdrawal.limits[side].units);
      }
    });
  }

  it("caps a token that is left out, and floors a withdrawal, at the worst of the band", async () => {
    const { asBob, pair } = await loadFine();
    const sent = await act(sdk.openRangePosition, asBob, { ...pair, ...RANGES[1], amounts: { ETH: "1" } });
    const [low, high, now, lowest, highest] = [sent.minPrice.value, sent.maxPrice.value, 3_000, 3_000 / 1.005, 3_015]
      .map(Number)
      .map(Math.sqrt);
    const liquidity = 1 / (1 / now - 1 / high);
    expect(sent.limits[0].value).to.equal("1");
    expect(Number(sent.limits[1].value)).to.be.closeTo(liquidity * (highest - low), 1e-4);

    const { limits } = await sdk.closeRangePosition(asBob, { id: sent, ...PREVIEW });
    expect(Number(limits[0].value)).to.be.closeTo(liquidity * (1 / highest - 1 / high), 1e-8);
    expect(Number(limits[1].value)).to.be.closeTo(liquidity * (lowest - low), 1e-4);
  });

  it("reports the liquidity that was really bought", async () => {
    const { asBob, pair, move } = await loadFine();
    const preview = await sdk.openRangePosition(asBob, { ...pair, ...RANGES[1], amounts: { ETH: "1" }, ...PREVIEW });
    await move(-0.4);
    const { id, liquidity } = await preview.send();
    expect(liquidity).to.be.below(preview.liquidity);
    expect((await sdk.getRangePosition(asBob, { id })).liquidity).to.equal(liquidity);
  });

  it("shrinks to a wallet that holds less than the cap, of a token or of the coin", async () => {
    const { as, admin, carol, usdc, pair, move } = await loadFine();
    const asCarol = await as(carol);
    await usdc.mint(carol, parseUnits("3100", 6));
    await carol.sendTransaction({ to: admin, value: (await carol.provider.getBalance(carol)) - parseEther("1.1") });
    const start = await takeSnapshot();
    for (const [percent, amounts] of [
      [0.4, { ETH: "1" }],
      [-0.4, { USDC: "3000" }],
      [0.4, { ETH: "1", USDC: "1000000" }],
      [-0.4, { ETH: "1000", USDC: "3000" }],
    ] as [number, Record<string, string>][]) {
      await start.restore();
      const preview = await sdk.openRangePosition(asCarol, { ...pair, ...RANGES[1], amounts, ...PREVIEW });
      await move(percent);
      const [eth, dollars] = (await preview.send()).amounts;
      if (percent > 0) expect(dollars.value).to.equal("3100");
      else expect(Number(eth.value)).to.be.within(1.05, 1.1);
    }
  });

  it("does not shrink to a trace of a token that was left out", async () => {
    const { as, carol, usdc, pair, move } = await loadFine();
    await usdc.mint(carol, parseUnits("0.01", 6));
    const above = { ...pair, minPrice: "3003", maxPrice: "3300", amounts: { ETH: "100" } };
    const preview = await sdk.openRangePosition(await as(carol), { ...above, ...PREVIEW });
    await move(0.4);
    await rejects(preview.send(), "TokenNotOffered", "USDC");
  });

  it("fails, and names the token, if a move makes it need one that was given as zero", async () => {
    const { asBob, bob, usdc, pair, move, refuses } = await loadFine();
    const above = { ...pair, minPrice: "3003", maxPrice: "3300", ...PREVIEW };
    const refusing = await sdk.openRangePosition(asBob, { ...above, amounts: { ETH: "1", USDC: "0" } });
    const silent = await sdk.openRangePosition(asBob, { ...above, amounts: { ETH: "1" } });
    await move(0.4);
    await refuses(refusing.send, "TokenNotOffered", "where the range needs USDC, and the deposit allows zero USDC.");
    const raw = await bob.call(refusing.calls[0]).then(String, sdk.explainError);
    expect(raw).to.deep.include({ code: "TokenNotOffered", args: [usdc.target] });
    expect((await silent.send()).amounts[1].units).to.be.above(0n);
  });
});

describe("A range that ends at the pool's price", () => {
  it("takes only the token on offer, on either side, in either order of tokens and at any spacing", async () => {
    const { asAlice } = await loadWorld();
    for (const [base, quote, fee, price] of [
      ["DAI", "USDC", "0.01%", "0.05"],
      ["USDC", "DAI", "0.3%", "0.25"],
      ["DAI", "USDC", "1%", "0.02"],
      ["USDC", "DAI", "0.05%", "7"],
    ]) {
      const pair = { base, quote, fee };
      const { pool } = await sdk.createRangePool(asAlice, { ...pair, price });
      const step = 1.0001 ** pool.tickSpacing;
      const open = (range, amounts) => sdk.openRangePosition(asAlice, { ...pair, ...range, amounts, ...PREVIEW });
      const times = (factor: number) => (Number(price) * factor).toFixed(12);
      for (const factor of [2, 1.00001]) {
        for (const other of [undefined, "0"]) {
          const above = await open(
            { minPrice: price, maxPrice: times(factor) },
            { [base]: "5", ...(other && { [quote]: other }) },
          );
          const below = await open(
            { minPrice: times(1 / factor), maxPrice: price },
            { [quote]: "5", ...(other && { [base]: other }) },
          );
          expect([valuesOf(above.amounts), valuesOf(below.amounts)]).to.deep.equal([
            [`5 ${base}`, `0 ${quote}`],
            [`0 ${base}`, `5 ${quote}`],
          ]);
          expect(Number(above.minPrice.value) / Number(price)).to.be.within(1, step);
          expect(Number(price) / Number(below.maxPrice.value)).to.be.within(1, step);
        }
      }
    }
  });

  it("may be typed as the price was printed, and is left to straddle it if both tokens are offered", async () => {
    const { asBob, move, pair } = await loadFine();
    await move(0.1234);
    const { value } = (await sdk.listPools(asBob, { quote: "USDC" })).findLast(
      ({ engine }) => engine === "range",
    ).price;
    const open = async (range, amounts) =>
      unitsOf((await sdk.openRangePosition(asBob, { ...pair, ...range, amounts, ...PREVIEW })).amounts);
    expect((await open({ minPrice: value }, { ETH: "1" }))[1]).to.equal(0n);
    expect((await open({ maxPrice: value }, { USDC: "1" }))[0]).to.equal(0n);
    const both = { ETH: "1", USDC: "3000" };
    const straddles = [await open({ minPrice: value }, both), await open({ maxPrice: value }, both)];
    expect(straddles.filter((units) => !units.includes(0n))).to.have.lengthOf(1);
  });
});

describe("An end of a range beyond every price", () => {
  it("goes as far as prices do, whichever token is the base", async () => {
    const { asBob } = await loadMarkets();
    for (const pair of [ETH_USDC, { base: "USDC", quote: "ETH" }]) {
      const endsOf = async (range) => {
        const preview = await sdk.openRangePosition(asBob, { ...pair, ...range, amounts: { ETH: "1" }, ...PREVIEW });
        return [preview.minPrice.value, preview.maxPrice.value];
      };
      const whole = await endsOf({});
      for (const [minPrice, maxPrice] of [
        ["0", "Infinity"],
        ["0.00", "inf"],
        [`0.${"0".repeat(60)}1`, "9".repeat(60)],
        whole,
      ]) {
        expect(await endsOf({ minPrice, maxPrice })).to.deep.equal(whole);
      }
    }
  });

  it("is refused at the wrong end, with advice that can be typed back", async () => {
    const { asBob, refuses } = await loadMarkets();
    const open = (range) => () => sdk.openRangePosition(asBob, { ...ETH_USDC, ...range, amounts: { ETH: "1" } });
    await refuses(open({ maxPrice: "0" }), "InvalidPrice", "maxPrice is zero.");
    await refuses(open({ minPrice: "Infinity" }), "InvalidPrice", "minPrice");
    await refuses(open({ maxPrice: Infinity }), "InvalidOption", '"Infinity" to go as far as prices do');
    const { remedy } = await refuses(open({ minPrice: "9".repeat(60) }), "InvalidPrice", "cannot have a price");
    const [, ...advised] = /between (\S+) and (\S+)\.$/.exec(remedy);
    for (const price of advised) await sdk.createRangePool(asBob, { ...ETH_USDC, fee: "0.05%", price, ...PREVIEW });
  });
});

describe("A deposit into the range pools of the first release", () => {
  const pair = { base: "WETH", quote: "USDC" };

  it("is lowered until its worst amounts fit, with a warning, and survives a move of 0.4%", () =>
    withReleased(async ({ admin, pool, price }) => {
      const amounts = { WETH: "1", USDC: "3000" };
      const range = { minPrice: (price * 0.99).toFixed(), maxPrice: (price * 1.01).toFixed() };
      const { id, events } = await sdk.openRangePosition(admin, { ...pair, ...range, amounts, slippage: "0%" });
      expect(events.filter(({ type }) => type === "warning")).to.deep.equal([]);
      for (const percent of [0.4, -0.4]) {
        const deposits = [
          await sdk.openRangePosition(admin, { ...pair, ...range, amounts, ...PREVIEW }),
          await sdk.increaseRangePosition(admin, { id, quote: "USDC", amounts, ...PREVIEW }),
        ];
        await movePrice(admin, pool, percent);
        for (const deposit of deposits) {
          expect(deposit.events[0].message).to.include("this one is lowered to");
          expect(
            ["1", "3000"].some((all, side) => deposit.limits[side].value === all),
            "one limit is met",
          ).to.equal(true);
          expectWithin(await deposit.send(), deposit, amounts);
        }
      }
    }));

  it("is whole beside the price with a token given as zero, and fails if it comes to need that one", () =>
    withReleased(async ({ admin, pool, price }) => {
      const range = { minPrice: `${price}`, maxPrice: `${2 * price}`, amounts: { WETH: "1", USDC: "0" } };
      const preview = await sdk.openRangePosition(admin, { ...pair, ...range, ...PREVIEW });
      expect(valuesOf(preview.limits)).to.deep.equal(["1 WETH", "0 USDC"]);
      await movePrice(admin, pool, 0.4);
      await rejects(preview.send(), "TokenNotOffered", "the range needs USDC");
      const raw = await admin.signer.call(preview.calls[0]).then(String, sdk.explainError);
      expect(raw).to.include({ code: "PriceLimitReached" });
    }));
});
