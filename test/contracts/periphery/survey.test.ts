import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, dataLength, MaxUint256, toBeHex } from "ethers";
import { connectBinPool } from "../../../sdk";
import { loadMarket, USUAL } from "../../support/bins/market";
import { WEEK, weekOf } from "../../support/escrow/votes";
import { S } from "../../support/exact";
import { E18, LIQUIDITY, poolIdOf, TIER } from "../../support/exchange";

const CREATE = "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";
const RANGE = 0;
const OPEN = 1;
const PERMISSIONED = 2;
const MORE = 1;
const END = 0;

const signed = (value: bigint | number) => (value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));

function packed(value) {
  const bytes = toBeHex(value.target ?? value);
  return BigInt(bytes) < 224n ? bytes : concat([toBeHex(223 + dataLength(bytes)), bytes]);
}

const record = (...numbers) => concat([numbers.length, ...numbers].map(packed));
const slot = (list: number, index: number) => toBeHex(3 * index + list, 4);

/** Beside the market's own pools, a permissioned one in tick -3, whose fees were set and whose swaps are reserved. */
async function loadWithPermissioned() {
  const market = await loadMarket();
  const { factory, client, asClient } = market;
  const tokens = await market.newTokens(6, 18);
  const settings = [0, 0, 10, 3_600, ...tokens, -3, 5, client, false, true];
  const permissioned = connectBinPool(await factory[CREATE].staticCall(...settings), asClient);
  await factory[CREATE](...settings);
  await permissioned.setFee(E18 / 100n, E18 / 50n);
  return { ...market, tokens, permissioned };
}

describe("The quoter's lists of pools", () => {
  it("pack their numbers as in a worked example", async () => {
    const { quoter, exchange, A } = await loadMarket();
    await exchange.createPool(A, toBeHex(0, 20));
    // Four numbers: the coin, an address in 20 bytes, a fee of 3e9 in 4 bytes, and a spacing of 10.
    const expected = `0x0400f3${A.target.toString().slice(2).toLowerCase()}e3b2d05e000a`;
    expect([...(await quoter.listPools(RANGE, 1, 1))]).to.deep.equal([2n, expected]);
  });

  it("give what never changes in each kind of pool", async () => {
    const { quoter, exchange, A, B, C, pool, tokens, permissioned } = await loadWithPermissioned();
    await exchange.createPool(B, C);
    const list = async (number: number) => [...(await quoter.listPools(number, 0, MaxUint256))];
    const tier = [TIER.fee, TIER.tickSpacing];
    expect(await list(RANGE)).to.deep.equal([2n, concat([record(A, B, ...tier), record(B, C, ...tier)])]);
    expect(await list(OPEN)).to.deep.equal([1n, record(A, B, pool, 18, 18, USUAL.fee, USUAL.fee, 60, 15, 0)]);
    expect(await list(PERMISSIONED)).to.deep.equal([1n, record(...tokens, permissioned, 6, 18, 0, 0, 10, 5, 1)]);
  });

  it("are empty past their ends, and where there is no such list", async () => {
    const { quoter } = await loadMarket();
    for (const [list, start, total] of [
      [RANGE, 1, 1n],
      [OPEN, 99, 1n],
      [PERMISSIONED, 0, 0n],
      [3, 0, 0n],
    ]) {
      expect([...(await quoter.listPools(list, start, 10))]).to.deep.equal([total, "0x"]);
    }
  });
});

describe("The quoter's survey", () => {
  it("gives a range pool's nearest ticks, with the current one below, and its meter's last week", async () => {
    const { quoter, exchange } = await loadMarket();
    await exchange.open(0, 20, LIQUIDITY);
    await exchange.open(-30_000, 50, 2n * LIQUIDITY);
    const state = [signed(0), S, 3n * LIQUIDITY];
    const below = [0, signed(LIQUIDITY), 30_000, signed(2n * LIQUIDITY)];
    const above = [20, signed(-LIQUIDITY), 50, signed(-2n * LIQUIDITY)];
    const survey = (depth) => quoter.surveyPools(slot(RANGE, 0), depth);
    expect(await survey(0)).to.equal(record(...state, 0, MORE, 0, MORE, 0));
    expect(await survey(1)).to.equal(record(...state, 1, MORE, ...below.slice(0, 2), 1, MORE, ...above.slice(0, 2), 0));
    for (const depth of [2, MaxUint256]) {
      expect(await survey(depth)).to.equal(record(...state, 2, END, ...below, 2, END, ...above, 0));
    }
    const lastWeek = weekOf(await time.latest()) + WEEK;
    await exchange.clamm.extendMeter(poolIdOf(exchange.key), lastWeek);
    expect(await survey(0)).to.equal(record(...state, 0, MORE, 0, MORE, lastWeek));
  });

  it("gives a bin pool's nearest ticks, with the active one above", async () => {
    const { quoter, pool } = await loadMarket();
    const { reserveA, reserveB } = await pool.getState();
    const state = [signed(0), reserveA, reserveB, 0];
    const ticks = async (...indexes: number[]) =>
      (await Promise.all(indexes.map(async (tick) => [Math.abs(tick), ...(await pool.getTickReserves(tick))]))).flat();
    const survey = (depth) => quoter.surveyPools(slot(OPEN, 0), depth);
    expect(await survey(1)).to.equal(record(...state, 1, MORE, ...(await ticks(-1)), 1, MORE, ...(await ticks(0))));
    expect(await survey(3)).to.equal(
      record(...state, 3, END, ...(await ticks(-1, -2, -3)), 3, MORE, ...(await ticks(0, 1, 2))),
    );
  });

  it("gives a permissioned pool's present fees, and passes over an empty active tick", async () => {
    const { quoter, permissioned, add } = await loadWithPermissioned();
    await add(permissioned, [4]);
    const reserves = await permissioned.getTickReserves(4);
    const state = [signed(-3), ...reserves, 0, E18 / 100n, E18 / 50n];
    expect(await quoter.surveyPools(slot(PERMISSIONED, 0), 8)).to.equal(
      record(...state, 0, END, 1, END, 7, ...reserves),
    );
  });

  it("gives an empty record for each pool that is empty or does not exist", async () => {
    const { quoter } = await loadWithPermissioned();
    const slots = [slot(RANGE, 0), slot(PERMISSIONED, 0), slot(RANGE, 1), slot(OPEN, 1), "0xffffffff"];
    expect(await quoter.surveyPools(concat(slots), 8)).to.equal("0x0000000000");
  });
});
