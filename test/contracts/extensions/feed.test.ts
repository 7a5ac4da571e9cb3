import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { FixedPointMathLib__factory, PoolPriceFeed__factory } from "../../../typechain-types";
import { edgeOf, FINE, PERCENT_100, S, truePrice } from "../../support/exact";
import { E18, keyArgs, loadExchange, NATIVE, refusalsOf, refuses, TIER } from "../../support/exchange";

const COIN = "0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE";
const WINDOW = 1_800;

const feedRefuses = refusalsOf(PoolPriceFeed__factory.createInterface());

async function loadFeeds() {
  const exchange = await loadExchange();
  const { clamm, asAdmin, createPool, X, Z } = exchange;
  const deployFeed = (key, window = WINDOW) => ethers.deployContract("PoolPriceFeed", [clamm, key, window]);

  /** The feed of a new pool whose price has stood at a tick for a whole window. */
  async function feedAt(tick: number, token = X) {
    const key = await createPool(token, Z, TIER, tick);
    await asAdmin.extendOracle(key, WINDOW);
    await time.increase(WINDOW + 60);
    return deployFeed(key);
  }
  return { ...exchange, deployFeed, feedAt };
}

describe("PoolPriceFeed", () => {
  it("values 10^18 of X at 1,528,490,686 of Y at tick −203,000", async () => {
    const { feedAt, X, Z } = await loadFeeds();
    expect(await (await feedAt(-203_000)).getQuote(E18, X, Z)).to.equal(1_528_490_686n);
  });

  const edge = edgeOf(TIER.tickSpacing);
  for (const tick of [-edge, -203_000, 0, 10, edge]) {
    it(`converts both ways at tick ${tick}, exactly and rounding down`, async () => {
      const { feedAt, priceAt, X, Z } = await loadFeeds();
      const feed = await feedAt(tick);
      const price = (await priceAt(tick)) ** 2n;
      for (const amount of [0n, 1n, 999n, E18 + 1n, 2n ** 159n - 1n]) {
        expect(await feed.getQuote(amount, X, Z), `${amount} X`).to.equal((amount * price) / S ** 2n);
        expect(await feed.getQuote(amount, Z, X), `${amount} Y`).to.equal((amount * S ** 2n) / price);
      }
      // The lowest root price has ten digits.
      const worth = (2n ** 159n * truePrice(tick)) / FINE;
      expect(await feed.getQuote(2n ** 159n, X, Z)).to.be.closeTo(worth, worth / 10n ** 9n);
    });
  }

  it("answers for any amount whose worth fits a word, and reverts for a larger one", async () => {
    const { feedAt, priceAt, X, Z } = await loadFeeds();
    const feed = await feedAt(10);
    expect(await feed.getQuote(MaxUint256, Z, X)).to.equal((MaxUint256 * S ** 2n) / (await priceAt(10)) ** 2n);
    await refusalsOf(FixedPointMathLib__factory.createInterface())(feed.getQuote(MaxUint256, X, Z), "FullMulDivFailed");
  });

  it("follows the mean of its own window, and not the pool's price or the pool's window", async () => {
    const { asAdmin, deployFeed, key, open, pool, priceAt, sell, X, Y } = await loadFeeds();
    await open(-6_000, 6_000);
    await asAdmin.extendOracle(key, 2 * WINDOW);
    const short = await deployFeed(key, 600);
    const long = await deployFeed(key, 2 * WINDOW);

    const minute = 60 * Math.ceil((await time.latest()) / 60) + 2 * WINDOW;
    await time.setNextBlockTimestamp(minute);
    await sell(true, E18 / 10n);
    const tick = Math.floor(Math.log(Number((await pool()).sqrtPrice) / 1e24) / Math.log(Math.sqrt(1.0001)));
    expect(await short.getQuote(E18, X, Y)).to.equal(E18);

    await time.increaseTo(minute + 420);
    const worthAt = async (mean: number) => (E18 * (await priceAt(Math.floor(mean))) ** 2n) / S ** 2n;
    expect(await short.getQuote(E18, X, Y)).to.equal(await worthAt((tick * 420) / 600));
    expect(await long.getQuote(E18, X, Y)).to.equal(await worthAt((tick * 420) / (2 * WINDOW)));
  });

  it("knows the native coin only by the standard's address, and no pair but the pool's", async () => {
    const { feedAt, X, Z } = await loadFeeds();
    const feed = await feedAt(-203_000, NATIVE);
    expect(await feed.getQuote(E18, COIN, Z)).to.equal(1_528_490_686n);
    expect(await feed.getQuote(1, Z, COIN)).to.equal(FINE / truePrice(-203_000));
    for (const pair of [
      [NATIVE, Z],
      [Z, NATIVE],
      [COIN, COIN],
      [Z, Z],
      [COIN, X],
      [X, COIN],
      [X, Z],
      [Z, X],
    ]) {
      await feedRefuses(feed.getQuote(E18, ...pair), "UnsupportedPair", ...pair);
    }
  });

  it("refuses a missing pool, a pool without an oracle, and a window of zero or above the pool's", async () => {
    const { asAdmin, deployFeed, key, poolId, Z } = await loadFeeds();
    const missing = { ...key, tokenY: Z.target };
    await refuses(deployFeed(missing), "PoolNotFound", keyArgs(missing));
    await refuses(deployFeed(key), "OracleWindowUnavailable", poolId, WINDOW);
    await asAdmin.extendOracle(key, WINDOW);
    for (const window of [0, WINDOW + 1])
      await refuses(deployFeed(key, window), "OracleWindowUnavailable", poolId, window);
  });

  it("refuses a hooked pool, even one with an oracle", async () => {
    const { admin, asAdmin, clamm, deployFeed, X, Y } = await loadFeeds();
    const hook = await ethers.deployContract("AllowlistHook", [clamm, admin]);
    await hook.createPool(X, Y, TIER, S, 0);
    const key = { tokenX: X, tokenY: Y, feeTier: { ...TIER, fee: PERCENT_100 + TIER.fee } };
    await asAdmin.extendOracle(key, WINDOW);
    await feedRefuses(deployFeed(key), "HookedPool", hook);
  });

  it("does not answer until the pool has recorded a whole window", async () => {
    const { asAdmin, deployFeed, key, poolId, X, Y } = await loadFeeds();
    await asAdmin.extendOracle(key, WINDOW);
    const feed = await deployFeed(key);
    await refuses(feed.getQuote(E18, X, Y), "OracleWindowUnavailable", poolId, WINDOW);
    await time.increase(WINDOW + 60);
    expect(await feed.getQuote(E18, X, Y)).to.equal(E18);
  });
});
