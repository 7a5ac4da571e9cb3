import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { AwkwardToken__factory } from "../../../typechain-types";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { deployEscrow, escrowAbi, refuses } from "../../support/escrow/fixtures";
import { YEAR } from "../../support/escrow/votes";
import { E18, eventsOf, expectMoves, FAR_FUTURE } from "../../support/exchange";
import { signPermit } from "../../support/permits";

const awkwardEscrow = () => deployEscrow("AwkwardToken", []);

describe("The escrow's base token", () => {
  it("must be a contract", async () => {
    await refuses(ethers.deployContract("VotingEscrow", [ZeroAddress, "V", "V"]), "NotAContract", ZeroAddress);
  });

  it("gives the votes its decimals, or 18 if it has none", async () => {
    expect(await (await deployEscrow("TestToken", ["SIX", 6])).escrow.decimals()).to.equal(6);
    const nameless = await ethers.deployContract("MirrorToken");
    expect(await (await ethers.deployContract("VotingEscrow", [nameless, "V", "V"])).decimals()).to.equal(18);
  });

  it("is refused in a stake or an extension while it delivers too little, or lacks an allowance [I10]", async () => {
    const { escrow, token, alice, stake } = await awkwardEscrow();
    await stake();
    await token.setQuirk(Quirk.Taxes);
    await refuses(escrow.stakeToSender(100, YEAR), "TransferShortfall", token, 100, 99);
    await refuses(escrow.extendForSender(0, YEAR, 100), "TransferShortfall", token, 100, 99);
    await token.connect(alice).approve(escrow, 0);
    await refuses(escrow.stakeToSender(1, YEAR), "TransferError");
  });

  it("cannot re-enter from inside an extension [I18]", async () => {
    const { escrow, token, stake } = await awkwardEscrow();
    await stake();
    await token.arm(escrow, [escrowAbi.encodeFunctionData("stakeToSender", [1, YEAR])]);
    expect(await scriptOutcomes(escrow.extendForSender(0, YEAR, 1), escrowAbi)).to.deep.equal([
      "ReentrancyGuardReentrantCall",
    ]);
  });

  it("sees the whole of the new state from inside a transfer [I18]", async () => {
    const { escrow, token, alice } = await awkwardEscrow();
    await escrow.delegate(alice);
    const views = Object.entries({
      getLockups: [alice.address, 0, 9],
      balanceOf: [alice.address],
      getVotes: [alice.address],
      totalSupply: [],
    }).map(([name, args]) => escrowAbi.encodeFunctionData(name, args));

    for (const action of [() => escrow.stakeToSender(E18, YEAR), () => escrow.unstakeToSender(0)]) {
      await token.arm(escrow, views);
      const seen = await eventsOf(action(), "Called", AwkwardToken__factory.createInterface());
      const afterwards = await Promise.all(views.map((data) => ethers.provider.call({ to: escrow, data })));
      expect(seen.map(({ result }) => result)).to.deep.equal(afterwards);
      await time.increase(YEAR);
    }
  });

  it("can be approved by a permit in the same batch, whoever submits it first", async () => {
    const { escrow, token, alice, bob } = await deployEscrow("PermitToken", []);
    await token.connect(alice).approve(escrow, 0);
    const { v, r, s } = await signPermit(token, alice, escrow, E18);
    await refuses(escrow.applyPermit(E18 + 1n, FAR_FUTURE, v, r, s), "PermitFailed");

    const steps = [
      escrowAbi.encodeFunctionData("applyPermit", [E18, FAR_FUTURE, v, r, s]),
      escrowAbi.encodeFunctionData("stakeToSender", [E18, YEAR]),
    ];
    expect(await escrow.multicall.staticCall(steps)).to.have.lengthOf(2);
    await token.connect(bob).permit(alice, escrow, E18, FAR_FUTURE, v, r, s);
    await expectMoves(escrow.multicall(steps), alice, [[token, -E18]]);
  });
});
