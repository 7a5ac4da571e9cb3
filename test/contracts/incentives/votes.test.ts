import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroHash } from "ethers";
import { at } from "../../support/escrow/fixtures";
import { E18 } from "../../support/exchange";
import { loadRewards, refuses, UNKNOWN_FARMS } from "../../support/incentives/fixtures";

async function loadVoters() {
  const fixture = await loadRewards();
  return { ...fixture, power: await fixture.escrow.getVotes(fixture.alice) };
}

describe("A vote", () => {
  it("sets the caller's votes for each farm that it names, up or down, and leaves the rest", async () => {
    const { rewards, vote, alice, bob, P, Q, binFarm, week } = await loadRewards();
    const tallies = (voter) => Promise.all([P, Q, binFarm].map((farm) => rewards.getVotes(week(0), farm, voter)));
    await vote(alice, 0, { [P]: 10n, [Q]: 20n, [binFarm]: 40n });
    await vote(bob, 0, { [P]: 100n, [Q]: 200n });
    const sent = await vote(alice, 0, { [P]: 17n, [Q]: 2n });
    await expect(sent).to.emit(rewards, "Voted").withArgs(alice, P, week(0), 17n);
    await expect(sent).to.emit(rewards, "Voted").withArgs(alice, Q, week(0), 2n);
    expect(await tallies(alice)).to.deep.equal([
      [359n, 117n, 17n],
      [359n, 202n, 2n],
      [359n, 40n, 40n],
    ]);
    expect((await tallies(bob)).map(({ byVoter }) => byVoter)).to.deep.equal([100n, 200n, 0n]);
  });

  it("counts only the last figure for a farm that it names twice", async () => {
    const { rewards, alice, P, power, week } = await loadVoters();
    await rewards.connect(alice).vote(week(0), [P, P], [power, power - 1n]);
    expect(await rewards.getVotes(week(0), P, alice)).to.deep.equal(Array(3).fill(power - 1n));
  });

  it("may use all of the power and no more, counting earlier votes, as the ballot ends [I41]", async () => {
    const { rewards, vote, alice, P, Q, power, week } = await loadVoters();
    await refuses(vote(alice, 0, { [P]: power, [Q]: 1n }), "TooManyVotes", power + 1n, power);
    await vote(alice, 0, { [P]: power });
    await refuses(vote(alice, 0, { [Q]: 1n }), "TooManyVotes", power + 1n, power);
    await vote(alice, 0, { [Q]: power, [P]: 0n });
    expect(await rewards.getVotes(week(0), Q, alice)).to.deep.equal([power, power, power]);
  });

  it("refuses by name figures that would wrap [I7]", async () => {
    const { vote, alice, P, Q } = await loadRewards();
    for (const votes of [2n ** 128n, 2n ** 255n, MaxUint256]) {
      await refuses(vote(alice, 0, { [P]: votes }), "TooManyVotes");
      await refuses(vote(alice, 0, { [P]: votes, [Q]: MaxUint256 - votes + 1n }), "TooManyVotes");
    }
  });

  it("counts only in the week that it names, and lapses with it", async () => {
    const { rewards, vote, on, alice, P, Q, power, week } = await loadVoters();
    for (const named of [week(-1), week(1), week(0) + 1]) {
      await refuses(rewards.connect(alice).vote(named, [P], [1n]), "WrongWeek", named, week(0));
    }
    await refuses(rewards.getVotes(week(0) + 1, P, alice), "InvalidWeeks", week(0) + 1, 1);
    await at(week(1) - 1);
    await vote(alice, 0, { [P]: power });
    expect(await rewards.currentWeek()).to.equal(week(0));
    await on(1);
    await refuses(vote(alice, 0, { [P]: 0n }), "WrongWeek", week(0), week(1));
    expect(await rewards.currentWeek()).to.equal(week(1));

    await vote(alice, 1, { [Q]: power });
    expect(await rewards.getVotes(week(1), P, alice)).to.deep.equal([power, 0n, 0n]);
    expect(await rewards.getVotes(week(0), P, alice)).to.deep.equal([power, power, power]);
  });

  it("needs two lists of one length, which are not empty", async () => {
    const { rewards, alice, P, Q, week } = await loadRewards();
    for (const [farms, votes] of [
      [[], []],
      [[P], []],
      [[P], [1n, 1n]],
      [[P, Q], [1n]],
    ]) {
      await refuses(rewards.connect(alice).vote(week(0), farms, votes), "InvalidBallot");
    }
  });

  it("keeps the meter of a farm that gains its first votes running through the next week", async () => {
    const { vote, on, exchange, farms, alice, bob, P, Q, binFarm, week } = await loadRewards();
    const ends = () => Promise.all([...[P, Q].map((id) => exchange.clamm.getMeterEnd(id)), farms.getMeterEnd(binFarm)]);
    await vote(alice, 0, { [P]: 1n, [Q]: 0n, [binFarm]: 1n });
    expect(await ends()).to.deep.equal([week(1), 0, week(1)]);
    await on(1);
    await vote(bob, 1, { [P]: 1n, [Q]: 1n });
    expect(await ends()).to.deep.equal([week(2), week(2), week(1)]);
  });
});

describe("A voter's power", () => {
  it("is what was delegated to them in the last second before the week [I41]", async () => {
    const { escrow, vote, on, alice, bob, carol, P, power, week } = await loadVoters();
    await at(week(1) - 1);
    await escrow.delegate(carol);
    await on(1);
    await escrow.connect(bob).delegate(carol);
    await refuses(vote(carol, 1, { [P]: power + 1n }), "TooManyVotes", power + 1n, power);
    await refuses(vote(alice, 1, { [P]: 1n }), "TooManyVotes", 1n, 0n);
    await vote(carol, 1, { [P]: power });
    await vote(bob, 1, { [P]: E18 });
  });

  it("has nothing of a lockup that is not delegated, or is younger than the week", async () => {
    const { stake, vote, on, alice, carol, P, power } = await loadVoters();
    for (const locker of [alice, carol]) await stake(locker);
    await refuses(vote(alice, 0, { [P]: power + 1n }), "TooManyVotes", power + 1n, power);
    await on(1);
    await vote(alice, 1, { [P]: 2n * power });
    await refuses(vote(carol, 1, { [P]: 1n }), "TooManyVotes", 1n, 0n);
  });

  it("does not decay, and outlasts a lockup's end until the week after it is unstaked", async () => {
    const { escrow, vote, on, alice, P, power, week } = await loadVoters();
    await time.increaseTo(week(60));
    await escrow.unstakeToSender(0);
    await vote(alice, 60, { [P]: power });
    await on(61);
    await refuses(vote(alice, 61, { [P]: 1n }), "TooManyVotes", 1n, 0n);
  });
});

describe("The list of farms", () => {
  it("lets one that is off it keep or lose votes, but gain none", async () => {
    const { rewards, vote, alice, bob, P, Q, week } = await loadRewards();
    await vote(alice, 0, { [P]: 10n });
    await expect(rewards.setListed(P, false)).to.emit(rewards, "FarmListed").withArgs(P, false);
    expect([await rewards.isListed(P), await rewards.isListed(Q)]).to.deep.equal([false, true]);
    await refuses(vote(alice, 0, { [P]: 11n }), "FarmNotListed", P);
    await refuses(vote(bob, 0, { [Q]: 1n, [P]: 1n }), "FarmNotListed", P);
    for (const votes of [10n, 4n]) await vote(alice, 0, { [P]: votes });
    expect(await rewards.getVotes(week(0), P, alice)).to.deep.equal([4n, 4n, 4n]);

    await expect(rewards.setListed(P, true)).to.emit(rewards, "FarmListed").withArgs(P, true);
    await vote(bob, 0, { [P]: 1n });
  });

  it("takes only farms that exist", async () => {
    const { rewards, vote, alice } = await loadRewards();
    for (const farm of [...UNKNOWN_FARMS, ZeroHash]) {
      await refuses(rewards.setListed(farm, true), "FarmNotFound", farm);
      await refuses(vote(alice, 0, { [farm]: 1n }), "FarmNotListed", farm);
    }
  });

  it("is changed only by its owner [I3]", async () => {
    const { rewards, admin, carol, P } = await loadRewards();
    await refuses(rewards.connect(carol).setListed(P, false), "OwnableUnauthorizedAccount", carol);
    await rewards.transferOwnership(carol);
    await refuses(rewards.setListed(P, false), "OwnableUnauthorizedAccount", admin);
    await rewards.connect(carol).setListed(P, false);
    expect(await rewards.isListed(P)).to.equal(false);
  });
});
