import { time } from "@nomicfoundation/hardhat-network-helpers";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { deployVotingEscrow } from "../../../sdk";
import { YEAR } from "../escrow/votes";
import { bothWays, type Custodian } from "./custodian";

/** Each owner has a lockup that has ended. */
export const votingEscrow: Custodian = {
  name: "voting escrow",
  shortfall: "TransferShortfall",
  load: async () => async (token, amount) => {
    const [admin, alice, bob] = await ethers.getSigners();
    const escrow = (await deployVotingEscrow(admin, { baseToken: token, name: "Votes", symbol: "V" })).connect(bob);
    for (const owner of [alice, bob]) {
      await token.mint(owner, 10n * amount);
      await token.connect(owner).approve(escrow, MaxUint256);
      await escrow.connect(owner).stakeToSender(amount, YEAR);
    }
    await time.increase(YEAR);

    return {
      holder: escrow,
      owed: async (owner) => (await escrow.getLockup(owner, 0)).amount,
      payIn: () => escrow.stakeToSender(amount / 10n, YEAR),
      payOut: (owner, recipient = owner) => escrow.connect(owner).unstake(0, recipient),
      async useFully() {
        await escrow.stake(amount, YEAR, bob);
        for (const added of [0n, 5n]) await escrow.extendForSender(0, YEAR, added);
        await escrow.merge([...Array(Number(await escrow.lockupCount(bob))).keys()]);
        await time.increase(YEAR);
      },
      reentries: bothWays({
        target: escrow,
        calls: {
          stakeToSender: [1, YEAR],
          unstakeToSender: [0],
          extendForAccount: [alice.address, 0, YEAR, 0],
          merge: [[0]],
        },
        error: "ReentrancyGuardReentrantCall",
      }),
    };
  },
};
