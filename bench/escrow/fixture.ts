import { time } from "@nomicfoundation/hardhat-network-helpers";
import { ethers } from "hardhat";
import { deployVotingEscrow, type BinFactory, type Clamm, type FeeDistributor, type VotingEscrow } from "../../sdk";
import type { PendingTransaction } from "../venues/venue";
import { measureCost, type Measurement } from "../measurement";
import { E18, type Environment } from "../environment";

export const WEEK = time.duration.weeks(1);
export const YEAR = time.duration.years(1);
export const STAKE = 1_000n * E18;
export const WEEKLY_FEES = 10n * E18;

/** What a transaction did to the user. */
export interface EscrowWork {
  /** The change in their balance of the base token, which is also the token of the fees. */
  tokens: bigint;
  /** The change in their number of lockups that hold something. */
  lockups: number;
}

export type EscrowMeasurement = Measurement<EscrowWork>;

/** An escrow in which another account has staked already, and its distributor. Both are connected to the user. */
export class EscrowFixture {
  private constructor(
    readonly env: Environment,
    readonly escrow: VotingEscrow,
    readonly distributor: FeeDistributor,
  ) {}

  static async deploy(env: Environment, clamm: Clamm, factory: BinFactory): Promise<EscrowFixture> {
    const escrow = await deployVotingEscrow(env.admin, { baseToken: env.tokens[0], name: "Votes", symbol: "ve" });
    const distributor = await ethers.deployContract("FeeDistributor", [escrow, clamm, factory]);
    await env.approve(escrow);
    await escrow.connect(env.provider).stakeToSender(STAKE, YEAR);
    return new EscrowFixture(env, escrow.connect(env.user), distributor.connect(env.user));
  }

  stake(duration = YEAR): PendingTransaction {
    return this.escrow.stakeToSender(STAKE, duration);
  }

  /** Records fees in each of a number of weeks, and lets the last of them end. */
  async earnFor(weeks: number): Promise<void> {
    const token = await ethers.getContractAt("TestToken", this.env.tokens[0]);
    for (let week = 0; week < weeks; week++) {
      await time.increase(WEEK);
      await token.mint(this.distributor, WEEKLY_FEES);
      await this.distributor.record(token);
    }
    await time.increase(WEEK);
  }

  async measure(action: () => PendingTransaction): Promise<EscrowMeasurement> {
    const before = await this.holdings();
    const cost = await measureCost(this.env, action);
    const after = await this.holdings();
    return { ...cost, work: { tokens: after.tokens - before.tokens, lockups: after.lockups - before.lockups } };
  }

  private async holdings(): Promise<EscrowWork> {
    const { user, tokens } = this.env;
    const token = await ethers.getContractAt("TestToken", tokens[0]);
    const lockups = await this.escrow.getLockups(user, 0, await this.escrow.lockupCount(user));
    return { tokens: await token.balanceOf(user), lockups: lockups.filter(({ amount }) => amount > 0n).length };
  }
}
