import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { Vote } from "../../../sdk";
import { loadEscrow, refuses } from "../../support/escrow/fixtures";
import { State } from "../../support/escrow/proposals";
import { E18 } from "../../support/exchange";

const RULES = { votingDelay: 0, votingPeriod: 60, proposalThreshold: 0, quorumPercent: 4, timelockDelay: 0 };

async function quorumNow(governor) {
  await time.increase(1);
  return governor.quorum((await time.latest()) - 1);
}

describe("The quorum's floor", () => {
  it("is by default the base token's supply at deployment, whatever is minted later", async () => {
    const { escrow, token, alice } = await loadEscrow();
    const governor = await ethers.deployContract("EscrowGovernor", [escrow, RULES]);
    await token.mint(alice, 2n ** 140n);
    expect(await governor.quorumFloor()).to.equal(3n * 2n ** 140n);
    expect(await quorumNow(governor)).to.equal((3n * 2n ** 140n) / 25n);
  });

  it("counts until there are more votes, and leaves earlier quorums as they were [I27]", async () => {
    const { escrow, alice, stake } = await loadEscrow();
    const governor = await ethers.deployContract("CustomFloorGovernor", [escrow, RULES, 1_000n * E18]);
    await stake(alice, 600n * E18);
    const before = await time.latest();
    expect(await quorumNow(governor)).to.equal(40n * E18);
    await stake(alice, 100n * E18);
    expect(await escrow.totalSupply()).to.be.above(1_050n * E18);
    expect(await quorumNow(governor)).to.equal((await escrow.totalSupply()) / 25n);
    expect(await governor.quorum(before)).to.equal(40n * E18);
  });

  for (const [shortBy, outcome] of [
    [1n, State.Defeated],
    [0n, State.Succeeded],
  ] as const) {
    it(`leaves a lone locker's proposal ${State[outcome]} when its votes are ${shortBy} short [I3]`, async () => {
      const { escrow, alice, stake } = await loadEscrow();
      const { votes } = await stake();
      await escrow.delegate(alice);
      const governor = await ethers.deployContract("CustomFloorGovernor", [escrow, RULES, (votes + shortBy) * 25n]);
      const proposal = [[alice], [0], ["0x"], "Alone"];
      const id = await governor.propose.staticCall(...proposal);
      await governor.propose(...proposal);
      await governor.connect(alice).castVote(id, Vote.For);
      await time.increase(RULES.votingPeriod);
      expect(await governor.state(id)).to.equal(outcome);
    });
  }

  it("needs an escrow when it is chosen, too", async () => {
    await refuses(ethers.deployContract("CustomFloorGovernor", [ZeroAddress, RULES, 1]), "NotAContract", ZeroAddress);
  });
});
