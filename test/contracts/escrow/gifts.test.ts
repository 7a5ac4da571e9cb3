import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { describeInFullRun } from "../../support/full-run";
import { escrowAbi, loadDistributor, loadEscrow, startWeek } from "../../support/escrow/fixtures";
import { MAX_DURATION, YEAR } from "../../support/escrow/votes";
import { E18 } from "../../support/exchange";

const gasOf = async (sent) => (await (await sent).wait()).gasUsed;
const giftTo = (owner) => escrowAbi.encodeFunctionData("stake", [1, MAX_DURATION, owner.address]);

describeInFullRun("Unwanted lockups [I19]", () => {
  it("leave the cost of staking, extending, merging, delegating and unstaking as it was, even 1,000", async () => {
    const { escrow, asBob, alice, carol, stake } = await loadEscrow();
    for (let i = 0; i < 3; i++) await stake();
    const later = (await time.latest()) + YEAR;
    async function costs() {
      const snapshot = await takeSnapshot();
      await time.increaseTo(later);
      const gas = [
        await gasOf(escrow.stakeToSender(E18, YEAR)),
        await gasOf(escrow.extendForSender(0, YEAR, 1)),
        await gasOf(escrow.merge([0, 1])),
        await gasOf(escrow.delegate(carol)),
        await gasOf(escrow.unstakeToSender(2)),
      ];
      await snapshot.restore();
      return gas;
    }

    const before = await costs();
    for (let batch = 0; batch < 10; batch++) await asBob.multicall(Array(100).fill(giftTo(alice)));
    expect(await costs()).to.deep.equal(before);
    await stake();
    const page = await escrow.getLockups(alice, 1_001, 100);
    expect(page.map(({ amount }) => amount)).to.deep.equal([1n, 1n, E18]);
  });

  it("add one step of a search to each week of a claim, for each doubling of the seconds that have one", async () => {
    /** A cold read of storage costs 2,100. */
    const STEP_GAS = 2_500n;
    const { distributor, escrow, alice, bob, X, earn, lockQuarters } = await loadDistributor();
    await lockQuarters();
    await earn(X, E18);
    await startWeek();
    async function cost() {
      const snapshot = await takeSnapshot();
      const gas = await gasOf(distributor.claim([X], alice));
      await snapshot.restore();
      return gas;
    }

    const before = await cost();
    for (let gift = 1; gift < 2 ** 7; gift++) await bob.sendTransaction({ to: escrow, data: giftTo(alice) });
    // The search spends a step on trying the recent past first.
    expect((await cost()) - before).to.be.within(STEP_GAS, (7n + 1n) * STEP_GAS);
  });
});
