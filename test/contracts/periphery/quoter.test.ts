import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { connectBinPool } from "../../../sdk";
import { curveOf, edge, W } from "../../support/bins/curve";
import { loadMarket, MAX_INT32, MIN_INT32, orderOf, refuses, span } from "../../support/bins/market";
import { itInFullRun } from "../../support/full-run";
import { E18 } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";

// That a quote equals its swap is checked on every swap that a Mirror makes, and for routes in the router's tests.
describe("The bin quoter", () => {
  it("has nothing but views", async () => {
    const { quoter } = await loadMarket();
    const functions = quoter.interface.fragments.filter(({ type }) => type === "function");
    expect([...new Set(functions.map(({ stateMutability }) => stateMutability))]).to.deep.equal(["view"]);
  });

  it("tells a whole fill from a partial one, and where each ends", async () => {
    const { quoter, pool } = await loadMarket();
    const ending = async (...order) => (await quoter.quoteSwap(pool, orderOf(...order))).slice(2);
    expect(await ending(true, 15n * E18)).to.deep.equal([1, false]);
    expect(await ending(true, 15n * E18, { tickLimit: 0 })).to.deep.equal([0, true]);
    expect(await ending(false, 99n * E18, { exactOutput: true })).to.deep.equal([-3, true]);
  });

  it("reports a pool's settings and state in one call", async () => {
    const { quoter, factory, newTokens, client, asClient, add, sell } = await loadMarket();
    const [A, B] = await newTokens(6, 24);
    await factory.setProtocolFeeRatio(100);
    const create =
      factory["createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)"];
    const settings = [E18 / 100n, E18 / 50n, 60, 77, A, B, 0, 5, client, false, true] as const;
    const pool = connectBinPool(await create.staticCall(...settings), asClient);
    await create(...settings);
    await add(pool, [0]);
    await sell(pool, true, 1_000_000n);

    // The protocol has a tenth of 1% of the sale.
    const facts = [A.target, B.target, 6, 24, E18 / 100n, E18 / 50n, 60, 77, 5, client.target, false, true, 1_000, 0];
    expect(await quoter.getPool(pool)).to.deep.equal([...facts, [...(await pool.getState())]]);
  });

  it("gives the root price, which is the lower edge in an empty tick", async () => {
    const { quoter, pool, newPool, sell } = await loadMarket();
    expect([
      await quoter.getSqrtPrice(pool),
      await quoter.getSqrtPrice(await newPool({ activeTick: -9, lookback: 1 })),
    ]).to.deep.equal([W, edge(-9, 60)]);
    await sell(pool, true, 13n * E18);
    expect(await quoter.getSqrtPrice(pool)).to.equal(
      curveOf(...(await pool.getTickReserves(1)), edge(1, 60), edge(2, 60)).sqrtPrice,
    );
  });

  it("pages through the ticks that have reserves, up or down, from anywhere", async () => {
    const { quoter, newPool, add } = await loadMarket();
    const pool = await newPool({ tickSpacing: 1 });
    expect(await quoter.getTicks(pool, 0, true, 9)).to.deep.equal([[], false, 0]);
    const filled = [-322_378, -70_000, -1, 0, 255, 322_377];
    await add(pool, filled);
    const page = async (...args) => {
      const [ticks, hasMore, next] = await quoter.getTicks(pool, ...args);
      return [ticks.map(({ tick }) => Number(tick)), hasMore ? Number(next) : "end"];
    };
    expect(await page(MIN_INT32, true, MaxUint256)).to.deep.equal([filled, "end"]);
    expect(await page(MAX_INT32, false, 6)).to.deep.equal([filled.toReversed(), "end"]);
    expect(await page(-1, true, 2)).to.deep.equal([[-1, 0], 255]);
    expect(await page(254, false, 2)).to.deep.equal([[0, -1], -70_000]);
    expect(await page(1, true, 0)).to.deep.equal([[], 255]);
    expect([await page(MAX_INT32, true, 9), await page(MIN_INT32, false, 9)]).to.deep.equal([
      [[], "end"],
      [[], "end"],
    ]);
    expect((await quoter.getTicks(pool, -1, true, 1)).ticks).to.deep.equal([
      [-1, 10n * edge(-1, 1), 0, 10n * E18, [3, 0, 0, 0]],
    ]);
  });

  itInFullRun("fits its largest page into one call, with the ticks far apart", async () => {
    const { quoter, newPool, add } = await loadMarket();
    const pool = await newPool({ tickSpacing: 1 });
    const ticks = span(-250, 250).map((i) => i * 1_200);
    for (let i = 0; i < ticks.length; i += 50) {
      await add(pool, ticks.slice(i, i + 50));
      await releaseTraces();
    }
    const page = await quoter.getTicks(pool, MIN_INT32, true, MaxUint256, { gasLimit: 16_777_216 });
    expect([page.ticks.length, page.hasMore, page.nextTick]).to.deep.equal([500, true, ticks[500]]);
  });

  it("refuses what is not the factory's pool", async () => {
    const { quoter, A } = await loadMarket();
    await refuses(quoter.quoteSwap(A, orderOf(true, 1n)), "NotAFactoryPool", A);
    await refuses(quoter.getPool(A), "NotAFactoryPool", A);
    await refuses(quoter.getSqrtPrice(A), "NotAFactoryPool", A);
    await refuses(quoter.getTicks(A, 0, true, 1), "NotAFactoryPool", A);
  });
});
