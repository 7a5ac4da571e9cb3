import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { AllowlistHook__factory, VolatilityFeeHook__factory } from "../../../typechain-types";
import { edgeOf, PERCENT_100, S } from "../../support/exact";
import { ANY_PRICE, E18, eventsOf, LIQUIDITY, loadExchange, refusalsOf, refuses } from "../../support/exchange";

/** The samples' pools have a cap of 1%. */
const CAPPED = { fee: 10n ** 10n, tickSpacing: 10 };

/** 0.05%, and 0.001% for each tick, which halves in five minutes. */
const BASE_FEE = 5e8;
const FEE_PER_TICK = 1e7;
const HALF_LIFE = 300;

const allowlistAbi = AllowlistHook__factory.createInterface();
const allowlistRefuses = refusalsOf(allowlistAbi);

/** An exchange with one of the samples, which the admin owns, and its pool of X and Y at a price of 1. */
async function loadHook(name: string, ...settings: unknown[]) {
  const exchange = await loadExchange();
  const { admin, clamm, sell, X, Y } = exchange;
  const hook = await ethers.deployContract(name, [clamm, admin, ...settings]);
  const [tokenX, tokenY, [fee]] = await hook.createPool.staticCall(X, Y, CAPPED, S, 0);
  await hook.createPool(X, Y, CAPPED, S, 0);
  const key = { tokenX, tokenY, feeTier: { ...CAPPED, fee } };

  /** Bob sells, and this gives the rate that he was charged. */
  const rateOf = async (xToY: boolean, amount: bigint, poolKey = key) =>
    Number((await eventsOf(sell(xToY, amount, poolKey), "HookedSwap"))[0].feeRate);
  return { ...exchange, hook, key, rateOf };
}

describe("HookBase", () => {
  it("creates a pool whose hook it is, and returns its key", async () => {
    const { clamm, hook, key, pool, X, Y } = await loadHook("AllowlistHook");
    expect(key).to.deep.include({ tokenX: X.target, tokenY: Y.target });
    expect(key.feeTier.fee).to.equal(PERCENT_100 + CAPPED.fee);
    expect((await clamm.getExtensions(key)).hook).to.equal(hook.target);
    expect((await pool(key)).sqrtPrice).to.equal(S);
  });

  it("lets only its owner create pools, and a successor only once it has accepted", async () => {
    const { admin, alice, hook, X, Z } = await loadHook("AllowlistHook");
    const createAs = (user) => hook.connect(user).createPool(X, Z, CAPPED, S, 0);
    await hook.transferOwnership(alice);
    await allowlistRefuses(createAs(alice), "OwnableUnauthorizedAccount", alice);
    await hook.connect(alice).acceptOwnership();
    await allowlistRefuses(createAs(admin), "OwnableUnauthorizedAccount", admin);
    expect(await eventsOf(createAs(alice), "HookAttached")).to.have.lengthOf(1);
  });
});

describe("VolatilityFeeHook", () => {
  async function loadVolatile(halfLife = HALF_LIFE) {
    const market = await loadHook("VolatilityFeeHook", BASE_FEE, FEE_PER_TICK, halfLife);
    await market.open(-60_000, 60_000, LIQUIDITY, market.key);
    const tickNow = async () =>
      (2 * Math.log(Number((await market.pool(market.key)).sqrtPrice) / 1e24)) / Math.log(1.0001);
    /** The hook's answer, as [fee, memo], at a root price. */
    const ask = (sqrtPrice: bigint, memo: bigint) =>
      market.hook.beforeSwap(market.poolId, market.bob, true, 1, true, sqrtPrice, LIQUIDITY, memo);
    return { ...market, tickNow, ask };
  }

  it("charges the base fee, and for each earlier move by its size and its age, up to the cap", async () => {
    const { rateOf, tickNow } = await loadVolatile();
    // Seconds since the last swap, and thousandths of the reserves. X is sold if that is positive.
    const swaps = [
      [5, 5],
      [1, -5],
      [300, 1],
      [7, 20],
      [2, -60],
      [1, 1],
      [450, 2],
      [900, -3],
      [61, 9],
      [86_400, 1],
    ];
    const moves = [];
    const rates = [];
    let now = await time.latest();
    for (const [wait, size] of swaps) {
      await time.setNextBlockTimestamp((now += wait));
      const before = await tickNow();
      rates.push(await rateOf(size > 0, (E18 * BigInt(Math.abs(size))) / 1_000n));

      const volatility = moves.reduce((total, { ticks, at }) => total + ticks * 2 ** ((at - now) / HALF_LIFE), 0);
      const expected = Math.min(BASE_FEE + FEE_PER_TICK * volatility, Number(CAPPED.fee));
      // Each move, and each decay, is cut to thousandths of a tick.
      expect(rates.at(-1), `swap ${rates.length}`).to.be.closeTo(expected, (2 * moves.length * FEE_PER_TICK) / 1_000);
      moves.push({ ticks: Math.abs((await tickNow()) - before), at: now });
    }
    expect([rates[0], rates[5], rates.at(-1)]).to.deep.equal([BASE_FEE, Number(CAPPED.fee), BASE_FEE]);
  });

  it("keeps each pool's volatility apart", async () => {
    const { hook, key, open, rateOf, X, Z } = await loadVolatile();
    await hook.createPool(X, Z, CAPPED, S, 0);
    const calm = { ...key, tokenY: Z.target };
    await open(-600, 600, LIQUIDITY, calm);
    await rateOf(true, E18 / 10n);
    expect([await rateOf(true, 10_000n, calm), await rateOf(true, 10_000n)]).to.deep.equal([BASE_FEE, 1e10]);
  });

  it("counts a move over all prices, and saturates instead of wrapping", async () => {
    const { ask, priceAt } = await loadVolatile();
    const edge = edgeOf(1);
    const ticks = [];
    let memo = 0n;
    for (const tick of [-edge, edge, -edge, edge, -edge, edge]) {
      const answer = await ask(await priceAt(tick), memo);
      ticks.push(Math.round((Number(answer.fee) - BASE_FEE) / FEE_PER_TICK));
      memo = answer.newMemo;
    }
    const most = Math.round(2 ** 32 / 1_000);
    expect(ticks).to.deep.equal([0, 2 * edge, 4 * edge, 6 * edge, most, most]);
  });

  it("starts calm whatever the half-life, and measures time across the wrap of its clock", async () => {
    const slow = await loadVolatile(2 ** 32 - 1);
    expect((await slow.ask(S, 0n)).fee).to.equal(BASE_FEE);

    const { ask, priceAt } = await loadVolatile();
    await time.increaseTo(2 ** 32 - 100);
    const { newMemo } = await ask(S, 0n);
    await time.increaseTo(2 ** 32 - 100 + HALF_LIFE);
    const { fee } = await ask(await priceAt(100), newMemo);
    expect(fee).to.be.closeTo(BASE_FEE + 50 * FEE_PER_TICK, FEE_PER_TICK / 500);
  });

  it("rounds its fee down", async () => {
    const { admin, bob, clamm, poolId, priceAt } = await loadExchange();
    const hook = await ethers.deployContract("VolatilityFeeHook", [clamm, admin, 0, 1, HALF_LIFE]);
    const ask = (sqrtPrice, memo) => hook.beforeSwap(poolId, bob, true, 1, true, sqrtPrice, LIQUIDITY, memo);
    const { newMemo } = await ask(S, 0);
    const twoAndAHalfTicks = ((await priceAt(2)) + (await priceAt(3))) / 2n;
    expect((await ask(twoAndAHalfTicks, newMemo)).fee).to.equal(2n);
  });

  it("refuses a half-life of zero", async () => {
    await refusalsOf(VolatilityFeeHook__factory.createInterface())(loadVolatile(0), "HalfLifeIsZero");
  });
});

describe("AllowlistHook", () => {
  const RANGE = { lowerTick: -600, upperTick: 600, maxX: E18, maxY: E18 };
  const DEPOSIT = { ...RANGE, slippageLimitLower: ANY_PRICE[0], slippageLimitUpper: ANY_PRICE[1] };

  async function loadAllowlist() {
    const market = await loadHook("AllowlistHook");
    await market.hook.setAllowed([market.alice], true);
    await market.open(-600, 600, LIQUIDITY, market.key);
    const turnsAway = (call, { address }) =>
      refuses(call, "HookRefused", market.hook, allowlistAbi.encodeErrorResult("NotAllowed", [address]));
    return { ...market, turnsAway };
  }

  it("lets an account trade and quote, at the cap, only while it is listed", async () => {
    const { asBob, bob, hook, key, rateOf, sell, turnsAway } = await loadAllowlist();
    await turnsAway(sell(true, 10_000n, key), bob);
    await turnsAway(asBob.quoteRoute(10_000n, [{ poolKey: key, xToY: true }]), bob);
    await hook.setAllowed([bob], true);
    expect(await rateOf(true, 10_000n)).to.equal(Number(CAPPED.fee));
    await hook.setAllowed([bob], false);
    await turnsAway(sell(true, 10_000n, key), bob);
  });

  it("takes a deposit or an order only if both its sender and its owner are listed", async () => {
    const { alice, asBob, bob, clamm, hook, key, turnsAway } = await loadAllowlist();
    await turnsAway(asBob.mintNft(key, DEPOSIT, alice), bob);
    await turnsAway(clamm.mintNft(key, DEPOSIT, bob), bob);
    await turnsAway(asBob.placeOrder(key, true, E18, 2n * S, bob), bob);
    await hook.setAllowed([bob], true);
    await asBob.mintNft(key, DEPOSIT, alice);
    await asBob.placeOrder(key, true, E18, 2n * S, bob);
    expect([await clamm.balanceOf(alice), await clamm.balanceOf(bob)]).to.deep.equal([1n, 1n]);
  });

  it("has no say in who is given a position or leaves with it", async () => {
    const { alice, asBob, bob, clamm, hook, key, pool } = await loadAllowlist();
    await clamm.mintNft(key, DEPOSIT, alice);
    const id = await clamm.tokenOfOwnerByIndex(alice, 0);
    await hook.setAllowed([alice], false);
    await clamm.transferFrom(alice, bob, id);
    await asBob.withdrawNft(id, MaxUint256, 0, 0, bob);
    await clamm.removePosition(0);
    expect((await pool(key)).liquidity).to.equal(0n);
  });

  it("lets only its owner change the list, and logs each change", async () => {
    const { alice, bob, carol, hook } = await loadAllowlist();
    await allowlistRefuses(hook.connect(alice).setAllowed([bob], true), "OwnableUnauthorizedAccount", alice);
    const events = await eventsOf(hook.setAllowed([bob, carol], true), "AllowedSet", allowlistAbi);
    expect(events.map((event) => [...event])).to.deep.equal([bob, carol].map(({ address }) => [address, true]));
    expect(await hook.isAllowed(carol)).to.equal(true);
  });
});
