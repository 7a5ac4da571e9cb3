import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { connectBinPool, deployBinPool, explainError, quoteBinSwap, quoteRangeSwap, readSnapshot } from "../../sdk";
import { sqrtPriceAtEdge } from "../../sdk/engine/bins/edges";
import { walkBinSwap } from "../../sdk/engine/bins/quote";
import { readBinSnapshot } from "../../sdk/pools/bin-snapshot";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { walkRangeSwap } from "../../sdk/engine/range/quote";
import { readRangeSnapshot } from "../../sdk/pools/range-snapshot";
import { readBinEntry } from "../../sdk/client/directory";
import { CALL_BACK, newClient, orderOf, poolEvents, span } from "../support/bins/market";
import { MAX_TICK, MAX_UINT128 } from "../support/exact";
import { ANY_PRICE, byAddress, E18, eventsOf, noLimit } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { releaseTraces } from "../support/memory";
import { anyDice, pick, sizeUpTo, type Dice } from "../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";
import { loadWorld, openView } from "../support/sdk/world";

const rolls = (seed: number) => fc.sample(anyDice, { seed: FIRST_SEED + seed, numRuns: Math.ceil(STEPS / 2) });

/** A result, or a refusal's name and arguments, in a form that the SDK's and the contract's can share. */
async function outcomeOf(work: () => unknown) {
  try {
    return await work();
  } catch (thrown) {
    const { code, args } = explainError(thrown);
    return { code, args: args.map(String) };
  }
}

/** A snapshot of one tick a side must agree with the whole one, or say that it cannot tell. */
async function checkShallow(quote, shallow, whole, count) {
  const found = await outcomeOf(() => quote(shallow));
  if (found["code"] === "SnapshotTooShort") count("too short");
  else expect(found).to.deep.equal(whole);
}

function counter() {
  const counts = {};
  return { counts, count: (what: string) => (counts[what] = (counts[what] ?? 0) + 1) };
}

async function rangePool(feeTier, opening: number, ranges: [number, number, bigint][]) {
  const world = await loadWorld();
  const clamm = world.protocol.clamm.connect(world.alice);
  const [x, y] = [world.dai, world.fine].sort(byAddress);
  for (const token of [x, y]) {
    await token.mint(world.alice, 2n ** 127n);
    await token.connect(world.alice).approve(clamm, MaxUint256);
  }
  const key = { tokenX: x.target, tokenY: y.target, feeTier };
  if (!(await clamm.feeTierExist(feeTier))) await world.protocol.clamm.addFeeTier(feeTier);
  await clamm.createPool(x, y, feeTier, await clamm.getSqrtPriceAtTick(opening), opening);
  for (const range of ranges) await clamm.createPosition(key, ...range, ...ANY_PRICE);
  const read = async (depth: number) => readRangeSnapshot(await openView(world.asAlice), key, depth);
  return { ...world, clamm, key, read };
}

describe("quoteRangeSwap", () => {
  it("has the contract's price for every bit of a tick, on both sides", async () => {
    const { clamm } = (await loadWorld()).protocol;
    for (const tick of [0, MAX_TICK, ...span(0, 19).map((bit) => 2 ** bit)].flatMap((each) => [each, -each])) {
      expect(sqrtPriceAtTick(tick), `tick ${tick}`).to.equal(await clamm.getSqrtPriceAtTick(tick));
    }
  });

  const profiles = [
    ["an ordinary pool", { fee: 3n * 10n ** 9n, tickSpacing: 30 }, 0, 10n ** 26n, 10n ** 19n],
    ["dust, without a fee", { fee: 0n, tickSpacing: 1 }, -3, 10n ** 12n, 3_000n],
    [
      "the highest prices, at a fee of 40%",
      { fee: 4n * 10n ** 11n, tickSpacing: 100 },
      664_500,
      10n ** 28n,
      10n ** 36n,
    ],
  ] as const;
  for (const [seed, [title, feeTier, opening, liquidity, size]] of profiles.entries()) {
    itInFullRun(`equals the contract's quote and its swap to the wei in ${title}`, async () => {
      // Overlapping ranges, a tick whose net is zero, a gap, and an island beyond it.
      const ends = [
        [-9, -6],
        [-4, 0],
        [-3, 2],
        [-1, 1],
        [1, 3],
        [2, 5],
        [7, 9],
      ];
      const tickOf = (step: number) => opening + step * feeTier.tickSpacing;
      const ranges = ends.map(([low, high], n) => [tickOf(low), tickOf(high), liquidity * BigInt(1 + (n >> 1))]);
      const { clamm, key, read } = await rangePool(feeTier, opening, ranges as never);
      const { counts, count } = counter();

      for (const dice of rolls(seed)) {
        const pool = await read(20);
        const shallow = await read(1);
        const order = rangeOrderOf(dice, pool, size);
        const args = [
          key,
          order.xToY,
          order.amount,
          order.byAmountIn,
          order.sqrtPriceLimit ?? noLimit(order.xToY),
        ] as const;
        const ours = await outcomeOf(() => quoteRangeSwap(pool, order));
        await checkShallow((snapshot) => quoteRangeSwap(snapshot, order), shallow, ours, count);
        const theirs = await outcomeOf(async () => {
          const { amountIn, amountOut, targetSqrtPrice, ticks } = await clamm.quote(...args);
          const [swap] = await eventsOf(clamm.swap(...args), "Swap");
          expect([swap.amountIn, swap.amountOut, swap.targetSqrtPrice]).to.deep.equal([
            amountIn,
            amountOut,
            targetSqrtPrice,
          ]);
          return { amountIn, amountOut, fee: swap.fee, targetSqrtPrice, ticks: [...ticks].map(Number) };
        });
        expect(ours).to.deep.equal(theirs);
        count(ours["code"] ?? (ours["ticks"].length > 0 ? "crossed" : "stayed"));
        if (pool.ticks.some(({ index }) => sqrtPriceAtTick(index) === ours["targetSqrtPrice"]))
          count("ended on a tick");
        await releaseTraces();
      }
      reportCounts(counts, ["crossed", "stayed", "ended on a tick", "too short", "PriceLimitReached"]);
    });
  }

  /** A third of the orders are for just what it takes to reach a tick, give or take two wei. */
  function rangeOrderOf(dice: Dice, pool, size: bigint) {
    const { index } = pick<{ index: number }>(pool.ticks, dice.a);
    const goal = sqrtPriceAtTick(index);
    const byAmountIn = dice.otherFlag;
    if (dice.b % 3 === 0) {
      const xToY = goal < pool.sqrtPrice;
      const { quote } = walkRangeSwap(pool, { xToY, amount: MAX_UINT128, byAmountIn, sqrtPriceLimit: goal });
      const amount = (byAmountIn ? quote.amountIn : quote.amountOut) + BigInt(pick([0, 0, 1, -1, 2, -2], dice.c));
      return { xToY, byAmountIn, amount: amount < 0n ? 0n : amount, sqrtPriceLimit: dice.flag ? goal : undefined };
    }
    const amount = sizeUpTo(size, { ...dice, c: dice.c % 2 === 0 ? dice.c % 3 : dice.c });
    return { xToY: dice.flag, byAmountIn, amount, sqrtPriceLimit: dice.b % 4 === 0 ? goal : undefined };
  }

  // With small amounts, an input can reach a tick and leave a wei that is too little to trade.
  const landings = [
    ["with a wei to spare", 0, 3n * 10n ** 10n],
    ["that is the last", -665_200, 10n ** 24n],
  ] as const;
  for (const [title, opening, liquidity] of landings) {
    it(`agrees with the contract around the amount that reaches a tick ${title}`, async () => {
      const near = opening - 100;
      const far = opening - 200;
      const ranges: [number, number, bigint][] = [
        [far, near, liquidity],
        [near, opening + 100, liquidity],
      ];
      const { clamm, key, read } = await rangePool({ fee: 3n * 10n ** 9n, tickSpacing: 100 }, opening, ranges);
      const pool = await read(5);
      const outcomes = new Set();
      for (const [tick, byAmountIn] of [near, far].flatMap(
        (each) =>
          [
            [each, true],
            [each, false],
          ] as const,
      )) {
        const { quote } = walkRangeSwap(pool, {
          xToY: true,
          amount: MAX_UINT128,
          byAmountIn,
          sqrtPriceLimit: sqrtPriceAtTick(tick),
        });
        const exact = byAmountIn ? quote.amountIn : quote.amountOut;
        for (const amount of [exact - 1n, exact, exact + 1n, exact + 2n, (exact * 11n) / 10n]) {
          const ours = await outcomeOf(() => quoteRangeSwap(pool, { xToY: true, amount, byAmountIn }));
          const theirs = await outcomeOf(async () => {
            const { amountIn, amountOut, fee, targetSqrtPrice, ticks } = await clamm.swap.staticCall(
              key,
              true,
              amount,
              byAmountIn,
              0n,
            );
            return { amountIn, amountOut, fee, targetSqrtPrice, ticks: [...ticks].map(Number) };
          });
          expect(ours).to.deep.equal(theirs);
          outcomes.add(ours["code"] ?? ours["ticks"].length);
        }
      }
      expect([...outcomes]).to.include.members([0, 1, "TickLimitReached"]);
    });
  }

  it("refuses an order of the wrong form, which the contract's ABI would", async () => {
    const pool = await (await rangePool({ fee: 0n, tickSpacing: 1 }, 0, [])).read(1);
    const quote = (changes) => () => quoteRangeSwap(pool, { xToY: true, amount: 1n, byAmountIn: true, ...changes });
    for (const amount of [-1n, 2n ** 128n, 1, "1"])
      throws(quote({ amount }), "InvalidAmount", "amount must be a bigint from 0");
    throws(quote({ byAmountIn: undefined }), "InvalidOption", "byAmountIn must be true or false, but is undefined.");
    throws(quote({ amount: 0n }), "AmountIsZero");
    throws(quote({}), "TickLimitReached", "665455");
  });
});

async function binPool(names: string[], settings, ticks: number[], shares: bigint) {
  const world = await loadWorld();
  const client = await newClient();
  const [tokenA, tokenB] = names.map((name) => world[name]).sort(byAddress);
  for (const token of [tokenA, tokenB]) await token.mint(client, 2n ** 140n);
  const pool = connectBinPool(
    (
      await deployBinPool(world.admin, world.protocol.factory, {
        tokenA,
        tokenB,
        lookback: 60,
        ...settings,
        onWarning() {},
      })
    ).target as string,
    client,
  );
  for (const [kind, some] of [
    [0, ticks],
    [3, ticks.slice(2, 5)],
  ] as const) {
    await pool.addLiquidity(client, 0, { kind, ticks: some, amounts: some.map(() => shares) }, CALL_BACK);
  }
  async function read(depth: number) {
    const view = await openView(world.asAlice);
    return readBinSnapshot(view, await readBinEntry(view, pool.target as string), depth);
  }
  return { ...world, pool, read };
}

describe("quoteBinSwap", () => {
  it("has the contract's edge for every bit of a tick, on both sides", async () => {
    const { admin, protocol, usdc, dai } = await loadWorld();
    const [tokenA, tokenB] = [usdc, dai].sort(byAddress);
    // An empty pool stands at the lower edge of its tick, and between them these ticks have every bit.
    for (const [n, activeTick] of [2 ** 18 - 1, 2 ** 18, 1 - 2 ** 18, -322_378, 0].entries()) {
      const pool = await deployBinPool(admin, protocol.factory, {
        tokenA,
        tokenB,
        fee: E18 / 100n,
        tickSpacing: 1,
        lookback: n + 1,
        activeTick,
      });
      expect(sqrtPriceAtEdge(activeTick, 1)).to.equal(await protocol.quoter.getSqrtPrice(pool));
    }
  });

  const profiles = [
    [
      "6 and 18 decimals",
      ["usdc", "dai"],
      { fee: [3n * 10n ** 15n, 10n ** 16n], tickSpacing: 60, activeTick: 0 },
      10n ** 20n,
    ],
    ["24 decimals and dust", ["dai", "fine"], { fee: 0n, tickSpacing: 1, activeTick: -40 }, 10n ** 9n],
    [
      "large reserves far from a price of 1",
      ["usdc", "fine"],
      { fee: E18 / 2n, tickSpacing: 2_000, activeTick: 90 },
      10n ** 26n,
    ],
  ] as const;
  for (const [seed, [title, names, settings, shares]] of profiles.entries()) {
    itInFullRun(`equals the quoter and the swap to the wei with ${title}`, async () => {
      const ticks = [-9, -3, -2, -1, 0, 1, 2, 6, 7].map((offset) => settings.activeTick + offset);
      const { pool, read, protocol, bob } = await binPool([...names], settings, ticks, shares);
      const { counts, count } = counter();

      for (const dice of rolls(10 + seed)) {
        const snapshot = await read(20);
        const shallow = await read(1);
        const order = binOrderOf(dice, snapshot);
        const params = orderOf(order.tokenAIn, order.amount, order);
        const ours = await outcomeOf(() => quoteBinSwap(snapshot, order));
        await checkShallow((each) => quoteBinSwap(each, order), shallow, ours, count);
        const theirs = await outcomeOf(async () => {
          const { amountIn, amountOut, endTick, isPartial } = await protocol.quoter.quoteSwap(pool, params);
          await time.setNextBlockTimestamp((await time.latest()) + dice.wait);
          const [swap] = await poolEvents(pool.swap(bob, params, CALL_BACK), "PoolSwap");
          expect([swap.amountIn, swap.amountOut, (await pool.getState()).activeTick]).to.deep.equal([
            amountIn,
            amountOut,
            endTick,
          ]);
          return { amountIn, amountOut, endTick: Number(endTick), isPartial };
        });
        expect(ours).to.deep.equal(theirs);
        count(
          ours["code"] ??
            (ours["isPartial"] ? "partial" : ours["endTick"] === snapshot.activeTick ? "stayed" : "crossed"),
        );
        await releaseTraces();
      }
      reportCounts(counts, ["crossed", "stayed", "partial", "too short"]);
    });
  }

  /** Sizes follow what the pool holds, and some are just what drains a tick, give or take two wei. */
  function binOrderOf(dice: Dice, pool) {
    const tokenAIn = dice.flag;
    const exactOutput = dice.otherFlag;
    const tickLimit = pool.activeTick + (tokenAIn ? 1 : -1) * ((dice.a % 6) - 1);
    const whole = (limit?: number) => {
      try {
        const { amountIn, amountOut } = quoteBinSwap(pool, {
          tokenAIn,
          amount: MAX_UINT128,
          exactOutput: true,
          tickLimit: limit,
        });
        return exactOutput ? amountOut : amountIn;
      } catch {
        return 2n;
      }
    };
    if (dice.b % 4 === 0) return { tokenAIn, exactOutput, amount: whole(tickLimit) + 2n - BigInt(dice.c % 4) };
    const amount = sizeUpTo(whole(), { ...dice, c: dice.c % 2 === 0 ? dice.c % 3 : dice.c });
    return { tokenAIn, exactOutput, amount, ...(dice.b % 4 === 1 && { tickLimit }) };
  }

  it("trades in a tick of a few wei as the contract does", async () => {
    const usual = await (
      await binPool(["dai", "usdc"], { fee: 0n, tickSpacing: 10_000, activeTick: 0 }, span(0, 4), E18)
    ).read(1);
    const harness = await ethers.deployContract("BinMathHarness");
    for (const dice of [20, 21, 22, 23, 24].flatMap(rolls)) {
      const tick = {
        index: -(dice.a % 2),
        reserveA: BigInt(1 + (dice.b % 50)),
        reserveB: BigInt(1 + (dice.c % 50)),
      };
      const pool = {
        ...usual,
        decimalsA: 18,
        decimalsB: 18,
        activeTick: tick.index,
        ticks: [tick],
        hasMoreAbove: false,
      };
      const aIn = dice.flag;
      const exactOutput = dice.wait === 1;
      const remainder = 1n + (dice.digits % 40n);
      const { quote } = walkBinSwap(pool, { tokenAIn: aIn, exactOutput, amount: remainder });
      const unused = { fee: 0, protocolFeeRatio: 0, paid: 0, received: 0, protocolFee: 0, farEdge: 0, fraction: 0 };
      const [trade] = await harness.step(
        { ...unused, aIn, exactOutput, remainder, spacing: 10_000, tick: tick.index },
        tick.reserveA,
        tick.reserveB,
      );
      expect([quote.amountIn, quote.amountOut]).to.deep.equal([trade.paid, trade.received]);
    }
  });

  it("refuses an input that the pool could not hold, as the contract does", async () => {
    const settings = { fee: 0n, tickSpacing: 10_000, activeTick: 0 };
    const { pool, read, protocol, asAlice } = await binPool(["dai", "usdc"], settings, span(10, 14), 2n ** 122n);
    const order = { tokenAIn: true, amount: MAX_UINT128, exactOutput: true };
    const theirs = await outcomeOf(() => protocol.quoter.quoteSwap(pool, orderOf(true, MAX_UINT128, order)));
    const snapshot = await read(32);
    expect(theirs)
      .to.include({ code: "PoolReservesExceedMaximum" })
      .and.deep.equal(await outcomeOf(() => quoteBinSwap(snapshot, order)));
    expect((await readSnapshot(asAlice)).pools).to.deep.equal([snapshot]);
    throws(
      () => quoteBinSwap(snapshot, { ...order, tickLimit: 1.5 }),
      "InvalidOption",
      "tickLimit must be a whole number",
    );
  });
});
