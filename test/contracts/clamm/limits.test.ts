import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { dataLength, MaxUint256 } from "ethers";
import { artifacts } from "hardhat";
import { describeInFullRun } from "../../support/full-run";
import { MAX_TICK, S } from "../../support/exact";
import { abi, ANY_PRICE, LIQUIDITY, loadExchange, refuses } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";
import { ALL, depositOf } from "../../support/nfts";

const CALL_GAS = { gasLimit: 16_777_216 };
const range = (count: number) => Array.from({ length: count }, (_, i) => i);

async function sendInBatches(clamm, calls: [name: string, ...args: unknown[]][], size = 40) {
  for (let i = 0; i < calls.length; i += size) {
    await clamm.multicall(calls.slice(i, i + size).map(([name, ...args]) => abi.encodeFunctionData(name, args)));
    await releaseTraces();
  }
}

// Behind the proxy, where a call has the least gas left for the work.
describeInFullRun("The largest pages fit one call's gas", () => {
  it("910 pool keys, and 500 positions (or all of 580) that share no pool and no tick", async () => {
    const { clamm, asAdmin, alice, X, Y } = await loadExchange(true);
    const tiers = range(911).map((i) => ({ fee: BigInt(i + 1), tickSpacing: 1 }));
    const creations = tiers.flatMap((tier) => [
      ["addFeeTier", tier],
      ["createPool", X.target, Y.target, tier, S, 0],
      ["removeFeeTier", tier],
    ]);
    await sendInBatches(asAdmin, creations, 120);
    const [keys, total] = await clamm.getPoolKeys(MaxUint256, 0, CALL_GAS);
    expect([keys.length, total]).to.deep.equal([910, 912n]);

    const keyOf = (feeTier) => ({ tokenX: X.target, tokenY: Y.target, feeTier });
    const deposits = tiers
      .slice(0, 580)
      .map((tier) => ["createPosition", keyOf(tier), -10, 10, LIQUIDITY, ...ANY_PRICE]);
    await sendInBatches(clamm, deposits, 30);
    const [positions, count] = await clamm.getPositions(alice, MaxUint256, 0, CALL_GAS);
    expect([positions.length, count]).to.deep.equal([500, 580n]);
    expect(await clamm.getAllPositions(alice, CALL_GAS)).to.have.lengthOf(580);
  });

  it("1,642 tickmap chunks, and 780 liquidity ticks", async () => {
    const { clamm, X, Y, createPool } = await loadExchange(true);
    const key = await createPool(X, Y, { fee: 0n, tickSpacing: 1 });
    const ticks = range(1_644).map((chunk) => chunk * 3 * 256 - MAX_TICK);
    await sendInBatches(
      clamm,
      range(822).map((i) => ["createPosition", key, ticks[2 * i], ticks[2 * i + 1], 1n, ...ANY_PRICE]),
    );

    const chunks = async (xToY: boolean) =>
      (await clamm.getTickmap(key, -MAX_TICK, MAX_TICK, xToY, CALL_GAS)).map(([index]) => index);
    const all = range(1_644).map((chunk) => chunk * 3);
    expect(await chunks(false)).to.deep.equal(all.slice(0, 1_642));
    expect(await chunks(true)).to.deep.equal(all.reverse().slice(0, 1_642));
    expect(await clamm.getLiquidityTicks(key, ticks.slice(0, 780), CALL_GAS)).to.have.lengthOf(780);
    await refuses(clamm.getLiquidityTicks(key, ticks.slice(0, 781)), "TickLimitReached", 781);
  });
});

describeInFullRun("A thousand unwanted positions", () => {
  it("change nothing in what their owner pays, and can be paged through [I19]", async () => {
    async function costsAfter(gifts: number) {
      const { clamm, asBob, alice, carol, key, open, sell } = await loadExchange();
      await open(-100, 100);
      const gift = [
        ["createPosition", key, 200, 300, 1n, ...ANY_PRICE],
        ["transferPosition", 0, alice.address],
      ];
      await sendInBatches(
        asBob,
        range(gifts).flatMap(() => gift),
        100,
      );

      const costs = [];
      for (const action of [
        () => open(-100, 100),
        () => clamm.claimFee(0),
        () => clamm.transferPosition(1, carol),
        () => clamm.removePosition(0),
      ]) {
        await sell(true, 10n ** 12n);
        await time.increase(12);
        costs.push((await (await action()).wait()).gasUsed);
      }
      const [page, total] = await clamm.getPositions(alice, 500, 900);
      expect([page.length, total]).to.deep.equal([Math.max(gifts - 900, 0), BigInt(gifts)]);
      return costs;
    }
    expect(await costsAfter(1_000)).to.deep.equal(await costsAfter(10));
  });
});

describeInFullRun("Unwanted position tokens", () => {
  it("change nothing in what their owner pays, and come in pages of 200 that fit one call's gas [I19]", async () => {
    async function costsAfter(gifts: number) {
      const { clamm, asBob, alice, carol, key } = await loadExchange(true);
      const deposit = depositOf(-100, 100, LIQUIDITY, LIQUIDITY);
      for (let i = 0; i < 2; i++) await clamm.mintNft(key, deposit, alice);
      const gift = (i: number) => depositOf(200 + 20 * i, 210 + 20 * i, 1n, 0n);
      await sendInBatches(
        asBob,
        range(gifts).map((i) => ["mintNft", key, gift(i), alice.address]),
      );

      const costs = [];
      for (const action of [
        () => clamm.reinvestNft(1, deposit, alice),
        () => clamm.transferFrom(alice, carol, 1),
        () => clamm.withdrawNft(2, ALL, 0n, 0n, alice),
      ]) {
        await time.increase(12);
        costs.push((await (await action()).wait()).gasUsed);
      }
      const [page, total] = await clamm.getNfts(alice, MaxUint256, 0, CALL_GAS);
      expect([page.length, total]).to.deep.equal([Math.min(gifts, 200), BigInt(gifts)]);
      return costs;
    }
    // Three ids share a word, so both lists end at the same place in theirs.
    expect(await costsAfter(201)).to.deep.equal(await costsAfter(9));
  });
});

describeInFullRun("Contract size", () => {
  it("is within 24,576 bytes for everything that is compiled", async () => {
    const names = await artifacts.getAllFullyQualifiedNames();
    expect(names).to.include("contracts/clamm/Clamm.sol:Clamm");
    for (const name of names) {
      expect(dataLength((await artifacts.readArtifact(name)).deployedBytecode), name).to.be.at.most(24_576);
    }
  });
});
