import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { BinKind } from "../../../sdk";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { W } from "../../support/bins/curve";
import { depositOf, errorAbi, payoutTo, poolEvents, refuses, span } from "../../support/bins/market";
import { loadPositions } from "../../support/bins/positions";
import { itInFullRun } from "../../support/full-run";
import { E18, expectMoves, FAR_FUTURE, NATIVE } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";

const CALL_GAS = { gasLimit: 16_777_216 };

describe("A bin position", () => {
  it("shows its fees as they are earned, pays out a portion of every bin, and closes for the rest [I2]", async () => {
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

  it("gives up chosen bins whole, keeps the others, and can take them up again", async () => {
    const { open, increase, withdrawBins, close, positions, carol, A, B } = await loadPositions();
    const { id } = await open(-2, 1);
    const held = async () => (await positions.getPosition(id)).bins;
    const [first, second, third, last] = await held();

    const { sent } = await withdrawBins(id, [first.binId, third.binId], { recipient: carol });
    await expectMoves(sent, carol, [
      [A, first.amountA],
      [B, third.amountB],
    ]);
    expect((await held()).map(({ binId, shares }) => [binId, shares])).to.deep.equal(
      [last, second].map(({ binId, shares }) => [binId, shares]),
    );
    expect(await withdrawBins(id, [])).to.include({ amountA: 0n, amountB: 0n });

    await increase(id, -2, -1);
    expect((await held()).map(({ tick }) => tick)).to.deep.equal([1, -1, -2]);
    expect((await close(id)).amountA).to.be.closeTo(second.amountA + 10n * E18, 10n);
  });

  it("gives up no bin that it does not hold, and none twice [I3]", async () => {
    const { open, withdrawBins } = await loadPositions();
    // Ticks 0 and 1 have the bins 4 and 5, and another position is in bin 6.
    const { id } = await open(0, 1);
    await open(2, 2);
    await refuses(withdrawBins(id, [4, 6]), "BinNotInPosition", 6);
    await refuses(withdrawBins(id, [5, 5]), "BinNotInPosition", 5);
    await withdrawBins(id, [5, 4]);
    await refuses(withdrawBins(id, [4]), "BinNotInPosition", 4);
  });

  it("gives up a merged bin under its own id, migrating by itself [I2]", async () => {
    const { open, withdrawBins, positions, pool, trend } = await loadPositions();
    for (const tick of [1, 0]) await open(tick, tick, { kind: BinKind.Right });
    const { id } = await open(-1, -1, { kind: BinKind.Right });
    await trend(pool, [0, 1, 2], true);
    expect([(await pool.getBin(10)).mergeId, (await pool.getBin(9)).mergeId]).to.deep.equal([9, 8]);

    await refuses(withdrawBins(id, [8]), "BinNotInPosition", 8);
    expect((await withdrawBins(id, [10])).amountA).to.be.closeTo(10n * E18, 10n ** 9n);
    expect((await positions.getPosition(id)).bins).to.deep.equal([]);
  });

  for (const [frozen, free] of [
    ["amountA", "amountB"],
    ["amountB", "amountA"],
  ]) {
    it(`pays the bins that hold only ${free.at(-1)} while ${frozen.at(-1)} is frozen, and the rest later [I13]`, async () => {
      const { open, withdrawBins, close, newTokens, seededPool, positions, alice } = await loadPositions();
      const tokens = await (frozen === "amountA" ? newTokens("AwkwardToken", 18) : newTokens(18, "AwkwardToken"));
      const [odd, plain] = frozen === "amountA" ? tokens : tokens.toReversed();
      const { id } = await open(-2, 1, {}, await seededPool({}, tokens));
      const shown = await positions.getPosition(id);

      await odd.setQuirk(Quirk.Paused);
      await refuses(close(id), "TransferError");
      const freeBins = shown.bins.filter((bin) => bin[frozen] === 0n).map(({ binId }) => binId);
      await expectMoves((await withdrawBins(id, freeBins, { unwrap: true })).sent, alice, [[plain, shown[free]]]);

      await odd.setQuirk(Quirk.None);
      await expectMoves((await close(id)).sent, alice, [[odd, shown[frozen]]]);
    });
  }

  it("is followed through moves and merges, and leaves in one call, migrating by itself [I2, I23]", async () => {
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

  itInFullRun(
    "of 100 bins opens, shows and closes within one call's gas, under a stack of 200 merges [I2]",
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

  it("pays the wrapped coin as coin if asked, and the other token as it is [I14]", async () => {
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

  it("refuses a bad portion, recipient or deadline, and a payout under its minimum [I7, I24]", async () => {
    const { open, decrease, withdrawBins, close, positions, pool, wrapped, alice } = await loadPositions();
    const { id } = await open(-1, 1);
    for (const portion of [0n, W + 1n, MaxUint256]) await refuses(decrease(id, portion), "InvalidPortion", portion);
    for (const recipient of [ZeroAddress, positions, wrapped, pool]) {
      for (const unwrap of [true, false])
        await refuses(close(id, { recipient, unwrap }), "InvalidRecipient", recipient);
    }
    const past = await time.latest();
    await refuses(positions.closePosition(id, payoutTo(alice), past), "DeadlinePassed");
    await refuses(positions.decreasePosition(id, 1n, payoutTo(alice), past), "DeadlinePassed");
    await refuses(positions.increasePosition(id, depositOf(0, 0), past), "DeadlinePassed");
    await refuses(positions.withdrawBins(id, [3], payoutTo(alice), past), "DeadlinePassed");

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
    await refuses(withdrawBins(id, [3], { minAmountB: 1n }), "PayoutUnderMinimum", amountA, 0, 0, 1);
    await close(id, { minAmountA: amountA, minAmountB: amountB });
  });

  it("obeys its owner and those whom the owner approves, and nobody else [I3]", async () => {
    const { open, positions, alice, bob } = await loadPositions();
    const { id } = await open(-1, 1);
    const { id: other } = await open(-1, 1);
    const asBob = positions.connect(bob);
    const calls = [
      (tokenId) => asBob.increasePosition(tokenId, depositOf(0, 0), FAR_FUTURE),
      (tokenId) => asBob.decreasePosition(tokenId, 1n, payoutTo(bob), FAR_FUTURE),
      (tokenId) => asBob.withdrawBins(tokenId, [3], payoutTo(bob), FAR_FUTURE),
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
    await calls.at(-1)(other);
  });

  it("leaves its seller's approvals behind, whether for the token or for all [I3]", async () => {
    const { open, positions, admin, alice, bob, carol, B } = await loadPositions();
    const { id } = await open(1, 1);
    await positions.approve(carol, id);
    await positions.setApprovalForAll(admin, true);
    await positions.connect(admin).transferFrom(alice, bob, id);

    const closeAs = (caller) => positions.connect(caller).closePosition(id, payoutTo(caller), FAR_FUTURE);
    for (const caller of [alice, carol, admin]) {
      await refuses(closeAs(caller), "ERC721InsufficientApproval", caller, id);
    }
    const { amountB } = await positions.getPosition(id);
    await expectMoves(closeAs(bob), bob, [[B, amountB]]);
  });

  it("can change hands in a token's hook, and then holds what the whole call leaves [I3]", async () => {
    const { open, increase, decrease, close, newTokens, seededPool, positions, alice, bob } = await loadPositions();
    const [odd, plain] = await newTokens("AwkwardToken", 18);
    const pool = await seededPool({}, [odd, plain]);
    await positions.setApprovalForAll(odd, true);
    async function sellDuring(action) {
      const { id } = await open(-1, -1, {}, pool);
      await odd.arm(positions, [
        positions.interface.encodeFunctionData("transferFrom", [alice.address, bob.address, id]),
      ]);
      return scriptOutcomes((await action(id)).sent, errorAbi);
    }
    expect(await sellDuring((id) => increase(id, -2, -2))).to.deep.equal(["ok"]);
    expect(await sellDuring((id) => decrease(id, W / 2n))).to.deep.equal(["ok"]);
    expect(await sellDuring(close)).to.deep.equal(["ERC721NonexistentToken"]);

    expect([await positions.getPositionIds(alice, 9, 0), await positions.getPositionIds(bob, 9, 0)]).to.deep.equal([
      [[], 0],
      [[1, 2], 2],
    ]);
    expect((await positions.getPosition(1)).amountA).to.be.closeTo(20n * E18, 10n);
    expect((await positions.getPosition(2)).amountA).to.be.closeTo(5n * E18, 10n);
  });

  it("has no claim on the fees that were earned before it [I8, I24]", async () => {
    const { open, close, positions, pool, sell } = await loadPositions();
    const old = await open(-1, 1);
    for (const tokenAIn of [true, false, true]) await sell(pool, tokenAIn, 9n * E18);
    const earned = await positions.getPosition(old.id);

    for (const kind of [BinKind.Static, BinKind.Both]) {
      const paid = await open(-1, 1, { kind });
      const back = await close(paid.id);
      for (const side of ["amountA", "amountB"]) expect(paid[side] - back[side]).to.be.within(0n, 10n ** 9n);
    }
    const after = await close(old.id);
    for (const side of ["amountA", "amountB"]) expect(after[side] - earned[side]).to.be.within(0n, 10n ** 9n);
  });

  it("is worth the same after gifts to its pool or its manager, and pays out neither [I21]", async () => {
    const { open, close, positions, pool, alice, bob, A, B } = await loadPositions();
    const { id } = await open(-1, 1);
    const shown = await positions.getPosition(id);
    const price = await positions.previewDeposit(pool, depositOf(-1, 1));
    for (const token of [A, B]) for (const to of [pool, positions]) await token.connect(bob).transfer(to, 99n * E18);

    expect(await positions.getPosition(id)).to.deep.equal(shown);
    expect(await positions.previewDeposit(pool, depositOf(-1, 1))).to.deep.equal(price);
    await expectMoves((await close(id, { unwrap: true })).sent, alice, [
      [A, shown.amountA],
      [B, shown.amountB],
    ]);
  });

  it("gains no bin from a stranger's deposit under its id [I19]", async () => {
    const { open, positions, pool } = await loadPositions();
    const { id } = await open(1, 1);
    const shown = await positions.getPosition(id);
    await pool.addLiquidity(positions, id, { kind: BinKind.Left, ticks: [1, 2], amounts: [E18, E18] }, "0x");
    expect((await positions.getPosition(id)).bins.map(({ binId, shares }) => [binId, shares])).to.deep.equal([
      [5, shown.bins[0].shares],
    ]);
  });

  it("pays no more in many small parts than at once [I8]", async () => {
    const { open, decrease, close, positions, pool, sell } = await loadPositions();
    await sell(pool, true, 3n * E18);
    const { id } = await open(0, 0, { maxAmountA: 300n, maxAmountB: 700n });
    const whole = await positions.getPosition(id);
    const parts = [];
    for (let i = 0; i < 8; i++) parts.push(await decrease(id, W / 7n));
    parts.push(await close(id));
    for (const side of ["amountA", "amountB"]) {
      // Each part loses less than two units: one as bin shares become tick shares, and one as those become tokens.
      expect(whole[side] - parts.reduce((sum, part) => sum + part[side], 0n)).to.be.within(0n, 18n);
    }
  });

  it("cannot be changed or valued from a token's hook [I16, I18]", async () => {
    const { open, increase, decrease, newTokens, seededPool, positions, alice } = await loadPositions();
    const [odd, plain] = await newTokens("AwkwardToken", 18);
    const pool = await seededPool({}, [odd, plain]);
    const { id } = await open(-1, 1, {}, pool);
    await positions.approve(odd, id);
    const calls = Object.entries({
      openPosition: [pool.target, depositOf(0, 0), alice.address, FAR_FUTURE],
      increasePosition: [id, depositOf(0, 0), FAR_FUTURE],
      decreasePosition: [id, 1n, payoutTo(alice.address), FAR_FUTURE],
      withdrawBins: [id, [3], payoutTo(alice.address), FAR_FUTURE],
      closePosition: [id, payoutTo(alice.address), FAR_FUTURE],
      getPosition: [id],
      tokenURI: [id],
      maverickV2AddLiquidityCallback: [odd.target, plain.target, 1n, 1n, "0x"],
    }).map(([name, args]) => positions.interface.encodeFunctionData(name, args));
    for (const action of [() => increase(id, -1, 1), () => decrease(id, W / 2n)]) {
      await odd.arm(positions, calls);
      expect(await scriptOutcomes((await action()).sent, errorAbi)).to.deep.equal([
        ...Array(7).fill("Locked"),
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

  it("can be opened by an EIP-7702 account without a receiver, but only for itself", async () => {
    const { positions, pool, A, alice, bob } = await loadPositions();
    // A token's code has no hook, and no fallback.
    await setCode(alice.address, `0xef0100${A.target.slice(2)}`);

    const deposit = depositOf(0, 0);
    await refuses(positions.connect(bob).openPosition(pool, deposit, alice, FAR_FUTURE), "ERC721InvalidReceiver");
    await positions.openPosition(pool, deposit, alice, FAR_FUTURE);
    expect(await positions.ownerOf(1)).to.equal(alice);
    await expect(positions.closePosition(1, payoutTo(alice), FAR_FUTURE)).to.emit(positions, "PositionDecreased");
  });

  it("is not opened by a contract for itself unless it has a receiver", async () => {
    const { positions, pool, asClient, A, B } = await loadPositions();
    for (const token of [A, B]) await token.connect(asClient).approve(positions, MaxUint256);
    const opening = positions.connect(asClient).openPosition(pool, depositOf(0, 0), asClient, FAR_FUTURE);
    await refuses(opening, "ERC721InvalidReceiver", asClient.address);
  });
});
