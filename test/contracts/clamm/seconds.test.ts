import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ANY_PRICE, describeOnBoth } from "../../support/exchange";
import { poolStorage } from "../../support/storage";

const YEAR = 365 * 86_400;

describeOnBoth("Seconds per liquidity", (load) => {
  /** At a liquidity of 10^6, each second adds 10^18. */
  const MILLION = 10n ** 12n;
  const SECOND = 10n ** 18n;

  async function withClock() {
    const exchange = await load();
    // After a fixture is restored, the next block is later by all the real time since its snapshot.
    await mine();
    const start = (await time.latest()) + 1_000;
    /** Sends a transaction `seconds` after the start. */
    const at = (seconds: number, send: () => Promise<unknown>) =>
      time.setNextBlockTimestamp(start + seconds).then(send);
    const inside = async (index: number) =>
      (await exchange.clamm.getPosition(exchange.alice, index)).secondsPerLiquidityInside;
    const global = async () => (await exchange.pool()).secondsPerLiquidityGlobal;
    return { ...exchange, start, at, inside, global };
  }

  it("accrue only while there is liquidity, at the rate of the time", async () => {
    const { clamm, open, at, global, start } = await withClock();
    await at(0, () => open(-10, 10, MILLION));
    await at(10, () => clamm.changeLiquidity(0, 3n * MILLION, true, ...ANY_PRICE));
    await at(30, () => clamm.removePosition(0));
    await at(500, () => open(-10, 10, MILLION));
    await time.increaseTo(start + 502);
    expect(await global()).to.equal(10n * SECOND + 5n * SECOND + 2n * SECOND);
  });

  it("show in a position only when it is updated, and count only its time in range", async () => {
    const { clamm, alice, key, poolId, open, sell, at, inside } = await withClock();
    await open(10, 100, 2n * MILLION);
    await open(100, 200, MILLION);
    await at(0, () => open(-10, 10, MILLION));
    await at(40, () => sell(false, 1_000n));
    expect(await inside(2)).to.equal(0n);

    await expect(at(100, () => clamm.updatePositionSecondsPerLiquidity(0)))
      .to.emit(clamm, "PositionSecondsUpdated")
      .withArgs(poolId, alice, 1, 30n * SECOND);
    for (const index of [1, 2]) await clamm.updatePositionSecondsPerLiquidity(index);
    expect([await inside(0), await inside(1), await inside(2)]).to.deep.equal([30n * SECOND, 0n, 40n * SECOND]);
    expect((await clamm.getTick(key, 10)).secondsPerLiquidityOutside).to.equal(40n * SECOND);
  });

  it("keep to 1% at a liquidity of 10^30, updated every two seconds", async () => {
    const { clamm, key, open, at } = await withClock();
    await at(0, () => open(-10, 10, 10n ** 36n));
    // The views show nothing this small, so the accumulator is read from storage.
    for (let i = 1; i <= 20; i++) await at(2 * i, () => clamm.changeLiquidity(0, 1n, true, ...ANY_PRICE));
    const exact = (40n * 10n ** 24n * 2n ** 27n) / 10n ** 30n;
    expect(await poolStorage(clamm, key).seconds()).to.be.within((exact * 99n) / 100n, exact);
  });

  it("last a year at a liquidity of 10^9 without wrapping", async () => {
    const { open, at, global, start } = await withClock();
    await at(0, () => open(-10, 10, 10n ** 15n));
    await time.increaseTo(start + YEAR);
    expect(await global()).to.equal(BigInt(YEAR) * 10n ** 15n);
  });

  it("wrap at 2^77, and a position's difference stays right [I9]", async () => {
    const { clamm, key, open, at, inside, global } = await withClock();
    await open(500, 600, MILLION);
    await poolStorage(clamm, key).seedSeconds((2n ** 77n - 3n * SECOND) << 27n);
    await at(0, () => open(-10, 10, MILLION));
    await at(10, () => clamm.updatePositionSecondsPerLiquidity(1));
    expect([await global(), await inside(1)]).to.deep.equal([7n * SECOND, 10n * SECOND]);
  });
});
