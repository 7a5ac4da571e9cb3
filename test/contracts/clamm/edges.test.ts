import { expect } from "chai";
import { deltaX, deltaY, edgeOf, MAX_UINT128, S } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  noLimit,
  refuses,
  TIER,
} from "../../support/exchange";
import { poolStorage } from "../../support/storage";

const EDGE = edgeOf(TIER.tickSpacing);

describeOnBoth("A price exactly on a tick", (load) => {
  /** Each of these leaves the price on the tick, and says whether it then belongs to the range above. */
  const arrivals = {
    "from below": async ({ asBob, key, open, priceAt }) => {
      await open(-100, 10);
      await asBob.swap(key, false, deltaX(S, await priceAt(10), LIQUIDITY, "down"), false, MAX_UINT128);
      return { tick: 10, isAbove: true };
    },
    "from above": async ({ asBob, key, open, priceAt }) => {
      await open(-10, 100);
      await asBob.swap(key, true, deltaY(S, await priceAt(-10), LIQUIDITY, "down"), false, 0n);
      return { tick: -10, isAbove: true };
    },
    "from above and across it": async ({ open, sell }) => {
      await open(-10, 100, 10n ** 12n);
      await open(-100, -10, 10n ** 37n);
      await sell(true, 2_000n);
      return { tick: -10, isAbove: false };
    },
  };

  for (const [way, arrive] of Object.entries(arrivals)) {
    it(`reached ${way} takes one token for a range on either side, and counts one of them [I5, I6]`, async () => {
      const exchange = await load();
      const { clamm, alice, X, Y, open, pool, priceAt } = exchange;
      const { tick, isAbove } = await arrive(exchange);
      const [low, price, high] = await Promise.all([tick - 30, tick, tick + 30].map(priceAt));
      const { sqrtPrice, liquidity } = await pool();
      expect(sqrtPrice).to.equal(price);
      const index = await clamm.getUserPositionAmount(alice);
      const above = 2n * LIQUIDITY;
      const below = 5n * LIQUIDITY;

      await expectMoves(open(tick, tick + 30, above), alice, [
        [X, -deltaX(price, high, above, "up")],
        [Y, 0n],
      ]);
      await expectMoves(open(tick - 30, tick, below), alice, [
        [X, 0n],
        [Y, -deltaY(low, price, below, "up")],
      ]);
      expect((await pool()).liquidity).to.equal(liquidity + (isAbove ? above : below));

      for (const expected of [
        [deltaX(price, high, above, "down"), 0n],
        [0n, deltaY(low, price, below, "down")],
      ]) {
        expect(await clamm.removePosition.staticCall(index)).to.deep.equal(expected);
        await clamm.removePosition(index);
      }
      expect((await pool()).liquidity).to.equal(liquidity);
    });
  }
});

describeOnBoth("The ticks around the price", (load) => {
  it("follow the positions as they come and go, however far apart [I5]", async () => {
    const { clamm, key, open, sell } = await load();
    const { neighbours, tickmapRoot } = poolStorage(clamm, key);
    const steps = [
      [() => open(-660_000, 660_000), [-660_000, 660_000]],
      [() => open(0, 10), [0, 10]],
      [() => open(-3_000, 3_000), [0, 10]],
      [() => sell(true, 1_000n), [-3_000, 0]],
      [() => clamm.removePosition(1), [-3_000, 3_000]],
      [() => clamm.removePosition(1), [-660_000, 660_000]],
      [() => clamm.removePosition(0), [-EDGE, EDGE]],
    ] as const;
    for (const [act, expected] of steps) {
      await act();
      expect(await neighbours()).to.deep.equal(expected);
    }
    expect(await tickmapRoot()).to.equal(0n);
  });
});

describeOnBoth("A pool created on the highest tick", (load) => {
  it("counts a range that ends there only once the price has come down, and never goes back [I5, I6]", async () => {
    const { clamm, asBob, alice, Y, Z, createPool, open, pool, priceAt } = await load();
    const key = await createPool(Y, Z, TIER, EDGE);
    const { neighbours } = poolStorage(clamm, key);
    const held = deltaY(await priceAt(EDGE - 10), await priceAt(EDGE), LIQUIDITY, "up");
    const deposit = () =>
      expectMoves(open(EDGE - 10, EDGE, LIQUIDITY, key), alice, [
        [Y, 0n],
        [Z, -held],
      ]);

    await deposit();
    await clamm.removePosition(0);
    expect(await neighbours()).to.deep.equal([-EDGE, EDGE]);
    await deposit();
    expect((await pool(key)).slice(0, 3)).to.deep.equal([0n, await priceAt(EDGE), EDGE]);
    await refuses(asBob.swap(key, false, 1_000n, true, MAX_UINT128), "TickLimitReached", EDGE);

    await expect(asBob.swap(key, true, 1n, false, 0n)).to.emit(clamm, "TicksCrossed");
    const { liquidity, currentTickIndex } = await pool(key);
    expect([liquidity, currentTickIndex]).to.deep.equal([LIQUIDITY, EDGE - 10]);
    await refuses(asBob.swap(key, false, 10n ** 20n, true, MAX_UINT128), "TickLimitReached", EDGE);
    await clamm.removePosition(0);
    expect(await Z.balanceOf(clamm)).to.be.below(10n ** 6n);
  });
});

describeOnBoth("A wall of dust ticks", (load) => {
  for (const xToY of [true, false]) {
    it(`can be passed going ${xToY ? "down" : "up"} in stages, each ending in a small position [I20]`, async () => {
      const { clamm, asBob, key, open, pool } = await load();
      const range = (from: number, to: number): [number, number] => (xToY ? [-to, -from] : [from, to]);
      const wall = Array.from({ length: 10 }, (_, i) => [key, ...range(20 * i + 10, 20 * i + 20), 1n, ...ANY_PRICE]);
      await asBob.multicall(wall.map((args) => abi.encodeFunctionData("createPosition", args)));

      for (const start of [100, 200]) {
        await open(...range(start, start + 10), 10n ** 10n);
        const sent = clamm.swap(key, xToY, 1n, false, noLimit(xToY));
        const [{ ticks }] = await eventsOf(sent, "TicksCrossed");
        const [{ amountIn }] = await eventsOf(sent, "Swap");
        expect(ticks).to.have.lengthOf(10);
        // Each of the five dust ranges costs a wei and a wei of fee, and the wei bought costs two and a wei of fee.
        expect(amountIn).to.equal(13n);
        expect((await pool()).currentTickIndex).to.equal(range(start, start + 10)[0]);
        await clamm.removePosition(0);
      }
    });
  }
});
