import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { withHeadroom } from "../../sdk/rpc/gas";
import { span } from "../support/bins/market";
import { WEEK, weekOf } from "../support/escrow/votes";
import { ETH_USDC, loadMarkets, signerWith, type World } from "../support/sdk/world";

const TICKS = 16;
/** What every swap in a range pool is allowed, for limit orders. Each swap here needs more than that. */
const FILL_GAS = 70_000n;
/** Takes the price from 3,000 past all those ticks, and back. */
const UP = { tokenIn: "USDC", tokenOut: "ETH", amountIn: "40000" };
const DOWN = { tokenIn: "ETH", tokenOut: "USDC", amountOut: "39000" };
const RANGE = { ...ETH_USDC, minPrice: "2900", maxPrice: "3100", amounts: { ETH: "1" } };

/** The market of ETH and USDC, with small positions above its price, at the start of a week. */
async function deployLadder() {
  const world = await loadMarkets();
  const { asAlice, protocol, usdc, bob } = world;
  for (const step of span(1, TICKS / 2)) {
    const [minPrice, maxPrice] = [0, 40].map((above) => `${3_000 + 80 * step + above}`);
    await sdk.openRangePosition(asAlice, { ...ETH_USDC, minPrice, maxPrice, amounts: { ETH: "0.001" } });
  }
  await usdc.connect(bob).approve(protocol.clamm, ethers.MaxUint256);
  const week = weekOf(await time.latest()) + WEEK;
  await time.increaseTo(week);
  const [{ id }] = await sdk.listPools(asAlice, { tokens: ["ETH"] });
  return { ...world, id, week, startMeter: () => protocol.clamm.extendMeter(id, week + WEEK) };
}

/** Does an action of bob's, with something happening between the node's estimate and the block. */
async function sendAfter({ as, bob }: World, happening: () => Promise<unknown>, action) {
  let estimate: bigint, limit: bigint;
  async function sendTransaction(request) {
    [estimate, limit] = [await bob.estimateGas({ ...request, gasLimit: undefined }), request.gasLimit];
    await happening();
    return bob.sendTransaction(request);
  }
  const { gasUsed } = await action(await as(signerWith(bob, { sendTransaction })));
  return { estimate, limit, gasUsed };
}

describe("A metered pool", () => {
  it("shows until when in listings, and in every kind of snapshot, up to its meter's last second", async () => {
    const { asBob, id, week, startMeter } = await loadFixture(deployLadder);
    async function look() {
      const [listed] = await sdk.listPools(asBob, { tokens: ["ETH"] });
      const snapshots = [
        (await sdk.quoteSwap(asBob, UP)).route.hops[0].pool,
        (await sdk.readSnapshot(asBob)).pools.find((pool) => pool.id === id),
        (await sdk.replayLogs(asBob)).pools.find((pool) => pool.id === id),
      ];
      return [listed.meteredUntil, ...snapshots.map((pool) => pool["isMetered"])];
    }
    const off = [undefined, undefined, undefined, undefined];
    expect(await look()).to.deep.equal(off);
    await startMeter();
    const end = week + 2 * WEEK;
    await time.increaseTo(end - 1);
    expect(await look()).to.deep.equal([new Date(end * 1_000), true, true, true]);
    await time.increaseTo(end);
    expect(await look()).to.deep.equal(off);
  });

  it("is modelled between the gas of a week's first crossings and that of later ones", async () => {
    const { asBob, startMeter } = await loadFixture(deployLadder);
    await startMeter();
    for (const order of [UP, DOWN]) await sdk.swap(asBob, order);
    const later = await sdk.swap(asBob, UP);
    await sdk.swap(asBob, DOWN);
    await time.increase(WEEK);
    const first = await sdk.swap(asBob, UP);
    expect([later, first].map(({ route }) => route.hops[0].ticksCrossed)).to.deep.equal([TICKS, TICKS]);
    expect(first.route.gas).to.be.within(later.gasUsed, first.gasUsed);
  });

  const SWAPS = {
    "a swap": (exchange) => sdk.swap(exchange, UP),
    "a batch": (exchange) => sdk.sendBatch(exchange, { steps: [sdk.batchStep(sdk.swap, UP)] }),
  };
  for (const [name, send] of Object.entries(SWAPS)) {
    it(`leaves ${name} enough gas if its meter starts after the estimate`, async () => {
      const world = await loadFixture(deployLadder);
      const { estimate, gasUsed } = await sendAfter(world, world.startMeter, send);
      expect(gasUsed).to.be.above(withHeadroom(estimate, FILL_GAS));
    });

    it(`leaves ${name} enough gas if a week begins after the estimate`, async () => {
      const world = await loadFixture(deployLadder);
      await world.startMeter();
      for (const order of [UP, DOWN]) await sdk.swap(world.asBob, order);
      await time.increaseTo(world.week + WEEK - 60);
      const { estimate, gasUsed } = await sendAfter(world, () => time.increase(60), send);
      expect(gasUsed).to.be.above(withHeadroom(estimate, FILL_GAS));
    });
  }

  it("leaves enough gas for a tick that the estimate did not see, half a year after it was last touched", async () => {
    const world = await loadFixture(deployLadder);
    const { protocol, id, week, asAlice } = world;
    await protocol.clamm.extendMeter(id, week + 52 * WEEK);
    await time.increase(26 * WEEK);
    const order = { ...UP, amountIn: "2500", slippage: "5%" };
    const moveUp = () => sdk.swap(asAlice, order);
    const { estimate, gasUsed } = await sendAfter(world, moveUp, (exchange) => sdk.swap(exchange, order));
    expect(gasUsed).to.be.above(withHeadroom(estimate, FILL_GAS));
  });

  const CHANGES = {
    opening: (exchange) => sdk.openRangePosition(exchange, RANGE),
    increase: (exchange, id) => sdk.increaseRangePosition(exchange, { id, amounts: { ETH: "1" } }),
    move: (exchange, id) => sdk.moveRangePosition(exchange, { id, quote: "USDC", minPrice: "2800", maxPrice: "3200" }),
    closing: (exchange, id) => sdk.closeRangePosition(exchange, { id }),
  };
  for (const [name, change] of Object.entries(CHANGES)) {
    it(`leaves a position's ${name} the usual headroom, whether its meter starts or a week begins`, async () => {
      for (const isRunning of [false, true]) {
        const world = await loadFixture(deployLadder);
        if (isRunning) await world.startMeter();
        const { id } = await sdk.openRangePosition(world.asBob, RANGE);
        await time.increaseTo(world.week + WEEK - 60);
        const happening = isRunning ? () => time.increase(60) : world.startMeter;
        const { estimate, limit, gasUsed } = await sendAfter(world, happening, (exchange) => change(exchange, id));
        expect(limit - gasUsed).to.be.at.least(withHeadroom(estimate) - estimate);
      }
    });
  }
});
