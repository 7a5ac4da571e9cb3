import { loadFixture, setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { encodeBytes32String } from "ethers";
import { ethers } from "hardhat";
import { Quirk, refusal, scriptOutcomes } from "../../support/awkward";
import { describeInFullRun } from "../../support/full-run";
import { binFarms } from "../../support/custodians/bin-farms";
import { binPeriphery } from "../../support/custodians/bin-periphery";
import type { Custodian } from "../../support/custodians/custodian";
import { feeDistributor } from "../../support/custodians/distributor";
import { votingEscrow } from "../../support/custodians/escrow";
import { rangePools } from "../../support/custodians/range-pools";
import { rangeTokens } from "../../support/custodians/range-tokens";
import { rewardOffers } from "../../support/custodians/rewards";
import { distributorAbi, errorAbi, refuses } from "../../support/escrow/fixtures";
import { E18, eventsOf, expectMoves } from "../../support/exchange";

const WHOLE_TOKENS = 100_000n;
const anything = () => true;

async function awkwardToken(quirk = Quirk.None) {
  const token = await ethers.deployContract("AwkwardToken");
  await token.setQuirk(quirk);
  return token;
}

/** The tokens that every contract must serve as if nothing were odd about them. */
const HARMLESS = {
  "returns nothing [I12]": () => awkwardToken(Quirk.ReturnsNothing),
  "refuses transfers of zero [I12]": () => awkwardToken(Quirk.RefusesZero),
  "has 0 decimals": () => ethers.deployContract("TestToken", ["WHOLE", 0]),
  "has 24 decimals": () => ethers.deployContract("TestToken", ["FINE", 24]),
  async "has a bytes32 symbol"() {
    const token = await ethers.deployContract("OddSymbolToken");
    await token.setSymbolAnswer(encodeBytes32String("MKR"));
    return token;
  },
};

const UNREADABLE = [
  [Quirk.BalanceReverts, refusal("balance")],
  [Quirk.BalanceIsShort, `0x${"00".repeat(31)}`],
  [Quirk.BalanceBurnsGas, "0x"],
] as const;

function behavesWithAwkwardTokens({ load, shortfall }: Custodian) {
  async function entrust(deployToken) {
    const [, alice, bob, carol] = await ethers.getSigners();
    const handOver = await load();
    const token = await deployToken();
    const amount = WHOLE_TOKENS * 10n ** (await token.decimals());
    const custody = await handOver(token, amount);
    // Bin pools count in 18 decimals, whatever the token has.
    const unit = 1n + amount / WHOLE_TOKENS / E18;
    const dues = async () => [await custody.owed(alice), await custody.owed(bob)];
    const [toAlice, toBob] = await dues();
    for (const owed of [toAlice, toBob]) expect(owed).to.be.closeTo(amount, amount / 1_000n);

    /** An owner gets what the contract reports: `due`, and at most a unit that rounding left of an earlier payment. */
    async function expectPaid(owner, due: bigint, received = (sent: bigint) => sent) {
      const owed = await custody.owed(owner);
      expect(owed).to.be.within(due, due + unit);
      const sent = await custody.payOut(owner);
      await expectMoves(sent, custody.holder, [[token, -owed]]);
      await expectMoves(sent, owner, [[token, received(owed)]]);
    }

    /** Both are paid, and only dust stays: rounding, and the shares that a new bin keeps. */
    async function expectBothPaid([first, second] = [toAlice, toBob]) {
      await expectPaid(alice, first);
      await expectPaid(bob, second);
      expect(await token.balanceOf(custody.holder)).to.be.at.most(10n + amount / 10n ** 12n);
    }
    return { ...custody, alice, bob, carol, token, amount, toAlice, toBob, dues, expectPaid, expectBothPaid };
  }
  const fixture = () => entrust(awkwardToken);
  const entrusted = () => loadFixture(fixture);

  for (const [what, deployToken] of Object.entries(HARMLESS)) {
    it(`works from the first payment to the last if it ${what}`, async () => {
      const { payIn, useFully, dues, expectBothPaid } = await entrust(deployToken);
      await payIn();
      await useFully();
      for (const due of await dues()) expect(due).to.be.above(0n);
      await expectBothPaid(await dues());
    });
  }

  for (const [what, quirk, reason] of [
    ["returns false", Quirk.ReturnsFalse, ethers.ZeroHash],
    ["is paused", Quirk.Paused, refusal("paused")],
  ] as const) {
    it(`moves neither way while it ${what}, and is all there afterwards [I12]`, async () => {
      const { token, holder, alice, amount, toAlice, payIn, payOut, expectBothPaid } = await entrusted();
      await token.setQuirk(quirk);
      await refuses(payIn(), "TransferError", token, anything, holder, amount / 10n, reason);
      await refuses(payOut(alice), "TransferError", token, holder, alice, toAlice, reason);
      await token.setQuirk(Quirk.None);
      await expectBothPaid();
    });
  }

  it("moves neither way once it has lost its code [I12]", async () => {
    const { token, holder, alice, toAlice, payIn, payOut } = await entrusted();
    await setCode(token.target, "0x");
    // The router pays a bin pool without reading a balance, and the others read one first.
    await refuses(payIn(), shortfall === "PoolTokenNotSolvent" ? "TransferError" : "BalanceUnreadable");
    await refuses(payOut(alice), "TransferError", token, holder, alice, toAlice, "0x");
  });

  it(`is ${shortfall ? "refused" : "booked at what arrives"} once it taxes transfers [I10]`, async () => {
    const { token, holder, amount, payIn } = await entrusted();
    await token.setQuirk(Quirk.Taxes);
    if (shortfall) return refuses(payIn(), shortfall);
    const sent = await payIn();
    const arrived = (amount * 99n) / 1_000n;
    await expectMoves(sent, holder, [[token, arrived]]);
    const [booked] = await eventsOf(sent, "FeesRecorded", distributorAbi);
    expect(booked.amount).to.equal(arrived);
  });

  it("leaves a tax on each recipient, and none on those who stay [I10]", async () => {
    const { token, alice, bob, toAlice, toBob, expectPaid } = await entrusted();
    const lessTax = (sent: bigint) => sent - sent / 100n;
    await token.setQuirk(Quirk.Taxes);
    await expectPaid(alice, toAlice, lessTax);
    await expectPaid(bob, toBob, lessTax);
  });

  for (const [quirk, reason] of UNREADABLE) {
    it(`is refused while ${Quirk[quirk]}, and still comes out [I10]`, async () => {
      const { token, alice, toAlice, payIn, payOut } = await entrusted();
      await token.setQuirk(quirk);
      await refuses(payIn(), "BalanceUnreadable", token, reason);
      const sent = await payOut(alice);
      await expect(sent).to.emit(token, "Transfer").withArgs(anything, alice, toAlice);
    });
  }

  it("leaves a downward rebase on the last to leave, until someone makes it up", async () => {
    const { token, holder, alice, bob, amount, toAlice, toBob, payOut, expectPaid } = await entrusted();
    await token.rebase(holder, -amount / 100n);
    await expectPaid(alice, toAlice);
    await refuses(payOut(bob), "TransferError", token, holder, bob, anything, anything);
    await token.rebase(holder, amount / 100n);
    await expectPaid(bob, toBob);
  });

  it("adds nothing to what is owed by an upward rebase", async () => {
    const { token, holder, alice, bob, amount, toAlice, toBob, expectPaid } = await entrusted();
    await token.rebase(holder, amount);
    await expectPaid(alice, toAlice);
    await expectPaid(bob, toBob);
  });

  it("goes to another recipient if it blocks the owner [I13]", async () => {
    const { token, holder, alice, carol, toAlice, payOut } = await entrusted();
    await token.setBlocked(alice, true);
    await refuses(payOut(alice), "TransferError", token, holder, alice, toAlice, refusal("blocked"));
    await expectMoves(payOut(alice, carol), carol, [[token, toAlice]]);
  });

  it("stays put while it blocks the contract, and is all there afterwards", async () => {
    const { token, holder, alice, carol, payIn, payOut, expectBothPaid } = await entrusted();
    await token.setBlocked(holder, true);
    for (const payment of [payIn, () => payOut(alice), () => payOut(alice, carol)]) {
      await refuses(payment(), "TransferError", token, anything, anything, anything, refusal("blocked"));
    }
    await token.setBlocked(holder, false);
    await expectBothPaid();
  });

  for (const way of ["in", "out"]) {
    it(`cannot re-enter on its way ${way} [I18]`, async () => {
      const { token, alice, payIn, payOut, reentries } = await entrusted();
      const { target, calls, error } = reentries[way];
      const data = Object.entries(calls).map(([name, args]) => target.interface.encodeFunctionData(name, args));
      await token.arm(target, data);
      expect(await scriptOutcomes(way === "in" ? payIn() : payOut(alice), errorAbi)).to.deep.equal(
        data.map(() => error),
      );
    });
  }
}

for (const custodian of [
  rangePools({ isX: true, upgradeable: false }),
  binPeriphery({ isA: true }),
  binPeriphery({ isA: false }),
  votingEscrow,
  feeDistributor,
  rewardOffers,
]) {
  describe(`A token in the ${custodian.name}`, () => behavesWithAwkwardTokens(custodian));
}
for (const custodian of [
  rangePools({ isX: false, upgradeable: true }),
  rangePools({ isX: false, upgradeable: false, netted: true }),
  rangeTokens({ areOrders: false }),
  rangeTokens({ areOrders: true }),
  binFarms,
]) {
  describeInFullRun(`A token in the ${custodian.name}`, () => behavesWithAwkwardTokens(custodian));
}
