import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { deployProtocol, STANDARD_FEE_TIERS, Vote } from "../../../sdk";
import { at, refuses } from "../../support/escrow/fixtures";
import { DAY, MAX_DURATION, WEEK, YEAR } from "../../support/escrow/votes";
import { State } from "../../support/escrow/proposals";
import { principal, S, step } from "../../support/exact";
import { ANY_PRICE, byAddress, deployImplementation, E18, expectMoves, LIQUIDITY } from "../../support/exchange";

function proposalsBy(author, governor, bystander) {
  /** Each call is a contract, a function's name and its arguments. */
  async function propose(...calls) {
    const targets = calls.map(([contract]) => contract);
    const data = calls.map(([contract, name, ...args]) => contract.interface.encodeFunctionData(name, args));
    const proposal = [targets, calls.map(() => 0), data, id("A change")] as const;
    await governor.connect(author).propose(proposal[0], proposal[1], data, "A change");
    const proposalId = await governor.getProposalId(...proposal);
    return {
      proposalId,
      state: async () => Number(await governor.state(proposalId)),
      open: async () => time.increaseTo((await governor.proposalSnapshot(proposalId)) + 1n),
      vote: (voter, support: Vote) => governor.connect(voter).castVote(proposalId, support),
      close: async () => time.increaseTo((await governor.proposalDeadline(proposalId)) + 1n),
      queue: () => governor.connect(bystander).queue(...proposal),
      execute: () => governor.connect(bystander).execute(...proposal),
      cancel: (by) => governor.connect(by).cancel(...proposal),
    };
  }

  /** Has the author's votes alone carry a proposal, and waits until it can be executed. */
  async function carry(...calls) {
    const proposal = await propose(...calls);
    await proposal.open();
    await proposal.vote(author, Vote.For);
    await proposal.close();
    await proposal.queue();
    await time.increase(2 * DAY);
    return proposal;
  }

  return { propose, carry, pass: async (...calls) => (await carry(...calls)).execute() };
}

/** Alice has 60% of the votes, bob 30% and carol 3%, each delegated to themselves. Dave's 7% are not delegated. */
async function deployGoverned() {
  const [deployer, alice, bob, carol, dave] = await ethers.getSigners();
  const governance = { quorumFloor: 10_000n * E18 };
  const protocol = await deployProtocol(deployer, { upgradeable: true, handToTimelock: true, governance });
  const { baseToken, escrow, governor } = protocol;
  await baseToken.approve(escrow, MaxUint256);
  const end = (await time.latest()) + YEAR;
  for (const [voter, percent] of [
    [alice, 60n],
    [bob, 30n],
    [carol, 3n],
    [dave, 7n],
  ] as const) {
    const now = (await time.latest()) + 1;
    await at(now);
    await escrow.stake(percent * 100n * E18, end - now, voter);
    if (voter !== dave) await escrow.connect(voter).delegate(voter);
  }

  return { ...protocol, deployer, alice, bob, carol, dave, ...proposalsBy(alice, governor, dave) };
}

const loadGoverned = () => loadFixture(deployGoverned);

describe("A proposal", () => {
  it("waits a day, is voted on for a week, waits two more days, and then acts on both kinds of pool", async () => {
    const { governor, escrow, clamm, factory, alice, bob, propose } = await loadGoverned();
    const proposal = await propose([clamm, "changeProtocolFee", 5], [factory, "setProtocolFeeRatio", 6]);
    const proposed = await time.latest();
    await at(proposed + DAY);
    await refuses(proposal.vote(alice, Vote.For), "GovernorUnexpectedProposalState");

    await proposal.vote(alice, Vote.For);
    await at(proposed + DAY + WEEK);
    await proposal.vote(bob, Vote.Against);
    const tally = [await escrow.balanceOf(bob), await escrow.balanceOf(alice), 0];
    expect(await governor.proposalVotes(proposal.proposalId)).to.deep.equal(tally);
    await refuses(proposal.execute(), "GovernorUnexpectedProposalState");
    expect(await proposal.state()).to.equal(State.Succeeded);

    await proposal.queue();
    await at((await time.latest()) + 2 * DAY - 1);
    await refuses(proposal.execute(), "TimelockUnexpectedOperationState");
    await proposal.execute();
    expect([await clamm.getProtocolFee(), await factory.protocolFeeRatioD3()]).to.deep.equal([5, 6]);
    expect(await proposal.state()).to.equal(State.Executed);
    await refuses(proposal.execute(), "GovernorUnexpectedProposalState");
  });

  const ballots = [
    ["fails against a majority", { bob: Vote.For, alice: Vote.Against }, State.Defeated],
    ["fails with 3% of the votes, below the quorum", { carol: Vote.For }, State.Defeated],
    ["reaches the quorum through abstentions", { carol: Vote.For, bob: Vote.Abstain }, State.Succeeded],
    ["gets nothing from undelegated votes", { carol: Vote.For, dave: Vote.For }, State.Defeated],
  ] as const;
  for (const [title, votes, outcome] of ballots) {
    it(title, async () => {
      const governed = await loadGoverned();
      const proposal = await governed.propose([governed.clamm, "changeProtocolFee", 5]);
      await proposal.open();
      for (const [name, support] of Object.entries(votes)) await proposal.vote(governed[name], support);
      await proposal.close();
      expect(await proposal.state()).to.equal(outcome);
    });
  }

  it("counts votes once, as they stood at its snapshot, and undelegated ones in its quorum [I26, I27]", async () => {
    const { governor, escrow, clamm, alice, dave, propose } = await loadGoverned();
    const supply = await escrow.totalSupply();
    const proposal = await propose([clamm, "changeProtocolFee", 5]);
    await proposal.open();
    await proposal.vote(alice, Vote.For);
    await refuses(proposal.vote(alice, Vote.For), "GovernorAlreadyCastVote", alice);

    await escrow.connect(alice).delegate(dave);
    await escrow.stake(100_000n * E18, YEAR, dave);
    await escrow.connect(dave).delegate(dave);
    await proposal.vote(dave, Vote.For);
    expect((await governor.proposalVotes(proposal.proposalId)).forVotes).to.equal(await escrow.balanceOf(alice));
    expect(await governor.quorum(await governor.proposalSnapshot(proposal.proposalId))).to.equal((supply * 4n) / 100n);
  });

  it("needs a proposer with the threshold's votes [I3]", async () => {
    const { governor, escrow, clamm, carol } = await loadGoverned();
    const proposing = governor.connect(carol).propose([clamm], [0], ["0x"], "");
    await refuses(proposing, "GovernorInsufficientProposerVotes", carol, await escrow.getVotes(carol), 1_000n * E18);
  });

  it("can be cancelled by its proposer alone, until the ballot opens [I3]", async () => {
    const { clamm, alice, deployer, propose } = await loadGoverned();
    const first = await propose([clamm, "changeProtocolFee", 5]);
    const second = await propose([clamm, "getAdmin"]);
    await refuses(first.cancel(deployer), "GovernorUnableToCancel");
    await first.cancel(alice);
    expect(await first.state()).to.equal(State.Canceled);
    await second.open();
    await refuses(second.cancel(alice), "GovernorUnableToCancel");
  });

  it("is the only way to change the rules of governance [I3]", async () => {
    const { governor, timelock, deployer, pass } = await loadGoverned();
    await refuses(governor.setProposalThreshold(1), "GovernorOnlyExecutor", deployer);
    await refuses(timelock.updateDelay(1), "TimelockUnauthorizedCaller", deployer);
    await pass(
      [governor, "setProposalThreshold", 1],
      [governor, "setVotingDelay", 2],
      [governor, "setVotingPeriod", 3],
      [governor, "updateQuorumNumerator", 40],
      [timelock, "updateDelay", 5],
    );
    const rules = [governor.proposalThreshold, governor.votingDelay, governor.votingPeriod, timelock.getMinDelay];
    expect(await Promise.all(rules.map((read) => read()))).to.deep.equal([1, 2, 3, 5]);
    expect(await governor["quorumNumerator()"]()).to.equal(40);
  });

  it("upgrades the range pools with positions open, which then close for their principal and fees [I17]", async () => {
    const { clamm, deployer, alice, bob, pass } = await loadGoverned();
    const tokens = [];
    for (const symbol of ["A", "B"]) {
      const token = await ethers.deployContract("TestToken", [symbol, 18]);
      for (const user of [deployer, alice, bob]) {
        await token.mint(user, E18);
        await token.connect(user).approve(clamm, E18);
      }
      tokens.push(token);
    }
    const [X, Y] = tokens.sort(byAddress);
    const feeTier = STANDARD_FEE_TIERS[4];
    const key = { tokenX: X.target, tokenY: Y.target, feeTier };
    await clamm.createPool(X, Y, feeTier, S, 0);
    const positions = [
      { owner: alice, lower: -600, upper: 600, liquidity: LIQUIDITY },
      { owner: bob, lower: -300, upper: 900, liquidity: 3n * LIQUIDITY },
    ];
    for (const { owner, lower, upper, liquidity } of positions) {
      await clamm.connect(owner).createPosition(key, lower, upper, liquidity, ...ANY_PRICE);
    }

    const sold = 10n ** 16n;
    await clamm.swap(key, true, sold, true, 0);
    const implementation = await deployImplementation();
    await refuses(clamm.setCode(implementation), "NotAdmin");
    await expect(pass([clamm, "setCode", implementation.target]))
      .to.emit(clamm, "Upgraded")
      .withArgs(implementation);
    await clamm.swap(key, false, sold, true, ANY_PRICE[1]);

    const priceAt = clamm.getSqrtPriceAtTick;
    const down = step(S, await priceAt(-300), 4n * LIQUIDITY, sold, true, true, feeTier.fee);
    const up = step(down.next, await priceAt(600), 4n * LIQUIDITY, sold, false, true, feeTier.fee);
    for (const { owner, lower, upper, liquidity } of positions) {
      const [x, y] = principal(up.next, await priceAt(lower), await priceAt(upper), liquidity, "down");
      const shareOf = (fee: bigint) => (fee * liquidity) / (4n * LIQUIDITY);
      await expectMoves(clamm.connect(owner).removePosition(0), owner, [
        [X, x + shareOf(down.fee)],
        [Y, y + shareOf(up.fee)],
      ]);
    }
  });
});

describe("The governor", () => {
  it("counts the escrow's votes, on its clock", async () => {
    const { governor, escrow } = await loadGoverned();
    expect([await governor.token(), await governor.CLOCK_MODE()]).to.deep.equal([escrow.target, "mode=timestamp"]);
    await refuses(ethers.deployContract("EscrowGovernor", [ZeroAddress, [1, 1, 1, 1, 1]]), "NotAContract", ZeroAddress);
  });

  it("counts every proposal made, whatever became of it", async () => {
    const { governor, clamm, alice, carol, propose, pass } = await loadGoverned();
    await refuses(governor.connect(carol).propose([clamm], [0], ["0x"], ""), "GovernorInsufficientProposerVotes");
    expect(await governor.proposalCount()).to.equal(0);
    await (await propose([clamm, "getAdmin"])).cancel(alice);
    expect(await governor.proposalCount()).to.equal(1);
    await pass([clamm, "changeProtocolFee", 5]);
    expect(await governor.proposalCount()).to.equal(2);
  });

  it("holds the only roles at its timelock, which administers itself [I3]", async () => {
    const { governor, timelock, clamm, deployer } = await loadGoverned();
    const grants = await timelock.queryFilter(timelock.filters.RoleGranted());
    expect(grants.map(({ args }) => [args.role, args.account])).to.have.deep.members([
      [ethers.ZeroHash, timelock.target],
      ...["PROPOSER_ROLE", "CANCELLER_ROLE", "EXECUTOR_ROLE"].map((role) => [id(role), governor.target]),
    ]);
    const scheduling = timelock.schedule(clamm, 0, "0x", ethers.ZeroHash, ethers.ZeroHash, YEAR);
    await refuses(scheduling, "AccessControlUnauthorizedAccount", deployer, id("PROPOSER_ROLE"));
  });
});

describe("A lone locker, before the timelock has any role", () => {
  /** 7,902 tokens of the million, locked for four years, give 40,004 votes. The least quorum is 40,000. */
  async function deployLonely() {
    const [deployer, early, late] = await ethers.getSigners();
    const protocol = await deployProtocol(deployer);
    const { baseToken, escrow, governor, clamm, timelock } = protocol;
    await baseToken.approve(escrow, MaxUint256);
    await escrow.stake(7_902n * E18, MAX_DURATION, early);
    await escrow.connect(early).delegate(early);

    async function handOverOnceOthersHaveLocked() {
      await escrow.stake(900_000n * E18, MAX_DURATION, late);
      await escrow.connect(late).delegate(late);
      await time.increase(YEAR);
      await clamm.changeAdmin(timelock);
    }
    return { ...protocol, early, handOverOnceOthersHaveLocked, ...proposalsBy(early, governor, early) };
  }

  it("can leave a passed proposal waiting for the hand-over, which the count of proposals gives away", async () => {
    const { governor, clamm, early, carry, handOverOnceOthersHaveLocked } = await loadFixture(deployLonely);
    const waiting = await carry([clamm, "changeAdmin", early.address]);
    await refuses(waiting.execute(), "NotAdmin");
    expect(await governor.proposalCount()).to.equal(1);

    await handOverOnceOthersHaveLocked();
    await waiting.execute();
    expect(await clamm.getAdmin()).to.equal(early);
  });

  it("can take a role at the timelock, which the count of proposals gives away", async () => {
    const { governor, timelock, early, pass } = await loadFixture(deployLonely);
    await pass([timelock, "grantRole", ethers.ZeroHash, early.address]);
    expect([await timelock.hasRole(ethers.ZeroHash, early), await governor.proposalCount()]).to.deep.equal([true, 1]);
  });

  it("misses the quorum once others have locked, if the hand-over found no proposal [I3]", async () => {
    const { governor, clamm, early, propose, handOverOnceOthersHaveLocked } = await loadFixture(deployLonely);
    await handOverOnceOthersHaveLocked();
    expect(await governor.proposalCount()).to.equal(0);

    const proposal = await propose([clamm, "changeAdmin", early.address]);
    await proposal.open();
    await proposal.vote(early, Vote.For);
    await proposal.close();
    expect(await proposal.state()).to.equal(State.Defeated);
  });
});
