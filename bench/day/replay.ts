import { time } from "@nomicfoundation/hardhat-network-helpers";
import { BLOCK_SECONDS, type Measurement, type Stage } from "../stage";
import { DAY_TICK, planDay, worthOf, type DayEvent } from "./plan";

export interface Played extends Measurement {
  kind: DayEvent["kind"];
}

/** Plays the day on one venue, and measures every transaction after dawn. The user both trades and provides. */
export async function replayDay(stage: Stage): Promise<Played[]> {
  const { tokens, dollar, user } = stage.world;
  const { opening, events } = planDay();
  const market = await stage.create({ tokenX: tokens[0], tokenY: dollar, tick: DAY_TICK, protocolShare: true });
  for (const stake of opening) await stage.open(user, market, stake);

  const pause = Math.floor(time.duration.days(1) / events.length) - BLOCK_SECONDS;
  const played: Played[] = [];
  for (const event of events) {
    await time.increase(pause);
    const measured = await stage.measure(() =>
      event.kind === "swap" ? stage.swap(market, event.order) : stage[event.kind](user, market, event.stake),
    );
    // A position out of range pays one token in fees alone, and the venues' fees differ by up to 0.3% of themselves.
    const [, x = 0n, , , , y = 0n] = measured.moved;
    played.push({ ...measured, kind: event.kind, moved: event.kind === "swap" ? measured.moved : [worthOf(x, y)] });
  }
  return played;
}
