import { expect } from "chai";
import { MaxUint256, ZeroHash } from "ethers";
import { DAY, WEEK } from "../../support/escrow/votes";
import {
  describeOnBoth,
  E18,
  encode,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  NATIVE,
  refuses,
  TIER,
} from "../../support/exchange";
import { hookedPool } from "../../support/hooked";
import { RangeFarm, runningFarm, WIDE } from "../../support/incentives/range-farm";
import { SECOND } from "../../support/incentives/seconds";
import { entry, poolSlots, wordsAt } from "../../support/storage";
import { callTo, deployBorrower } from "../../support/tabs";

// Each `look` holds every position's seconds, and the idle ones, to the model. The figures here are worked by hand.

describeOnBoth("Turning a pool's meter on", (load) => {
  it("is for anyone, and is logged only when the meter's end moves later", async () => {
    const exchange = await load();
    const { clamm } = exchange;
    const farm = await RangeFarm.of(exchange);
    expect(await clamm.getMeterEnd(farm.id)).to.equal(0n);

    const steps = [];
    for (const [day, lastWeek] of [0, 2, 2, 1, 3].entries()) {
      const logged = (await eventsOf(farm.extend(day * DAY, lastWeek), "MeterExtended")).map((args) => [...args]);
      steps.push([logged, await clamm.getMeterEnd(farm.id)]);
    }
    const grew = (week: number) => [[[farm.id, farm.week(week)]], farm.week(week)];
    expect(steps).to.deep.equal([grew(0), grew(2), [[], farm.week(2)], [[], farm.week(2)], grew(3)]);
    await farm.look(9 * WEEK);
    expect(await clamm.getMeterEnd(farm.id)).to.equal(farm.week(3));
  });

  it("reaches from the present week to 52 later, by a week's first second", async () => {
    const exchange = await load();
    const farm = await runningFarm(exchange);
    await farm.look(WEEK + DAY);
    for (const lastWeek of [0, farm.week(0), farm.week(54), farm.week(1) + 1, farm.week(2) - 1, MaxUint256]) {
      await refuses(exchange.clamm.extendMeter(farm.id, lastWeek), "InvalidWeeks", lastWeek, 1);
    }
    await farm.extend(2 * WEEK - 1, 53);
    expect(await exchange.clamm.getMeterEnd(farm.id)).to.equal(farm.week(53));
  });

  it("needs a pool, as each reading does", async () => {
    const exchange = await load();
    const { clamm, alice } = exchange;
    const week = (await runningFarm(exchange)).week(0);
    await refuses(clamm.extendMeter(ZeroHash, week), "FarmNotFound", ZeroHash);
    await refuses(clamm.getSeconds(ZeroHash, alice, 1, 0, week, 1), "FarmNotFound", ZeroHash);
    await refuses(clamm.getIdleSeconds(ZeroHash, week, 1), "FarmNotFound", ZeroHash);
    await refuses(clamm.getMeterEnd(ZeroHash), "FarmNotFound", ZeroHash);
  });

  it("returns any coin, alone, in a batch and on a tab [I14]", async () => {
    const exchange = await load();
    const { clamm, alice } = exchange;
    const farm = await runningFarm(exchange);
    const step = (week: number) => encode("extendMeter", farm.id, farm.week(week));
    const value = E18;
    await expectMoves(clamm.extendMeter(farm.id, farm.week(1), { value }), alice, [[NATIVE, 0n]]);
    await expectMoves(clamm.multicall([step(2), step(3)], { value }), alice, [[NATIVE, 0n]]);
    await expectMoves(clamm.multicallNet([step(4)], { value }), alice, [[NATIVE, 0n]]);

    const { borrower, flash } = await deployBorrower(exchange, []);
    await expectMoves(flash([callTo(clamm, "extendMeter", [farm.id, farm.week(5)], value)]), borrower, [[NATIVE, 0n]]);
    expect(await clamm.getMeterEnd(farm.id)).to.equal(farm.week(5));
  });
});

describeOnBoth("A pool's meter [I39]", (load) => {
  it("shares each second among those in range, and calls the others idle", async () => {
    const farm = await runningFarm(await load(), 1);
    const alice = await farm.open(DAY, [-20, 20]);
    const bob = await farm.open(3 * DAY, WIDE, 3n * LIQUIDITY);
    await farm.tradeTo(WEEK + 2 * DAY, 55);
    await farm.close(WEEK + 6 * DAY, bob);

    const { of, idle } = await farm.look(2 * WEEK + DAY, 4);
    expect(of(alice, bob)).to.deep.equal([
      [3 * DAY, DAY / 2, 0, 0],
      [3 * DAY, 5.5 * DAY, 0, 0],
    ]);
    expect(idle).to.deep.equal([DAY, DAY, DAY, 0]);
  });

  it("is read by 1 to 53 weeks, from a week's first second", async () => {
    const exchange = await load();
    const { clamm, alice } = exchange;
    const farm = await runningFarm(exchange);
    const id = await farm.open(DAY);
    const week = farm.week(0);
    for (const weeks of [
      [week, 0],
      [week, 54],
      [week + 1, 1],
      [week - DAY, 2],
      [week, MaxUint256],
    ] as const) {
      await refuses(clamm.getSeconds(farm.id, alice, id, 0, ...weeks), "InvalidWeeks", ...weeks);
      await refuses(clamm.getIdleSeconds(farm.id, ...weeks), "InvalidWeeks", ...weeks);
    }
    const { of, idle } = await farm.look(2 * DAY, 53, -50);
    expect(of(id)).to.deep.equal([[...Array(50).fill(0), DAY, 0, 0]]);
    expect(idle).to.deep.equal([...Array(50).fill(WEEK), DAY, 0, 0]);
  });

  it("is read for every week that has a number of 16 bits, and for no later one", async () => {
    const { clamm, poolId } = await load();
    const last = (2 ** 16 - 1) * WEEK;
    expect(await clamm.getIdleSeconds(poolId, 0, 1)).to.deep.equal([BigInt(WEEK) * SECOND]);
    expect(await clamm.getIdleSeconds(poolId, last, 1)).to.deep.equal([0n]);
    await refuses(clamm.getIdleSeconds(poolId, last, 2), "InvalidWeeks", last, 2);
  });

  it("calls all time idle if it has never run", async () => {
    const farm = await RangeFarm.of(await load());
    const id = await farm.open(0);
    const { of, idle } = await farm.look(WEEK + 5, 3);
    expect([...of(id), idle]).to.deep.equal([
      [0, 0, 0],
      [WEEK, 5, 0],
    ]);
  });

  for (const offset of [-1, 0, 1]) {
    it(`splits the weeks exactly at a crossing and at a deposit ${offset} seconds from a week's start`, async () => {
      const farm = await RangeFarm.of(await load());
      const below = await farm.open(-2, [-100, 10]);
      const above = await farm.open(-1, [10, 100]);
      await farm.extend(0, 2);
      await farm.tradeTo(WEEK + offset, 55);
      await farm.look(WEEK + offset, 3);
      const late = await farm.open(2 * WEEK + offset, WIDE, LIQUIDITY / 2n);
      await farm.close(3 * WEEK + offset, late);

      const before = Math.max(-offset, 0);
      const after = Math.max(offset, 0);
      const { of, idle } = await farm.look(4 * WEEK, 4);
      expect(of(below)).to.deep.equal([[WEEK - before, after, 0, 0]]);
      expect(of(above)[0].slice(0, 2)).to.deep.equal([before, WEEK - after]);
      expect(idle).to.deep.equal([0, 0, 0, WEEK]);
    });
  }

  it("counts from a liquidity of 1 to one of 10^37, alone and side by side", async () => {
    const farm = await runningFarm(await load(), 3);
    const least = await farm.open(1, WIDE, 1n);
    const most = await farm.open(2 * WEEK, WIDE, 10n ** 37n);
    await farm.look(2 * WEEK + DAY, 3);
    await farm.close(3 * WEEK, least);
    await farm.shrink(3 * WEEK + DAY, most, 10n ** 37n - 1n);

    const { of } = await farm.look(4 * WEEK, 4);
    // Beside 10^37, a week earns the least position 6 × 10^-32 seconds, which is less than a reading's unit.
    expect(of(least, most)).to.deep.equal([
      [WEEK - 1, WEEK, 0, 0],
      [0, 0, WEEK, WEEK],
    ]);
    expect((await farm.readingsOf(least, 1, 1))[0]).to.equal(BigInt(WEEK) * SECOND);
  });

  it("lets a huge position join after a tiny one has made the week's growth huge", async () => {
    const farm = await runningFarm(await load());
    const least = await farm.open(1, WIDE, 1n);
    const most = await farm.open(6 * DAY, WIDE, 10n ** 37n);
    await farm.grow(6.5 * DAY, most, 10n ** 37n);
    await farm.close(6.75 * DAY, least);
    expect((await farm.look(WEEK)).of(most)).to.deep.equal([[DAY]]);
  });

  it("pays a position that is older than the farm, from the meter's start", async () => {
    const farm = await RangeFarm.of(await load());
    const still = await farm.open(-WEEK);
    const resized = await farm.open(-DAY, WIDE, 2n * LIQUIDITY);
    await farm.grow(DAY, resized);
    await farm.extend(3 * DAY, 2);
    await farm.shrink(2 * WEEK, resized, 2n * LIQUIDITY);

    const { of, idle } = await farm.look(3 * WEEK, 4, -1);
    expect(of(still, resized)).to.deep.equal([
      [0, DAY, WEEK / 4, WEEK / 2],
      [0, 3 * DAY, (3 * WEEK) / 4, WEEK / 2],
    ]);
    expect(idle).to.deep.equal([WEEK, 3 * DAY, 0, 0]);
  });

  it("follows the price in and out of ranges, over several ticks at once", async () => {
    const farm = await RangeFarm.of(await load());
    const ids = [];
    for (const lower of [-60, -20, 20]) ids.push(await farm.open(lower - 100, [lower, lower + 40]));
    await farm.extend(0, 1);
    for (const [day, tick] of [
      [1, 45],
      [3, -45],
      [6, 5],
      [8, -45],
      [9, 45],
    ]) {
      await farm.tradeTo(day * DAY, tick);
      await farm.look(day * DAY + 1, 2);
    }
    expect((await farm.look(2 * WEEK, 2)).of(...ids)).to.deep.equal([
      [3 * DAY, DAY],
      [2 * DAY, DAY],
      [2 * DAY, 5 * DAY],
    ]);
  });

  it("gives a new position nothing from a tick's past, even if the tick was removed and made again", async () => {
    const farm = await runningFarm(await load());
    await farm.open(1);
    const first = await farm.open(DAY, [20, 40]);
    await farm.tradeTo(2 * DAY, 35);
    await farm.close(3 * DAY, first);
    await farm.tradeTo(4 * DAY, -35);
    const second = await farm.open(5 * DAY, [20, 40]);
    await farm.tradeTo(6 * DAY, 35);
    expect((await farm.look(WEEK)).of(first, second)).to.deep.equal([[DAY / 2], [DAY / 2]]);
  });

  it("reads zero, and not less, for a position that opens beside a used tick and never earns", async () => {
    const farm = await runningFarm(await load());
    await farm.open(1);
    await farm.open(2, [20, 40]);
    await farm.tradeTo(DAY, 35);
    await farm.tradeTo(2 * DAY, 5);
    const id = await farm.open(3 * DAY, [20, 40], LIQUIDITY / 7n);
    expect((await farm.look(WEEK)).of(id)).to.deep.equal([[0]]);
  });

  it("reads a past week by where the price was then, whatever ticks have come and gone", async () => {
    const farm = await runningFarm(await load(), 2);
    await farm.open(1);
    const near = await farm.open(DAY, [-10, 10]);
    const far = await farm.open(2 * DAY, [30, 50]);
    await farm.close(WEEK, near);
    await farm.tradeTo(WEEK + DAY, 45);
    await farm.close(WEEK + 2 * DAY, far);
    await farm.tradeTo(2 * WEEK + DAY, -55);
    expect((await farm.look(3 * WEEK, 3)).of(near, far)).to.deep.equal([
      [3 * DAY, 0, 0],
      [0, DAY / 2, 0],
    ]);
  });

  it("closes 53 untouched weeks in one crossing, and reads them alike before and after", async () => {
    const farm = await RangeFarm.of(await load());
    const below = await farm.open(-2, [-100, 10]);
    const above = await farm.open(-1, [10, 100]);
    await farm.extend(DAY, 52);
    const expected = [[6 * DAY, ...Array(52).fill(WEEK)], Array(53).fill(0)];
    expect((await farm.look(53 * WEEK, 53)).of(below, above)).to.deep.equal(expected);
    await farm.tradeTo(60 * WEEK, 55);
    expect((await farm.look(61 * WEEK, 53)).of(below, above)).to.deep.equal(expected);
  });

  it("leaves a swap at most 53 weeks to close, however often it is extended meanwhile", async () => {
    const exchange = await load();
    const farm = await RangeFarm.of(exchange);
    const ids = [await farm.open(-2, [-100, 10]), await farm.open(-1, [10, 100])];
    async function secondsLeftIn(week: number) {
      const [tally] = await wordsAt(exchange.clamm, entry(farm.week(week) / WEEK, poolSlots(farm.key).meter + 1n), 1);
      return BigInt.asUintN(20, tally);
    }
    await farm.extend(0, 30);
    for (const [week, lastWeek] of [
      [20, 53],
      [40, 73],
      [41, 93],
    ]) {
      await farm.extend(week * WEEK + DAY, lastWeek);
      expect(await secondsLeftIn(lastWeek - 53)).to.equal(0n);
    }
    await farm.tradeTo(60 * WEEK, 55);
    expect((await farm.look(100 * WEEK, 53, 10)).of(...ids)).to.deep.equal([
      [...Array(50).fill(WEEK), 0, 0, 0],
      [...Array(50).fill(0), WEEK, WEEK, WEEK],
    ]);
  });

  for (const [touch, act] of Object.entries({
    nothing: async () => {},
    "a crossing": (farm: RangeFarm) => farm.tradeTo(WEEK + DAY, -55),
    "a deposit": (farm: RangeFarm) => farm.open(WEEK + DAY, [-200, 200]).then((id) => farm.close(2 * WEEK, id)),
  })) {
    it(`stops after its last week and starts again, with ${touch} between`, async () => {
      const farm = await RangeFarm.of(await load());
      const ids = [await farm.open(-3, [-100, -10]), await farm.open(-2, [-10, 10]), await farm.open(-1, [10, 100])];
      await farm.extend(0, 0);
      await act(farm);
      await farm.look(2 * WEEK + DAY, 3);
      await farm.extend(2 * WEEK + 2 * DAY, 3);
      await farm.tradeTo(2 * WEEK + 3 * DAY, 55);

      const { of, idle } = await farm.look(5 * WEEK, 5);
      const [onLeft, inMiddle] = touch === "a crossing" ? [DAY, 0] : [0, DAY];
      expect(of(...ids)).to.deep.equal([
        [0, 0, onLeft, 0, 0],
        [WEEK, 0, inMiddle, 0, 0],
        [0, 0, 4 * DAY, WEEK, 0],
      ]);
      expect(idle).to.deep.equal([0, WEEK, 2 * DAY, 0, WEEK]);
    });
  }

  it("loses no second when it is extended in its last second, or in the first after", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.open(1);
    await farm.extend(WEEK - 1, 1);
    await farm.extend(2 * WEEK, 2);
    expect((await farm.look(3 * WEEK, 3)).of(id)).to.deep.equal([[WEEK - 1, WEEK, WEEK]]);
  });

  it("remembers each week's liquidity through resizes, however the weeks are read", async () => {
    const farm = await runningFarm(await load(), 6);
    await farm.open(1);
    const id = await farm.open(WEEK);
    await farm.grow(3 * WEEK, id, 2n * LIQUIDITY);
    await farm.grow(3 * WEEK + 4 * DAY, id, 4n * LIQUIDITY);
    await farm.shrink(4 * WEEK + 2 * DAY, id, 6n * LIQUIDITY);
    await farm.close(6 * WEEK + DAY, id);

    const days = [0, 3.5, 3.5, 3 + 21 / 8, 7 / 4 + 2.5, 3.5, 0.5, 0];
    expect((await farm.look(8 * WEEK, 8)).of(id)).to.deep.equal([days.map((each) => each * DAY)]);
    for (const week of days.keys()) await farm.look(8 * WEEK, 1, week);
  });

  it("records the resizes of a stopped meter that bear on its past and its future", async () => {
    const farm = await runningFarm(await load());
    await farm.open(1);
    const id = await farm.open(DAY);
    await farm.grow(WEEK, id);
    await farm.grow(2 * WEEK, id);
    await farm.extend(2 * WEEK + 3 * DAY, 2);
    await farm.grow(3 * WEEK, id);
    await farm.close(4 * WEEK, id);
    expect((await farm.look(5 * WEEK, 5)).of(id)).to.deep.equal([[3 * DAY, 0, 3 * DAY, 0, 0]]);
  });

  it("runs in an untimed pool and in a hooked one, each apart from the others", async () => {
    const exchange = await load();
    const tier = { ...TIER, fee: 0n };
    await exchange.asAdmin.addUntimedFeeTier(tier);
    const keys = [await exchange.createPool(exchange.X, exchange.Y, tier), (await hookedPool(exchange)).key];
    for (const key of keys) {
      const farm = await runningFarm(exchange, 0, key);
      const ids = [await farm.open(DAY, [-100, 10]), await farm.mint(2 * DAY, [10, 100])];
      await farm.tradeTo(3 * DAY, 55);
      expect((await farm.look(WEEK)).of(...ids)).to.deep.equal([[2 * DAY], [4 * DAY]]);
    }
    expect(await exchange.clamm.getMeterEnd(exchange.poolId)).to.equal(0n);
  });
});
