import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { CALL_BACK, loadMarket, orderOf, poolAbi, poolEvents } from "../../support/bins/market";
import { E18 } from "../../support/exchange";

const TICK = 10n ** 8n;
const MIDDLE = TICK / 2n;
const ALL = 1_000n * E18;

async function averageAfter(pool, seconds: number) {
  await time.increaseTo((await pool.getState()).lastTimestamp + BigInt(seconds));
  return pool.getCurrentTwa();
}

describe("A bin pool's average", () => {
  it("closes on the last price in proportion to the time, and stops there", async () => {
    const { pool, sell } = await loadMarket();
    await sell(pool, true, ALL, { tickLimit: 0 });
    expect((await pool.getState()).slice(2, 4)).to.deep.equal([MIDDLE, TICK]);
    expect(await averageAfter(pool, 10)).to.equal(55_000_000n);
    expect(await averageAfter(pool, 100)).to.equal(TICK);
    expect(await averageAfter(pool, 10_000)).to.equal(TICK);
    expect((await pool.getState()).lastTwaD8, "reading saves nothing").to.equal(MIDDLE);
  });

  for (const tokenAIn of [true, false]) {
    const sign = tokenAIn ? 1n : -1n;
    it(`moves ${tokenAIn ? "up" : "down"} one tick at most for each swap, and truncates its step toward zero`, async () => {
      const { seededPool, sell } = await loadMarket();
      const pool = await seededPool({ lookback: 300 });
      await sell(pool, tokenAIn, 28n * E18);
      expect(await averageAfter(pool, 200)).to.equal(MIDDLE + sign * 66_666_666n);
      expect(await averageAfter(pool, 10 ** 8)).to.equal(MIDDLE + sign * TICK);
      await sell(pool, tokenAIn, 10n ** 9n);
      expect(await averageAfter(pool, 300)).to.equal(MIDDLE + sign * 2n * TICK);
    });
  }

  it("logs the place within the tick, linearly in the root price", async () => {
    const { newPool, add, sell } = await loadMarket();
    const pool = await newPool({ fee: 0n });
    await add(pool, [0]);
    // Ten shares of tick 0 take 10 A from edge to edge, and the root price is linear in A.
    await sell(pool, true, 3n * E18);
    expect((await pool.getState()).lastLogPriceD8).to.be.closeTo(30_000_000n, 1n);
  });

  it("is not touched by deposits, withdrawals or loans", async () => {
    const { pool, add, sell, client } = await loadMarket();
    await sell(pool, true, 25n * E18);
    const clock = async () => (await pool.getState()).slice(2, 6);
    const before = await clock();
    await mine(5, { interval: 50 });
    await add(pool, [2, 9]);
    await pool.removeLiquidity(client, 0, { binIds: [6], amounts: [E18] });
    await pool.flashLoan(client, 1n, 1n, "0x");
    expect(await clock()).to.deep.equal(before);
  });

  it("keeps no mark of a round trip within one second, which moves no bin past it [I22]", async () => {
    const { pool, add, sell, client, bob } = await loadMarket();
    await sell(pool, true, 5n * E18);
    await add(pool, [-1], E18, BinKind.Both);
    await time.increase(1_000);
    await sell(pool, true, 10n ** 15n);
    const { lastLogPriceD8: price } = await pool.getState();

    const [, bought] = await pool.swap.staticCall(bob, orderOf(true, 30n * E18), CALL_BACK);
    const calls = [orderOf(true, 30n * E18), orderOf(false, bought)].map((order) => ({
      target: pool,
      value: 0n,
      data: poolAbi.encodeFunctionData("swap", [bob.address, order, CALL_BACK]),
    }));
    await time.increase(1_000);
    const sent = await client.run(calls);

    const { activeTick, lastTwaD8 } = await pool.getState();
    expect([activeTick, lastTwaD8]).to.deep.equal([0n, price]);
    // The fees of the round trip stay in the ticks, and shift the price by about 1% of one.
    expect(await averageAfter(pool, 1_000)).to.be.closeTo(price, TICK / 50n);
    // The price went up to tick 3, but the bin no further than the average's tick.
    expect(
      (await poolEvents(sent, "PoolBinMoved")).map(({ toTick }) => toTick).filter((tick) => tick > 0n),
    ).to.deep.equal([]);
  });
});
