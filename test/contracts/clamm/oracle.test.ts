import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroHash } from "ethers";
import { Random } from "../../../checks/fuzz/random";
import { deltaX, deltaY, edgeOf, MAX_TICK } from "../../support/exact";
import {
  encode,
  eventsOf,
  FAR_FUTURE,
  keyArgs,
  LIQUIDITY,
  loadExchange,
  noLimit,
  poolIdOf,
  refuses,
} from "../../support/exchange";
import { itInFullRun } from "../../support/full-run";
import { legOf, sizeOf, startOf } from "../../support/packed";
import { poolStorage } from "../../support/storage";

const WINDOW = 1_800;
const WEEK = 604_800;
const FREE = { fee: 0n, tickSpacing: 100 };
const EDGE = edgeOf(FREE.tickSpacing);

/** A pool without a fee or an oracle, at tick 0, with liquidity at every price. `noon` is a whole hour to come. */
async function plainPool() {
  const exchange = await loadExchange();
  const { X, Y, createPool, open, priceAt } = exchange;
  const key = await createPool(X, Y, FREE);
  await open(-EDGE, EDGE, LIQUIDITY, key);
  const noon = 3_600 * (Math.ceil((await time.latest()) / 3_600) + 1);

  /** The swap that takes the price from `from` to the middle of a tick. */
  async function swapTo(tick: number, from?: bigint) {
    const price = from ?? (await exchange.pool(key)).sqrtPrice;
    const target = ((await priceAt(tick)) + (await priceAt(tick + 1))) / 2n;
    const xToY = target < price;
    const amount = (xToY ? deltaX : deltaY)(price, target, LIQUIDITY, "up") + 1_000n;
    return { target, xToY, amount, data: encode("swap", key, xToY, amount, true, noLimit(xToY)) };
  }
  return { ...exchange, key, poolId: poolIdOf(key), noon, swapTo };
}

/** The same pool, whose oracle started at `noon`, beside a model that notes the tick of every second since. */
async function poolWithOracle() {
  const exchange = await loadFixture(plainPool);
  const { clamm, asAdmin, key, poolId, noon, swapTo } = exchange;
  await time.setNextBlockTimestamp(noon);
  await asAdmin.extendOracle(key, WINDOW);

  const ticks: number[] = [];
  let present = 0;
  const passTo = (second: number) => {
    while (ticks.length < second) ticks.push(present);
  };
  /** For each window, the second at which it was bought. */
  const purchases = [[WINDOW, 0]];

  return {
    ...exchange,
    /** At a second after noon, takes the price through each tick in turn. */
    async trade(second: number, ...path: number[]) {
      const steps = [];
      for (const tick of path) steps.push(await swapTo(tick, steps.at(-1)?.target));
      await time.setNextBlockTimestamp(noon + second);
      await clamm.multicall(steps.map(({ data }) => data));
      passTo(second);
      present = path.at(-1);
    },
    async extend(second: number, window: number) {
      await time.setNextBlockTimestamp(noon + second);
      await clamm.extendOracle(key, window);
      passTo(second);
      purchases.push([window, second]);
    },
    async wait(second: number) {
      await time.increaseTo(noon + second);
      passTo(second);
    },
    /** The mean is the model's. It may be refused only if it starts before its window was bought. Says if it was given. */
    async expectMean(window: number) {
      const now = ticks.length;
      const start = 60 * Math.floor((now - window) / 60);
      const reading = clamm.getMeanTick(poolId, window);
      const isPromised = purchases.some(([bought, at]) => bought >= window && at <= start);
      if (start < 0 || (!isPromised && !(await reading.then(Boolean, () => false)))) {
        await refuses(reading, "OracleWindowUnavailable", poolId, window);
        return false;
      }
      const total = ticks.slice(start).reduce((sum, tick) => sum + tick, 0);
      const expected = [Math.floor(total / (now - start)), now - start].map(BigInt);
      expect(await reading, `${window} seconds before second ${now}`).to.deep.equal(expected);
      return true;
    },
  };
}

describe("Extending an oracle", () => {
  const load = () => loadFixture(plainPool);
  const windowOf = async ({ clamm, key }) => (await clamm.getExtensions(key)).oracleWindow;

  it("checks the pool, the window and, to start one, the admin, in that order [I3]", async () => {
    const { clamm, admin, alice, key } = await load();
    const unknown = { ...key, feeTier: { fee: 1n, tickSpacing: 1 } };
    await refuses(clamm.extendOracle(unknown, 0), "PoolNotFound", keyArgs(unknown));
    for (const window of [0, WINDOW - 60, WINDOW + 1, WINDOW + 59, WEEK + 60, 60n * 2n ** 16n + 1_800n, MaxUint256]) {
      await refuses(clamm.extendOracle(key, window), "InvalidOracleWindow", window);
    }
    for (const window of [WINDOW, WEEK]) await refuses(clamm.extendOracle(key, window), "NotAdmin", alice, admin);
  });

  it("is open to anyone once it has started, and does nothing for a window that is no longer", async () => {
    const exchange = await load();
    const { clamm, asAdmin, admin, alice, key, poolId } = exchange;
    expect(await windowOf(exchange)).to.equal(0);
    await expect(asAdmin.extendOracle(key, WINDOW)).to.emit(clamm, "OracleExtended").withArgs(poolId, admin, WINDOW);
    const longer = WINDOW + 60;
    await expect(clamm.extendOracle(key, longer)).to.emit(clamm, "OracleExtended").withArgs(poolId, alice, longer);
    for (const window of [longer, WINDOW]) {
      expect(await eventsOf(clamm.extendOracle(key, window), "OracleExtended")).to.deep.equal([]);
    }
    expect(await windowOf(exchange)).to.equal(longer);
  });

  itInFullRun("to 12 hours fits one transaction, and further takes another", async () => {
    const exchange = await load();
    const { asAdmin, key } = exchange;
    const most = { gasLimit: 2 ** 24 };
    await expect(asAdmin.extendOracle(key, 86_400, most)).to.be.rejectedWith(/gas|without a reason/);
    for (const window of [43_200, 86_400]) await asAdmin.extendOracle(key, window, most);
    expect(await windowOf(exchange)).to.equal(86_400);
  });

  it("to a week is allowed", async () => {
    const exchange = await load();
    const { clamm, asAdmin, key } = exchange;
    await asAdmin.extendOracle(key, WINDOW);
    // Buying the slots between would take fourteen transactions.
    await poolStorage(clamm, key).seedOracleCapacity(WEEK / 60);
    await clamm.extendOracle(key, WEEK);
    expect(await windowOf(exchange)).to.equal(WEEK);
  });

  it("pays for the ring, so that a swap costs no more in its first turn than in a later one", async () => {
    const { clamm, noon, swapTo } = await poolWithOracle();
    const costs = [];
    for (let minute = 1; minute <= 36; minute++) {
      const { data } = await swapTo(minute % 2 === 0 ? 10 : -10);
      await time.setNextBlockTimestamp(noon + 60 * minute);
      costs.push(Number((await (await clamm.multicall([data])).wait()).gasUsed));
    }
    // A fresh slot would cost 17,100 more.
    expect(Math.max(...costs) - Math.min(...costs)).to.be.below(2_000);
  });
});

describe("A pool's mean tick", () => {
  it("is 15 over 1,845 seconds in the worked example [I36]", async () => {
    const { clamm, poolId, trade, wait } = await poolWithOracle();
    await trade(10 * 60, 50);
    await trade(25 * 60 + 30, -20);
    await wait(40 * 60 + 45);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([15n, 1_845n]);
  });

  it("rounds toward minus infinity, and leaves a whole mean as it is [I36]", async () => {
    const { clamm, poolId, trade, wait } = await poolWithOracle();
    await trade(WINDOW - 1, -1);
    await wait(WINDOW);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([-1n, 1_800n]);
    await wait(2 * WINDOW + 59);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([-1n, 1_859n]);
  });

  it("bears no mark of a round trip, nor of the present second [I36]", async () => {
    const { clamm, poolId, trade } = await poolWithOracle();
    await trade(600, 200_000, 0);
    await trade(WINDOW, 200_000);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([0n, 1_800n]);
  });

  it("is raised by 4,000 ticks, which is 49% of the price, by 12 seconds at tick 600,000", async () => {
    const { clamm, poolId, trade } = await poolWithOracle();
    await trade(WINDOW - 12 + 60, 600_000);
    await trade(WINDOW + 60, 0);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([4_000n, 1_800n]);
  });

  it("is refused for a window of zero or above the pool's, without an oracle, and before its first second", async () => {
    const { clamm, asAdmin, key, poolId, noon } = await loadFixture(plainPool);
    for (const id of [poolId, ZeroHash]) await refuses(clamm.getMeanTick(id, 60), "OracleWindowUnavailable", id, 60);
    await time.setNextBlockTimestamp(noon + 1);
    await asAdmin.extendOracle(key, WINDOW);

    await time.increaseTo(noon + WINDOW + 59);
    await refuses(clamm.getMeanTick(poolId, WINDOW), "OracleWindowUnavailable", poolId, WINDOW);
    await time.increaseTo(noon + WINDOW + 60);
    expect(await clamm.getMeanTick(poolId, WINDOW)).to.deep.equal([0n, 1_800n]);
    await time.increase(WEEK);
    for (const window of [0, WINDOW + 1, MaxUint256]) {
      await refuses(clamm.getMeanTick(poolId, window), "OracleWindowUnavailable", poolId, window);
    }
  });

  it("follows every entry point's swap, though it crosses no tick, and no quote [I4, I36]", async () => {
    const { clamm, alice, key, poolId, swapTo } = await poolWithOracle();
    const entries: ((amount: bigint) => string)[] = [
      (amount) => encode("swapOne", startOf(key.tokenY), sizeOf(amount, 0n), legOf(key.tokenX, FREE)),
      (amount) => encode("swapPath", startOf(key.tokenY), sizeOf(amount, 0n), [legOf(key.tokenX, FREE)]),
      (amount) => encode("swapRoute", amount, 0n, 0n, [{ poolKey: key, xToY: false }]),
      (amount) => encode("swapRouteTo", [{ poolKey: key, xToY: false }], amount, true, 0n, alice.address, FAR_FUTURE),
    ];
    for (const [i, entry] of entries.entries()) {
      const tick = 7 * (i + 1);
      const quote = encode("quote", key, true, 10n ** 17n, true, 0n);
      await clamm.multicall([entry((await swapTo(tick)).amount), quote]);
      await time.increase(120);
      expect((await clamm.getMeanTick(poolId, 60)).meanTick).to.equal(tick);
    }
  });

  it("counts a price on a tick as that tick and one unit less as the tick below, whatever the spacing [I36]", async () => {
    const { clamm, asAdmin, Y, Z, priceAt } = await loadFixture(plainPool);
    const cases = [-MAX_TICK + 1, -203_001, -1, 0, 1, 12_345, MAX_TICK].flatMap((tick) => [
      [tick, 0n, tick] as const,
      [tick, -1n, tick - 1] as const,
    ]);
    const ids = [];
    for (const [i, [tick, offset, expected]] of cases.entries()) {
      const feeTier = { fee: BigInt(i), tickSpacing: Math.abs(tick) < EDGE ? 100 : 1 };
      const key = { tokenX: Y.target, tokenY: Z.target, feeTier } as const;
      const usable = feeTier.tickSpacing * Math.floor(expected / feeTier.tickSpacing);
      await asAdmin.multicall([
        ...((await clamm.feeTierExist(feeTier)) ? [] : [encode("addFeeTier", feeTier)]),
        encode("createPool", Y.target, Z.target, feeTier, (await priceAt(tick)) + offset, usable),
        encode("extendOracle", key, WINDOW),
      ]);
      ids.push(poolIdOf(key));
    }
    await time.increase(120);
    const means = await Promise.all(ids.map(async (id) => (await clamm.getMeanTick(id, 60)).meanTick));
    expect(means).to.deep.equal(cases.map(([, , expected]) => expected));
  });

  /** The seconds from one swap to the next. */
  const RHYTHMS: Record<string, number[]> = {
    "a swap each minute": [60],
    "swaps beside and on the minute": [1, 1, 58, 59, 61],
    "several swaps a minute": [13, 20, 47],
    "gaps of up to two hours": [5, 60, 60, 170, 170, 1_799, 7_200],
  };

  for (const [rhythm, pauses] of Object.entries(RHYTHMS)) {
    itInFullRun(`equals a model of every second with ${rhythm}, before and while the ring grows [I36]`, async () => {
      const { trade, extend, wait, expectMean } = await poolWithOracle();
      const random = new Random(rhythm);
      let second = 0;
      let window = WINDOW;
      let isAnswered = false;
      for (let swaps = 1; swaps <= 110; swaps++) {
        const pause = random.pick(pauses);
        if (pause > 2 && swaps % 3 === 0) {
          await wait(second + pause - 2);
          await expectMean(window);
        }
        // Twice running, so that the second comes before the ring has taken up the first.
        if (pause > 1 && swaps > 45 && window < WINDOW + 600) await extend(second + pause - 1, (window += 300));
        second += pause;
        await trade(second, swaps % 7 === 0 ? 5 : random.below(4_000) - 2_500);
        isAnswered = await expectMean(window);
        await expectMean(1 + random.below(window));
      }
      expect([window, isAnswered]).to.deep.equal([WINDOW + 600, true]);
    });
  }
});
