import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { getCreateAddress, MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { Quirk } from "../../support/awkward";
import { at, loadDistributor, refuses, startWeek } from "../../support/escrow/fixtures";
import { MIN_DURATION, WEEK, weekOf, YEAR } from "../../support/escrow/votes";
import { E18, expectMoves, NATIVE } from "../../support/exchange";

describe("Recording fees", () => {
  it("adds what was sent to the current week, once [I10, I28]", async () => {
    const { distributor, escrow, X, earn, lockQuarters } = await loadDistributor();
    const week = await lockQuarters();
    await expect(earn(X, 300n)).to.emit(distributor, "FeesRecorded").withArgs(X, week, 300);
    await expect(earn(X, 100n)).to.emit(distributor, "FeesRecorded").withArgs(X, week, 100);
    await expect(distributor.record(X)).not.to.emit(distributor, "FeesRecorded");

    const [vault, ...totals] = await distributor.getBook(X);
    expect(totals).to.deep.equal([400, 0, 1]);
    expect([await X.balanceOf(vault), await X.balanceOf(distributor)]).to.deep.equal([400, 0]);
    expect(await distributor.getPots(X, 0, 9)).to.deep.equal([[week, await escrow.totalSupply(), 400]]);
    expect(await distributor.currentWeek()).to.equal(week);
  });

  it("starts a new week at each multiple of 604,800 seconds [I27]", async () => {
    const { distributor, X, donate, lockQuarters } = await loadDistributor();
    const week = await lockQuarters();
    for (const [second, expected] of [
      [week + WEEK - 1, week],
      [week + 2 * WEEK, week + 2 * WEEK],
    ]) {
      await donate(X, 5n);
      expect(await distributor.record.staticCall(X)).to.equal(5);
      await at(second);
      await expect(distributor.record(X)).to.emit(distributor, "FeesRecorded").withArgs(X, expected, 5);
    }
    expect((await distributor.getPots(X, 1, MaxUint256)).map((pot) => pot.week)).to.deep.equal([week + 2 * WEEK]);
    expect(await distributor.getPots(X, MaxUint256, 1)).to.deep.equal([]);
  });

  it("lists each token once, from its first fees on", async () => {
    const { distributor, X, Y, earn } = await loadDistributor();
    await distributor.record(X);
    expect(await distributor.getBook(X)).to.deep.equal([ZeroAddress, 0, 0, 0]);
    for (const token of [Y, NATIVE, Y, X]) await earn(token, 1n);
    expect(await distributor.tokenCount()).to.equal(3);
    expect(await distributor.getTokens(0, MaxUint256)).to.deep.equal([Y.target, NATIVE, X.target]);
    expect(await distributor.getTokens(1, 1)).to.deep.equal([NATIVE]);
  });

  it("refuses an address that is no token", async () => {
    const { distributor, carol } = await loadDistributor();
    await refuses(distributor.record(carol), "BalanceUnreadable", carol, "0x");
  });
});

describe("A claim", () => {
  it("pays a week's fees by share of the votes, from the second at which the week ends [I8, I28]", async () => {
    const { distributor, alice, bob, carol, X, earn, claimable, lockQuarters } = await loadDistributor();
    const week = await lockQuarters();
    await earn(X, 1_003n);
    await at(week + WEEK - 1);
    await expect(distributor.claim([X], carol)).not.to.emit(distributor, "FeesClaimed");

    await at(week + WEEK);
    const sent = await distributor.claim([X], carol);
    await expect(sent).to.emit(distributor, "FeesClaimed").withArgs(alice, X, carol, 250);
    await expectMoves(sent, carol, [[X, 250n]]);
    expect([await claimable(alice, X), await claimable(bob, X), await claimable(carol, X)]).to.deep.equal([0, 752, 0]);

    const single = await distributor.connect(bob).claimToken(X, bob);
    await expect(single).to.emit(distributor, "FeesClaimed").withArgs(bob, X, bob, 752);
    await expectMoves(single, bob, [[X, 752n]]);
    await expect(distributor.claimToken(X, alice)).not.to.emit(distributor, "FeesClaimed");
    const { vault, received, claimed } = await distributor.getBook(X);
    expect([received, claimed, await X.balanceOf(vault)]).to.deep.equal([1_003, 1_002, 1]);
  });

  it("covers many weeks and tokens, the coin among them, and pays a repeated token once [I14, I28]", async () => {
    const { distributor, carol, X, Y, token, earn, lockQuarters } = await loadDistributor();
    await lockQuarters();
    for (const amount of [400n, 800n, 1_600n]) {
      for (const fee of [X, NATIVE]) await earn(fee, amount);
      await startWeek(2);
    }
    await earn(Y, 400n);

    const tokens = [X, NATIVE, X, Y, token];
    expect(await distributor.claim.staticCall(tokens, carol)).to.deep.equal([700, 700, 0, 0, 0]);
    await expectMoves(distributor.claim(tokens, carol), carol, [
      [X, 700n],
      [NATIVE, 700n],
    ]);
    await startWeek();
    expect(await distributor.claim.staticCall(tokens, carol)).to.deep.equal([0, 0, 0, 100, 0]);
  });

  it("counts a lockup that existed one second before the week began, and no later one [I24, I27]", async () => {
    const { escrow, alice, bob, X, earn, claimable, stake } = await loadDistributor();
    const week = weekOf(await time.latest()) + 2 * WEEK;
    await at(week - 1);
    await stake(alice, 1n);
    await at(week);
    await stake(bob, 1_000n * E18);
    await earn(X, 500n);
    await startWeek();
    expect([await claimable(alice, X), await claimable(bob, X)]).to.deep.equal([500, 0]);
    expect(await escrow.firstStakeTime(bob)).to.equal(week);
  });

  it("ignores delegation, and outlives the lockup's end and its unstaking [I2]", async () => {
    const { distributor, escrow, alice, bob, carol, X, earn, claimable, lockQuarters } = await loadDistributor();
    await escrow.delegate(carol);
    await lockQuarters();
    await startWeek(60);
    await earn(X, 400n);
    await escrow.unstakeToSender(0);
    await startWeek();
    await earn(X, 1_000n);

    await time.increase(10 * YEAR);
    expect([await claimable(bob, X), await claimable(carol, X)]).to.deep.equal([1_300, 0]);
    await expectMoves(distributor.claim([X], alice), alice, [[X, 100n]]);
  });

  it("takes amounts whose product with the votes passes 2^256 [I7]", async () => {
    const { distributor, alice, carol, X, earn, lockQuarters } = await loadDistributor();
    await lockQuarters();
    await earn(X, 2n ** 255n);
    await startWeek();
    await expectMoves(distributor.connect(alice).claimToken(X, carol), carol, [[X, 2n ** 253n]]);
  });

  it("refuses a recipient that would lose the fees, or hand them to everyone [I24]", async () => {
    const { distributor, X, earn } = await loadDistributor();
    await earn(X, 1n);
    for (const recipient of [ZeroAddress, distributor, (await distributor.getBook(X)).vault]) {
      await refuses(distributor.claim([X], recipient), "InvalidRecipient", recipient);
      await refuses(distributor.claimToken(X, recipient), "InvalidRecipient", recipient);
    }
  });

  it("is the only way out of a vault, and out of the code that the vaults share [I3, I17]", async () => {
    const { distributor, admin, alice, X, earn } = await loadDistributor();
    await earn(X, 1n);
    const implementation = getCreateAddress({ from: String(distributor.target), nonce: 1 });
    for (const address of [(await distributor.getBook(X)).vault, implementation]) {
      for (const caller of [admin, alice]) {
        const vault = await ethers.getContractAt("FeeVault", address, caller);
        await refuses(vault.pay(X, caller, 1), "NotDistributor", caller);
      }
    }
  });

  it("skips a token that burns its whole allowance of gas, and reverts if it was given less [I13]", async () => {
    const { distributor, alice, earn, lockQuarters } = await loadDistributor();
    const odd = await ethers.deployContract("AwkwardToken");
    await lockQuarters();
    await earn(odd, 4n);
    await startWeek();
    await odd.setQuirk(Quirk.TransferBurnsGas);
    await refuses(distributor.claim([odd], alice, { gasLimit: 1_000_000 }), "InsufficientGas", odd, 1_031_250);

    const sent = await distributor.claim([odd], alice, { gasLimit: 10_000_000 });
    await expect(sent).to.emit(distributor, "ClaimSkipped").withArgs(alice, odd);
    expect((await sent.wait()).gasUsed).to.be.below(1_300_000);
  });

  it("spends none of its 104 weeks on the one in whose first second the account first staked", async () => {
    const { distributor, alice, bob, X, earn, stake } = await loadDistributor();
    await stake(bob, 1n);
    await at(weekOf(await time.latest()) + WEEK);
    await stake(alice);
    for (let week = 0; week <= 104; week++) {
      await earn(X, 400n);
      await startWeek();
    }
    // The other lockup's one vote costs alice a wei of each week's 400.
    expect(await distributor.claimable(alice, X)).to.deep.equal([104 * 399, false]);
  });

  it("covers 104 weeks with fees at a time, and none from before the account first staked", async () => {
    const { distributor, escrow, alice, carol, X, earn, stake, lockQuarters } = await loadDistributor();
    await lockQuarters();
    for (let week = 0; week < 104; week++) {
      await earn(X, 400n);
      await startWeek();
    }
    await earn(X, 400n);
    expect(await distributor.claimable(alice, X)).to.deep.equal([10_400, false]);
    expect(await distributor.claimable(carol, X)).to.deep.equal([0, false]);

    const { votes } = await stake(carol);
    await startWeek();
    await earn(X, E18);
    await startWeek();
    const supply = await escrow.totalSupply();
    expect(await distributor.claimable(carol, X)).to.deep.equal([(E18 * votes) / supply, false]);

    expect(await distributor.claimable(alice, X)).to.deep.equal([10_400, true]);
    await expectMoves(distributor.claim([X], alice), alice, [[X, 10_400n]]);
    const rest = 100n + (E18 * (await escrow.balanceOf(alice))) / supply;
    expect(await distributor.claimable(alice, X)).to.deep.equal([rest, false]);
  });
});

describe("A week without votes", () => {
  it("passes its fees to the next that has some, even if nothing is recorded in that one [I28]", async () => {
    const { distributor, escrow, alice, bob, X, earn, claimable, stake } = await loadDistributor();
    const first = await startWeek();
    await earn(X, 100n);
    await startWeek(3);
    await expect(earn(X, 20n))
      .to.emit(distributor, "FeesPassedOn")
      .withArgs(X, first, first + 3 * WEEK, 100);

    await startWeek(2);
    const { votes } = await stake(alice, E18, MIN_DURATION);
    const heir = await startWeek();
    expect(await claimable(alice, X), "the week that inherits is not over").to.equal(0);
    await stake(bob, 1_000n * E18);
    await startWeek(5);
    await escrow.unstakeToSender(0);

    expect(await distributor.getPots(X, 0, 9)).to.deep.equal([[heir, votes, 120]]);
    expect([await claimable(alice, X), await claimable(bob, X)]).to.deep.equal([120, 0]);
    await earn(X, 1n);
    await expectMoves(distributor.claim([X], alice), alice, [[X, 120n]]);
  });

  it("adds them to that week's own fees, after everyone has left and others have come [I28]", async () => {
    const { distributor, escrow, alice, bob, X, earn, claimable, stake } = await loadDistributor();
    await stake(alice, E18, MIN_DURATION);
    await startWeek(5);
    await earn(X, 7n);
    await escrow.unstakeToSender(0);
    await startWeek();
    await earn(X, 100n);
    await startWeek();
    await expectMoves(distributor.claim([X], alice), alice, [[X, 7n]]);

    await stake(bob);
    await startWeek();
    await earn(X, 30n);
    await startWeek();
    expect([await claimable(alice, X), await claimable(bob, X)]).to.deep.equal([0, 130]);
    expect((await distributor.getBook(X)).potCount).to.equal(2);
  });

  it("leaves the books balanced in every week, and only dust at the end [I1, I2, I28]", async () => {
    const { distributor, escrow, alice, bob, X, earn, claimable, stake, lockQuarters } = await loadDistributor();
    async function expectBooks(claimed: number, due: number, notYetDue: number, dust: number) {
      const book = await distributor.getBook(X);
      expect([book.received, book.claimed]).to.deep.equal([claimed + due + notYetDue + dust, claimed]);
      expect((await claimable(alice, X)) + (await claimable(bob, X))).to.equal(due);
      expect(await X.balanceOf(book.vault)).to.equal(due + notYetDue + dust);
    }

    await earn(X, 101n);
    await startWeek(2);
    await expectBooks(0, 0, 101, 0);
    await lockQuarters();
    await earn(X, 2n);
    await expectBooks(0, 0, 103, 0);
    await startWeek(60);
    await expectBooks(0, 25 + 77, 0, 1);

    for (const user of [alice, bob]) await escrow.connect(user).unstakeToSender(0);
    await startWeek();
    await earn(X, 50n);
    await startWeek(3);
    await distributor.claim([X], alice);
    await expectBooks(25, 77, 50, 1);
    await stake(alice);
    await startWeek(2);
    await expectBooks(25, 77 + 50, 0, 1);

    for (const user of [bob, alice, bob, alice]) await distributor.connect(user).claim([X], user);
    await expectBooks(25 + 77 + 50, 0, 0, 1);
  });

  it("can be one of ten years of them, which only the first claim has to search [I28]", async () => {
    const { distributor, alice, bob, X, earn, lockQuarters } = await loadDistributor();
    await earn(X, 400n);
    await time.increase(10 * YEAR);
    await lockQuarters();
    await startWeek();
    const first = await distributor.claim([X], alice);
    await expect(first).to.emit(distributor, "FeesPassedOn");
    await expectMoves(first, alice, [[X, 100n]]);

    const second = await distributor.connect(bob).claim([X], bob);
    await expect(second).not.to.emit(distributor, "FeesPassedOn");
    await expectMoves(second, bob, [[X, 300n]]);
  });
});
