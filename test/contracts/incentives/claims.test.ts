// Farms with their own funding. A pot of 7,000 pays 1,000 a day.
import { expect } from "chai";
import { at } from "../../support/escrow/fixtures";
import { WEEK } from "../../support/escrow/votes";
import { E18, expectMoves } from "../../support/exchange";
import { loadRewards, refuses, rewardsAbi, STAKE } from "../../support/incentives/fixtures";
import { farmOffer, offerIdOf } from "../../support/incentives/offers";
import { ALL } from "../../support/nfts";
import { placeOrder } from "../../support/orders";

/** Alice is alone in P, whose meter runs from week 1. Weeks 1 to 4 have pots of 7,000, 14,000, 21,000 and 28,000. */
async function loadFarmed() {
  const fixture = await loadRewards();
  const { fund, provide, alice, token, P } = fixture;
  const position = await provide(alice, STAKE);
  const offer = farmOffer(P, token);
  for (const first of [1, 2, 3, 4]) await fund(offer, first, 5 - first, 7_000n);
  return { ...fixture, offer, position };
}

describe("A range pool's farm", () => {
  it("pays each second to the positions in range, and the idle ones back to its funders [I39, I40]", async () => {
    const { rewards, fund, provide, expectClaim, expectRefund, on, exchange, ...rest } = await loadRewards();
    const { alice, bob, team, partner, token, P } = rest;
    const offer = farmOffer(P, token);
    await fund(offer, 1, 2, 2_800n);
    await fund(offer, 2, 1, 8_400n, partner);

    await on(1, 2);
    const narrow = await provide(alice, 3n * STAKE, [-10, 10]);
    await on(1, 5);
    const wide = await provide(bob, STAKE, [-1_000, 1_000]);
    await on(2, 1);
    await exchange.sell(false, 10n ** 10n);
    await on(2, 4);
    await exchange.asBob.removePosition(wide.index);

    // A day is worth 400 in week 1, and 1,600 in week 2.
    await on(3);
    await expectClaim(offer, narrow, 1, 2, 3n * 400n + 2n * 300n + 1_200n);
    await expectClaim(offer, wide, 1, 2, 2n * 100n + 400n + 3n * 1_600n);
    await expectRefund(offer, team, 1, 2, 2n * 400n + 3n * 400n);
    await expectRefund(offer, partner, 1, 2, 3n * 1_200n);
    expect(await token.balanceOf(rewards)).to.equal(0n);
  });

  it("pays to the second at any time, and only what it has not paid before", async () => {
    const { expectClaim, fund, offer, position, on, week } = await loadFarmed();
    await on(1);
    await expectClaim(offer, position, 1, 4, 0n);
    await on(1, 2);
    await expectClaim(offer, position, 1, 4, 2_000n);
    await on(2, 1);
    await expectClaim(offer, position, 1, 4, 5_000n + 2_000n);

    // Week 3 now pays one wei a second.
    await fund(offer, 3, 1, BigInt(WEEK) - 21_000n);
    for (const [second, amount] of [
      [1, 1n],
      [WEEK - 1, BigInt(WEEK - 2)],
      [WEEK, 1n],
      [WEEK + 1, 0n],
    ] as const) {
      await at(week(3) + second);
      await expectClaim(offer, position, 3, 1, amount);
    }
  });

  for (const spans of [
    [
      [4, 1, 28],
      [1, 1, 7],
      [3, 1, 21],
      [2, 1, 14],
    ],
    [
      [2, 2, 35],
      [1, 4, 35],
      [1, 4, 0],
    ],
    [
      [3, 9, 49],
      [0, 3, 21],
      [-48, 53, 0],
    ],
  ]) {
    it(`pays the same in all for the weeks from ${spans.map(([first]) => first).join(", then ")} [I40]`, async () => {
      const { expectClaim, offer, position, on } = await loadFarmed();
      // No claim expires.
      await on(600);
      for (const [first, count, thousands] of spans) {
        await expectClaim(offer, position, first, count, 1_000n * BigInt(thousands));
      }
    });
  }

  it("pays a later gift to the present week for all of that week that was metered", async () => {
    const { expectClaim, expectRefund, fund, offer, position, partner, on } = await loadFarmed();
    await on(1, 3);
    await expectClaim(offer, position, 1, 1, 3_000n);
    await fund(offer, 1, 1, 700n, partner);
    await on(1, 4);
    await expectClaim(offer, position, 1, 1, 1_000n + 400n);
    await on(2);
    await expectRefund(offer, partner, 1, 1, 0n);
  });

  it("refunds the part of a week before its meter started, once that week has ended", async () => {
    const { expectClaim, expectRefund, fund, provide, alice, team, token, P, on, week } = await loadRewards();
    const offer = farmOffer(P, token);
    const position = await provide(alice, STAKE);
    await on(0, 5);
    await fund(offer, 0, 2, 7_000n);
    await at(week(1) - 1);
    await expectRefund(offer, team, 0, 2, 0n);
    await on(1);
    await expectRefund(offer, team, 0, 2, 5_000n);
    await expectRefund(offer, team, 0, 2, 0n);
    await expectClaim(offer, position, 0, 1, 2_000n);
  });

  it("refunds the refundee and not the funder, at any address and in any order of weeks [I3]", async () => {
    const { rewards, expectRefund, team, alice, carol, token, P, on, week } = await loadRewards();
    const offer = farmOffer(P, token);
    await rewards.connect(team).fund(offer, week(0), 4, 70n, alice);
    await on(4);
    await expectRefund(offer, team, 0, 4, 0n);
    await expectRefund(offer, alice, 3, 1, 70n);
    await expectRefund(offer, alice, 0, 1, 70n);

    const asAlice = rewards.connect(alice);
    expect(await asAlice.refund.staticCall(offer, week(0), 5, carol)).to.equal(140n);
    const sent = await asAlice.refund(offer, week(0), 5, carol);
    await expectMoves(sent, carol, [[token, 140n]]);
    await expect(sent).to.emit(rewards, "Refunded").withArgs(offerIdOf(offer), alice, carol, week(0), 5, 140n);
  });

  it("refunds what a position forfeits by shrinking within five minutes of growing", async () => {
    const { expectClaim, expectRefund, fund, provide, exchange, offer, position, ...rest } = await loadFarmed();
    const { bob, team, on, week } = rest;
    await fund(offer, 1, 1, 4n * BigInt(WEEK) - 7_000n);
    await on(1, 1);
    const brief = await provide(bob, 3n * STAKE);
    await at(week(1, 1) + 200);
    await expectClaim(offer, brief, 1, 1, 0n);
    await at(week(1, 1) + 299);
    await exchange.asBob.removePosition(brief.index);

    await on(2);
    await expectClaim(offer, brief, 1, 1, 0n);
    await expectRefund(offer, team, 1, 1, 3n * 299n);
    await expectClaim(offer, position, 1, 1, 4n * BigInt(WEEK) - 3n * 299n);
  });

  it("rounds each week of each claim and refund down, and keeps the dust [I8]", async () => {
    const { rewards, expectClaim, expectRefund, fund, provide, on, ...rest } = await loadRewards();
    const { alice, bob, team, token, P } = rest;
    const offer = farmOffer(P, token);
    const small = await provide(alice, STAKE);
    const large = await provide(bob, 3n * STAKE);
    await on(0, 1);
    await fund(offer, 0, 3, 11n);
    await on(3);
    // Week 0 owes 1.57 to the team, 2.36 to alice and 7.07 to bob. The others owe 2.75 and 8.25.
    await expectRefund(offer, team, 0, 3, 1n);
    await expectClaim(offer, small, 0, 3, 6n);
    await expectClaim(offer, large, 0, 3, 23n);
    expect(await token.balanceOf(rewards)).to.equal(3n);
  });

  it("pays the largest pot whole [I7]", async () => {
    const { expectClaim, fund, offer, position, on } = await loadFarmed();
    await fund(offer, 5, 3, 2n ** 127n - 1n);
    await on(8);
    await expectClaim(offer, position, 5, 3, 3n * (2n ** 127n - 1n));
    await expectClaim(offer, position, 4, 4, 28_000n);
  });

  it("pays each of its tokens apart, or several in one batch, to any recipient", async () => {
    const { rewards, fund, endow, offer, position, alice, carol, token, C, P, reach, week } = await loadFarmed();
    const second = farmOffer(P, await endow(C));
    await fund(second, 1, 1, 55n);
    await reach(2);
    const claims = [offer, second, offer].map((each) => [each, position.id, 0, week(1), 1, carol.address]);
    const batch = claims.map((args) => rewardsAbi.encodeFunctionData("claim", args));
    const results = await rewards.connect(alice).multicall.staticCall(batch);
    expect(results.map(BigInt)).to.deep.equal([7_000n, 55n, 0n]);

    const sent = await rewards.connect(alice).multicall(batch);
    await expectMoves(sent, carol, [
      [token, 7_000n],
      [C, 55n],
    ]);
    await expect(sent)
      .to.emit(rewards, "Claimed")
      .withArgs(offerIdOf(second), alice, position.id, carol, week(1), 1, 55n);
  });
});

describe("A range position's rewards", () => {
  async function refusesClaim({ rewards, offer, week }, account, id: bigint, index = 0) {
    await refuses(rewards.claimable(offer, account, id, index, week(1), 1), "NotHolder", account, id);
    await refuses(rewards.connect(account).claim(offer, id, index, week(1), 1, account), "NotHolder", account, id);
  }

  it("follow its id to a new owner, less what was paid, and stay with the last one after a close [I3]", async () => {
    const farmed = await loadFarmed();
    const { expectClaim, provide, exchange, offer, position, alice, bob, on } = farmed;
    // Were the position alone, the limit of the pot would hide a second payment.
    await provide(bob, 3n * STAKE);
    await on(1, 4);
    await expectClaim(offer, position, 1, 1, 1_000n);
    await exchange.clamm.transferPosition(0, bob);
    await refusesClaim(farmed, alice, position.id);
    const bobs = { ...position, owner: bob, index: 1 };
    await on(1, 6);
    await expectClaim(offer, bobs, 1, 1, 500n);

    await on(2, 2);
    await exchange.asBob.removePosition(1);
    await refusesClaim(farmed, alice, position.id);
    await expectClaim(offer, bobs, 1, 4, 250n + 1_000n);
  });

  it("go to a token's holder and never its operator, even one that closes it [I3]", async () => {
    const farmed = await loadFarmed();
    const { expectClaim, exchange, offer, position, bob, on } = farmed;
    await exchange.clamm.wrapPosition(0, position.id);
    await exchange.clamm.setApprovalForAll(bob, true);
    await refusesClaim(farmed, bob, position.id);
    await on(1, 1);
    await expectClaim(offer, position, 1, 1, 1_000n);

    await on(1, 3);
    await exchange.asBob.withdrawNft(position.id, ALL, 0n, 0n, bob);
    await refusesClaim(farmed, bob, position.id);
    await expectClaim(offer, position, 1, 1, 2_000n);
  });

  it("are its own, beside another position of the same owner", async () => {
    const { expectClaim, provide, offer, position, alice, on } = await loadFarmed();
    const twin = await provide(alice, STAKE);
    await on(2);
    for (const each of [position, twin]) await expectClaim(offer, each, 1, 1, 3_500n);
  });

  it("cannot be claimed with a position of another pool, an order or its book [I42]", async () => {
    const farmed = await loadFarmed();
    const { expectClaim, provide, exchange, offer, position, alice, otherKey, on } = farmed;
    const elsewhere = await provide(alice, STAKE, undefined, otherKey);
    const order = await placeOrder(exchange, true, E18, 0);
    await on(2);
    await refusesClaim(farmed, alice, elsewhere.id, elsewhere.index);
    for (const id of [order.id, order.bookId]) await refusesClaim(farmed, alice, id);
    await expectClaim(offer, position, 1, 1, 7_000n);
  });
});
