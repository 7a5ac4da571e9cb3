import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { loadMarket, refuses, span } from "../../support/bins/market";
import { MINIMUM_SHARES } from "../../support/bins/movement";
import { POOL_SLOTS, startBinsAt, wordOf } from "../../support/bins/slots";
import { entry, wordsAt } from "../../support/storage";
import { MAX_UINT128 } from "../../support/exact";
import { E18 } from "../../support/exchange";

const LAST_ID = 2 ** 32 - 1;

describe("Holdings that share a word", () => {
  const MOST = MAX_UINT128 - MINIMUM_SHARES;
  /** Shares are so cheap here that a pool can hold four full bins. */
  const TICKS = span(-5_000, -4_997);

  for (const firstId of [1, LAST_ID - 3]) {
    it(`leave each other alone at the largest sizes, from bin ${firstId} on [I3]`, async () => {
      const { newPool, add, client, bob } = await loadMarket();
      const pool = await newPool({ lookback: 1 });
      await startBinsAt(pool, firstId);
      const ids = span(firstId, firstId + 3);
      const held = () => Promise.all([0, ...ids].map((id) => pool.balanceOf(client, 0, id)));
      const sell = (id: number, shares: bigint) => pool.removeLiquidity(bob, 0, { binIds: [id], amounts: [shares] });
      const full = [0n, MOST, MOST, MOST, MOST];
      await add(pool, TICKS, MOST);

      for (const [i, id] of ids.entries()) {
        await refuses(add(pool, [TICKS[i]], E18), "PoolValueExceedsBits");
        await refuses(sell(id, MOST + 1n), "PoolInsufficientBalance", MOST + 1n, MOST);
        await sell(id, MOST);
        await refuses(sell(id, 1n), "PoolInsufficientBalance", 1, 0);
        expect(await held()).to.deep.equal(full.with(i + 1, 0n));
        await add(pool, [TICKS[i]], MOST);
        expect(await held()).to.deep.equal(full);
      }
    });
  }
});

describe("A static bin", () => {
  const TICKS = [-322_378, -1, 0, 1, 322_377];

  it("writes only its first word, and keeps its tick in a word of eight", async () => {
    const { newPool, add } = await loadMarket();
    const pool = await newPool({ tickSpacing: 1 });
    await add(pool, TICKS, E18);
    await add(pool, [-7], E18, BinKind.Left);
    await add(pool, [-3, -2, 9], E18);

    const first = wordOf(128, [E18, E18 + MINIMUM_SHARES]);
    expect(await wordsAt(pool, entry(1, POOL_SLOTS.bins), 2)).to.deep.equal([first, 0n]);
    const second = wordOf(32, [0, 0, 0, 0, 0, -7, BinKind.Left]);
    expect(await wordsAt(pool, entry(6, POOL_SLOTS.bins), 2)).to.deep.equal([first, second]);
    expect(await wordsAt(pool, POOL_SLOTS.staticTicks, 2)).to.deep.equal([
      wordOf(32, [0, ...TICKS, 0, -3]),
      wordOf(32, [-2, 9]),
    ]);
  });

  for (const firstId of [5, LAST_ID - 4]) {
    it(`is shown at its own tick and paid out of that, from bin ${firstId} on [I2]`, async () => {
      const { newPool, add, bob } = await loadMarket();
      const pool = await newPool({ tickSpacing: 1 });
      await startBinsAt(pool, firstId);
      await add(pool, TICKS, E18);
      const supplies = () => Promise.all(TICKS.map(async (tick) => (await pool.getTick(tick)).totalSupply));

      for (const [i, tick] of TICKS.entries()) {
        expect(await pool.getBin(firstId + i)).to.deep.equal([0, E18, E18 + MINIMUM_SHARES, BinKind.Static, tick, 0]);
        await pool.removeLiquidity(bob, 0, { binIds: [firstId + i], amounts: [E18] });
        // What stays is the part of the 1e8 shares that belong to nobody, rounded up.
        expect(await supplies()).to.deep.equal(TICKS.map((_, other) => (other <= i ? MINIMUM_SHARES : E18)));
      }
      for (const unknown of [0, firstId - 1]) expect(await pool.getBin(unknown)).to.deep.equal(Array(6).fill(0));
    });
  }
});
