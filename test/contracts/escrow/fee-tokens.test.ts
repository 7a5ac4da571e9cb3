import { expect } from "chai";
import { ethers } from "hardhat";
import { AwkwardToken__factory } from "../../../typechain-types";
import { signerFor } from "../../support/bins/market";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { describeInFullRun } from "../../support/full-run";
import { distributorAbi, errorAbi, loadDistributor, refuses, startWeek } from "../../support/escrow/fixtures";
import { E18, eventsOf, expectMoves, NATIVE } from "../../support/exchange";

/** Alice can claim 1,000 of an awkward token, and 1,000 of X. */
async function withOddFees() {
  const stage = await loadDistributor();
  const odd = await ethers.deployContract("AwkwardToken");
  await stage.lockQuarters();
  for (const token of [odd, stage.X]) await stage.earn(token, 4_000n);
  await startWeek();
  return { ...stage, odd, vault: (await stage.distributor.getBook(odd)).vault };
}

describe("A token among the fees", () => {
  for (const quirk of [Quirk.Paused, Quirk.ReturnsFalse, Quirk.TransferBurnsGas]) {
    it(`that ${Quirk[quirk]} blocks no other, and stays claimable [I13]`, async () => {
      const { distributor, alice, carol, X, odd, claimable } = await withOddFees();
      await odd.setQuirk(quirk);
      expect(await distributor.claim.staticCall([odd, X], carol)).to.deep.equal([0, 1_000]);
      const sent = await distributor.claim([odd, X], carol);
      await expect(sent).to.emit(distributor, "ClaimSkipped").withArgs(alice, odd);
      await expectMoves(sent, carol, [
        [X, 1_000n],
        [odd, 0n],
      ]);
      expect([await claimable(alice, odd), (await distributor.getBook(odd)).claimed]).to.deep.equal([1_000, 0]);

      await odd.setQuirk(Quirk.None);
      await expectMoves(distributor.claim([odd], carol), carol, [[odd, 1_000n]]);
    });
  }

  it("that rebases has a loss made good from later fees, and a gain recorded", async () => {
    const { distributor, alice, bob, odd, vault, earn } = await withOddFees();
    await odd.rebase(vault, -500);
    await distributor.claimToken(odd, alice);
    await refuses(distributor.connect(bob).claimToken(odd, bob), "TransferError");

    await expect(earn(odd, 499n)).not.to.emit(distributor, "FeesRecorded");
    await odd.mint(vault, 101);
    expect(await distributor.record.staticCall(odd)).to.equal(100);
    await expectMoves(distributor.connect(bob).claim([odd], bob), bob, [[odd, 3_000n]]);
  });

  it("whose balance answers at a second address cannot be recorded twice [I10, I11]", async () => {
    const { distributor, earn } = await loadDistributor();
    const twin = await ethers.deployContract("TwinToken");
    const mirror = await ethers.deployContract("MirrorToken");
    await earn(twin, E18);
    await earn(NATIVE, E18);
    for (const alias of [await twin.DOOR(), mirror]) {
      await expect(distributor.record(alias)).not.to.emit(distributor, "FeesRecorded");
    }
    expect(await distributor.getTokens(0, 9)).to.deep.equal([twin.target, NATIVE]);
  });

  it("cannot re-enter from inside a claim of several [I18]", async () => {
    const { distributor, carol, X, odd } = await withOddFees();
    await odd.arm(distributor, [distributorAbi.encodeFunctionData("claimToken", [X.target, carol.address])]);
    expect(await scriptOutcomes(distributor.claim([odd, X], carol), errorAbi)).to.deep.equal([
      "ReentrancyGuardReentrantCall",
    ]);
  });

  it("sees none of its first record from inside the transfer [I18]", async () => {
    const { distributor, donate } = await loadDistributor();
    const odd = await ethers.deployContract("AwkwardToken");
    await donate(odd, 5n);
    const views = [
      distributorAbi.encodeFunctionData("getBook", [odd.target]),
      distributorAbi.encodeFunctionData("tokenCount"),
    ];
    const before = await Promise.all(views.map((data) => ethers.provider.call({ to: distributor, data })));
    await odd.arm(distributor, views);
    const seen = await eventsOf(distributor.record(odd), "Called", AwkwardToken__factory.createInterface());
    expect(seen.map(({ result }) => result)).to.deep.equal(before);
  });
});

describe("The native coin among the fees", () => {
  it("is skipped for a recipient that refuses it, and cannot be claimed twice by one that calls back", async () => {
    const { distributor, escrow, X, earn } = await loadDistributor();
    const wallet = await ethers.deployContract("Wallet");
    const asWallet = distributor.connect(await signerFor(wallet));
    await escrow.stake(E18, await escrow.MIN_STAKE_DURATION(), wallet);
    await startWeek();
    for (const token of [NATIVE, X]) await earn(token, 50n);
    await startWeek();

    await wallet.setRefusesCoin(true);
    expect(await asWallet.claim.staticCall([NATIVE, X], wallet)).to.deep.equal([0, 50]);
    await wallet.setRefusesCoin(false);
    await wallet.arm(distributor, [distributorAbi.encodeFunctionData("claimToken", [NATIVE, wallet.target])]);
    const sent = await asWallet.claim([NATIVE], wallet);
    await expect(sent).to.emit(wallet, "Received").withArgs(50);
    expect(await scriptOutcomes(sent, errorAbi)).to.deep.equal(["ReentrancyGuardReentrantCall"]);
  });
});

describeInFullRun("A low gas limit", () => {
  /** The outcomes of a call at each of a series of limits: its result, or "reverted". */
  async function outcomesUpTo(most: bigint, call) {
    const outcomes = new Set();
    for (let gasLimit = 40_000n; gasLimit < most; gasLimit += most / 60n) {
      outcomes.add(await call({ gasLimit }).then(String, () => "reverted"));
    }
    return [...outcomes];
  }

  it("makes a claim revert, and never skip a healthy token", async () => {
    const { distributor, carol, X, odd } = await withOddFees();
    const outcomes = await outcomesUpTo(400_000n, (limit) => distributor.claim.staticCall([odd, X], carol, limit));
    expect(outcomes).to.deep.equal(["reverted", "1000,1000"]);
  });

  it("is not what a node estimates for a sweep", async () => {
    const { distributor, exchange, market, X } = await loadDistributor();
    await exchange.open(-100, 100);
    await exchange.sell(false, 10n ** 15n);
    await market.sell(market.pool, true, E18);
    const pools = [[exchange.key], [market.pool]] as const;
    await refuses(distributor.sweep([], [market.pool], { gasLimit: 120_000 }), "InsufficientGas", X, 1_031_250);

    const sent = await distributor.sweep(...pools, { gasLimit: await distributor.sweep.estimateGas(...pools) });
    await expect(sent).not.to.emit(distributor, "SweepSkipped");
    expect(await eventsOf(sent, "FeesRecorded", distributorAbi)).to.have.lengthOf(2);
  });

  for (const quirk of [Quirk.Paused, Quirk.TransferBurnsGas]) {
    it(`is not what a node estimates beside a token that ${Quirk[quirk]}`, async () => {
      const { distributor, carol, X, odd } = await withOddFees();
      await odd.setQuirk(quirk);
      const gasLimit = await distributor.claim.estimateGas([odd, X], carol);
      await expectMoves(distributor.claim([odd, X], carol, { gasLimit }), carol, [[X, 1_000n]]);
    });
  }
});
