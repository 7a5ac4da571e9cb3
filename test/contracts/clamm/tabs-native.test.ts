import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { scriptOutcomes } from "../../support/awkward";
import { max, MAX_UINT128, sum } from "../../support/exact";
import { describeOnBoth, E18, encode, eventsOf, expectMoves, NATIVE, refuses } from "../../support/exchange";
import { balancesRead, flashData, withBorrowers } from "../../support/tabs";

const SALE = 10n ** 15n;

describeOnBoth("The native coin under a tab", (loadExchange) => {
  async function load() {
    const tabs = await withBorrowers(await loadExchange());
    /** Pays the exchange an exact amount of coin, or buys one if it is negative. */
    const trade = (amount: bigint) =>
      amount > 0n
        ? tabs.call("swap", tabs.coinKey, true, amount, true, 0n)
        : tabs.call("swap", tabs.coinKey, false, -amount, false, MAX_UINT128);
    return { ...tabs, trade };
  }

  it("pays a debt from the opening call's value, whatever the exchange holds, and the rest comes back [I14]", async () => {
    const { clamm, borrower, trade, call } = await load();
    for (const opening of [call("flash", flashData([trade(SALE)])), call("multicallNet", [trade(SALE).data])]) {
      const open = (value: bigint) => borrower.run([{ ...opening, value }]);
      for (const value of [0n, SALE - 1n]) await refuses(open(value), "InsufficientNative", SALE, value);
      for (const value of [SALE, E18]) await expectMoves(open(value), clamm, [[NATIVE, SALE]]);
    }
  });

  it("is lent, and repaid by `repayNative`, but not by a plain transfer [I14, I29]", async () => {
    const { clamm, borrower, flash, call } = await load();
    const loan = call("borrow", NATIVE, SALE, borrower.target);
    const repaying = (value: bigint) => flash([loan, { ...call("repayNative"), value }, call("getTab", NATIVE)]);
    for (const spare of [0n, 5n]) {
      const sent = repaying(SALE + spare);
      expect(await balancesRead(sent, 2)).to.deep.equal([spare]);
      await expectMoves(sent, clamm, [[NATIVE, 0n]]);
    }
    await refuses(repaying(SALE - 1n), "InsufficientNative", 1n, 0n);
    await refuses(flash([loan, { target: loan.target, value: SALE, data: "0x" }]), "UnexpectedNative", borrower, SALE);
  });

  it("of the opening call is no part of the balance, however many steps see it [I10, I14]", async () => {
    const { clamm, alice, borrower, trade, flash, call } = await load();
    const steps = [encode("repayNative"), encode("repayNative"), encode("keepAsCredit", NATIVE)];
    await expectMoves(clamm.multicallNet(steps, { value: E18 }), alice, [[NATIVE, 0n]]);
    await expectMoves(flash([call("keepAsCredit", NATIVE)], E18), borrower, [[NATIVE, 0n]]);
    for (const holder of [alice, borrower]) expect(await clamm.getCredit(holder, NATIVE)).to.equal(0n);

    const checked = [trade(SALE).data, encode("checkTab", NATIVE, 0n)];
    await refuses(clamm.multicallNet(checked, { value: E18 }), "TabUnderMinimum", NATIVE, -SALE, 0n);
  });

  it("must come with a stranger's own call, whatever the holder has brought [I14, I30]", async () => {
    const { trade, flash, call, byStranger } = await load();
    const calls = [{ ...call("repayNative"), value: E18 }, byStranger({ ...trade(SALE), value: SALE - 1n })];
    await refuses(flash(calls, E18), "InsufficientNative", SALE, SALE - 1n);
  });

  it("counts once over any mix of holder, stranger and batch [I14, I29]", async () => {
    const { clamm, borrower, stranger, trade, flash, call, byStranger } = await load();
    const size = fc.bigInt(1_000n, SALE);
    const anyTurn = fc.record({
      isHolder: fc.boolean(),
      amounts: fc.array(
        fc.tuple(size, fc.constantFrom(1n, 1n, -1n)).map(([amount, sign]) => amount * sign),
        { minLength: 1, maxLength: 3 },
      ),
      extra: fc.oneof(fc.constant(0n), size),
    });
    const prepared = await takeSnapshot();
    const endings = new Set();

    for (const turns of fc.sample(fc.noBias(fc.array(anyTurn, { minLength: 2, maxLength: 5 })), {
      seed: 20,
      numRuns: 12,
    })) {
      await prepared.restore();
      const calls = turns.map(({ isHolder, amounts, extra }) => {
        const steps = amounts.map((amount) => trade(amount).data);
        const order = steps.length === 1 ? trade(amounts[0]) : call("multicall", steps);
        const needed = sum(amounts.filter((amount) => amount > 0n));
        return isHolder ? { ...order, value: extra } : byStranger({ ...order, value: needed + extra });
      });
      const [own, others] = [true, false].map((side) => turns.filter(({ isHolder }) => isHolder === side));
      const [ownCost, othersCost] = [own, others].map((some) => sum(some.flatMap(({ amounts }) => amounts)));
      const balance = sum(own.map(({ extra }) => extra)) - ownCost;
      const debt = max(-balance, 0n);
      endings.add(debt > 0n);

      if (debt > 0n) await refuses(flash(calls, debt - 1n), "InsufficientNative", debt, debt - 1n);
      const sent = await flash([...calls, call("getTab", NATIVE)], debt + BigInt(turns.length % 2));
      expect(await balancesRead(sent, -1)).to.deep.equal([balance]);
      await expect(sent).to.changeEtherBalances(
        [borrower, stranger, clamm],
        [-ownCost, -othersCost, ownCost + othersCost],
      );
    }
    expect([...endings]).to.have.members([true, false]);
  });

  it("is lent, paid and refunded under the lock [I18]", async () => {
    const { clamm, borrower, trade, call } = await load();
    const reentries = [trade(SALE).data, encode("repayNative"), encode("getTab", NATIVE), encode("multicallNet", [])];
    for (const [steps, value] of [
      [[encode("borrow", NATIVE, SALE, borrower.target), trade(-SALE).data], 0n],
      [[trade(-SALE).data], 0n],
      [[], E18],
    ] as const) {
      await borrower.arm(clamm, reentries);
      const sent = borrower.run([{ ...call("multicallNet", steps), value }]);
      expect(await scriptOutcomes(sent)).to.deep.equal(reentries.map(() => "Locked"));
    }
  });

  it("can be kept as a credit by a holder that cannot receive it [I13]", async () => {
    const { clamm, borrower, trade, flash, call } = await load();
    await borrower.setRefusesCoin(true);
    await refuses(flash([trade(-SALE)]), "TransferError");
    await flash([trade(-SALE), call("keepAsCredit", NATIVE)]);
    expect(await clamm.getCredit(borrower, NATIVE)).to.equal(SALE);
  });

  it("is unwrapped from the wallet alone, at once, and only the coin goes on the tab [I29]", async () => {
    const { clamm, alice, carol, trade } = await load();
    const wrapped = await ethers.deployContract("WrappedNative", alice);
    await wrapped.deposit({ value: SALE + 7n });
    await wrapped.approve(clamm, MaxUint256);
    await wrapped.transfer(clamm, 7n);

    const sent = clamm.multicallNet([
      encode("withdrawAllWrappedNative", wrapped.target),
      ...[encode("checkTab", wrapped.target, 0n), encode("checkTab", NATIVE, SALE)],
      trade(SALE - 3n).data,
      encode("borrow", NATIVE, 1n, carol.address),
    ]);
    expect(await eventsOf(sent, "NativeUnwrapped")).to.deep.equal([[alice.address, wrapped.target, SALE]]);
    await expectMoves(sent, alice, [
      [wrapped, -SALE],
      [NATIVE, 2n],
    ]);
  });
});
