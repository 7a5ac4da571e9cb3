// A snapshot's ticks, which are in ascending order.

/** How many ticks of an ascending list are at or below `index`. */
export function countUpTo(ticks: readonly { index: number }[], index: number): number {
  let low = 0;
  let high = ticks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ticks[middle] as { index: number }).index <= index) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function findTick<Tick extends { index: number }>(ticks: readonly Tick[], index: number): Tick | undefined {
  const tick = ticks[countUpTo(ticks, index) - 1];
  return tick?.index === index ? tick : undefined;
}

/** Adds or replaces the tick at `index` or, given none, removes it. */
export function putTick<Tick extends { index: number }>(ticks: Tick[], index: number, tick: Tick | undefined): void {
  const place = countUpTo(ticks, index - 1);
  ticks.splice(place, Number(ticks[place]?.index === index), ...(tick ? [tick] : []));
}
