import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { Sent } from "../venues/venue";
import type { OwnRow } from "../work";
import { STAKE, WEEKLY_FEES, YEAR, type EscrowMeasurement, type EscrowStage, type EscrowWork } from "./stage";

type EscrowRow = OwnRow<EscrowStage, EscrowWork>;

const STAKED = { tokens: -STAKE, lockups: 1 };

function firstStake(stage: EscrowStage): Promise<EscrowMeasurement> {
  return stage.measure(() => stage.stake());
}

async function anotherStake(stage: EscrowStage): Promise<EscrowMeasurement> {
  await stage.stake();
  return stage.measure(() => stage.stake());
}

function extend(topUp: bigint): EscrowRow["play"] {
  return async (stage) => {
    await stage.stake();
    return stage.measure(() => stage.escrow.extendForSender(0, 2 * YEAR, topUp));
  };
}

async function merge(stage: EscrowStage): Promise<EscrowMeasurement> {
  await stage.stake();
  await stage.stake(2 * YEAR);
  return stage.measure(() => stage.escrow.merge([0, 1]));
}

async function unstake(stage: EscrowStage): Promise<EscrowMeasurement> {
  await stage.stake();
  await time.increase(YEAR);
  return stage.measure(() => stage.escrow.unstakeToSender(0));
}

async function delegatedStake(stage: EscrowStage): Promise<EscrowMeasurement> {
  await stage.escrow.delegate(stage.world.user);
  return anotherStake(stage);
}

/** The user has claimed before. Their lockup ends with the other account's, so they have half of the votes. */
function claim(weeks: number): EscrowRow["play"] {
  return async (stage) => {
    const { escrow, distributor, world } = stage;
    const { end } = await escrow.getLockup(world.provider, 0);
    const now = (await time.latest()) + 1;
    await time.setNextBlockTimestamp(now);
    await stage.stake(Number(end) - now);

    const claimAll = (): Sent => distributor.claim([world.tokens[0]], world.user);
    await stage.earnFor(1);
    await claimAll();
    await stage.earnFor(weeks);
    return stage.measure(claimAll);
  };
}

export const ESCROW_ROWS: EscrowRow[] = [
  { id: "E1", title: "a first stake", work: STAKED, play: firstStake },
  { id: "E2", title: "another stake", work: STAKED, play: anotherStake },
  { id: "E3", title: "extend", work: { tokens: 0n }, play: extend(0n) },
  { id: "E4", title: "merge two", work: { tokens: 0n, lockups: -1 }, play: merge },
  { id: "E5", title: "unstake the last lockup", work: { tokens: STAKE, lockups: -1 }, play: unstake },
  { id: "E6", title: "extend, with a top-up", work: { tokens: -STAKE }, play: extend(STAKE) },
  { id: "E7", title: "another stake, having delegated", work: STAKED, play: delegatedStake },
  { id: "F1", title: "claim a token's fees of 1 week", work: { tokens: WEEKLY_FEES / 2n }, play: claim(1) },
  { id: "F2", title: "claim a token's fees of 104 weeks", work: { tokens: 52n * WEEKLY_FEES }, play: claim(104) },
];
