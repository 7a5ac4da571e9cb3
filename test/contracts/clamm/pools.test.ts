import { expect } from "chai";
import { everyCall } from "../../support/calls";
import { edgeOf, MAX_UINT128, S } from "../../support/exact";
import {
  describeOnBoth,
  keyArgs,
  LIQUIDITY,
  NATIVE,
  poolIdOf,
  refuses,
  SHARE,
  TIER,
  tierArgs,
} from "../../support/exchange";

const EDGE = edgeOf(TIER.tickSpacing);

describeOnBoth("Pools", (load) => {
  it("are created from tokens in either order, and start empty", async () => {
    const { clamm, admin, alice, Y, Z, priceAt } = await load();
    const key = { tokenX: Y.target, tokenY: Z.target, feeTier: TIER };
    const price = await priceAt(-13);
    await expect(clamm.createPool(Z, Y, TIER, price, -20))
      .to.emit(clamm, "PoolCreated")
      .withArgs(poolIdOf(key), alice, keyArgs(key), price, -20, SHARE);

    const expected = [0n, price, -20n, 0n, 0n, 0n, 0n, SHARE, admin.address, 0n];
    expect(await clamm.getPool(Y, Z, TIER)).to.deep.equal(expected);
    expect(await clamm.getPool(Z, Y, TIER)).to.deep.equal(expected);
  });

  it("check the tier, the tick, the tokens, a duplicate, the price and the code, in that order", async () => {
    const { clamm, carol, key, X, Y } = await load();
    const unknown = { fee: 1n, tickSpacing: 0 };
    await refuses(clamm.createPool(X, X, unknown, 0n, 5), "FeeTierNotFound", tierArgs(unknown));
    await refuses(clamm.createPool(X, X, TIER, 0n, 5), "InvalidInitTick", 5, 10);
    await refuses(clamm.createPool(X, X, TIER, 0n, 0), "TokensAreSame", X);
    await refuses(clamm.createPool(Y, X, TIER, 0n, 0), "PoolAlreadyExist", keyArgs(key));
    await refuses(clamm.createPool(X, carol, TIER, 0n, 0), "InvalidInitSqrtPrice", 0n, 0);
    await refuses(clamm.createPool(X, carol, TIER, S, 0), "NotAContract", carol);
  });

  it("refuse a token without code on either side, and beside the native coin", async () => {
    const { clamm, X } = await load();
    const low = `0x${"00".repeat(19)}99`;
    const high = `0x${"ff".repeat(19)}00`;
    for (const pair of [
      [low, X],
      [X, high],
      [NATIVE, high],
    ]) {
      await refuses(clamm.createPool(pair[0], pair[1], TIER, S, 0), "NotAContract");
    }
  });

  it("refuse a first tick out of bounds", async () => {
    const { clamm, Y, Z } = await load();
    for (const tick of [EDGE + 10, -EDGE - 10, 2 ** 23 - 8, -(2 ** 23)]) {
      await refuses(clamm.createPool(Y, Z, TIER, S, tick), "InvalidInitTick", tick, 10);
    }
  });

  it("take a first price from the tick's own up to one unit below the next tick's", async () => {
    const { clamm, Y, Z, priceAt } = await load();
    const low = await priceAt(30);
    const high = await priceAt(40);
    for (const price of [low - 1n, high, MAX_UINT128]) {
      await refuses(clamm.createPool(Y, Z, TIER, price, 30), "InvalidInitSqrtPrice", price, 30);
    }
    await clamm.createPool(Y, Z, TIER, high - 1n, 30);
    expect((await clamm.getPool(Y, Z, TIER)).currentTickIndex).to.equal(30);
  });

  it("take only the tick's own price at the highest tick", async () => {
    const { clamm, Y, Z, priceAt } = await load();
    const price = await priceAt(EDGE);
    await refuses(clamm.createPool(Y, Z, TIER, price + 1n, EDGE), "InvalidInitSqrtPrice", price + 1n, EDGE);
    await clamm.createPool(Y, Z, TIER, price, EDGE);
    expect((await clamm.getPool(Y, Z, TIER)).currentTickIndex).to.equal(EDGE);
  });

  for (const tick of [EDGE, -EDGE]) {
    it(`come back from tick ${tick} for dust, even after a stranger has put a position there [I20]`, async () => {
      const { Y, Z, createPool, open, sell, pool } = await load();
      const key = await createPool(Y, Z, TIER, tick);
      await open(-EDGE, EDGE, 1n, key);
      await open(-10, 10, LIQUIDITY, key);
      await sell(tick > 0, 1_000_000n, key);
      expect((await pool(key)).currentTickIndex).to.equal(tick > 0 ? 0 : -10);
      expect((await pool(key)).liquidity).to.equal(LIQUIDITY + 1n);
    });
  }

  it("are not found under an unknown or reversed key, by any function that takes one", async () => {
    const exchange = await load();
    const { asAdmin, key, Y, Z } = exchange;
    const unknownKeys = [
      { ...key, tokenX: key.tokenY, tokenY: key.tokenX },
      { ...key, feeTier: { fee: 0n, tickSpacing: 0 } },
    ];
    for (const unknown of unknownKeys) {
      const calls = Object.entries(everyCall({ ...exchange, key: unknown }));
      const withKey = calls.filter(([, args]) => args.flat().some((arg) => arg === unknown || arg?.["poolKey"]));
      expect(withKey).to.have.lengthOf(24);
      for (const [name, args] of withKey) await refuses(asAdmin[name](...args), "PoolNotFound", keyArgs(unknown));
    }
    await refuses(asAdmin.getPool(Z, Y, TIER), "PoolNotFound", [Y.target, Z.target, tierArgs(TIER)]);
    await refuses(asAdmin.getPool(Y, Y, TIER), "TokensAreSame", Y);
  });

  it("are listed for a pair, whichever way it is given", async () => {
    const { clamm, X, Y, Z, createPool, pool } = await load();
    await createPool(X, Z, { fee: 1n, tickSpacing: 1 });
    const key = await createPool(X, Y, { fee: 2n, tickSpacing: 2 }, 44);
    expect(await clamm.getAllPoolsForPair(Y, X)).to.deep.equal([
      [tierArgs(TIER), await pool()],
      [tierArgs(key.feeTier), await pool(key)],
    ]);
    expect(await clamm.getAllPoolsForPair(Y, Z)).to.deep.equal([]);
    await refuses(clamm.getAllPoolsForPair(Z, Z), "TokensAreSame", Z);
  });
});
