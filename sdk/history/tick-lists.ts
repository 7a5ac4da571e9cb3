// A snapshot's ticks, kept in ascending order as they change.
import { countUpTo } from "../common/lists";

export function findTick<Tick extends { index: number }>(ticks: readonly Tick[], index: number): Tick | undefined {
  const tick = ticks[countUpTo(ticks, index) - 1];
  return tick?.index === index ? tick : undefined;
}

/** Adds or replaces the tick at `index` or, given none, removes it. */
export function putTick<Tick extends { index: number }>(ticks: Tick[], index: number, tick: Tick | undefined): void {
  const place = countUpTo(ticks, index - 1);
  ticks.splice(place, Number(ticks[place]?.index === index), ...(tick ? [tick] : []));
}
