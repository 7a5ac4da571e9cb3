import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { sum } from "../../../sdk/base/integers";
import { at, EMPTY_LOCKUP, escrowAbi, loadEscrow, refuses } from "../../support/escrow/fixtures";
import { DAY, expectVotes, MAX_DURATION, MIN_DURATION, YEAR } from "../../support/escrow/votes";
import { MAX_UINT128 } from "../../support/exact";
import { E18, eventsOf, expectMoves } from "../../support/exchange";

const BOUNDS = [MIN_DURATION, MAX_DURATION];

const encode = (...calls) => calls.map(([name, ...args]) => escrowAbi.encodeFunctionData(name, args));

/** A transaction's Stake and Unstake events in order, each as its name, user, id and lockup. */
async function storyOf(sent) {
  const { logs } = await (await sent).wait();
  const events = logs.map((log) => escrowAbi.parseLog(log)).filter((event) => /^(Uns|S)take$/.test(event?.name));
  return events.map(({ name, args }) => [name, ...args]);
}

describe("Staking", () => {
  it("appends a lockup, mints its votes and takes the tokens [I26]", async () => {
    const { escrow, token, alice, start, stake } = await loadEscrow();
    const first = await stake();
    await at(start + DAY);
    const sent = await escrow.stakeToSender(5n * E18, YEAR);
    const second = await escrow.getLockup(alice, 1);

    expect([second.amount, second.end]).to.deep.equal([5n * E18, start + DAY + YEAR]);
    expectVotes(second.votes, 5n * E18, DAY + YEAR);
    expect(await storyOf(sent)).to.deep.equal([["Stake", alice.address, 1n, second]]);
    await expect(sent).to.emit(escrow, "Transfer").withArgs(ZeroAddress, alice, second.votes);
    await expectMoves(sent, alice, [[token, -5n * E18]]);
    expect(await escrow.getLockup(alice, 0)).to.deep.equal(first);
    expect(await escrow.balanceOf(alice)).to.equal(first.votes + second.votes);
    expect(await escrow.totalSupply()).to.equal(first.votes + second.votes);
  });

  it("returns what the preview gives", async () => {
    const { escrow, bob } = await loadEscrow();
    const preview = await escrow.previewVotes(E18, YEAR);
    expect(await escrow.stakeToSender.staticCall(E18, YEAR)).to.deep.equal(preview);
    expect(await escrow.stake.staticCall(E18, YEAR, bob)).to.deep.equal(preview);
  });

  it("for another draws only on the caller, and leaves the beneficiary's delegate and lockups alone [I25]", async () => {
    const { escrow, asBob, token, alice, bob, carol, stake } = await loadEscrow();
    const own = await stake(bob);
    await asBob.delegate(carol);
    await escrow.delegate(alice);
    await token.connect(bob).approve(escrow, 100);
    await asBob.approveExtender(carol, 0);

    const sent = await escrow.stake(7n, MAX_DURATION, bob);
    await expect(sent).to.changeTokenBalances(token, [alice, bob, escrow], [-7, 0, 7]);
    const [kept, gift] = await escrow.getLockups(bob, 0, 2);
    expect(kept).to.deep.equal(own);
    expect([await escrow.delegates(bob), await token.allowance(bob, escrow)]).to.deep.equal([carol.address, 100]);
    const approvals = [0, 1].flatMap((id) => [carol, alice].map((who) => escrow.isApprovedExtender(bob, who, id)));
    expect(await Promise.all(approvals)).to.deep.equal([true, false, false, false]);
    expect([await escrow.getVotes(carol), await escrow.getVotes(alice)]).to.deep.equal([own.votes + gift.votes, 0]);
  });

  it("for another gives them no delegate, and fails if only they could pay [I25]", async () => {
    const { escrow, token, admin, bob } = await loadEscrow();
    await escrow.stake(7n, YEAR, bob);
    expect([await escrow.delegates(bob), await escrow.getVotes(bob)]).to.deep.equal([ZeroAddress, 0]);
    const reason = token.interface.encodeErrorResult("ERC20InsufficientAllowance", [escrow.target, 0, 7]);
    await refuses(escrow.connect(admin).stake(7n, YEAR, bob), "TransferError", token, admin, escrow, 7, reason);
  });

  it("takes durations from four weeks to four years, as the preview does [I7]", async () => {
    const { escrow } = await loadEscrow();
    expect([await escrow.MIN_STAKE_DURATION(), await escrow.MAX_STAKE_DURATION()]).to.deep.equal(BOUNDS);
    for (const call of [escrow.stakeToSender, escrow.previewVotes]) {
      for (const duration of BOUNDS) await call(E18, duration);
      for (const duration of [0, MIN_DURATION - 1, MAX_DURATION + 1, MaxUint256]) {
        await refuses(call(E18, duration), "VotingEscrowInvalidDuration", duration, ...BOUNDS);
      }
    }
  });

  it("refuses nothing, and an owner who could never unstake [I24]", async () => {
    const { escrow } = await loadEscrow();
    await refuses(escrow.stakeToSender(0, YEAR), "VotingEscrowInvalidAmount", 0);
    for (const to of [ZeroAddress, escrow]) await refuses(escrow.stake(1, YEAR, to), "VotingEscrowInvalidAddress", to);
  });
});

describe("Unstaking", () => {
  it("works from the lockup's end, and not a second before [I2]", async () => {
    const { escrow, token, alice, bob, stake } = await loadEscrow();
    const lockup = await stake();
    await at(lockup.end - 1n);
    await refuses(escrow.unstake(0, bob), "VotingEscrowStakeStillLocked", lockup.end - 1n, lockup.end);

    await at(lockup.end);
    const sent = await escrow.unstake(0, bob);
    expect(await storyOf(sent)).to.deep.equal([["Unstake", alice.address, 0n, lockup]]);
    await expect(sent).to.emit(escrow, "Transfer").withArgs(alice, ZeroAddress, lockup.votes);
    await expect(sent).to.changeTokenBalances(token, [alice, bob, escrow], [0, E18, -E18]);
    expect([await escrow.balanceOf(alice), await escrow.totalSupply()]).to.deep.equal([0, 0]);
  });

  it("leaves an empty place, which still counts and is not used again", async () => {
    const { escrow, token, alice, bob, stake } = await loadEscrow();
    const first = await stake();
    const second = await stake();
    await time.increaseTo(second.end + 1_000n);
    expect(await escrow.balanceOf(alice), "expired lockups keep their votes").to.equal(first.votes + second.votes);
    expect(await escrow.unstakeToSender.staticCall(0)).to.deep.equal(first);
    await expectMoves(escrow.unstakeToSender(0), alice, [[token, E18]]);

    const third = await stake();
    expect(await escrow.getLockups(alice, 0, 9)).to.deep.equal([EMPTY_LOCKUP, second, third]);
    const calls = [
      () => escrow.unstakeToSender(0),
      () => escrow.extendForSender(0, YEAR, 1),
      () => escrow.merge([2, 0]),
      () => escrow.approveExtender(bob, 0),
    ];
    for (const call of calls) await refuses(call(), "VotingEscrowStakeAlreadyRedeemed");
  });

  it("refuses a recipient that would lose the tokens [I24]", async () => {
    const { escrow, stake } = await loadEscrow();
    await time.increaseTo((await stake()).end);
    for (const to of [ZeroAddress, escrow]) await refuses(escrow.unstake(0, to), "VotingEscrowInvalidAddress", to);
  });
});

describe("Extending", () => {
  it("counts from now, keeps the id, prices the whole amount anew and mints the difference [I26]", async () => {
    const { escrow, token, alice, start, stake } = await loadEscrow();
    await stake();
    const old = await stake();
    await at(start + 100 * DAY);
    const sent = await escrow.extendForSender(1, 2 * YEAR, 3n * E18);
    const lockup = await escrow.getLockup(alice, 1);

    expect([lockup.amount, lockup.end]).to.deep.equal([4n * E18, start + 100 * DAY + 2 * YEAR]);
    expectVotes(lockup.votes, 4n * E18, 100 * DAY + 2 * YEAR);
    expect(await storyOf(sent)).to.deep.equal([
      ["Unstake", alice.address, 1n, old],
      ["Stake", alice.address, 1n, lockup],
    ]);
    await expectMoves(sent, alice, [
      [token, -3n * E18],
      [escrow, lockup.votes - old.votes],
    ]);
    expect(await escrow.lockupCount(alice)).to.equal(2);
  });

  it("may keep the end, and may not bring it forward", async () => {
    const { escrow, alice, stake } = await loadEscrow();
    const old = await stake();
    await at(Number(old.end) - 200 * DAY);
    await expect(escrow.extendForSender(0, 200 * DAY, 0)).not.to.emit(escrow, "Transfer");
    expect(await escrow.getLockup(alice, 0)).to.deep.equal(old);

    await at(Number(old.end) - 100 * DAY);
    await refuses(escrow.extendForSender(0, 100 * DAY - 1, 1), "VotingEscrowInvalidEndTime", old.end - 1n, old.end);
  });

  it("relocks an expired lockup, for four weeks at least", async () => {
    const { escrow, stake } = await loadEscrow();
    await time.increaseTo((await stake()).end + 1n);
    await refuses(escrow.extendForSender(0, MIN_DURATION - 1, 0), "VotingEscrowInvalidDuration");
    const relocked = await escrow.extendForSender.staticCall(0, MIN_DURATION, 0);
    expect(relocked).to.deep.equal(await escrow.previewVotes(E18, MIN_DURATION));
    await escrow.extendForSender(0, MIN_DURATION, 0);
    await refuses(escrow.unstakeToSender(0), "VotingEscrowStakeStillLocked");
  });
});

describe("Merging", () => {
  it("sums the amounts under the first id listed, at the latest end [I26]", async () => {
    const { escrow, token, alice, start, stake } = await loadEscrow();
    const old = [await stake(alice, 1n * E18, MIN_DURATION), await stake(alice, 2n * E18, 3 * YEAR)];
    old.push(await stake(alice, 4n * E18), await stake(alice, 8n * E18));
    await time.increase(2 * MIN_DURATION);

    const returned = await escrow.merge.staticCall([2, 1, 0]);
    const sent = await escrow.merge([2, 1, 0]);
    expect([returned.amount, returned.end]).to.deep.equal([7n * E18, old[1].end]);
    expectVotes(returned.votes, 7n * E18, Number(old[1].end) - start);
    expect(await escrow.getLockups(alice, 0, 4)).to.deep.equal([EMPTY_LOCKUP, EMPTY_LOCKUP, returned, old[3]]);
    expect(await storyOf(sent)).to.deep.equal([
      ...[2, 1, 0].map((id) => ["Unstake", alice.address, id, old[id]]),
      ["Stake", alice.address, 2n, returned],
    ]);
    await expectMoves(sent, escrow, [[token, 0n]]);
    expect(await escrow.totalSupply()).to.equal(returned.votes + old[3].votes);
  });

  it("takes one id, and refuses none or a repeated one [I26]", async () => {
    const { escrow, alice, stake } = await loadEscrow();
    const first = await stake();
    await stake();
    await escrow.merge([0]);
    expect(await escrow.getLockup(alice, 0)).to.deep.equal(first);
    await refuses(escrow.merge([]), "VotingEscrowNothingToMerge");
    await refuses(escrow.merge([0, 0]), "VotingEscrowStakeAlreadyRedeemed");
    await refuses(escrow.merge([0, 1, 1]), "VotingEscrowStakeAlreadyRedeemed");
  });

  it("needs the latest end to be four weeks away", async () => {
    const { escrow, stake } = await loadEscrow();
    await stake();
    const end = Number((await stake()).end);
    await time.increaseTo(end - MIN_DURATION);
    expect((await escrow.merge.staticCall([0, 1])).end).to.equal(end);
    for (const left of [MIN_DURATION - 1, 0, -1]) {
      await at(end - left);
      await refuses(escrow.merge([0, 1]), "VotingEscrowInvalidDuration", Math.max(left, 0), ...BOUNDS);
    }
  });

  it("takes an end that someone else has just chosen, unless an extension in the same batch bounds it", async () => {
    const { escrow, asBob, alice, bob, stake } = await loadEscrow();
    for (const amount of [1_000n * E18, 1n]) await stake(alice, amount);
    await escrow.approveExtender(bob, 1);
    const bounded = (other: number) => encode(["merge", [0, other]], ["extendForSender", 0, YEAR, 0]);
    await escrow.multicall.staticCall(bounded(1));

    await asBob.extendForAccount(alice, 1, MAX_DURATION, 0);
    await asBob.stake(1, MAX_DURATION, alice);
    for (const other of [1, 2]) {
      expect((await escrow.merge.staticCall([0, other])).end).to.equal((await escrow.getLockup(alice, other)).end);
      await refuses(escrow.multicall(bounded(other)), "VotingEscrowInvalidEndTime");
    }
  });
});

describe("An extender", () => {
  it("is approved for one owner and one id, until revoked [I3]", async () => {
    const { escrow, asBob, alice, bob, carol, stake } = await loadEscrow();
    for (const user of [alice, alice, carol]) await stake(user);
    const refusesBob = (owner, id) =>
      refuses(asBob.extendForAccount(owner, id, YEAR, 0), "VotingEscrowNotApprovedExtender", owner, bob, id);
    await refusesBob(alice, 0);

    await expect(escrow.approveExtender(bob, 0)).to.emit(escrow, "ExtenderApproval").withArgs(alice, bob, 0, true);
    expect(await escrow.isApprovedExtender(alice, bob, 0)).to.equal(true);
    expect(await escrow.isApprovedExtender(alice, carol, 0)).to.equal(false);
    await refusesBob(alice, 1);
    await refusesBob(carol, 0);

    await expect(escrow.revokeExtender(bob, 0)).to.emit(escrow, "ExtenderApproval").withArgs(alice, bob, 0, false);
    await refusesBob(alice, 0);
  });

  it("pays the top-up, and gets neither votes nor tokens [I3, I25]", async () => {
    const { escrow, asBob, token, alice, bob, stake } = await loadEscrow();
    await stake();
    await escrow.approveExtender(bob, 0);
    await expect(asBob.extendForAccount(alice, 0, YEAR, 9)).to.changeTokenBalances(token, [alice, bob], [0, -9]);
    const { amount, end, votes } = await escrow.getLockup(alice, 0);
    expect([amount, await escrow.balanceOf(alice), await escrow.balanceOf(bob)]).to.deep.equal([E18 + 9n, votes, 0]);
    await time.increaseTo(end);
    await refuses(asBob.unstakeToSender(0), "VotingEscrowUnknownLockup", bob, 0);
  });

  it("stays approved through the owner's top-ups, and can relock an expired lockup", async () => {
    const { escrow, asBob, alice, bob, stake } = await loadEscrow();
    await stake();
    await escrow.approveExtender(bob, 0);
    await escrow.extendForAccount(alice, 0, YEAR, E18);
    expect(await escrow.isApprovedExtender(alice, alice, 0), "the owner needs no approval").to.equal(false);
    await time.increase(2 * YEAR);
    await asBob.extendForAccount(alice, 0, MAX_DURATION, 0);
    expect((await escrow.getLockup(alice, 0)).end).to.equal((await time.latest()) + MAX_DURATION);
  });

  it("loses every approval on merged lockups, and a new approval revives no other [I3]", async () => {
    const { escrow, asBob, alice, bob, carol, stake } = await loadEscrow();
    const ids = [0, 1, 2];
    for (const id of ids) {
      await stake();
      for (const extender of [bob, carol]) await escrow.approveExtender(extender, id);
    }
    const approvalsOf = (extender) => Promise.all(ids.map((id) => escrow.isApprovedExtender(alice, extender, id)));

    await escrow.merge([0, 1]);
    expect(await approvalsOf(bob)).to.deep.equal([false, false, true]);
    await refuses(asBob.extendForAccount(alice, 0, MAX_DURATION, 0), "VotingEscrowNotApprovedExtender");
    await escrow.approveExtender(carol, 0);
    expect(await approvalsOf(carol)).to.deep.equal([true, false, true]);
    expect(await approvalsOf(bob)).to.deep.equal([false, false, true]);
  });
});

describe("An account's list of lockups", () => {
  it("names an id that it has never had", async () => {
    const { escrow, alice, bob, stake } = await loadEscrow();
    await stake();
    for (const id of [1n, MaxUint256]) {
      const calls = [
        () => escrow.getLockup(alice, id),
        () => escrow.unstakeToSender(id),
        () => escrow.extendForSender(id, YEAR, 0),
        () => escrow.merge([0, id]),
        () => escrow.approveExtender(bob, id),
        () => escrow.revokeExtender(bob, id),
      ];
      for (const call of calls) await refuses(call(), "VotingEscrowUnknownLockup", alice, id);
      expect(await escrow.isApprovedExtender(alice, bob, id)).to.equal(false);
    }
  });

  it("holds up to 2^128 - 1 in each, all of which comes back [I2, I7]", async () => {
    const { escrow, token, alice, stake } = await loadEscrow();
    await stake(alice, MAX_UINT128 - 1n);
    await stake(alice, 1n);
    await stake(alice, 1n);
    await refuses(escrow.merge([0, 1, 2]), "VotingEscrowInvalidAmount", MAX_UINT128 + 1n);
    await refuses(escrow.extendForSender(0, YEAR, 2), "VotingEscrowInvalidAmount", MAX_UINT128 + 1n);
    await escrow.merge([0, 1]);
    await time.increase(YEAR);
    await expectMoves(escrow.unstakeToSender(0), alice, [[token, MAX_UINT128]]);
  });

  it("is paged, and a page holds what exists of its range", async () => {
    const { escrow, alice, bob, stake } = await loadEscrow();
    const all = [await stake(alice, 1n), await stake(alice, 2n), await stake(alice, 3n)];
    expect(await escrow.getLockups(alice, 1, 1)).to.deep.equal([all[1]]);
    expect(await escrow.getLockups(alice, 1, MaxUint256)).to.deep.equal(all.slice(1));
    expect(await escrow.getLockups(alice, 0, 0)).to.deep.equal([]);
    for (const start of [3n, MaxUint256]) expect(await escrow.getLockups(alice, start, MaxUint256)).to.deep.equal([]);
    expect(await escrow.getLockups(bob, 0, 1)).to.deep.equal([]);
  });
});

describe("The escrow's totals", () => {
  it("are the sums over lockups after every kind of step, and all of it comes out again [I1, I2, I26]", async () => {
    const { escrow, asBob, token, alice, bob, carol } = await loadEscrow();
    const steps = [
      () => escrow.multicall(encode(["delegate", carol.address], ["stakeToSender", 7n, MIN_DURATION])),
      () => asBob.multicall(encode(["stake", 11n * E18, YEAR, alice.address], ["stakeToSender", 13n, MIN_DURATION])),
      () => escrow.multicall(encode(["stakeToSender", 17n, 2 * YEAR], ["approveExtender", bob.address, 2])),
      () => asBob.multicall(encode(["delegate", carol.address], ["extendForAccount", alice.address, 2, 3 * YEAR, 19n])),
      () => escrow.multicall(encode(["merge", [1, 0]], ["delegate", bob.address], ["merge", [2, 1]])),
      () => time.increase(MAX_DURATION),
      () => escrow.multicall(encode(["unstake", 2, carol.address], ["delegate", carol.address])),
      () => asBob.unstakeToSender(0),
    ];
    for (const step of steps) {
      await step();
      const lockups = [...(await escrow.getLockups(alice, 0, 9)), ...(await escrow.getLockups(bob, 0, 9))];
      const [amount, votes] = ["amount", "votes"].map((field) => sum(lockups.map((lockup) => lockup[field])));
      expect([await token.balanceOf(escrow), await escrow.totalSupply()]).to.deep.equal([amount, votes]);
      const undelegated = (await escrow.delegates(bob)) === ZeroAddress ? await escrow.balanceOf(bob) : 0n;
      expect((await escrow.getVotes(bob)) + (await escrow.getVotes(carol)) + undelegated).to.equal(votes);
    }
    expect(await token.balanceOf(escrow)).to.equal(0);
  });

  it("take no notice of tokens sent to the escrow directly [I21]", async () => {
    const { escrow, token, alice, start, stake } = await loadEscrow();
    await stake(alice, 1n);
    await token.mint(escrow, E18);
    const { amount, end, votes } = await stake();
    expectVotes(votes, amount, Number(end) - start);
    await time.increaseTo(end);
    await expectMoves(escrow.unstakeToSender(0), alice, [[token, 1n]]);
    await expectMoves(escrow.unstakeToSender(1), alice, [[token, E18]]);
  });
});

describe("The escrow's multicall", () => {
  it("runs its steps as the caller, and returns each result [I16]", async () => {
    const { escrow, token, alice } = await loadEscrow();
    const steps = encode(
      ["delegate", alice.address],
      ["stakeToSender", E18, YEAR],
      ["stakeToSender", 2n * E18, 2 * YEAR],
      ["merge", [0, 1]],
    );
    const results = await escrow.multicall.staticCall(steps);
    expect(escrowAbi.decodeFunctionResult("merge", results[3])[0].amount).to.equal(3n * E18);

    const sent = await escrow.multicall(steps);
    await expectMoves(sent, alice, [[token, -3n * E18]]);
    expect(await eventsOf(sent, "Stake", escrowAbi)).to.have.lengthOf(3);
    expect(await escrow.getVotes(alice)).to.equal((await escrow.getLockup(alice, 0)).votes);
  });

  it("fails whole, with the failing step's error, and takes no coin [I14]", async () => {
    const { escrow, alice } = await loadEscrow();
    const steps = encode(["stakeToSender", E18, YEAR], ["unstakeToSender", 0]);
    await refuses(escrow.multicall(steps), "VotingEscrowStakeStillLocked");
    await expect(alice.sendTransaction({ ...(await escrow.multicall.populateTransaction([])), value: 1 })).to.be
      .reverted;
    expect([await escrow.lockupCount(alice), await ethers.provider.getBalance(escrow)]).to.deep.equal([0, 0]);
  });
});
