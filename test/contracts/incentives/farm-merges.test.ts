// Every deposit and withdrawal here is also checked against the models of the pool and of the farm's layers.
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { BinKind } from "../../../sdk";
import { beforeMerge, fall, inflatedTick } from "../../support/bins/dear";
import { loadMarket, poolEvents, span } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { catchUp, tradeInto } from "../../support/bins/walking";
import { E18, FAR_FUTURE } from "../../support/exchange";
import { mirrorFarm } from "../../support/incentives/farm-mirror";
import { refuses } from "../../support/incentives/fixtures";
import { RATE_ONE } from "../../support/incentives/layers";

const OTHERS = 0;

/**
 * Right bins 1 to 3 are in the ticks 3 to 1, and the farm's is bin 4, in tick -1. So as the price rises, that moves
 * once, and then meets ever older bins. Alice has 6 of its units.
 */
async function loadMovingFarm() {
  const mirror = await Mirror.open(await loadMarket());
  for (const tick of [3, 2, 1, -1]) await mirror.add(OTHERS, BinKind.Right, [tick], [10n * E18]);
  await mirror.add(OTHERS, BinKind.Static, span(0, 4), Array(5).fill(E18));
  const farm = await mirrorFarm(mirror, [4]);
  await farm.deposit(6n * E18);

  /** Lets the price rise until the farm's bin has followed it into a tick. */
  async function followTo(tick: number) {
    while (mirror.activeTick <= tick) {
      await tradeInto(mirror, mirror.activeTick + 1, 60n);
      await catchUp(mirror);
    }
  }
  const top = async () => (await farm.farms.getFarm(farm.farm)).slice(1).map(([only]) => only);
  return { ...farm, mirror, followTo, top, bob: mirror.market.bob };
}

describe("A farm in a moving bin", () => {
  it("deposits wherever that bin has moved to, at the same rate", async () => {
    const { mirror, followTo, deposit, held, top } = await loadMovingFarm();
    await followTo(0);
    expect((await mirror.pool.getBin(4)).tick).to.equal(0);
    await deposit(E18);
    expect([await top(), await held([4])]).to.deep.equal([[4n, RATE_ONE], [7n * E18]]);
  });

  it("follows a merge with a layer whose units are worth what the old ones are [I23, I43]", async () => {
    const { mirror, followTo, deposit, withdraw, held, top, bob } = await loadMovingFarm();
    await followTo(1);
    const old = await withdraw(E18);
    expect(await top()).to.deep.equal([4n, RATE_ONE]);

    const fresh = await deposit(E18, bob);
    expect(fresh.amountA - old.amountA).to.be.within(0n, 4n);
    // An old share cost 0.997 A. One of tick 1 was sold for 1.003 A, and a fee of 0.3%.
    const [binId, rate] = await top();
    expect([binId, rate / 10n ** 33n]).to.deep.equal([3n, 991n]);
    expect(await held([4, 3])).to.deep.equal([5n * E18, rate / E18 + 1n]);
    expect((await mirror.pool.getBin(4)).mergeId).to.equal(3);
  });

  it("follows several merges with one layer, on the live bin [I43]", async () => {
    const { mirror, followTo, deposit, withdraw, top } = await loadMovingFarm();
    await followTo(3);
    expect((await mirror.pool.getBin(4)).mergeId).to.equal(3);
    const { amountA } = await deposit(E18);
    expect((await top())[0]).to.equal(1n);
    expect((await withdraw(7n * E18)).amountA).to.be.closeTo(7n * amountA, 40n);
  });

  it("sells its newest layer first, whoever withdraws, and migrates the old ones by itself [I2, I43]", async () => {
    const { followTo, deposit, withdraw, held, top, bob } = await loadMovingFarm();
    for (const tick of [1, 2]) {
      await followTo(tick);
      await deposit(2n * E18, bob);
    }
    await followTo(3);
    /** To the nearest whole share, since every rate is within 1% of one. */
    const layers = async () => (await held([4, 3, 2])).map((shares) => (shares + E18 / 2n) / E18);
    await withdraw(E18);
    expect(await layers()).to.deep.equal([6n, 2n, 1n]);
    await withdraw(4n * E18);
    expect([await layers(), await top()]).to.deep.equal([
      [5n, 0n, 0n],
      [4n, RATE_ONE],
    ]);
    await withdraw(E18);
    await withdraw(4n * E18, bob);
    for (const left of await held([4, 3, 2, 1])) expect(left).to.be.at.most(2n);
  });

  it("replaces a top layer that is empty, and goes on from the one below once that is reached [I43]", async () => {
    const { followTo, deposit, withdraw, top } = await loadMovingFarm();
    await followTo(1);
    await deposit(E18);
    await withdraw(E18);
    expect((await top())[0]).to.equal(3n);
    await followTo(2);
    expect((await deposit(E18)).following).to.equal("replaced");
    const [{ params }] = await poolEvents((await withdraw(E18 + 1n)).sent, "PoolRemoveLiquidity");
    expect(params.binIds).to.deep.equal([2, 4]);
    expect((await top())[0]).to.equal(4n);
    expect((await deposit(E18)).following).to.equal("added");
    await withdraw(7n * E18 - 1n);
  });

  it("starts again at a rate of one once it has been emptied", async () => {
    const { followTo, deposit, withdraw, held, top } = await loadMovingFarm();
    await followTo(1);
    await deposit(E18);
    await withdraw(7n * E18);
    await followTo(2);
    await deposit(5n);
    expect([await top(), await held([2])]).to.deep.equal([[2n, RATE_ONE], [5n]]);
  });

  it("refuses units that a merge has made into more shares than a bin can have [I7]", async () => {
    // The fees of 90% make each share of the farm's bin worth ten of the older one's.
    const mirror = await Mirror.open(await loadMarket(), { fee: (9n * E18) / 10n });
    await mirror.add(OTHERS, BinKind.Right, [-1, 0, 1], [E18, E18, E18]);
    const { farms, farm, deposit } = await mirrorFarm(mirror, [2]);
    await deposit(E18);
    await tradeInto(mirror, 1);
    await catchUp(mirror);
    const units = 2n ** 125n;
    await refuses(
      farms.deposit(farm, units, MaxUint256, MaxUint256, mirror.market.bob, FAR_FUTURE),
      "InvalidUnits",
      units,
    );
  });

  it("gives no unit away after a merge that left its old ones worth nothing [I43]", async () => {
    const { mirror, id, crumb } = await beforeMerge(1n);
    const { deposit, held, roundTripLoss } = await mirrorFarm(mirror, [crumb]);
    await deposit(1n);
    await fall(mirror);
    const merged = await mirror.pool.getBin(crumb);
    expect([merged.mergeId, merged.mergeBinBalance]).to.deep.equal([id, 0n]);
    expect((await deposit(1n)).amountB).to.be.above(0n);
    expect(await held([id])).to.deep.equal([1n]);
    for (const loss of await roundTripLoss(10n ** 12n)) expect(loss).to.be.at.least(0n);
  });
});

describe("A farm in a dear tick", () => {
  it("loses less than two tick shares on a round trip, and keeps its shares and their worth through a split [I21, I43]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    const { deposit, withdraw, held, roundTripLoss } = await mirrorFarm(mirror, [1]);
    const { amountB } = await deposit(1_000n);
    for (const units of [1n, 10n ** 9n + 1n]) expect((await roundTripLoss(units))[1]).to.be.within(0n, 2n * sharePrice);
    await mirror.split(0);
    expect(await held([1])).to.deep.equal([1_000n]);
    expect(amountB - (await withdraw(1_000n)).amountB).to.be.within(0n, 2n * sharePrice);
  });
});
