import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { BinKind } from "../../../sdk";
import { scriptOutcomes } from "../../support/awkward";
import { W } from "../../support/bins/curve";
import { depositOf, errorAbi, payoutTo, poolEvents, refuses, span } from "../../support/bins/market";
import { loadPositions } from "../../support/bins/positions";
import { itUnlessCoverage } from "../../support/coverage";
import { E18, expectMoves, FAR_FUTURE, NATIVE } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";

const CALL_GAS = { gasLimit: 16_777_216 };

describe("A bin position", () => {
  it("shows its fees as they are earned, pays out a portion of every bin, and closes for the rest", async () => {
    const { open, decrease, close, positions, pool, sell, alice, carol, A, B } = await loadPositions();
    // With 10 of the 20 shares of tick 0, it takes half of a sale there, fee included.
    const { id, amountB: paid } = await open(0, 1, { maxAmountB: 19_910_449_000_000_000_000n });
    const [{ amountOut }] = await poolEvents(sell(pool, true, 4n * E18), "PoolSwap");
    const shown = await positions.getPosition(id);
    expect(shown.amountA).to.be.closeTo(2n * E18, 10n ** 14n);
    expect(shown.amountB).to.be.closeTo(paid - amountOut / 2n, 10n ** 14n);

    const quarter = await decrease(id, W / 4n, { recipient: carol });
    await expectMoves(quarter.sent, carol, [
      [A, quarter.amountA],
      [B, quarter.amountB],
    ]);
    expect(quarter.amountA).to.be.closeTo(shown.amountA / 4n, 2n);
    expect(quarter.amountB).to.be.closeTo(shown.amountB / 4n, 4n);
    const rest = await positions.getPosition(id);
    expect(rest.bins.map((bin) => bin.shares)).to.deep.equal(shown.bins.map(({ shares }) => shares - shares / 4n));

    const { sent } = await close(id);
    await expectMoves(sent, alice, [
      [A, rest.amountA],
      [B, rest.amountB],
    ]);
    await expect(sent).to.emit(positions, "PositionDecreased").withArgs(id, pool, rest.amountA, rest.amountB);
    for (const call of [() => positions.getPosition(id), () => positions.tokenURI(id), () => close(id)]) {
      await refuses(call(), "ERC721NonexistentToken", id);
    }
  });

  it("can be emptied and filled again, and closed while it is empty", async () => {
    const { open, decrease, increase, close, positions, pool } = await loadPositions();
    const { id } = await open(-1, 1);
    await decrease(id, W);
    expect(await positions.getPosition(id)).to.deep.equal([pool.target, 0, 0, []]);
    await increase(id, 2, 2);
    expect((await positions.getPosition(id)).bins.map((bin) => bin.tick)).to.deep.equal([2]);
    await decrease(id, W);
    expect(await close(id)).to.include({ amountA: 0n, amountB: 0n });
  });

  it("is followed through moves and merges, and leaves in one call, migrating by itself", async () => {
    const { open, decrease, close, positions, pool, trend } = await loadPositions();
    // Each bin is younger than the next that it will meet, so they stack up.
    const others = [];
    for (const tick of [2, 1]) others.push(await open(tick, tick, { kind: BinKind.Right }));
    const { id } = await open(0, 0, { kind: BinKind.Right });
    await positions.increasePosition(id, depositOf(-1, -1, { kind: BinKind.Right }), FAR_FUTURE);
    await trend(pool, [0, 1, 2, 3], true);

    const shown = await positions.getPosition(id);
    expect(shown.bins.map(({ binId, liveBinId, tick, kind }) => [binId, liveBinId, tick, kind])).to.deep.equal([
      [10, 8, 2, 1],
      [11, 8, 2, 1],
    ]);
    expect((await pool.getBin(11)).mergeId).to.equal(10);
    // 10 A, and 10 B that were sold at 1.003 with a fee of 0.3%.
    expect([shown.amountA / 10n ** 16n, shown.amountB]).to.deep.equal([2006n, 0n]);

    const half = await decrease(id, W / 2n);
    expect(await poolEvents(half.sent, "PoolMigrateBinsUpStack")).to.have.lengthOf(2);
    expect(half.amountA + (await close(id)).amountA).to.be.closeTo(shown.amountA, 10n);
    for (const other of others) {
      const { amountA } = await positions.getPosition(other.id);
      expect((await close(other.id)).amountA).to.equal(amountA);
    }
  });

  itUnlessCoverage(
    "of 100 bins opens, shows and closes within one call's gas, under a stack of 200 merges",
    async () => {
      const { newPool, add, trend, positions, alice } = await loadPositions();
      const pool = await newPool({ lookback: 1 });
      // A fall meets ever older bins, so each one absorbs all that came before.
      for (const first of [-200, -150]) await add(pool, span(first, first + 49), E18, BinKind.Left);
      await positions.openPosition(pool, depositOf(-100, -1, { kind: BinKind.Left }), alice, FAR_FUTURE, CALL_GAS);
      for (const last of span(0, 9)) {
        await trend(
          pool,
          span(1, 20).map((i) => -20 * last - i),
          false,
        );
        await releaseTraces();
      }

      const shown = await positions.getPosition(1, CALL_GAS);
      expect(new Set(shown.bins.map((bin) => bin.liveBinId)).size).to.equal(1);
      expect(shown.bins[0].liveBinId).to.be.below(5);
      await releaseTraces();
      expect(await positions.tokenURI(1, CALL_GAS)).to.include("data:application/json");
      await releaseTraces();
      const [, amountB] = await positions.closePosition.staticCall(1, payoutTo(alice), FAR_FUTURE, CALL_GAS);
      expect(amountB - shown.amountB).to.be.within(0n, 10_000n);
      await releaseTraces();
    },
  );

  it("pays the wrapped coin as coin if asked, and the other token as it is", async () => {
    const { open, close, seededPool, positions, wrapped, A, carol, client } = await loadPositions();
    const pool = await seededPool({}, [wrapped, A]);
    const { id } = await open(-1, 1, {}, pool);
    await client.setRefusesCoin(true);
    await refuses(close(id, { recipient: client, unwrap: true }), "TransferError");

    const { sent, amountA, amountB } = await close(id, { recipient: carol, unwrap: true });
    const [coin, other] = (await pool.tokenA()) === wrapped.target ? [amountA, amountB] : [amountB, amountA];
    await expectMoves(sent, carol, [
      [NATIVE, coin],
      [wrapped, 0n],
      [A, other],
    ]);
    expect([coin > E18, await ethers.provider.getBalance(positions), await A.balanceOf(positions)]).to.deep.equal([
      true,
      0n,
      0n,
    ]);
  });

  it("refuses a bad portion, recipient or deadline, and a payout under its minimum", async () => {
    const { open, decrease, close, positions, alice } = await loadPositions();
    const { id } = await open(-1, 1);
    for (const portion of [0n, W + 1n, MaxUint256]) await refuses(decrease(id, portion), "InvalidPortion", portion);
    for (const recipient of [ZeroAddress, positions])
      await refuses(close(id, { recipient }), "InvalidRecipient", recipient);
    const past = await time.latest();
    await refuses(positions.closePosition(id, payoutTo(alice), past), "DeadlinePassed");
    await refuses(positions.decreasePosition(id, 1n, payoutTo(alice), past), "DeadlinePassed");
    await refuses(positions.increasePosition(id, depositOf(0, 0), past), "DeadlinePassed");

    const { amountA, amountB } = await positions.getPosition(id);
    await refuses(close(id, { minAmountA: amountA + 1n }), "PayoutUnderMinimum", amountA, amountB, amountA + 1n, 0);
    await refuses(
      decrease(id, W, { minAmountB: amountB + 1n }),
      "PayoutUnderMinimum",
      amountA,
      amountB,
      0,
      amountB + 1n,
    );
    await close(id, { minAmountA: amountA, minAmountB: amountB });
  });

  it("obeys its owner and those whom the owner approves, and nobody else", async () => {
    const { open, positions, alice, bob } = await loadPositions();
    const [{ id }, { id: other }] = [await open(-1, 1), await open(-1, 1)];
    const asBob = positions.connect(bob);
    const calls = [
      (tokenId) => asBob.increasePosition(tokenId, depositOf(0, 0), FAR_FUTURE),
      (tokenId) => asBob.decreasePosition(tokenId, 1n, payoutTo(bob), FAR_FUTURE),
      (tokenId) => asBob.closePosition(tokenId, payoutTo(bob), FAR_FUTURE),
    ];
    await positions.approve(bob, id);
    const untouched = await positions.getPosition(other);
    for (const call of calls) {
      await refuses(call(other), "ERC721InsufficientApproval", bob, other);
      await call(id);
    }
    expect((await positions.getPosition(other)).bins.map((bin) => bin.shares)).to.deep.equal(
      untouched.bins.map((bin) => bin.shares),
    );

    await positions.transferFrom(alice, bob, other);
    await refuses(
      positions.closePosition(other, payoutTo(alice), FAR_FUTURE),
      "ERC721InsufficientApproval",
      alice,
      other,
    );
    await calls[2](other);
  });

  it("cannot be changed or valued from a token's hook", async () => {
    const { open, increase, decrease, newTokens, seededPool, positions, alice } = await loadPositions();
    const [odd, plain] = await newTokens("AwkwardToken", 18);
    const pool = await seededPool({}, [odd, plain]);
    const { id } = await open(-1, 1, {}, pool);
    await positions.approve(odd, id);
    const calls = Object.entries({
      openPosition: [pool.target, depositOf(0, 0), alice.address, FAR_FUTURE],
      increasePosition: [id, depositOf(0, 0), FAR_FUTURE],
      decreasePosition: [id, 1n, payoutTo(alice.address), FAR_FUTURE],
      closePosition: [id, payoutTo(alice.address), FAR_FUTURE],
      getPosition: [id],
      tokenURI: [id],
      maverickV2AddLiquidityCallback: [odd.target, plain.target, 1n, 1n, "0x"],
    }).map(([name, args]) => positions.interface.encodeFunctionData(name, args));
    for (const action of [() => increase(id, -1, 1), () => decrease(id, W / 2n)]) {
      await odd.arm(positions, calls);
      expect(await scriptOutcomes((await action()).sent, errorAbi)).to.deep.equal([
        ...Array(6).fill("Locked"),
        "UnexpectedCallback",
      ]);
    }
  });

  it("can be valued by a contract as it receives it", async () => {
    const { positions, pool } = await loadPositions();
    const holder = await ethers.deployContract("TokenHolder");
    await holder.arm(positions, [positions.interface.encodeFunctionData("getPosition", [1])]);
    expect(await scriptOutcomes(positions.openPosition(pool, depositOf(0, 0), holder, FAR_FUTURE))).to.deep.equal([
      "ok",
    ]);
  });
});

describe("An owner's list of bin positions", () => {
  it("is paged, and fills a gap with its last token", async () => {
    const { open, close, positions, alice, bob } = await loadPositions();
    for (let i = 0; i < 5; i++) await open(0, 0);
    const listOf = (owner, size = MaxUint256, offset = 0n) => positions.getPositionIds(owner, size, offset);
    expect([
      await listOf(alice, 2n, 1n),
      await listOf(alice, 9n, 4n),
      await listOf(alice, 9n, MaxUint256),
    ]).to.deep.equal([
      [[2, 3], 5],
      [[5], 5],
      [[], 5],
    ]);

    await positions.transferFrom(alice, alice, 1);
    await positions.transferFrom(alice, bob, 2);
    await close(1n);
    expect([await listOf(alice), await listOf(bob)]).to.deep.equal([
      [[4, 5, 3], 3],
      [[2], 1],
    ]);
    await positions.transferFrom(alice, bob, 5);
    await close(3n);
    await positions.connect(bob).transferFrom(bob, alice, 2);
    expect([await listOf(alice), await listOf(bob)]).to.deep.equal([
      [[4, 2], 2],
      [[5], 1],
    ]);
    await refuses(positions.transferFrom(alice, positions, 4), "InvalidRecipient", positions);
    await refuses(positions.transferFrom(alice, ZeroAddress, 4), "ERC721InvalidReceiver", ZeroAddress);
  });

  itUnlessCoverage("costs its owner no more after 1,000 unwanted tokens, and still pages", async () => {
    const { open, close, positions, pool, alice, bob } = await loadPositions();
    const gift = positions.interface.encodeFunctionData("openPosition", [
      pool.target,
      depositOf(-3, -3),
      alice.address,
      FAR_FUTURE,
    ]);
    async function costsAfter(gifts: number) {
      const { id: oldest } = await open(1, 1);
      for (let left = gifts; left > 0; left -= 50) {
        await positions.connect(bob).multicall(Array(Math.min(left, 50)).fill(gift));
        await releaseTraces();
      }
      const actions = [await open(1, 1), await close(oldest)];
      return Promise.all(actions.map(async ({ sent }) => (await (await sent).wait()).gasUsed));
    }
    await open(1, 1);
    const [few, many] = [await costsAfter(2), await costsAfter(1_000)];
    for (const i of few.keys()) expect(many[i]).to.be.closeTo(few[i], 100n);

    const [page, total] = await positions.getPositionIds(alice, MaxUint256, 0, CALL_GAS);
    const [rest] = await positions.getPositionIds(alice, MaxUint256, page.length);
    expect([page.length, total, new Set([...page, ...rest]).size]).to.deep.equal([1_000, 1_005, 1_005]);
  });
});
