import { time } from "@nomicfoundation/hardhat-network-helpers";
import { poolIdOf } from "../../sdk";
import { replayDay } from "../day/replay";
import { summariseDay } from "../day/results";
import { EXTENSION_ROWS } from "../extensions/rows";
import type { RowResult } from "../measurement";
import { RangeFixture, type RangeMeasurement } from "../range/fixture";
import { NEIGHBOURS, ON_NEW_TICKS, RANGE_ROWS, sellY, stairs, type RangeRow } from "../range/rows";
import { keyOf } from "../venues/tickwork";
import type { Order, PendingTransaction, PoolSpec } from "../venues/venue";
import { goToWeek, week } from "./weeks";

const YOUTH = time.duration.minutes(5);
const ACROSS_ONE = sellY("3.17");
const ACROSS_TEN = sellY("45.99");
const ONE_TICK = { ticksCrossed: 1 };
const TEN_TICKS = { ticksCrossed: 10 };

/** Meters each of its pools from the start, and for as long as a meter can run. */
class FarmedFixture extends RangeFixture {
  /** Whether to let five minutes pass before the measured transaction, so that no position is young. */
  waits = false;

  static async from({ env, venue }: RangeFixture): Promise<FarmedFixture> {
    await goToWeek(0);
    return new FarmedFixture(env, venue, false);
  }

  override async create(changes: Partial<PoolSpec>): Promise<PoolSpec> {
    const pool = await super.create(changes);
    await this.clamm.extendMeter(poolIdOf(keyOf(pool)), week(52));
    return pool;
  }

  override async measure(action: () => PendingTransaction): Promise<RangeMeasurement> {
    if (this.waits) await time.increase(YOUTH);
    return super.measure(action);
  }
}

type Run = (fixture: FarmedFixture) => Promise<RangeMeasurement>;

function farmed(run: Run): RangeRow["run"] {
  return async (fixture) => run(await FarmedFixture.from(fixture));
}

/** Another row, in a metered pool. */
function like(id: string, { isYoung = false } = {}): Pick<RangeRow, "work" | "run"> {
  const row = [...RANGE_ROWS, ...EXTENSION_ROWS].find((other) => other.id === id);
  if (!row) throw new Error(`There is no row "${id}".`);
  return { work: row.work, run: farmed((fixture) => row.run(Object.assign(fixture, { waits: !isYoung }))) };
}

/** Crosses there and back in the first week, and once more in the week given. */
function crossingAgain(order: Order, weekIndex = 0): RangeRow["run"] {
  return farmed(async (fixture) => {
    const pool = await fixture.pool({}, stairs(10));
    await fixture.swap(pool, order);
    await fixture.swap(pool, { xToY: true, amount: (order.amount * 997n) / 1000n, exactIn: false });
    if (weekIndex > 0) await goToWeek(weekIndex);
    return fixture.measure(() => fixture.swap(pool, order));
  });
}

async function addInNextWeek(fixture: FarmedFixture): Promise<RangeMeasurement> {
  const { venue, env } = fixture;
  const pool = await fixture.pool({}, NEIGHBOURS);
  await fixture.open(env.user, pool, ON_NEW_TICKS);
  await goToWeek(1);
  await venue.add(env.provider, pool, { ...ON_NEW_TICKS, lower: -60_000, upper: 60_000 });
  await fixture.tradeEachWay(pool);
  return fixture.measure(() => venue.add(env.user, pool, ON_NEW_TICKS));
}

/** What traders and providers pay in a range pool whose meter is running. */
export const FARMED_ROWS: RangeRow[] = [
  { id: "I2", title: "S1", ...like("S1") },
  { id: "I3a", title: "S3, the tick crossed before this week", work: ONE_TICK, run: crossingAgain(ACROSS_ONE) },
  { id: "I3b", title: "S3, the tick's first crossing of a week", ...like("S3") },
  { id: "I3c", title: "S3, the pool's first of a week", work: ONE_TICK, run: crossingAgain(ACROSS_ONE, 1) },
  { id: "I4a", title: "S4, the ticks crossed before this week", work: TEN_TICKS, run: crossingAgain(ACROSS_TEN) },
  { id: "I4b", title: "S4, ten first crossings", ...like("S4") },
  { id: "I4c", title: "S3, after 53 untouched weeks", work: ONE_TICK, run: crossingAgain(ACROSS_ONE, 53) },
  { id: "I5a", title: "open a position, new ticks", ...like("L2") },
  { id: "I5b", title: "add to it", ...like("L4") },
  { id: "I5c", title: "add to it, its first change of a week", run: farmed(addInNextWeek) },
  { id: "I5d", title: "close it within five minutes", ...like("L6", { isYoung: true }) },
  { id: "I5e", title: "close it later", ...like("L6") },
  { id: "I10a", title: "swap that fills 1 order", ...like("X6a") },
  { id: "I10b", title: "mint a token, new ticks", ...like("N1a") },
  { id: "I10c", title: "move it to new ticks", ...like("N3a") },
  { id: "I10d", title: "close it", ...like("N3c") },
];

export async function measureFarmedDay(fixture: RangeFixture): Promise<RowResult> {
  const { meanSwap } = summariseDay({ tickwork: await replayDay(await FarmedFixture.from(fixture)) });
  return { ...meanSwap, row: { id: "D6", title: "the day's mean swap" } };
}
