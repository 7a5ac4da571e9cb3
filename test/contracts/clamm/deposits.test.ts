import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { edgeOf, liquidityWithin, MAX_UINT128, principal, S } from "../../support/exact";
import {
  ANY_PRICE,
  describeOnBoth,
  E18,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  loadExchange,
  NATIVE,
  refuses,
} from "../../support/exchange";
import { depositOf } from "../../support/nfts";

describeOnBoth("A deposit by amounts", (load) => {
  it("opens the most liquidity that fits both maxima, as in a worked example", async () => {
    const { clamm, asAdmin, alice, X, Y } = await load();
    const feeTier = { fee: 0n, tickSpacing: 60 };
    await asAdmin.addFeeTier(feeTier);
    await clamm.createPool(X, Y, feeTier, 1_001_526_087_355_491_046_865_702n, 0);
    const args = [{ tokenX: X, tokenY: Y, feeTier }, depositOf(-600, 600, E18, E18)] as const;
    const report = await clamm.createPositionByAmounts.staticCall(...args);

    await expectMoves(clamm.createPositionByAmounts(...args), alice, [
      [X, -901_868_152_862_892_811n],
      [Y, -E18],
    ]);
    expect(report.liquidity).to.equal(32_175_965_739_115_419_082_275_079n);
    expect(await clamm.getPosition(alice, 0)).to.deep.equal(report);
  });

  it("adds to a position at the price of the moment, and nets its fees without spending them", async () => {
    const { clamm, alice, X, Y, open, sell, pool, priceAt } = await load();
    await open(-100, 100);
    await sell(true, 10n ** 15n);
    const { tokensOwedX } = await clamm.getPosition(alice, 0);
    const range = [(await pool()).sqrtPrice, await priceAt(-100), await priceAt(100)] as const;
    const liquidity = liquidityWithin(...range, [E18, E18]);
    const [x, y] = principal(...range, liquidity, "up");
    expect([x, y < E18, tokensOwedX > 0n]).to.deep.equal([E18, true, true]);

    expect(await clamm.addLiquidityByAmounts.staticCall(0, E18, E18, ...ANY_PRICE)).to.equal(liquidity);
    await expectMoves(clamm.addLiquidityByAmounts(0, E18, E18, ...ANY_PRICE), alice, [
      [X, tokensOwedX - x],
      [Y, -y],
    ]);
    expect((await clamm.getPosition(alice, 0)).liquidity).to.equal(LIQUIDITY + liquidity);
  });

  it("takes one token from a range that ends at the price, and names a token that it lacks", async () => {
    const { clamm, alice, key, X, Y } = await load();
    await expectMoves(clamm.createPositionByAmounts(key, depositOf(0, 10, E18, 0n)), alice, [[X, -E18]]);
    await expectMoves(clamm.createPositionByAmounts(key, depositOf(-10, 0, 0n, E18)), alice, [[Y, -E18]]);
    await refuses(clamm.createPositionByAmounts(key, depositOf(-10, 10, E18, 0n)), "TokenNotOffered", Y);
    await refuses(clamm.createPositionByAmounts(key, depositOf(-10, 10, 0n, E18)), "TokenNotOffered", X);
    await refuses(clamm.addLiquidityByAmounts(0, 0n, E18, ...ANY_PRICE), "TokenNotOffered", X);
  });

  it("keeps to its price limits, which are inclusive", async () => {
    const { clamm, key } = await load();
    await clamm.createPositionByAmounts(key, depositOf(-10, 10, E18, E18, [S, S]));
    for (const limit of [S + 1n, S - 1n]) {
      const opening = depositOf(-10, 10, E18, E18, [limit, limit]);
      await refuses(clamm.createPositionByAmounts(key, opening), "PriceLimitReached", S, limit);
      await refuses(clamm.addLiquidityByAmounts(0, E18, E18, limit, limit), "PriceLimitReached", S, limit);
    }
  });

  it("refuses a bad range or index, amounts that buy nothing, and more than a tick holds", async () => {
    const { clamm, alice, key, X, Z, createPool } = await load();
    const edge = edgeOf(10);
    for (const [lower, upper] of [
      [10, -10],
      [10, 10],
      [-10, 11],
      [0, edge + 10],
    ]) {
      const call = clamm.createPositionByAmounts(key, depositOf(lower, upper, E18, E18));
      await refuses(call, "InvalidTickIndexOrTickSpacing", lower, upper, 10);
    }
    await refuses(clamm.addLiquidityByAmounts(0, E18, E18, ...ANY_PRICE), "PositionNotFound", alice, 0);
    const dear = await createPool(X, Z, key.feeTier, 600_000);
    await refuses(clamm.createPositionByAmounts(dear, depositOf(0, 600_000, 0n, 1n)), "ZeroLiquidity");
    const huge = depositOf(-10, 10, MAX_UINT128, MAX_UINT128);
    await refuses(clamm.createPositionByAmounts(key, huge), "InvalidTickLiquidity", -10, 2n ** 127n);
  });

  it("keeps only the coin that it uses [I14]", async () => {
    const { clamm, alice, Y, createPool } = await load();
    const key = await createPool(NATIVE, Y);
    const sent = clamm.createPositionByAmounts(key, depositOf(-10, 10, E18, 1_000n), { value: E18 });
    const [{ principalX }] = await eventsOf(sent, "PositionCreated");
    expect(principalX).to.be.within(1_000n, 1_001n);
    await expectMoves(sent, alice, [[NATIVE, -principalX]]);
  });
});

describe("The liquidity of a deposit by amounts", () => {
  it("is found one unit under a range's top, where what X buys does not fit a word", async () => {
    const { clamm, key, X, Z, priceAt } = await loadExchange();
    const low = await priceAt(599_990);
    const high = await priceAt(600_000);
    await clamm.createPool(X, Z, key.feeTier, high - 1n, 599_990);
    const deposit = depositOf(599_990, 600_000, MAX_UINT128, E18);
    const { liquidity } = await clamm.createPositionByAmounts.staticCall({ ...key, tokenY: Z }, deposit);
    expect(liquidity).to.equal(liquidityWithin(high - 1n, low, high, [MAX_UINT128, E18]));
  });

  it("is the most that fits, at any price, width and size", async () => {
    const { clamm, key, X, Z, priceAt } = await loadExchange();
    const empty = await takeSnapshot();
    const amount = fc
      .integer({ min: 1, max: 100 })
      .chain((bits) => fc.bigInt(1n << BigInt(bits - 1), 1n << BigInt(bits)));
    const reach = fc.constantFrom(-20, 0, 10, 20, 600, 60_000);
    const cases = fc.tuple(
      fc.integer({ min: -60_000, max: 60_000 }),
      fc.bigInt(0n, 999n),
      reach,
      reach,
      amount,
      amount,
    );
    let opened = 0;
    for (const [step, part, below, above, maxX, maxY] of fc.sample(cases, { seed: 9, numRuns: 80 })) {
      const tick = 10 * step;
      const lower = tick - below;
      const upper = tick + above;
      if (lower >= upper) continue;
      const [floor, next, low, high] = await Promise.all([tick, tick + 10, lower, upper].map(priceAt));
      const price = floor + ((next - floor) * part) / 1_000n;
      const expected = liquidityWithin(price, low, high, [maxX, maxY]);
      await empty.restore();
      await clamm.createPool(X, Z, key.feeTier, price, tick);

      const call = clamm.createPositionByAmounts({ ...key, tokenY: Z }, depositOf(lower, upper, maxX, maxY));
      if (expected === 0n) await refuses(call, "ZeroLiquidity");
      else if (expected > 2n ** 127n - 2n ** 103n) await refuses(call, "InvalidTickLiquidity", lower, expected);
      else {
        const [{ liquidity, principalX, principalY }] = await eventsOf(call, "PositionCreated");
        expect([liquidity, principalX <= maxX, principalY <= maxY]).to.deep.equal([expected, true, true]);
        opened++;
      }
    }
    expect(opened).to.be.at.least(35);
  });
});
