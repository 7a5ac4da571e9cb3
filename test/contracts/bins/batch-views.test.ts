import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { BinKind } from "../../../sdk";
import { loadMarket, MAX_INT32, MIN_INT32, poolAbi, refuses, span } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { catchUp, tradeInto } from "../../support/bins/walking";
import { E18, eventsOf } from "../../support/exchange";

const { Static, Right, Left, Both } = BinKind;
const NO_STAKE = [0n, 0n, 0n, 0n];

const stakeOf = (tick, bin) => [
  tick.reserveA + tick.reserveB * 2n ** 128n,
  tick.totalSupply,
  bin.tickBalance,
  bin.totalSupply,
];

/** Bins of every kind, of unlike sizes, after a rise that has merged bin 8 into bin 7 and moved that. */
async function busyPool() {
  const mirror = await Mirror.open(await loadMarket());
  const add = (account: number, kind: number, ticks: number[]) =>
    mirror.add(
      account,
      kind,
      ticks,
      ticks.map((tick) => BigInt(10 * account + 5 * kind + tick + 4) * E18),
    );
  await add(1, Static, [-3, -1, 0, 1, 2, 4]);
  await add(1, Right, [0]);
  await add(2, Right, [-1]);
  await add(2, Left, [2, 3]);
  await add(2, Both, [4]);
  await add(2, Static, [0, 1]);
  await tradeInto(mirror, 2);
  for (let i = 0; i < 2; i++) await catchUp(mirror);
  expect([mirror.model.getBin(8).mergeId, mirror.model.getBin(7).tick]).to.deep.equal([7n, 1n]);
  return mirror;
}

describe("getStakes", () => {
  it("gives each tick and its live bin of a kind, as the model and the views of single bins do", async () => {
    const { pool, model } = await busyPool();
    const ticks = span(-4, 5);
    for (const kind of [Static, Right, Left, Both]) {
      const stakes = await pool.getStakes(-4, ticks.length, kind);
      const modelled = ticks.map((index) => model.getTick(index));
      expect(stakes).to.deep.equal(
        modelled.map((tick) => stakeOf(tick, model.getBin(Number(tick.binIdsByTick[kind])))),
      );
      for (const [i, index] of ticks.entries()) {
        const bin = await pool.getBin(await pool.binIdByTickKind(index, kind));
        expect(stakes[i]).to.deep.equal(stakeOf(await pool.getTick(index), bin));
      }
    }
  });

  it("finds no bin of a kind that does not exist, and still gives the tick", async () => {
    const { pool } = await loadMarket();
    // 32 times the third and the fourth wraps round to the place of the static bin.
    for (const kind of [4n, 255n, 2n ** 251n, 2n ** 255n, MaxUint256]) {
      expect(await pool.getStakes(-1, 1, kind)).to.deep.equal([[(await pool.getTick(-1)).reserveA, 10n * E18, 0n, 0n]]);
    }
  });

  it("reads the outermost ticks, and finds nothing beyond them or past the ends of int32", async () => {
    const { newPool, add } = await loadMarket();
    const pool = await newPool({ tickSpacing: 1 });
    await add(pool, [-322_378, 322_377]);
    const suppliesFrom = async (tick: number) =>
      (await pool.getStakes(tick, 3, Static)).map(({ tickSupply }) => tickSupply);
    expect(await suppliesFrom(-322_379)).to.deep.equal([0n, 10n * E18, 0n]);
    expect(await suppliesFrom(322_376)).to.deep.equal([0n, 10n * E18, 0n]);
    for (const tick of [MIN_INT32, MAX_INT32 - 1]) {
      expect(await pool.getStakes(tick, 3, Static)).to.deep.equal(Array(3).fill(NO_STAKE));
    }
  });

  it("takes from 0 to 1,000 ticks", async () => {
    const { pool } = await loadMarket();
    expect(await pool.getStakes(0, 0, Static)).to.deep.equal([]);
    const most = await pool.getStakes(-999, 1_000, Static);
    expect([most.length, most[999].tickShares]).to.deep.equal([1_000, 10n * E18]);
    for (const count of [1_001n, MaxUint256]) {
      await refuses(pool.getStakes(0, count, Static), "PoolTooManyTicks", count, 1_000);
    }
  });
});

describe("getShares", () => {
  it("gives a subaccount's holdings in the order asked, as the model and balanceOf do", async () => {
    const { pool, model, market } = await busyPool();
    const ids = [11, 0, 3, 8, 3, 2 ** 32 - 1, ...span(1, 12)];
    for (const account of [1, 2, 3]) {
      const { shares } = await pool.getShares(market.client, account, ids);
      expect(shares).to.deep.equal(ids.map((id) => model.balanceOf(String(account), id)));
      expect(shares).to.deep.equal(await Promise.all(ids.map((id) => pool.balanceOf(market.client, account, id))));
    }
    expect((await pool.getShares(market.bob, 1, ids)).shares).to.deep.equal(ids.map(() => 0n));
  });

  it("says whether any of the bins is merged, wherever it stands and whoever holds it", async () => {
    const { pool, market } = await busyPool();
    const anyMerged = async (...ids: number[]) => (await pool.getShares(market.client, 1, ids)).anyMerged;
    expect([await anyMerged(8), await anyMerged(8, 1, 7), await anyMerged(1, 7, 8)]).to.deep.equal([true, true, true]);
    // A survivor, a static bin, a moving bin that has not moved, and unknown ones.
    expect(await anyMerged(7, 1, 10, 0, 99)).to.equal(false);
    expect(await pool.getShares(market.client, 1, [])).to.deep.equal([[], false]);
  });
});

describe("The batch views", () => {
  it("answer during a callback as the other views do, with the state that the call will leave", async () => {
    const { pool, client, add } = await loadMarket();
    const calls = [
      poolAbi.encodeFunctionData("getStakes", [4, 1, Static]),
      poolAbi.encodeFunctionData("getShares", [client.target, 0, [8]]),
    ];
    await client.arm(pool, calls);
    const [stakes, shares] = await eventsOf(add(pool, [4], 3n * E18), "Called", client.interface);
    expect(poolAbi.decodeFunctionResult("getStakes", stakes.result)).to.deep.equal([
      [[(await pool.getTick(4)).reserveB * 2n ** 128n, 3n * E18, 3n * E18, 3n * E18 + 10n ** 8n]],
    ]);
    expect(poolAbi.decodeFunctionResult("getShares", shares.result)).to.deep.equal([[3n * E18], false]);
  });
});
