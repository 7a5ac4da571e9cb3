import { expect } from "chai";
import { MaxUint256, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { expectMoves } from "../../support/exchange";
import { loadRewards, refuses, UNKNOWN_FARMS } from "../../support/incentives/fixtures";
import { bribeOffer, budgetOffer, farmOffer, offerIdOf } from "../../support/incentives/offers";

const MOST_PER_WEEK = 2n ** 127n - 1n;

describe("Rewards", () => {
  it("names its escrow, its two meters and its owner, and needs each of the three to be a contract", async () => {
    const { rewards, escrow, exchange, farms, admin, carol } = await loadRewards();
    const parts = [escrow.target, exchange.clamm.target, farms.target];
    const named = await Promise.all([rewards.escrow(), rewards.clamm(), rewards.binFarms(), rewards.owner()]);
    expect(named).to.deep.equal([...parts, admin.address]);
    for (const i of parts.keys()) {
      await refuses(ethers.deployContract("Rewards", [...parts.with(i, carol.address), admin]), "NotAContract", carol);
    }
  });
});

describe("Funding an offer", () => {
  it("takes the whole sum from the caller, and adds to each week's pot, whoever else has funded it", async () => {
    const { rewards, fund, token, team, partner, carol, P, week } = await loadRewards();
    for (const offer of [farmOffer(P, token), budgetOffer(token), bribeOffer(P, token, 9n)]) {
      const sent = await rewards.connect(team).fund(offer, week(1), 3, 40n, carol);
      await expectMoves(sent, team, [[token, -120n]]);
      await expectMoves(sent, rewards, [[token, 120n]]);
      await expect(sent)
        .to.emit(rewards, "Funded")
        .withArgs(offerIdOf(offer), offer.farm, carol, Object.values(offer), week(1), 3, 40n);
      await fund(offer, 2, 3, 5n, partner);
      await fund(offer, 3, 1, 100n);
      expect(await rewards.getPots(offer, week(0), 6)).to.deep.equal([0n, 40n, 45n, 145n, 5n, 0n]);
    }
  });

  it("leaves alone each offer that differs in one field", async () => {
    const { rewards, fund, token, A, P, Q, week } = await loadRewards();
    await fund(bribeOffer(P, token, 9n), 0, 1, 40n);
    for (const other of [bribeOffer(Q, token, 9n), bribeOffer(P, A, 9n), bribeOffer(P, token), farmOffer(P, token)]) {
      expect(await rewards.getPots(other, week(0), 1)).to.deep.equal([0n]);
    }
  });

  it("keeps a farm's meter running to its last week, and never stops it sooner", async () => {
    const { fund, token, exchange, farms, P, binFarm, week } = await loadRewards();
    for (const [farm, meter] of [
      [P, exchange.clamm],
      [binFarm, farms],
    ]) {
      await fund(bribeOffer(farm, token), 0, 9, 1n);
      expect(await meter.getMeterEnd(farm)).to.equal(0);
      await expect(fund(farmOffer(farm, token), 2, 3, 1n))
        .to.emit(meter, "MeterExtended")
        .withArgs(farm, week(4));
      await expect(fund(farmOffer(farm, token), 0, 2, 1n)).not.to.emit(meter, "MeterExtended");
      expect(await meter.getMeterEnd(farm)).to.equal(week(4));
    }
  });

  it("reaches from the present week to 52 later, or to 519 for a budget", async () => {
    const { rewards, fund, token, P, week, on } = await loadRewards();
    await on(1, 6);
    for (const [offer, last] of [
      [farmOffer(P, token), 53],
      [bribeOffer(P, token), 53],
      [budgetOffer(token), 520],
    ] as const) {
      await refuses(fund(offer, 0, 2, 1n), "InvalidWeeks", week(0), 2);
      await refuses(fund(offer, last, 2, 1n), "InvalidWeeks", week(last), 2);
      await refuses(fund(offer, last + 1, 1, 1n), "InvalidWeeks", week(last + 1), 1);
      await fund(offer, last - 52, 53, 3n);
      await fund(offer, 1, 1, 4n);
      expect(await rewards.getPots(offer, week(last), 2)).to.deep.equal([3n, 0n]);
    }
  });

  it("takes from one wei a week to a total just under 2^127, which spills into no other week [I7]", async () => {
    const { rewards, fund, token, partner, P, week } = await loadRewards();
    const offer = farmOffer(P, token);
    for (const amount of [0n, MOST_PER_WEEK + 1n, 2n ** 128n + 1n, MaxUint256]) {
      await refuses(fund(offer, 0, 2, amount), "InvalidAmount", amount);
    }
    await fund(offer, 1, 2, MOST_PER_WEEK - 1n);
    for (const n of [1, 2]) await refuses(fund(offer, n, 1, 2n, partner), "InvalidAmount", 2n);
    await fund(offer, 0, 4, 1n, partner);
    expect(await rewards.getPots(offer, week(0), 4)).to.deep.equal([1n, MOST_PER_WEEK, MOST_PER_WEEK, 1n]);
  });

  it("is refused for a farm that does not exist", async () => {
    const { fund, token } = await loadRewards();
    for (const offer of UNKNOWN_FARMS.flatMap((farm) => [farmOffer(farm, token), bribeOffer(farm, token)])) {
      await refuses(fund(offer, 0, 1, 1n), "FarmNotFound", offer.farm);
    }
  });
});

describe("Every call about an offer", () => {
  /** Each call by its name, as one who is owed nothing would make it. */
  async function loadCalls() {
    const fixture = await loadRewards();
    const { team, week } = fixture;
    const rewards = fixture.rewards.connect(team);
    const callsOn = (offer, first = week(2), count: number | bigint = 1, recipient: unknown = team) => ({
      fund: () => rewards.fund(offer, first, count, 1n, recipient),
      getPots: () => rewards.getPots(offer, first, count),
      claim: () => rewards.claim(offer, 0, 0, first, count, recipient),
      claimable: () => rewards.claimable(offer, team, 0, 0, first, count),
      refund: () => rewards.refund(offer, first, count, recipient),
      refundable: () => rewards.refundable(offer, team, first, count),
      cancel: () => rewards.cancel(offer, first, count, recipient),
    });
    /** The same, less those that do not serve the offer's kind. */
    const fittingCallsOn = (...args: Parameters<typeof callsOn>) => {
      const { claim, claimable, cancel, ...common } = callsOn(...args);
      return { ...common, ...(args[0].kind === 1 ? { cancel } : { claim, claimable }) };
    };
    const { binFarm, token } = fixture;
    const offers = [farmOffer(binFarm, token), budgetOffer(token), bribeOffer(binFarm, token)];
    return { ...fixture, offers, callsOn, fittingCallsOn };
  }

  it("refuses fields that do not fit its kind, and the range pools as a token", async () => {
    const { callsOn, offers, exchange, P } = await loadCalls();
    const [farm, budget, bribe] = offers;
    for (const offer of [
      { ...farm, farm: ZeroHash },
      { ...farm, quorum: 1n },
      { ...budget, farm: P },
      { ...budget, quorum: 1n },
      { ...bribe, farm: ZeroHash },
      { ...bribe, quorum: 0n },
      ...offers.flatMap((offer) => [
        { ...offer, kind: 3 },
        { ...offer, token: exchange.clamm.target },
      ]),
    ]) {
      for (const call of Object.values(callsOn(offer))) await refuses(call(), "InvalidOffer");
    }
  });

  it("refuses a claim of a budget, and the cancellation of anything else", async () => {
    const { callsOn, offers } = await loadCalls();
    const [farm, budget, bribe] = offers.map((offer) => callsOn(offer));
    for (const call of [budget.claim, budget.claimable, farm.cancel, bribe.cancel])
      await refuses(call(), "InvalidOffer");
  });

  it("covers 1 to 53 weeks, each named by its first second [I7]", async () => {
    const { fittingCallsOn, offers, week } = await loadCalls();
    for (const [first, count] of [
      [week(2), 0],
      [week(2), 54],
      [week(2), MaxUint256],
      [week(2) + 1, 1],
      [MaxUint256 - (MaxUint256 % 604_800n), 2],
    ] as [number, number][]) {
      for (const call of offers.flatMap((offer) => Object.values(fittingCallsOn(offer, first, count)))) {
        await refuses(call(), "InvalidWeeks", first, count);
      }
    }
  });

  it("refuses a recipient or a refundee that nobody could reach [I24]", async () => {
    const { fittingCallsOn, offers, rewards, week } = await loadCalls();
    for (const recipient of [ZeroAddress, rewards.target]) {
      for (const calls of offers.map((offer) => fittingCallsOn(offer, week(2), 1, recipient))) {
        for (const name of ["fund", "refund", "claim", "cancel"].filter((name) => name in calls)) {
          await refuses(calls[name](), "InvalidRecipient", recipient);
        }
      }
    }
  });
});
