import { expect } from "chai";
import { at } from "../../support/escrow/fixtures";
import { expectMoves } from "../../support/exchange";
import { loadRewards, refuses, STAKE } from "../../support/incentives/fixtures";
import { bribeOffer, budgetOffer, farmOffer, offerIdOf } from "../../support/incentives/offers";

/** The team gives 5,600 a week for weeks 1 to 4, and its partner half as much. */
async function loadBudget() {
  const fixture = await loadRewards();
  const { rewards, fund, token, partner, week } = fixture;
  const budget = budgetOffer(token);
  await fund(budget, 1, 4, 5_600n);
  await fund(budget, 1, 4, 2_800n, partner);
  const potsOf = (farm: string) => rewards.getPots(farmOffer(farm, token), week(0), 4);
  return { ...fixture, budget, potsOf };
}

describe("A budget", () => {
  it("goes to the farms by the votes of the week before, and what is idle there comes back [I40]", async () => {
    const { rewards, vote, provide, deposit, expectClaim, expectRefund, potsOf, on, ...rest } = await loadBudget();
    const { budget, alice, bob, team, partner, token, P, Q, binFarm, week } = rest;
    const [toP, toQ, toBins] = [P, Q, binFarm].map((farm) => farmOffer(farm, token));
    await vote(alice, 0, { [P]: 20n, [Q]: 10n });
    await vote(bob, 0, { [P]: 10n, [binFarm]: 20n });
    const position = await provide(alice, STAKE);
    await on(1, 3);
    await deposit(binFarm, STAKE, bob);

    await on(5);
    expect(await Promise.all([P, Q, binFarm].map(potsOf))).to.deep.equal([
      [0n, 4_200n, 0n, 0n],
      [0n, 1_400n, 0n, 0n],
      [0n, 2_800n, 0n, 0n],
    ]);
    await expectClaim(toP, position, 0, 5, 4_200n);
    await expectClaim(toBins, bob, 0, 5, 1_600n);
    for (const [refundee, ofQ, ofBins, unvoted] of [
      [team, 933n, 799n, 3n * 5_600n],
      [partner, 466n, 399n, 3n * 2_800n],
    ] as const) {
      // Parts of 1,866.67 and 933.33 are rounded down before three sevenths of them are.
      await expectRefund(toP, refundee, 0, 5, 0n);
      await expectRefund(toQ, refundee, 0, 5, ofQ);
      await expectRefund(toBins, refundee, 0, 5, ofBins);
      await expectRefund(budget, refundee, 0, 5, unvoted);
    }
    expect(await token.balanceOf(rewards)).to.equal(3n);
    expect(await rewards.getPots(budget, week(0), 2)).to.deep.equal([0n, 8_400n]);
  });

  it("adds to a farm's own funding in its token, and to no bribe and nothing in another token", async () => {
    const { rewards, fund, vote, expectRefund, potsOf, on, alice, team, token, A, P, Q, week } = await loadBudget();
    await fund(farmOffer(P, token), 0, 3, 33n);
    await vote(alice, 0, { [P]: 1n, [Q]: 3n });
    expect(await potsOf(P)).to.deep.equal([33n, 2_133n, 33n, 0n]);
    for (const other of [farmOffer(P, A), bribeOffer(P, token)]) {
      expect(await rewards.getPots(other, week(1), 1)).to.deep.equal([0n]);
    }
    await on(2);
    await expectRefund(farmOffer(P, token), team, 1, 1, 33n + 1_400n);
  });

  it("pays for votes that were cast before an unlisting, and for a gift after the voting", async () => {
    const { rewards, fund, vote, provide, expectClaim, on, budget, alice, token, P } = await loadBudget();
    const position = await provide(alice, STAKE);
    await vote(alice, 0, { [P]: 1n });
    await rewards.setListed(P, false);
    await on(1, 1);
    await expectClaim(farmOffer(P, token), position, 1, 1, 1_200n);
    await fund(budget, 1, 1, 700n);
    await on(2);
    await expectClaim(farmOffer(P, token), position, 1, 2, 7_900n);
  });

  it("is refunded for a week whose votes were all taken back, once that week has ended", async () => {
    const { vote, expectRefund, potsOf, on, budget, alice, team, P, week } = await loadBudget();
    await vote(alice, 0, { [P]: 5n });
    await vote(alice, 0, { [P]: 0n });
    expect(await potsOf(P)).to.deep.equal([0n, 0n, 0n, 0n]);
    await at(week(2) - 1);
    await expectRefund(budget, team, 1, 4, 0n);
    await on(2);
    await expectRefund(budget, team, 1, 4, 5_600n);
    await expectRefund(budget, team, 1, 4, 0n);
  });

  it("pays its largest week together with a farm's own [I7]", async () => {
    const { fund, vote, provide, expectClaim, on, alice, token, P } = await loadRewards();
    const position = await provide(alice, STAKE);
    for (const offer of [budgetOffer(token), farmOffer(P, token)]) await fund(offer, 1, 2, 2n ** 127n - 1n);
    await vote(alice, 0, { [P]: 10n ** 18n });
    await on(1);
    await vote(alice, 1, { [P]: 10n ** 18n });
    await on(3);
    await expectClaim(farmOffer(P, token), position, 1, 2, 2n ** 129n - 4n);
    await expectClaim(farmOffer(P, token), position, 1, 2, 0n);
  });
});

describe("Cancelling a budget", () => {
  it("pays the refundee their part of the later weeks, once, and leaves the others' [I3, I40]", async () => {
    const { rewards, vote, expectRefund, potsOf, on, budget, token, ...rest } = await loadBudget();
    const { alice, carol, team, partner, P, week } = rest;
    const cancel = (refundee) => rewards.connect(refundee).cancel(budget, week(2), 2, carol);
    expect(await rewards.connect(team).cancel.staticCall(budget, week(2), 2, carol)).to.equal(11_200n);
    const sent = await cancel(team);
    await expectMoves(sent, carol, [[token, 11_200n]]);
    await expect(sent).to.emit(rewards, "Refunded").withArgs(offerIdOf(budget), team, carol, week(2), 2, 11_200n);
    for (const refundee of [team, carol]) await expectMoves(cancel(refundee), carol, [[token, 0n]]);
    expect(await rewards.getPots(budget, week(1), 4)).to.deep.equal([8_400n, 2_800n, 2_800n, 8_400n]);

    await on(1);
    await vote(alice, 1, { [P]: 1n });
    expect(await potsOf(P)).to.deep.equal([0n, 0n, 2_800n, 0n]);
    await on(4);
    for (const offer of [budget, farmOffer(P, token)]) {
      await expectRefund(offer, team, 2, 2, 0n);
      await expectRefund(offer, partner, 2, 2, 2_800n);
    }
  });

  it("is possible until the voting on a week begins, and no longer", async () => {
    const { rewards, on, budget, team, token, week } = await loadBudget();
    const cancel = (first: number, count: number) => rewards.connect(team).cancel(budget, week(first), count, team);
    for (const first of [-1, 0, 1]) await refuses(cancel(first, 4), "InvalidWeeks", week(first), 4);
    await at(week(1) - 1);
    await expectMoves(cancel(2, 1), team, [[token, 5_600n]]);
    await on(2);
    await refuses(cancel(3, 1), "InvalidWeeks", week(3), 1);
  });

  it("reaches as far as funding does, and lets a week be funded afresh", async () => {
    const { rewards, fund, expectRefund, on, budget, team, token, week } = await loadBudget();
    await fund(budget, 519, 1, 9n);
    await expectMoves(rewards.connect(team).cancel(budget, week(467), 53, team), team, [[token, 9n]]);
    await fund(budget, 519, 1, 4n);
    await on(520);
    await expectRefund(budget, team, 519, 1, 4n);
  });
});
