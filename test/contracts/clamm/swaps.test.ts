import { expect } from "chai";
import { ceilDiv, deltaX, deltaY, edgeOf, MAX_UINT128, PERCENT_100, S, step } from "../../support/exact";
import { describeOnBoth, E18, eventsOf, expectMoves, LIQUIDITY, noLimit, refuses, TIER } from "../../support/exchange";

const EDGE = edgeOf(TIER.tickSpacing);
const DIRECTIONS = [true, false];
const describeOrder = (xToY: boolean, byAmountIn: boolean) =>
  `${xToY ? "down" : "up"}, exact ${byAmountIn ? "input" : "output"}`;

describeOnBoth("A swap", (load) => {
  it("gives the constant-product answer in a worked example [I4]", async () => {
    const { asBob, bob, key, poolId, X, Y, open } = await load();
    await open(-EDGE, EDGE);
    // 10^17 less 0.3% joins a reserve of 10^18: the output is 10^18 × 0.0997 / 1.0997, and the price 1 / 1.0997.
    const amountIn = E18 / 10n;
    const amountOut = 90_661_089_388_014_913n;
    const fee = 3n * 10n ** 14n;
    const price = 909_338_910_611_985_086_841_866n;

    const order = [key, true, amountIn, true, 0n] as const;
    expect(await asBob.quote(...order)).to.deep.equal([amountIn, amountOut, price, []]);
    expect(await asBob.swap.staticCall(...order)).to.deep.equal([poolId, amountIn, amountOut, fee, S, price, []]);
    const sent = asBob.swap(...order);
    await expect(sent).to.emit(asBob, "Swap").withArgs(poolId, bob, true, amountIn, amountOut, fee, S, price);
    await expect(sent).not.to.emit(asBob, "TicksCrossed");
    await expectMoves(sent, bob, [
      [X, -amountIn],
      [Y, amountOut],
    ]);
  });

  for (const xToY of DIRECTIONS) {
    const sign = xToY ? -1 : 1;

    for (const byAmountIn of [true, false]) {
      it(`${describeOrder(xToY, byAmountIn)}: crosses ticks and a gap, and lists them before the swap event [I4, I5]`, async () => {
        const { asBob, bob, key, poolId, open, pool, priceAt } = await load();
        await open(-10, 10);
        await open(...([30_000 * sign, 40_000 * sign].sort((a, b) => a - b) as [number, number]), 2n * LIQUIDITY);

        const amount = 10n ** 15n;
        const first = step(S, await priceAt(10 * sign), LIQUIDITY, amount, xToY, byAmountIn, TIER.fee);
        const rest = amount - (byAmountIn ? first.amountIn + first.fee : first.amountOut);
        const from = await priceAt(30_000 * sign);
        const to = await priceAt(40_000 * sign);
        const last = step(from, to, 2n * LIQUIDITY, rest, xToY, byAmountIn, TIER.fee);
        const fee = first.fee + last.fee;
        const amountOut = first.amountOut + last.amountOut;
        const amountIn = first.amountIn + last.amountIn + fee;
        const ticks = [10 * sign, 30_000 * sign];

        const order = [key, xToY, amount, byAmountIn, noLimit(xToY)] as const;
        expect(await asBob.quote(...order)).to.deep.equal([amountIn, amountOut, last.next, ticks]);
        const { logs } = await (await asBob.swap(...order)).wait();
        expect(logs.slice(0, 2).map((log) => [log.eventName, ...log.args])).to.deep.equal([
          ["TicksCrossed", poolId, bob.address, ticks],
          ["Swap", poolId, bob.address, xToY, amountIn, amountOut, fee, S, last.next],
        ]);
        expect((await pool()).liquidity).to.equal(2n * LIQUIDITY);
      });

      it(`${describeOrder(xToY, byAmountIn)}: reverts at the last tick when liquidity runs out`, async () => {
        const { asBob, key, open, priceAt } = await load();
        const order = [key, xToY, E18, byAmountIn] as const;
        await refuses(asBob.swap(...order, noLimit(xToY)), "TickLimitReached", EDGE * sign);
        await open(-10, 10);
        await refuses(asBob.quote(...order, noLimit(xToY)), "TickLimitReached", EDGE * sign);
        await refuses(asBob.swap(key, xToY, MAX_UINT128, byAmountIn, noLimit(xToY)), "TickLimitReached", EDGE * sign);
        await refuses(asBob.swap(...order, await priceAt(EDGE * sign)), "PriceLimitReached");
      });
    }

    it(`${xToY ? "down" : "up"}: reverts at the last tick even with nothing left to trade`, async () => {
      const { asBob, Y, Z, createPool, open, priceAt } = await load();
      const key = await createPool(Y, Z, TIER, (EDGE - 10) * sign);
      await open(-EDGE, EDGE, LIQUIDITY * 1_000n, key);
      const ends = [await priceAt((EDGE - 10) * sign), await priceAt(EDGE * sign)] as const;
      const all = (xToY ? deltaY : deltaX)(...ends, LIQUIDITY * 1_000n, "down");
      await refuses(asBob.swap(key, xToY, all, false, noLimit(xToY)), "TickLimitReached", EDGE * sign);
      expect((await asBob.quote(key, xToY, all - 1n, false, noLimit(xToY))).amountOut).to.equal(all - 1n);
    });

    it(`${xToY ? "down" : "up"}: needs a limit strictly beyond the price, and fills wholly or not at all [I15]`, async () => {
      const { asBob, key, open } = await load();
      await open(-100, 100);
      for (const limit of [S, S - BigInt(sign), noLimit(!xToY)]) {
        await refuses(asBob.swap(key, xToY, 1_000n, true, limit), "WrongLimit", S, limit);
      }
      const { targetSqrtPrice } = await asBob.quote(key, xToY, 10n ** 15n, true, noLimit(xToY));
      await refuses(
        asBob.swap(key, xToY, 10n ** 15n, true, targetSqrtPrice),
        "PriceLimitReached",
        targetSqrtPrice,
        targetSqrtPrice,
      );
      const result = await asBob.swap.staticCall(key, xToY, 10n ** 15n, true, targetSqrtPrice + BigInt(sign));
      expect(result.targetSqrtPrice).to.equal(targetSqrtPrice);
    });
  }

  it("refuses an amount of zero, and one that buys nothing", async () => {
    const { asBob, key, open, sell } = await load();
    await open(-10, 10);
    await refuses(asBob.swap(key, true, 0n, false, 0n), "AmountIsZero");
    for (const xToY of DIRECTIONS) await refuses(sell(xToY, 1n), "NoGainSwap", 1n);
  });

  it("refuses a total input or output above 128 bits [I7]", async () => {
    const { asBob, alice, Y, Z, createPool, open } = await load();
    const key = await createPool(Y, Z, TIER, 600_000);
    for (const token of [Y, Z]) await token.mint(alice, 2n ** 140n);
    await open(600_000, EDGE, 2n ** 126n, key);
    await refuses(asBob.swap(key, false, 10n ** 18n, false, MAX_UINT128), "AmountOverflow");

    for (let i = 0; i < 3; i++) await open(500_000, 600_000, 2n ** 104n, key);
    await refuses(asBob.swap(key, true, 10n ** 14n, true, 0n), "AmountOverflow");
  });

  it("keeps the sign of an amount at the signed and unsigned maxima [I7]", async () => {
    const { asBob, key, open, priceAt } = await load();
    await open(-600_000, 600_000, 2n ** 126n);
    for (const xToY of DIRECTIONS) {
      const goal = await priceAt(xToY ? -600_000 : 600_000);
      for (const amount of [2n ** 127n - 1n, 2n ** 127n, MAX_UINT128]) {
        const { next, amountOut } = step(S, goal, 2n ** 126n, amount, xToY, true, TIER.fee);
        expect(await asBob.quote(key, xToY, amount, true, noLimit(xToY))).to.deep.equal([amount, amountOut, next, []]);
        await refuses(asBob.swap(key, xToY, amount, false, noLimit(xToY)), "TickLimitReached");
      }
    }
  });

  it("trades a billion tokens in a range one tick wide", async () => {
    const { asBob, Y, Z, createPool, open, priceAt } = await load();
    const key = await createPool(Y, Z, { fee: 10n ** 8n, tickSpacing: 1 });
    const liquidity = 20_001_500n * 10n ** 30n;
    const [{ principalX }] = await eventsOf(open(0, 1, liquidity, key), "PositionCreated");
    expect(principalX).to.be.above(10n ** 27n);

    const expected = step(S, await priceAt(1), liquidity, 10n ** 27n, false, true, 10n ** 8n);
    await expect(asBob.swap(key, false, 10n ** 27n, true, MAX_UINT128)).to.changeTokenBalance(
      Y,
      asBob,
      -expected.amountOut,
    );
  });
});

describeOnBoth("A swap that ends at a tick", (load) => {
  const INNER = LIQUIDITY;
  const OUTER = 7n * LIQUIDITY;

  /** Liquidity is INNER + OUTER between ticks -10 and 10, and OUTER beyond. */
  async function layered(xToY: boolean) {
    const exchange = await load();
    await exchange.open(-10, 10, INNER);
    await exchange.open(-100, 100, OUTER);
    const tickPrice = await exchange.priceAt(xToY ? -10 : 10);
    const { amountIn, amountOut, fee } = step(S, tickPrice, INNER + OUTER, MAX_UINT128, xToY, true, TIER.fee);
    const reachingInput = ceilDiv(amountIn * PERCENT_100, PERCENT_100 - TIER.fee);
    return { ...exchange, tickPrice, amountIn, amountOut, fee, reachingInput };
  }

  for (const xToY of DIRECTIONS) {
    for (const byAmountIn of [true, false]) {
      it(`${describeOrder(xToY, byAmountIn)}: counts liquidity once, within two wei and with limits on and beside it [I5]`, async () => {
        let filled = 0;
        for (const offset of [-2n, -1n, 0n, 1n, 2n]) {
          for (const limitOffset of [-1n, 0n, 1n, undefined]) {
            const { asBob, key, pool, tickPrice, amountOut, reachingInput } = await layered(xToY);
            const amount = (byAmountIn ? reachingInput : amountOut) + offset;
            const limit = limitOffset === undefined ? noLimit(xToY) : tickPrice + limitOffset;
            const sent = asBob.swap(key, xToY, amount, byAmountIn, limit);
            if (
              await sent.then(
                () => false,
                () => true,
              )
            ) {
              await refuses(sent, "PriceLimitReached", tickPrice + limitOffset, limit);
              continue;
            }
            filled++;
            const { sqrtPrice, liquidity, currentTickIndex } = await pool();
            const isInside = xToY ? sqrtPrice >= tickPrice : sqrtPrice < tickPrice;
            expect(liquidity).to.equal(isInside ? INNER + OUTER : OUTER);
            expect(currentTickIndex >= -10n && currentTickIndex < 10n).to.equal(isInside);
          }
        }
        expect(filled).to.be.above(5);
      });
    }
  }

  it("going up crosses it, even when the limit is the tick's own price [I5]", async () => {
    const { asBob, key, pool, tickPrice, amountOut } = await layered(false);
    const [{ ticks }] = await eventsOf(asBob.swap(key, false, amountOut, false, tickPrice), "TicksCrossed");
    expect(ticks).to.deep.equal([10]);
    expect((await pool()).slice(0, 3)).to.deep.equal([OUTER, tickPrice, 10]);
  });

  it("going down stays above it, and the next sale crosses it for nothing [I5]", async () => {
    const { asBob, key, pool, tickPrice, amountOut } = await layered(true);
    await expect(asBob.swap(key, true, amountOut, false, 0n)).not.to.emit(asBob, "TicksCrossed");
    expect((await pool()).slice(0, 3)).to.deep.equal([INNER + OUTER, tickPrice, -10]);

    const { next, amountOut: out } = step(tickPrice, 1n, OUTER, 1_000n, true, true, TIER.fee);
    expect(await asBob.quote(key, true, 1_000n, true, 0n)).to.deep.equal([1_000n, out, next, [-10]]);
  });

  it("going down charges as fee the dust that could buy nothing beyond", async () => {
    const { asBob, key, open, pool, priceAt } = await load();
    await open(-10, 10, 10n ** 12n);
    // Reaching the tick costs 501, with a fee of 2. The wei that is left has no budget once its fee is taken.
    const result = await asBob.swap.staticCall(key, true, 504n, true, 0n);
    expect(result.slice(1)).to.deep.equal([504n, 499n, 3n, S, await priceAt(-10), []]);
    await asBob.swap(key, true, 504n, true, 0n);
    // The protocol takes 1 of the 3, and 2 are spread over a liquidity of 10^6.
    expect((await pool()).feeGrowthGlobalX).to.equal(2n * 10n ** 22n);
  });

  it("leaves the price below a tick that it stands on and has crossed, while that tick exists [I5]", async () => {
    const { clamm, open, sell, pool, priceAt } = await load();
    await open(-10, 10, 10n ** 12n);
    await open(-100, 100, 10n ** 12n);
    await open(-100, -10, 10n ** 37n);
    // What is left after the tick is too little to move so much liquidity by one unit of price.
    await sell(true, 2_000n);
    expect((await pool()).slice(0, 3)).to.deep.equal([10n ** 37n + 10n ** 12n, await priceAt(-10), -20]);

    await open(-10, 20, 5n);
    expect((await pool()).liquidity).to.equal(10n ** 37n + 10n ** 12n);
    for (const index of [3, 2, 0]) await clamm.removePosition(index);
    expect((await pool()).slice(0, 3)).to.deep.equal([10n ** 12n, await priceAt(-10), -10]);
  });
});
