import { time } from "@nomicfoundation/hardhat-network-helpers";
import { poolIdOf } from "../../sdk";
import { E18 } from "../environment";
import { BLOCK_SECONDS } from "../measurement";
import type { RangeFixture, RangeMeasurement } from "../range/fixture";
import { SELL_X, type RangeRow } from "../range/rows";
import { keyOf } from "../venues/tickwork";
import type { Order, PoolSpec } from "../venues/venue";

const MINUTE = 60;
const WINDOW = 30 * MINUTE;

/** A pool whose oracle has gone round its ring, at a swap a minute. The last came early in its minute. */
async function recordedPool(fixture: RangeFixture): Promise<PoolSpec> {
  const pool = await fixture.pool();
  await fixture.clamm.extendOracle(keyOf(pool), WINDOW);
  const start = (Math.floor((await time.latest()) / MINUTE) + 1) * MINUTE + 1;
  for (let minute = 0; minute < 40; minute++) {
    await time.setNextBlockTimestamp(start + minute * MINUTE);
    await fixture.swap(pool, { ...SELL_X, xToY: minute % 2 === 0 });
  }
  return pool;
}

function swapping(order: Order, secondsLater = BLOCK_SECONDS): RangeRow["run"] {
  return async (fixture) => {
    const pool = await recordedPool(fixture);
    if (secondsLater > BLOCK_SECONDS) await time.increase(secondsLater - BLOCK_SECONDS);
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

async function starting(fixture: RangeFixture): Promise<RangeMeasurement> {
  const pool = await fixture.pool();
  return fixture.measure(() => fixture.clamm.extendOracle(keyOf(pool), WINDOW));
}

async function reading(fixture: RangeFixture): Promise<RangeMeasurement> {
  const poolId = poolIdOf(keyOf(await recordedPool(fixture)));
  return fixture.measure(() => fixture.clamm.connect(fixture.env.user).getMeanTick.send(poolId, WINDOW));
}

export const ORACLE_ROWS: RangeRow[] = [
  { id: "X3a", title: "swap with an oracle, same tick", run: swapping({ ...SELL_X, amount: E18 / 1000n }) },
  { id: "X3b", title: "S1 with an oracle, same minute", run: swapping(SELL_X) },
  { id: "X3c", title: "S1 with an oracle, new minute", run: swapping(SELL_X, MINUTE) },
  { id: "X4a", title: "start an oracle of 30 minutes", run: starting },
  { id: "X4b", title: "read its mean", run: reading },
];
