import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { edgeOf, MAX_TICK, S } from "../../support/exact";
import { describeOnBoth, keyArgs, LIQUIDITY, refuses, TIER } from "../../support/exchange";

const EDGE = edgeOf(TIER.tickSpacing);

describeOnBoth("Views of ticks", (load) => {
  it("net the positions that end on a tick, and forget it with the last one [I5]", async () => {
    const { clamm, key, open, priceAt } = await load();
    await open(-10, 10, 5n);
    await open(10, 20, 3n);
    await open(20, 30, 3n);
    expect(await clamm.getTick(key, 10)).to.deep.equal([10n, false, 2n, await priceAt(10), 0n, 0n, 0n]);
    expect(await clamm.getLiquidityTicks(key, [20, -10])).to.deep.equal([
      [20n, 0n, true],
      [-10n, 5n, true],
    ]);

    await clamm.removePosition(0);
    expect([await clamm.isTickInitialized(key, -10), await clamm.isTickInitialized(key, 10)]).to.deep.equal([
      false,
      true,
    ]);
    for (const index of [-10, 15, 2 ** 23 - 1]) {
      expect(await clamm.isTickInitialized(key, index)).to.equal(false);
      await refuses(clamm.getTick(key, index), "TickNotFound", index);
      await refuses(clamm.getLiquidityTicks(key, [10, index]), "TickNotFound", index);
    }
  });

  it("start a new tick at the pool's totals if the price has passed it, and otherwise at zero", async () => {
    const { clamm, alice, open, sell } = await load();
    await open(-100, 100);
    for (const xToY of [true, false]) await sell(xToY, 10n ** 15n);
    await open(-50, 50);
    const [position, pool, lower, upper] = await clamm.getPositionWithAssociates(alice, 1);
    expect(position).to.deep.equal(await clamm.getPosition(alice, 1));
    expect([lower.index, upper.index, pool.liquidity]).to.deep.equal([-50n, 50n, 2n * LIQUIDITY]);
    expect(lower.slice(4)).to.deep.equal([27n * 10n ** 21n, 27n * 10n ** 21n, pool.secondsPerLiquidityGlobal]);
    expect(lower.secondsPerLiquidityOutside).to.be.above(0n);
    expect(upper.slice(4)).to.deep.equal([0n, 0n, 0n]);
  });

  it("give prices only within the bounds", async () => {
    const { priceAt } = await load();
    expect([await priceAt(0), await priceAt(-MAX_TICK)]).to.deep.equal([S, 3_552_636_207n]);
    for (const tick of [MAX_TICK + 1, -MAX_TICK - 1, -(2 ** 23)]) await refuses(priceAt(tick), "TickOutOfBounds", tick);
  });

  it("list the non-empty chunks of a span, in either direction", async () => {
    const { clamm, key, open } = await load();
    await open(-EDGE, EDGE, 1n);
    await open(0, 10, 1n);
    // Tick 0 is number 66,545: bit 241 of chunk 259. The last is number 133,090: bit 226 of chunk 519.
    const low = [0n, 1n];
    const middle = [259n, 3n << 241n];
    const high = [519n, 1n << 226n];
    expect(await clamm.getTickmap(key, -EDGE, EDGE, false)).to.deep.equal([low, middle, high]);
    expect(await clamm.getTickmap(key, -(2 ** 23), 2 ** 23 - 1, true)).to.deep.equal([high, middle, low]);
    for (const xToY of [true, false]) {
      expect(await clamm.getTickmap(key, -100_001, 100_001, xToY)).to.deep.equal([middle]);
      expect(await clamm.getTickmap(key, -5, -5, xToY)).to.deep.equal([middle]);
      expect(await clamm.getTickmap(key, 150, 100_000, xToY)).to.deep.equal([]);
    }
    await refuses(clamm.getTickmap(key, 10, 0, true), "InvalidTickIndexOrTickSpacing", 10, 0, 10);
  });
});

describeOnBoth("Pages", (load) => {
  it("list pool keys in order of creation, and are empty past the end", async () => {
    const { clamm, key, X, Y, Z, createPool } = await load();
    const keys = [key, await createPool(Z, Y), await createPool(X, Z)].map(keyArgs);
    expect(await clamm.getPoolKeys(MaxUint256, 0)).to.deep.equal([keys, 3n]);
    expect(await clamm.getPoolKeys(1, 1)).to.deep.equal([[keys[1]], 3n]);
    for (const [size, offset] of [
      [0n, 0n],
      [5n, 3n],
      [1n, 2n ** 32n],
      [MaxUint256, MaxUint256],
    ]) {
      expect(await clamm.getPoolKeys(size, offset)).to.deep.equal([[], 3n]);
    }
  });

  it("list an owner's positions, and are empty past the end", async () => {
    const { clamm, alice, bob, open } = await load();
    for (const width of [10, 20, 30]) await open(-width, width);
    const all = [...(await clamm.getAllPositions(alice))];
    expect(all.map(({ upperTickIndex }) => upperTickIndex)).to.deep.equal([10, 20, 30]);
    expect(await clamm.getPositions(alice, MaxUint256, 1)).to.deep.equal([all.slice(1), 3n]);
    expect(await clamm.getPositions(alice, 2, 0)).to.deep.equal([all.slice(0, 2), 3n]);
    expect(await clamm.getPositions(alice, MaxUint256, MaxUint256)).to.deep.equal([[], 3n]);
    expect(await clamm.getPositions(bob, 10, 0)).to.deep.equal([[], 0n]);
  });
});
