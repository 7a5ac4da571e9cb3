// Slippage bounds the price of a deposit into bins, or of a withdrawal from them, and not its amounts.
import { loadFixture, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { movePrice } from "../support/bins/moving-price";
import { byAddress } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { loadWorld, messagesOf } from "../support/sdk/world";

const SPACING = 10;
const LOOKBACK = 60;

/** The price at which a tick starts. */
const priceAt = (tick: number) => (1.0001 ** (tick * SPACING)).toFixed(12);
const ticks = (lowest: number, highest: number) => ({ minPrice: priceAt(lowest), maxPrice: priceAt(highest + 1) });

/** A deep pool with ticks of 0.1%, priced as the contract prices it, and in the middle of tick 0. */
async function deployPool() {
  const world = await loadWorld();
  const { asAlice, usdc, fine } = world;
  const [tokenA, tokenB] = [usdc, fine].sort(byAddress);
  const A = await tokenA.symbol();
  const B = await tokenB.symbol();
  const pair = { base: B, quote: A };
  const settings = { price: "1", fee: "0.05%", tickSpacing: SPACING, lookback: LOOKBACK };
  const { pool } = await sdk.createBinPool(asAlice, { ...pair, ...settings });
  await sdk.openBinPosition(asAlice, { ...pair, ...ticks(-20, 20), amounts: { [A]: "1000000" } });
  await movePrice(asAlice, pool.id, 0.05);
  return { ...world, A, B, tokenA, tokenB, pair, id: pool.id };
}

/** Alice moves the price, and bob provides. */
async function loadPool() {
  const deployed = await loadFixture(deployPool);
  const { as, alice, bob, pair, id } = deployed;
  const asAlice = await as(alice);
  const asBob = await as(bob);
  const move = (percent: number) => movePrice(asAlice, id, percent);
  return {
    ...deployed,
    asBob,
    move,
    open: (options) => sdk.openBinPosition(asBob, { ...pair, ...options }),
    preview: (options) => sdk.openBinPosition(asBob, { ...pair, ...options, preview: true }),
    /** Makes a preview, moves the price and checks the sending, once for each move. */
    async afterEachMove(percents: number[], preview, check: (sending: Promise<unknown>, planned) => Promise<unknown>) {
      for (const percent of percents) {
        const snapshot = await takeSnapshot();
        const planned = await preview();
        await move(percent);
        await check(planned.send(), planned);
        await snapshot.restore();
      }
    },
  };
}

const WITHIN = [0.4, -0.4];
const BEYOND = [0.6, -0.6];

const KINDS = [
  ["one static bin at the price", { ...ticks(0, 0), shape: "single" }],
  ["three right bins", { ...ticks(-1, 1), mode: "right" }],
  ["a bell of left bins", { ...ticks(-3, 8), mode: "left", shape: "bell" }],
  ["a wide bell that moves both ways", { ...ticks(-12, 9), mode: "both", shape: "bell" }],
] as const;

const numbers = (amounts) => amounts.map(({ value }) => Number(value));

describe("A deposit into bins, at 0.5% slippage,", () => {
  for (const [name, range] of KINDS) {
    itInFullRun(`survives a move of 0.4% with ${name}, and keeps to the amounts given`, async () => {
      const { afterEachMove, preview, A, B } = await loadPool();
      for (const amounts of [{ [A]: "100" }, { [B]: "100" }, { [A]: "100", [B]: "70" }]) {
        await afterEachMove(
          WITHIN,
          () => preview({ ...range, amounts }),
          async (sending, { limits }) => {
            const paid = ((await sending) as sdk.FundedBinPosition).amounts;
            for (const [side, { token, units, value }] of paid.entries()) {
              expect(units).to.be.at.most(limits[side].units);
              expect(Number(value)).to.be.at.most(Number(amounts[token.symbol] ?? Infinity));
            }
          },
        );
      }
    });
  }

  it("caps a token that is left out at what the deposit would take of it at the far end of the slippage", async () => {
    const { preview, A, B } = await loadPool();
    // Each of 21 bins takes 10. The slippage reaches 4.99 ticks each way, from the middle of the middle one.
    const flat = { ...ticks(-10, 10) };
    expect(numbers((await preview({ ...flat, amounts: { [A]: "105" } })).limits)[0]).to.be.closeTo(154.9, 1);
    expect(numbers((await preview({ ...flat, amounts: { [B]: "105" } })).limits)[1]).to.be.closeTo(154.9, 1);
    // The weights are 9, 16 and 9, and the price can enter only the first bin, by half.
    const bell = await preview({ ...ticks(5, 7), shape: "bell", amounts: { [B]: "340" } });
    expect(numbers(bell.limits)[1]).to.be.closeTo(90 * 0.487, 0.5);
    expect(numbers((await preview({ ...ticks(6, 7), amounts: { [B]: "340" } })).limits)).to.deep.equal([340, 0]);
  });

  it("can be of a whole balance, and takes no more of the other token than the sender has", async () => {
    const { afterEachMove, preview, A, tokenA, tokenB, bob, carol } = await loadPool();
    for (const [token, kept] of [
      [tokenA, 100n],
      [tokenB, 110n],
    ] as const) {
      const spare = (await token.balanceOf(bob)) - kept * 10n ** (await token.decimals());
      await token.connect(bob).transfer(carol, spare);
    }
    await afterEachMove(
      WITHIN,
      () => preview({ ...ticks(-5, 5), amounts: { [A]: "100" } }),
      async (sending, { limits }) => {
        expect(numbers(limits)).to.deep.equal([110, 100]);
        await sending;
      },
    );
  });

  it("adds to a position after such a move, and not after one beyond the slippage", async () => {
    const { afterEachMove, open, asBob, pair, A } = await loadPool();
    const deposit = { ...ticks(0, 0), amounts: { [A]: "100" } };
    const { id } = await open(deposit);
    const preview = () => sdk.increaseBinPosition(asBob, { id, ...pair, ...deposit, preview: true });
    await afterEachMove(WITHIN, preview, (sending) => sending);
    await afterEachMove(BEYOND, preview, (sending) => rejects(sending, "PriceOutOfBounds"));
  });

  it("takes its other token if the price enters its range, unless that was given as zero", async () => {
    const { afterEachMove, preview, A, B } = await loadPool();
    const deposit = (amounts) => () => preview({ ...ticks(2, 9), amounts: { [B]: "100", ...amounts } });
    await afterEachMove([0.4], deposit({}), async (sending) => {
      // The price ends 2.5 ticks into the 8.
      expect(numbers(((await sending) as sdk.FundedBinPosition).amounts)[1]).to.be.above(31);
    });
    await afterEachMove([0.4], deposit({ [A]: "0" }), (sending) => rejects(sending, "TokenNotOffered", `needs ${A}`));
    await afterEachMove([-0.4], deposit({ [A]: "0" }), (sending) => sending);
  });
});

describe("The range of a deposit into bins", () => {
  it("stays on one side of the price if it starts there with one token", async () => {
    const { open, move, asBob, A, B } = await loadPool();
    // From each half of a tick, the nearest edge is across the price for one of the two.
    for (const percent of [0.03, -0.06]) {
      await move(percent);
      const [{ price }] = await sdk.listPools(asBob, { quote: A });
      const above = await open({ minPrice: price.value, maxPrice: priceAt(6), amounts: { [B]: "9", [A]: "0" } });
      const below = await open({ minPrice: priceAt(-6), maxPrice: price.value, amounts: { [A]: "9" } });
      expect([above.amounts[1].units, below.amounts[0].units]).to.deep.equal([0n, 0n]);
      expect([above.binCount, below.binCount]).to.deep.equal([5, 6]);
    }
  });

  it("can start at a price of 0 if 100 bins reach that far, and is otherwise told how wide it may be", async () => {
    const { preview, asBob, refuses, A } = await loadPool();
    const deposit = { minPrice: "0", maxPrice: "1", amounts: { [A]: "100" } };
    const widest = `no wider than ${Number(priceAt(-50)).toPrecision(12)} to ${Number(priceAt(50)).toPrecision(12)}`;
    await refuses(() => preview(deposit), "TooManyBins", widest);

    const coarse = { base: "FINE", quote: "DAI" };
    await sdk.createBinPool(asBob, { ...coarse, price: "1", tickSpacing: 10_000 });
    const opened = await sdk.openBinPosition(asBob, { ...coarse, ...deposit, amounts: { DAI: "100" } });
    // The pool's prices end 322,378 steps from 1.
    expect(opened.binCount).to.equal(32);
  });
});

describe("A withdrawal from bins, at 0.5% slippage,", () => {
  for (const [name, range] of KINDS) {
    itInFullRun(`survives a move of 0.4% with ${name}`, async () => {
      const { afterEachMove, open, asBob, A } = await loadPool();
      const { id } = await open({ ...range, amounts: { [A]: "100" } });
      for (const portion of ["33%", "100%"]) {
        const preview = () => sdk.decreaseBinPosition(asBob, { id, portion, preview: true });
        await afterEachMove(WITHIN, preview, (sending) => sending);
      }
    });
  }

  it("asks for what the bins hold at each end of the slippage, and fails beyond", async () => {
    const { afterEachMove, open, asBob, A } = await loadPool();
    const { id } = await open({ ...ticks(-10, 10), amounts: { [A]: "105" } });
    const half = await sdk.decreaseBinPosition(asBob, { id, portion: "50%", preview: true });
    // Each bin holds 10, and 5.51 of them lie beyond the slippage on each side.
    for (const least of numbers(half.limits)) expect(least).to.be.closeTo(55.1 / 2, 0.3);
    const preview = () => sdk.closeBinPosition(asBob, { id, preview: true });
    await afterEachMove([0.49, -0.49], preview, (sending) => sending);
    await afterEachMove([0.52, -0.52], preview, (sending) => rejects(sending, "PayoutUnderMinimum"));
  });

  for (const [mode, sign] of [
    ["right", 1],
    ["left", -1],
  ] as const) {
    it(`allows for a ${mode} bin that follows the price into the slippage, if it has time to`, async () => {
      const { open, move, asBob, A, B } = await loadPool();
      const { id } = await open({ ...ticks(-sign, -sign), mode, amounts: { [sign > 0 ? A : B]: "100" } });
      await move(sign * 0.8);
      // The bin is eight ticks from the price, and can gain one in each minute.
      const closing = (deadline: string) => sdk.closeBinPosition(asBob, { id, deadline, preview: true });
      expect(Math.max(...numbers((await closing("1 minute")).limits))).to.be.closeTo(100, 0.001);
      const planned = await closing("20 minutes");
      for (let minute = 0; minute < 7; minute++) {
        await time.increase(LOOKBACK);
        await move(sign * 0.001);
      }
      await move(sign * -0.4);
      const paid = numbers((await planned.send()).amounts);
      const [{ token }] = planned.amounts.filter(({ units }) => units > 0n);
      expect(paid[planned.amounts.findIndex((amount) => amount.token === token)], "all of it was traded").to.equal(0);
    });
  }
});

describe("A deposit into moving bins", () => {
  it("warns while the pool's average is more than two ticks from its price", async () => {
    const { preview, move, A } = await loadPool();
    const warningsOf = async (mode: string) =>
      messagesOf(await preview({ ...ticks(-9, 9), mode, amounts: { [A]: "100" } })).filter((text) =>
        text.includes("average"),
      );
    await move(-0.18);
    expect(await warningsOf("both")).to.deep.equal([]);
    await move(-0.1);
    expect(await warningsOf("static")).to.deep.equal([]);
    expect((await warningsOf("left")).join()).to.match(/^The pool's average is 2\.[6-9] ticks from its price\./);
    // It gains one tick in a lookback, even without a swap.
    await time.increase(LOOKBACK);
    expect(await warningsOf("left")).to.deep.equal([]);
  });
});
