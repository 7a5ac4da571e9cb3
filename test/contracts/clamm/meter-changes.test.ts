import { expect } from "chai";
import { DAY, WEEK } from "../../support/escrow/votes";
import { ANY_PRICE, describeOnBoth, encode, LIQUIDITY } from "../../support/exchange";
import { RangeFarm, runningFarm, WIDE, type Range } from "../../support/incentives/range-farm";

// Each `look` holds every position's seconds, and the idle ones, to the model. The figures here are worked by hand.

const HERE: Range = [-10, 10];
const ABOVE: Range = [30, 50];
const BELOW: Range = [-50, -30];

describeOnBoth("The seconds of a token that moves [I39]", (load) => {
  it("are those of each range while it was there, through several moves in a week", async () => {
    const farm = await runningFarm(await load(), 3);
    const id = await farm.mint(DAY, HERE);
    for (const [day, range] of [
      [15, ABOVE],
      [16, BELOW],
      [17, WIDE],
      [19, ABOVE],
    ] as const) {
      await farm.reinvest(day * DAY, id, range);
    }
    const { of, idle } = await farm.look(4 * WEEK, 4);
    expect(of(id)).to.deep.equal([[6 * DAY, WEEK, 3 * DAY, 0]]);
    expect(idle).to.deep.equal([DAY, 0, 4 * DAY, WEEK]);
  });

  it("follow a move in its first week, a move after a resize, and a move in every week", async () => {
    const farm = await runningFarm(await load(), 4);
    const id = await farm.mint(DAY, ABOVE);
    await farm.reinvest(2 * DAY, id, HERE);
    await farm.shrink(WEEK + DAY, id, 1n);
    await farm.reinvest(WEEK + 2 * DAY, id, BELOW);
    await farm.reinvest(2 * WEEK + 3 * DAY, id, WIDE);
    await farm.reinvest(3 * WEEK + 6 * DAY, id, ABOVE);
    await farm.close(4 * WEEK + DAY, id);
    expect((await farm.look(5 * WEEK, 6, -1)).of(id)).to.deep.equal([[0, 5 * DAY, 2 * DAY, 4 * DAY, 6 * DAY, 0]]);
    for (let week = 0; week < 5; week++) await farm.look(5 * WEEK, 1, week);
  });

  it("keep the range from before the farm, for a token whose first change is a move", async () => {
    const farm = await RangeFarm.of(await load());
    const id = await farm.mint(-DAY, HERE);
    await farm.extend(0, 1);
    await farm.reinvest(WEEK + DAY, id, ABOVE);
    expect((await farm.look(2 * WEEK, 2)).of(id)).to.deep.equal([[WEEK, DAY]]);
  });

  it("keep the metered range through moves while the meter is off, and take the last when it starts again", async () => {
    const farm = await runningFarm(await load());
    const old = await farm.mint(DAY, HERE);
    const resized = await farm.mint(2 * DAY, BELOW);
    await farm.reinvest(WEEK + DAY, old, ABOVE);
    await farm.shrink(WEEK + 2 * DAY, resized, 1n);
    const fresh = await farm.mint(WEEK + 3 * DAY, HERE);
    await farm.reinvest(2 * WEEK, old, BELOW);
    await farm.reinvest(2 * WEEK + DAY, resized, WIDE);
    await farm.reinvest(2 * WEEK + 2 * DAY, fresh, ABOVE);
    await farm.extend(3 * WEEK + DAY, 3);
    expect((await farm.look(4 * WEEK, 4)).of(old, resized, fresh)).to.deep.equal([
      [6 * DAY, 0, 0, 0],
      [0, 0, 0, 6 * DAY],
      [0, 0, 0, 0],
    ]);
  });
});

describeOnBoth("A young position [I39]", (load) => {
  it("shows nothing new for 300 seconds, and then all of it", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.open(1_000);
    const shown = [];
    for (const when of [1_000, 1_299, 1_300]) shown.push(...(await farm.look(when)).of(id));
    await farm.grow(2_000, id);
    for (const when of [2_000, 2_299, 2_300]) shown.push(...(await farm.look(when)).of(id));
    expect(shown.flat()).to.deep.equal([0, 0, 300, 1_000, 1_000, 1_300]);
  });

  for (const [age, kept] of [
    [1, 0],
    [299, 0],
    [300, 300],
  ]) {
    it(`keeps ${kept} seconds if it closes after ${age}, and the rest are idle`, async () => {
      const farm = await runningFarm(await load());
      const id = await farm.open(1_000);
      await farm.close(1_000 + age, id);
      const { of, idle } = await farm.look(WEEK);
      expect([...of(id), idle]).to.deep.equal([[kept], [WEEK - kept]]);
    });
  }

  it("forfeits to the fraction, and gives the others none of it", async () => {
    const farm = await runningFarm(await load());
    const old = await farm.open(1, WIDE, 2n * LIQUIDITY);
    for (const when of [1_000, 2_000, 3_000]) await farm.close(when + 1, await farm.open(when));
    const { of, idle } = await farm.look(WEEK);
    expect([...of(old), idle]).to.deep.equal([[WEEK - 2], [2]]);
  });

  it("stays young while it keeps growing, and its least withdrawal then forfeits all since it became so", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.open(1_000);
    for (const when of [2_000, 2_299, 2_598]) await farm.grow(when, id);
    await farm.wrap(2_600, id);
    expect((await farm.look(2_896)).of(id)).to.deep.equal([[1_000]]);
    await farm.shrink(2_897, id, 1n);
    const { of, idle } = await farm.look(4_000);
    expect([...of(id), idle]).to.deep.equal([[2_103], [1_897]]);
  });

  it("is still young after a forfeit, and no longer for it", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.mint(1_000);
    await farm.shrink(1_100, id, 1n);
    await farm.shrink(1_250, id, 1n);
    expect((await farm.look(1_299)).of(id)).to.deep.equal([[0]]);
    await farm.shrink(1_300, id, 1n);
    await farm.shrink(1_301, id, 1n);
    const { of, idle } = await farm.look(1_302);
    expect([...of(id), idle]).to.deep.equal([[52], [1_250]]);
  });

  it("comes of age when the week ends", async () => {
    const farm = await runningFarm(await load(), 1);
    const id = await farm.open(WEEK - 100);
    expect((await farm.look(WEEK - 1, 2)).of(id)).to.deep.equal([[0, 0]]);
    expect((await farm.look(WEEK, 2)).of(id)).to.deep.equal([[100, 0]]);
    await farm.close(WEEK + 50, id);
    expect((await farm.look(2 * WEEK, 2)).of(id)).to.deep.equal([[100, 50]]);
  });

  it("is not young again at the same time of a later week, nor is its past", async () => {
    const farm = await runningFarm(await load(), 2);
    const id = await farm.open(1_000);
    expect((await farm.look(WEEK + 1_100, 2)).of(id)).to.deep.equal([[WEEK - 1_000, 1_100]]);
    await farm.shrink(WEEK + 1_200, id, LIQUIDITY / 2n);
    await farm.grow(2 * WEEK + 1_000, id);
    expect((await farm.look(2 * WEEK + 1_100, 3)).of(id)).to.deep.equal([[WEEK - 1_000, WEEK, 1_000]]);
  });

  it("is none that grew while the meter was off", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.open(WEEK + 1_000);
    await farm.extend(WEEK + 1_010, 1);
    await farm.close(WEEK + 1_050, id);
    expect((await farm.look(2 * WEEK, 2)).of(id)).to.deep.equal([[0, 40]]);
  });

  it("is any token that has compounded or moved, and a move forfeits as a withdrawal does", async () => {
    const farm = await runningFarm(await load());
    const id = await farm.mint(1_000);
    await farm.reinvest(2_000, id, WIDE);
    await farm.reinvest(2_100, id, HERE);
    await farm.reinvest(3_000, id, WIDE);
    await farm.close(3_200, id);
    const { of, idle } = await farm.look(4_000);
    expect([...of(id), idle]).to.deep.equal([[1_900], [2_100]]);
  });

  it("loses nothing by a claim of fees, a transfer or being wrapped, and stays young through them", async () => {
    const exchange = await load();
    const { clamm, alice, bob } = exchange;
    const farm = await runningFarm(exchange);
    const id = await farm.open(1_000);
    await farm.send(1_010, () => clamm.claimFee(0));
    await farm.wrap(1_020, id);
    await farm.send(1_030, () => clamm.withdrawNft(id, 0n, 0n, 0n, alice));
    await farm.transfer(1_040, id, bob);
    expect((await farm.look(1_299)).of(id)).to.deep.equal([[0]]);
    expect((await farm.look(1_300)).of(id)).to.deep.equal([[300]]);
  });

  it("gains nothing by growing and shrinking many times in one second", async () => {
    const exchange = await load();
    const farm = await runningFarm(exchange);
    await farm.open(1, WIDE, 7n * LIQUIDITY + 3n);
    await farm.open(1_000, WIDE, 3n * LIQUIDITY + 1n);
    const steps = Array.from({ length: 20 }, (_, i) =>
      encode("changeLiquidity", 1, LIQUIDITY / 7n + BigInt(i) ** 15n, i % 2 === 0, ...ANY_PRICE),
    );
    await farm.send(2_001, () => exchange.clamm.multicallNet(steps));
    await farm.look(2_001);
    await farm.look(WEEK);
  });
});
