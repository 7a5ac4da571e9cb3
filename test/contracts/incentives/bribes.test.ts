import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { at } from "../../support/escrow/fixtures";
import { loadRewards, refuses } from "../../support/incentives/fixtures";
import { bribeOffer, offerIdOf } from "../../support/incentives/offers";

/** In week 0, alice gives P 50 votes and bob 30. Bob also gives Q 900. */
async function loadVoted() {
  const fixture = await loadRewards();
  const { vote, alice, bob, P, Q } = fixture;
  await vote(alice, 0, { [P]: 50n });
  await vote(bob, 0, { [P]: 30n, [Q]: 900n });
  return fixture;
}

describe("A bribe of 1,200 and 400, on votes of 50 and 30,", () => {
  for (const [quorum, claims, refunds] of [
    [1n, [1_000n, 600n], [0n, 0n]],
    [80n, [1_000n, 600n], [0n, 0n]],
    [81n, [987n, 592n], [14n, 4n]],
    [320n, [250n, 150n], [900n, 300n]],
    [MaxUint256, [0n, 0n], [1_199n, 399n]],
  ] as const) {
    const title = quorum === MaxUint256 ? "2^256 - 1" : quorum;
    it(`pays ${claims.join(" and ")} and refunds ${refunds.join(" and ")} with a quorum of ${title} [I40]`, async () => {
      const { fund, expectClaim, expectRefund, on, alice, bob, carol, team, partner, token, P } = await loadVoted();
      const bribe = bribeOffer(P, token, quorum);
      await fund(bribe, 0, 1, 1_200n);
      await fund(bribe, 0, 1, 400n, partner);
      await on(1);
      for (const [voter, amount] of [
        [alice, claims[0]],
        [alice, 0n],
        [carol, 0n],
        [bob, claims[1]],
      ] as const) {
        await expectClaim(bribe, voter, 0, 1, amount);
      }
      for (const [refundee, amount] of [
        [team, refunds[0]],
        [team, 0n],
        [partner, refunds[1]],
      ] as const) {
        await expectRefund(bribe, refundee, 0, 1, amount);
      }
    });
  }
});

describe("A bribe", () => {
  it("pays nothing until its week has ended, and then by the votes as they ended", async () => {
    const { rewards, fund, vote, expectClaim, expectRefund, on, alice, bob, team, token, P, week } = await loadVoted();
    const bribe = bribeOffer(P, token, 100n);
    await fund(bribe, 0, 2, 1_000n);
    await at(week(1) - 3);
    await vote(alice, 0, { [P]: 10n });
    await at(week(1) - 2);
    await expectRefund(bribe, team, 0, 2, 0n);
    await at(week(1) - 1);
    await expectClaim(bribe, bob, 0, 2, 0n);

    await on(1);
    await expect(await expectClaim(bribe, alice, 0, 2, 100n))
      .to.emit(rewards, "Claimed")
      .withArgs(offerIdOf(bribe), alice, 0, alice, week(0), 2, 100n);
    await expectRefund(bribe, team, 0, 2, 600n);
  });

  it("counts each week's votes afresh, and comes back whole from a week without any", async () => {
    const { fund, vote, expectClaim, expectRefund, on, alice, bob, team, token, P } = await loadVoted();
    const bribe = bribeOffer(P, token);
    await fund(bribe, 0, 3, 160n);
    await on(2);
    await vote(bob, 2, { [P]: 1n });
    await on(3);
    await expectClaim(bribe, bob, 2, 1, 160n);
    await expectClaim(bribe, bob, 0, 3, 60n);
    await expectClaim(bribe, alice, 0, 3, 100n);
    await expectRefund(bribe, team, 0, 3, 160n);
  });

  it("goes to the delegate who voted, and not to the locker", async () => {
    const { escrow, fund, vote, expectClaim, on, alice, carol, token, binFarm } = await loadRewards();
    const bribe = bribeOffer(binFarm, token);
    await escrow.delegate(carol);
    await fund(bribe, 1, 1, 77n);
    await on(1);
    await vote(carol, 1, { [binFarm]: 5n });
    await on(2);
    await expectClaim(bribe, alice, 1, 1, 0n);
    await expectClaim(bribe, carol, 1, 1, 77n);
  });

  it("is claimed under no id but zero", async () => {
    const { rewards, alice, token, P, week } = await loadVoted();
    const bribe = bribeOffer(P, token);
    await refuses(rewards.connect(alice).claim(bribe, 1, 0, week(0), 1, alice), "NotHolder", alice, 1);
    await refuses(rewards.claimable(bribe, alice, 1, 0, week(0), 1), "NotHolder", alice, 1);
  });
});
