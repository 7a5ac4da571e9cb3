import { time } from "@nomicfoundation/hardhat-network-helpers";
import { BLOCK_SECONDS } from "../measurement";
import type { RangeMeasurement, RangeFixture } from "../range/fixture";
import { DAY_TICK, planDay, worthOf, type DayEvent } from "./plan";

export interface MeasuredEvent extends RangeMeasurement {
  kind: DayEvent["kind"];
}

/**
 * Runs the day on one venue, and measures every transaction after the opening positions. The user both trades and
 * provides.
 */
export async function replayDay(fixture: RangeFixture): Promise<MeasuredEvent[]> {
  const { tokens, dollar, user } = fixture.env;
  const { opening, events } = planDay();
  const pool = await fixture.create({ tokenX: tokens[0], tokenY: dollar, tick: DAY_TICK, protocolShare: true });
  for (const position of opening) await fixture.open(user, pool, position);

  const pause = Math.floor(time.duration.days(1) / events.length) - BLOCK_SECONDS;
  const results: MeasuredEvent[] = [];
  for (const event of events) {
    await time.increase(pause);
    const measured = await fixture.measure(() =>
      event.kind === "swap" ? fixture.swap(pool, event.order) : fixture[event.kind](user, pool, event.position),
    );
    // A position out of range pays one token in fees alone, and the venues' fees differ by up to 0.3% of themselves.
    const [, x = 0n, , , , y = 0n] = measured.moved;
    results.push({ ...measured, kind: event.kind, moved: event.kind === "swap" ? measured.moved : [worthOf(x, y)] });
  }
  return results;
}
