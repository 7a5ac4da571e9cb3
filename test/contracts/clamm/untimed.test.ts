import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { network } from "hardhat";
import { abi, ANY_PRICE, describeOnBoth, poolIdOf, refuses, TIER, tierArgs } from "../../support/exchange";
import { entry, poolSlots } from "../../support/storage";

const UNTIMED = { fee: TIER.fee, tickSpacing: 5 };

/** At a liquidity of 10^6, each second adds 10^18. */
const MILLION = 10n ** 12n;
const SECOND = 10n ** 18n;

describeOnBoth("An untimed tier", (load) => {
  it("is active like any other, and is told apart only while it is active", async () => {
    const { clamm, asAdmin } = await load();
    await expect(asAdmin.addUntimedFeeTier(UNTIMED)).to.emit(clamm, "FeeTierAdded").withArgs(tierArgs(UNTIMED));
    expect(await clamm.getFeeTiers()).to.deep.equal([TIER, UNTIMED].map(tierArgs));
    const kindOf = async (tier) => [await clamm.feeTierExist(tier), await clamm.isUntimedFeeTier(tier)];
    expect([await kindOf(TIER), await kindOf(UNTIMED)]).to.deep.equal([
      [true, false],
      [true, true],
    ]);

    await asAdmin.removeFeeTier(UNTIMED);
    expect(await kindOf(UNTIMED)).to.deep.equal([false, false]);
  });

  it("is checked like any other, and cannot be active in both kinds", async () => {
    const { asAdmin } = await load();
    await refuses(asAdmin.addUntimedFeeTier({ fee: 1n, tickSpacing: 101 }), "InvalidTickSpacing", 101);
    await asAdmin.addUntimedFeeTier(UNTIMED);
    for (const add of [asAdmin.addFeeTier, asAdmin.addUntimedFeeTier]) {
      for (const tier of [TIER, UNTIMED]) await refuses(add(tier), "FeeTierAlreadyExist", tierArgs(tier));
    }
  });

  it("can be converted, either way, which changes only the pools that come later", async () => {
    const { clamm, asAdmin, X, Y, Z, key, createPool } = await load();
    const convert = (add: "addFeeTier" | "addUntimedFeeTier") =>
      asAdmin.multicall([abi.encodeFunctionData("removeFeeTier", [TIER]), abi.encodeFunctionData(add, [TIER])]);
    await convert("addUntimedFeeTier");
    const second = await createPool(X, Z);
    await convert("addFeeTier");
    const third = await createPool(Y, Z);

    expect(await Promise.all([key, second, third].map((each) => clamm.keepsTime(each)))).to.deep.equal([
      true,
      false,
      true,
    ]);
    expect(await clamm.getFeeTiers()).to.deep.equal([tierArgs(TIER)]);
  });
});

describeOnBoth("An untimed pool", (load) => {
  /** Alice has positions on [-10, 10], [10, 100] and [-100, -10]. The second has twice the liquidity of the others. */
  async function withUntimedPool() {
    const exchange = await load();
    const { clamm, asAdmin, alice, X, Y, createPool, open, pool } = exchange;
    await asAdmin.addUntimedFeeTier(UNTIMED);
    const key = await createPool(X, Y, UNTIMED);
    await open(-10, 10, MILLION, key);
    await open(10, 100, 2n * MILLION, key);
    await open(-100, -10, MILLION, key);

    // After a fixture is restored, the next block is later by all the real time since its snapshot.
    await mine();
    const start = (await time.latest()) + 1_000;
    return {
      ...{ ...exchange, key, poolId: poolIdOf(key) },
      at: (seconds: number, send: () => Promise<unknown>) => time.setNextBlockTimestamp(start + seconds).then(send),
      global: async () => (await pool(key)).secondsPerLiquidityGlobal,
      inside: async (index: number) => (await clamm.getPosition(alice, index)).secondsPerLiquidityInside,
    };
  }

  it("reports no seconds, and has none to record", async () => {
    const { clamm, key, poolId, sell, at, global, inside } = await withUntimedPool();
    await at(0, () => sell(false, 1_000n, key));
    await at(50, () => clamm.changeLiquidity(1, MILLION, true, ...ANY_PRICE));
    await at(90, () => clamm.settlePool(key));

    const { secondsPerLiquidityOutside } = await clamm.getTick(key, 10);
    expect([await global(), secondsPerLiquidityOutside, await inside(1)]).to.deep.equal([0n, 0n, 0n]);
    expect(await clamm.keepsTime(key)).to.equal(false);
    await refuses(clamm.updatePositionSecondsPerLiquidity(1), "ClockNotStarted", poolId);
  });

  it("crosses a tick without touching the pool's clock, or writing the tick's", async () => {
    const touchedBy = async (timed: boolean) => {
      const { asAdmin, key, sell } = await withUntimedPool();
      if (timed) await asAdmin.startClock(key);
      const { hash } = await sell(false, 1_000n, key);
      const { structLogs } = await network.provider.send("debug_traceTransaction", [hash, { disableMemory: true }]);
      const did = (op: string, slot: bigint) =>
        structLogs.some((log) => log.op === op && BigInt(`0x${log.stack.at(-1)}`) === slot);
      const { clock, ticks } = poolSlots(key);
      return [did("SLOAD", clock), did("SSTORE", clock), did("SSTORE", entry(10, ticks))];
    };
    expect(await touchedBy(true)).to.deep.equal([true, true, true]);
    expect(await touchedBy(false)).to.deep.equal([false, false, false]);
  });

  it("counts from the second at which its clock starts, on the right side of ticks that it crossed before", async () => {
    const { clamm, asAdmin, key, poolId, sell, at, global, inside } = await withUntimedPool();
    await at(0, () => sell(false, 1_000n, key));
    await expect(at(500, () => asAdmin.startClock(key)))
      .to.emit(clamm, "ClockStarted")
      .withArgs(poolId);
    expect([await clamm.keepsTime(key), await global()]).to.deep.equal([true, 0n]);

    // 40 seconds in the second range, at half the rate, and then 7 in the first.
    await at(540, () => sell(true, 1_000n, key));
    const updates = [0, 1, 2].map((index) => abi.encodeFunctionData("updatePositionSecondsPerLiquidity", [index]));
    await at(547, () => clamm.multicall(updates));
    expect([await inside(0), await inside(1), await inside(2)]).to.deep.equal([7n * SECOND, 20n * SECOND, 0n]);
    expect(await global()).to.equal(27n * SECOND);
  });

  it("loses no seconds when its clock is started again", async () => {
    const { clamm, asAdmin, key, at, global } = await withUntimedPool();
    await at(0, () => asAdmin.startClock(key));
    await expect(at(30, () => asAdmin.startClock(key))).not.to.emit(clamm, "ClockStarted");
    expect(await global()).to.equal(30n * SECOND);
  });
});
