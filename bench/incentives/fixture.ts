import { ethers } from "hardhat";
import { poolIdOf } from "../../sdk";
import type { BinFarms, Rewards } from "../../typechain-types";
import type { OfferStruct } from "../../typechain-types/contracts/interfaces/IRewards";
import type { BinFixture } from "../bins/fixture";
import { E18, type Account, type Environment } from "../environment";
import { YEAR, STAKE, type EscrowFixture } from "../escrow/fixture";
import { measureCost, type Measurement } from "../measurement";
import { RangeFixture } from "../range/fixture";
import { keyOf, type TickworkVenue } from "../venues/tickwork";
import type { PendingTransaction, PoolSpec } from "../venues/venue";
import { week } from "./weeks";

export const WEEKLY_POT = 700;

/** What a transaction did for the user, in whole tokens, votes and units. */
export interface IncentiveWork {
  rewardTokens: number;
  votes: number;
  units: number;
}

export type IncentiveMeasurement = Measurement<IncentiveWork>;

/** The incentives, on the other fixtures' contracts. Both are connected to the user. */
export class IncentiveFixture {
  private constructor(
    readonly range: RangeFixture,
    readonly bins: BinFixture,
    private readonly escrow: EscrowFixture,
    readonly rewards: Rewards,
    readonly binFarms: BinFarms,
  ) {}

  static async deploy(venue: TickworkVenue, bins: BinFixture, escrow: EscrowFixture): Promise<IncentiveFixture> {
    const { env } = bins;
    const binFarms = await ethers.deployContract("BinFarms", [bins.factory, env.wrapped]);
    const rewards = await ethers.deployContract("Rewards", [escrow.escrow, venue.clamm, binFarms, env.admin]);
    for (const spender of [rewards, binFarms]) await env.approve(spender);
    const range = new RangeFixture(env, venue, false);
    return new IncentiveFixture(range, bins, escrow, rewards.connect(env.user), binFarms.connect(env.user));
  }

  get env(): Environment {
    return this.range.env;
  }

  /** The farm of a range pool or, with a quorum, a bribe for it. It pays a token that is not the pool's. */
  offerOn(pool: PoolSpec, quorum = 0n): OfferStruct {
    return { kind: quorum === 0n ? 0 : 2, farm: poolIdOf(keyOf(pool)), token: this.env.tokens[2], quorum };
  }

  fund(funder: Account, offer: OfferStruct, weeks: number, first = 0): PendingTransaction {
    return this.rewards.connect(funder).fund(offer, week(first), weeks, BigInt(WEEKLY_POT) * E18, funder);
  }

  /** Gives the provider and the user votes, and a listed farm to give them to. */
  async prepareVote(): Promise<PoolSpec> {
    const { admin, provider, user } = this.env;
    const { escrow } = this.escrow;
    await escrow.stakeToSender(STAKE, YEAR);
    for (const voter of [provider, user]) await escrow.connect(voter).delegate(voter);
    const pool = await this.range.pool();
    await this.rewards.connect(admin).setListed(poolIdOf(keyOf(pool)), true);
    return pool;
  }

  vote(voter: Account, pool: PoolSpec, votes: number): PendingTransaction {
    return this.rewards.connect(voter).vote(week(0), [poolIdOf(keyOf(pool))], [BigInt(votes) * E18]);
  }

  async measure(farm: OfferStruct["farm"], action: () => PendingTransaction): Promise<IncentiveMeasurement> {
    const before = await this.holdings(farm);
    const cost = await measureCost(this.env, action);
    const after = await this.holdings(farm);
    // A claim may be a wei short for each week.
    const change = (of: keyof IncentiveWork): number => Math.round(Number(after[of] - before[of]) / 1e18);
    return { ...cost, work: { rewardTokens: change("rewardTokens"), votes: change("votes"), units: change("units") } };
  }

  private async holdings(farm: OfferStruct["farm"]): Promise<Record<keyof IncentiveWork, bigint>> {
    const { user, tokens } = this.env;
    return {
      rewardTokens: await (await ethers.getContractAt("TestToken", tokens[2])).balanceOf(user),
      votes: (await this.rewards.getVotes(week(0), farm, user)).byVoter,
      units: await this.binFarms.balanceOf(user, ethers.toBigInt(farm)),
    };
  }
}
