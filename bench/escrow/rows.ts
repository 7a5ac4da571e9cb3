import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { PendingTransaction } from "../venues/venue";
import type { Row } from "../measurement";
import { STAKE, WEEKLY_FEES, YEAR, type EscrowMeasurement, type EscrowFixture, type EscrowWork } from "./fixture";

type EscrowRow = Row<EscrowFixture, EscrowWork>;

const STAKED = { tokens: -STAKE, lockups: 1 };

function firstStake(fixture: EscrowFixture): Promise<EscrowMeasurement> {
  return fixture.measure(() => fixture.stake());
}

async function anotherStake(fixture: EscrowFixture): Promise<EscrowMeasurement> {
  await fixture.stake();
  return fixture.measure(() => fixture.stake());
}

function extend(topUp: bigint): EscrowRow["run"] {
  return async (fixture) => {
    await fixture.stake();
    return fixture.measure(() => fixture.escrow.extendForSender(0, 2 * YEAR, topUp));
  };
}

async function merge(fixture: EscrowFixture): Promise<EscrowMeasurement> {
  await fixture.stake();
  await fixture.stake(2 * YEAR);
  return fixture.measure(() => fixture.escrow.merge([0, 1]));
}

async function unstake(fixture: EscrowFixture): Promise<EscrowMeasurement> {
  await fixture.stake();
  await time.increase(YEAR);
  return fixture.measure(() => fixture.escrow.unstakeToSender(0));
}

async function delegatedStake(fixture: EscrowFixture): Promise<EscrowMeasurement> {
  await fixture.escrow.delegate(fixture.env.user);
  return anotherStake(fixture);
}

/** The user has claimed before. Their lockup ends with the other account's, so they have half of the votes. */
function claim(weeks: number): EscrowRow["run"] {
  return async (fixture) => {
    const { escrow, distributor, env } = fixture;
    const { end } = await escrow.getLockup(env.provider, 0);
    const now = (await time.latest()) + 1;
    await time.setNextBlockTimestamp(now);
    await fixture.stake(Number(end) - now);

    const claimAll = (): PendingTransaction => distributor.claim([env.tokens[0]], env.user);
    await fixture.earnFor(1);
    await claimAll();
    await fixture.earnFor(weeks);
    return fixture.measure(claimAll);
  };
}

export const ESCROW_ROWS: EscrowRow[] = [
  { id: "E1", title: "a first stake", work: STAKED, run: firstStake },
  { id: "E2", title: "another stake", work: STAKED, run: anotherStake },
  { id: "E3", title: "extend", work: { tokens: 0n }, run: extend(0n) },
  { id: "E4", title: "merge two", work: { tokens: 0n, lockups: -1 }, run: merge },
  { id: "E5", title: "unstake the last lockup", work: { tokens: STAKE, lockups: -1 }, run: unstake },
  { id: "E6", title: "extend, with a top-up", work: { tokens: -STAKE }, run: extend(STAKE) },
  { id: "E7", title: "another stake, having delegated", work: STAKED, run: delegatedStake },
  { id: "F1", title: "claim a token's fees of 1 week", work: { tokens: WEEKLY_FEES / 2n }, run: claim(1) },
  { id: "F2", title: "claim a token's fees of 104 weeks", work: { tokens: 52n * WEEKLY_FEES }, run: claim(104) },
];
