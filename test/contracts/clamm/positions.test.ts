import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { edgeOf, MAX_UINT128, S } from "../../support/exact";
import {
  ANY_PRICE,
  describeOnBoth,
  E18,
  eventsOf,
  expectMoves,
  keyArgs,
  LIQUIDITY,
  refuses,
  TIER,
} from "../../support/exchange";

const EDGE = edgeOf(TIER.tickSpacing);

/** The most liquidity that one tick takes. */
const FULL_TICK = (2n ** 24n - 1n) * 2n ** 103n;

describeOnBoth("Opening a position", (load) => {
  const ranges = {
    "around the price": [-100, 50],
    "above it": [10, 50],
    "below it": [-50, -10],
    "starting on it": [0, 50],
    "ending on it": [-50, 0],
  };

  for (const [place, [lower, upper]] of Object.entries(ranges)) {
    it(`${place} takes the exact amounts rounded up, and closing gives them back rounded down [I6, I8]`, async () => {
      const { clamm, alice, poolId, X, Y, open, pool, principalOf } = await load();
      const [x, y] = await principalOf(lower, upper, LIQUIDITY, "up");
      expect([x > 0n, y > 0n]).to.deep.equal([upper > 0, lower < 0]);
      const opening = open(lower, upper);
      await expectMoves(opening, alice, [
        [X, -x],
        [Y, -y],
      ]);
      await expect(opening).to.emit(clamm, "PositionCreated").withArgs(poolId, alice, 1, lower, upper, LIQUIDITY, x, y);
      expect((await pool()).liquidity).to.equal(lower <= 0 && upper > 0 ? LIQUIDITY : 0n);

      const [backX, backY] = await principalOf(lower, upper, LIQUIDITY, "down");
      expect(await clamm.removePosition.staticCall(0)).to.deep.equal([backX, backY]);
      await expectMoves(clamm.removePosition(0), alice, [
        [X, backX],
        [Y, backY],
      ]);
      expect((await pool()).liquidity).to.equal(0n);
    });
  }

  it("returns the position that the views then show", async () => {
    const { clamm, alice, key, open } = await load();
    const expected = [1n, keyArgs(key), LIQUIDITY, -10n, 20n, 0n, 0n, 0n, 0n, 0n];
    expect(await clamm.createPosition.staticCall(key, -10, 20, LIQUIDITY, S, S)).to.deep.equal(expected);
    await open(-10, 20);
    expect(await clamm.getPosition(alice, 0)).to.deep.equal(expected);
  });

  it("checks the liquidity, the pool, the range, the price and the ticks' room, in that order [I6, I20]", async () => {
    const { clamm, key, Z } = await load();
    const unknown = { ...key, tokenY: Z.target };
    await refuses(clamm.createPosition(unknown, 5, 5, 0n, 1n, 1n), "ZeroLiquidity");
    await refuses(clamm.createPosition(unknown, 5, 5, MaxUint256, 1n, 1n), "PoolNotFound", keyArgs(unknown));
    await refuses(clamm.createPosition(key, 5, 5, MaxUint256, 1n, 1n), "InvalidTickIndexOrTickSpacing", 5, 5, 10);
    await refuses(clamm.createPosition(key, 0, 10, MaxUint256, 0n, S - 1n), "PriceLimitReached", S, S - 1n);
    await refuses(clamm.createPosition(key, 0, 10, MaxUint256, S + 1n, MAX_UINT128), "PriceLimitReached", S, S + 1n);
    await refuses(clamm.createPosition(key, 0, 10, MaxUint256, S, S), "InvalidTickLiquidity", 0, MaxUint256);
  });

  it("refuses reversed, empty, off-spacing and out-of-bounds ranges [I6]", async () => {
    const { open } = await load();
    const bad = [
      [10, -10],
      [10, 10],
      [-15, 10],
      [-10, 15],
      [-EDGE - 10, 0],
      [0, EDGE + 10],
      [-(2 ** 23), 2 ** 23 - 1],
    ];
    for (const [lower, upper] of bad)
      await refuses(open(lower, upper), "InvalidTickIndexOrTickSpacing", lower, upper, 10);
  });

  it("refuses liquidity at every signed and unsigned maximum by name [I7]", async () => {
    const { clamm, open } = await load();
    await open(-10, 10, 1n);
    for (const size of [MaxUint256, ...[127n, 128n, 152n, 255n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits])]) {
      await refuses(open(-20, 20, size), "InvalidTickLiquidity", -20, size);
      await refuses(clamm.changeLiquidity(0, size, true, ...ANY_PRICE), "InvalidTickLiquidity");
      await refuses(clamm.changeLiquidity(0, size, false, ...ANY_PRICE), "InsufficientLiquidity", size, 1n);
    }
  });

  it("refuses a deposit that is more than any token amount [I7]", async () => {
    const { clamm, Y, Z, createPool, open, priceAt, principalOf } = await load();
    const key = await createPool(Y, Z, TIER, -EDGE);
    const [x] = await principalOf(-EDGE, 0, FULL_TICK, "up", await priceAt(-EDGE));
    await refuses(open(-EDGE, 0, FULL_TICK, key), "AmountOverflow", x);
    await refuses(open(-EDGE, 0, FULL_TICK + 1n, key), "InvalidTickLiquidity", -EDGE, FULL_TICK + 1n);
    await open(-EDGE, 0, 1n, key);
    await refuses(clamm.changeLiquidity(0, FULL_TICK - 1n, true, ...ANY_PRICE), "AmountOverflow");
  });

  it("takes a deposit of up to 2^128 - 1, and refuses one unit of liquidity more [I7]", async () => {
    const { alice, Y, Z, createPool, open, priceAt, principalOf } = await load();
    const lower = 280_000;
    const upper = 310_000;
    const key = await createPool(Y, Z, TIER, upper);
    const most = (MAX_UINT128 * 10n ** 30n) / ((await priceAt(upper)) - (await priceAt(lower)));
    const costOf = async (size: bigint) => (await principalOf(lower, upper, size, "up", MAX_UINT128))[1];
    await Z.mint(alice, MAX_UINT128);

    const cost = await costOf(most);
    const tooMuch = await costOf(most + 1n);
    await refuses(open(lower, upper, most + 1n, key), "AmountOverflow", tooMuch);
    await expectMoves(open(lower, upper, most, key), alice, [[Z, -cost]]);
  });

  it("fills a tick, which then refuses deposits but blocks no swap or withdrawal [I2, I7]", async () => {
    const { clamm, asBob, key, open, sell, pool } = await load();
    await asBob.createPosition(key, -20, 10, 1n, ...ANY_PRICE);
    await open(10, 20, FULL_TICK - 2n ** 103n);
    await refuses(open(0, 10, 1n), "InvalidTickLiquidity", 10, 1n);
    await refuses(clamm.changeLiquidity(0, 1n, true, ...ANY_PRICE), "InvalidTickLiquidity");

    await sell(false, E18);
    expect((await pool()).liquidity).to.equal(FULL_TICK - 2n ** 103n);
    await asBob.removePosition(0);
    await open(0, 10, 1n);
    await clamm.removePosition(0);
    expect((await pool()).liquidity).to.equal(0n);
  });

  it("lets active liquidity pass 128 bits, over several ticks [I7]", async () => {
    const { open, sell, pool } = await load();
    for (const width of [10, 20, 30]) await open(-width, width, FULL_TICK);
    expect((await pool()).liquidity).to.equal(3n * FULL_TICK);
    await sell(true, 10n ** 29n * 3n);
    expect((await pool()).liquidity).to.equal(2n * FULL_TICK);
  });
});

describeOnBoth("Changing a position's liquidity", (load) => {
  // A sale of 10^15 pays a fee of 3·10^12, of which the protocol takes a tenth.
  const SALE = 10n ** 15n;
  const EARNED = 27n * 10n ** 11n;

  async function withFees() {
    const exchange = await load();
    await exchange.open(-100, 100);
    await exchange.sell(true, SALE);
    return { ...exchange, price: (await exchange.pool()).sqrtPrice };
  }

  for (const [size, delta] of [
    ["large", LIQUIDITY / 2n],
    ["tiny", 10n ** 12n],
  ] as const) {
    it(`nets the fees against a ${size} deposit [I24]`, async () => {
      const { clamm, alice, poolId, X, Y, price, principalOf, pool } = await withFees();
      const [x, y] = await principalOf(-100, 100, delta, "up", price);
      const sent = clamm.changeLiquidity(0, delta, true, price, price);
      await expectMoves(sent, alice, [
        [X, EARNED - x],
        [Y, -y],
      ]);
      await expect(sent).to.emit(clamm, "LiquidityChanged").withArgs(poolId, alice, 1, delta, true, x, y, EARNED, 0n);
      expect((await pool()).liquidity).to.equal(LIQUIDITY + delta);
      expect((await clamm.getPosition(alice, 0)).tokensOwedX).to.equal(0n);
    });
  }

  it("keeps a deposit and a withdrawal within the caller's price limits [I20]", async () => {
    const { clamm, price } = await withFees();
    for (const add of [true, false]) {
      const change = (low: bigint, high: bigint) => clamm.changeLiquidity(0, LIQUIDITY / 2n, add, low, high);
      await refuses(change(price + 1n, MAX_UINT128), "PriceLimitReached", price, price + 1n);
      await refuses(change(0n, price - 1n), "PriceLimitReached", price, price - 1n);
    }
  });

  it("pays the fees with a withdrawal", async () => {
    const { clamm, alice, X, Y, price, principalOf } = await withFees();
    const [x, y] = await principalOf(-100, 100, LIQUIDITY - 1n, "down", price);
    await expectMoves(clamm.changeLiquidity(0, LIQUIDITY - 1n, false, ...ANY_PRICE), alice, [
      [X, x + EARNED],
      [Y, y],
    ]);
    expect((await clamm.getPosition(alice, 0)).liquidity).to.equal(1n);
  });

  it("states principal and fees apart when the position closes", async () => {
    const { clamm, alice, poolId, X, price, principalOf } = await withFees();
    const [x, y] = await principalOf(-100, 100, LIQUIDITY, "down", price);
    const sent = clamm.removePosition(0);
    await expect(sent).to.emit(clamm, "PositionRemoved").withArgs(poolId, alice, 1, LIQUIDITY, x, y, EARNED, 0n);
    await expectMoves(sent, alice, [[X, x + EARNED]]);
  });

  it("makes its checks in the stated order", async () => {
    const { clamm, alice, price } = await withFees();
    await refuses(clamm.changeLiquidity(1, 0n, false, 0n, 0n), "PositionNotFound", alice, 1);
    await refuses(clamm.changeLiquidity(0, LIQUIDITY, false, 0n, 0n), "ZeroLiquidity");
    await refuses(
      clamm.changeLiquidity(0, LIQUIDITY + 1n, false, 0n, 0n),
      "InsufficientLiquidity",
      LIQUIDITY + 1n,
      LIQUIDITY,
    );
    for (const add of [true, false]) await refuses(clamm.changeLiquidity(0, 0n, add, 0n, 0n), "LiquidityChangeZero");
    await refuses(clamm.changeLiquidity(0, 1n, false, 0n, 0n), "PriceLimitReached", price, 0n);
    await refuses(clamm.changeLiquidity(0, 1n, false, ...ANY_PRICE), "AmountIsZero");
  });
});

describeOnBoth("An owner's list", (load) => {
  async function withFour() {
    const exchange = await load();
    for (const width of [10, 20, 30, 40]) await exchange.open(-width, width);
    const idsOf = async (owner) => (await exchange.clamm.getAllPositions(owner)).map(({ id }) => Number(id));
    return { ...exchange, idsOf };
  }

  it("fills a gap with its last position, and never reuses an id", async () => {
    const { clamm, alice, open, idsOf } = await withFour();
    await clamm.removePosition(1);
    expect(await idsOf(alice)).to.deep.equal([1, 4, 3]);
    await clamm.removePosition(2);
    await open(-10, 10);
    expect(await idsOf(alice)).to.deep.equal([1, 4, 5]);
    expect(await clamm.getUserPositionAmount(alice)).to.equal(3);
  });

  it("gives positions of different pools different ids", async () => {
    const { Y, Z, createPool, open } = await withFour();
    const [{ id }] = await eventsOf(open(-10, 10, LIQUIDITY, await createPool(Y, Z)), "PositionCreated");
    expect(id).to.equal(2n ** 48n + 1n);
  });

  it("sends a position away whole, unclaimed fees included", async () => {
    const { clamm, alice, bob, poolId, sell, idsOf } = await withFour();
    await sell(true, 10n ** 12n);
    await clamm.updatePositionSecondsPerLiquidity(0);
    const position = await clamm.getPosition(alice, 0);
    await expect(clamm.transferPosition(0, bob)).to.emit(clamm, "PositionTransferred").withArgs(poolId, alice, bob, 1);
    await clamm.transferPosition(2, bob);
    expect([await idsOf(alice), await idsOf(bob)]).to.deep.equal([
      [4, 2],
      [1, 3],
    ]);
    expect(await clamm.getPosition(bob, 0)).to.deep.equal(position);
  });

  it("only reorders when its owner sends to themselves [I24]", async () => {
    const { clamm, alice, idsOf } = await withFour();
    await clamm.transferPosition(0, alice);
    await clamm.transferPosition(3, alice);
    expect(await idsOf(alice)).to.deep.equal([4, 2, 3, 1]);
  });

  it("refuses to send to nobody, or to the exchange [I24]", async () => {
    const { clamm } = await withFour();
    for (const to of [ZeroAddress, clamm.target]) await refuses(clamm.transferPosition(0, to), "InvalidRecipient", to);
  });

  it("keeps no copy of a position that was closed, moved or sent away, to be withdrawn again [I1, I3]", async () => {
    const { clamm, alice, bob } = await withFour();
    for (const [shorten, vacated] of [
      [() => clamm.removePosition(3), 3],
      [() => clamm.removePosition(0), 2],
      [() => clamm.transferPosition(1, bob), 1],
    ] as const) {
      await shorten();
      await refuses(clamm.removePosition(vacated), "PositionNotFound", alice, vacated);
    }
  });

  it("keeps an only position when another arrives, by a deposit or as a gift [I1]", async () => {
    const { clamm, asBob, alice, bob, key, open } = await load();
    const idsOf = async (owner) => (await clamm.getAllPositions(owner)).map(({ id }) => id);
    await open(-10, 10);
    await clamm.transferPosition(0, alice);
    await asBob.createPosition(key, -20, 20, LIQUIDITY, ...ANY_PRICE);
    expect([await idsOf(alice), await idsOf(bob)]).to.deep.equal([[1n], [2n]]);

    await asBob.transferPosition(0, alice);
    expect([await idsOf(alice), await idsOf(bob)]).to.deep.equal([[1n, 2n], []]);
    await clamm.transferPosition(0, bob);
    await asBob.createPosition(key, -20, 20, LIQUIDITY, ...ANY_PRICE);
    expect([await idsOf(alice), await idsOf(bob)]).to.deep.equal([[2n], [1n, 3n]]);
  });

  it("has nothing past its end, and nothing of anyone else's [I3]", async () => {
    const { clamm, alice, bob, carol } = await withFour();
    for (const [owner, index] of [
      [alice, 4n],
      [alice, MaxUint256],
      [bob, 0n],
    ] as const) {
      const as = clamm.connect(owner);
      const calls = [
        () => as.changeLiquidity(index, 1n, false, ...ANY_PRICE),
        () => as.claimFee(index),
        () => as.removePosition(index),
        () => as.removePositionToCredit(index, true, true),
        () => as.transferPosition(index, carol),
        () => as.updatePositionSecondsPerLiquidity(index),
        () => as.getPosition(owner, index),
        () => as.getPositionWithAssociates(owner, index),
      ];
      for (const call of calls) await refuses(call(), "PositionNotFound", owner, index);
    }
  });
});
