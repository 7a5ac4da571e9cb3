import type { ByVenue, RowResult } from "../measurement";
import { checkSameWork } from "../checks";
import { mean, median } from "../numbers";
import type { MeasuredEvent } from "./replay";

export interface DayResult {
  rows: RowResult[];
  meanSwap: ByVenue<number>;
  /** How many swaps crossed a tick, and the most ticks that one crossed. */
  crossingSwaps: number;
  mostCrossed: number;
}

interface Statistic {
  id: string;
  title: string;
  of: (event: MeasuredEvent) => boolean;
  take: (gas: number[]) => number;
}

const isSwap = ({ kind }: MeasuredEvent): boolean => kind === "swap";

const MEAN_SWAP: Statistic = { id: "D1", title: "the day's mean swap", of: isSwap, take: mean };

const STATISTICS: Statistic[] = [
  MEAN_SWAP,
  { id: "D2", title: "the day's median swap", of: isSwap, take: median },
  { id: "D3", title: "the day's dearest swap", of: isSwap, take: (gas) => Math.max(...gas) },
  { id: "D4", title: "the day's mean opening or closing", of: (event) => !isSwap(event), take: mean },
  { id: "D5", title: "the day's mean transaction", of: () => true, take: mean },
];

/** Throws unless every venue did the same work in each of the day's transactions. */
export function summariseDay(day: ByVenue<MeasuredEvent[]>): DayResult {
  day.tickwork.forEach((tickwork, i) => {
    const id = `The day's transaction ${i + 1} (${tickwork.kind})`;
    const v3 = day.v3[i];
    const v4 = day.v4[i];
    if (!v3 || !v4) throw new Error(`${id} was not played on every venue.`);
    checkSameWork({ id, crosses: tickwork.ticksCrossed }, { tickwork, v3, v4 });
  });

  const gasOf = ({ of, take }: Statistic): ByVenue<number> => {
    const on = (events: MeasuredEvent[]): number => Math.round(take(events.filter(of).map(({ gas }) => gas)));
    return { tickwork: on(day.tickwork), v3: on(day.v3), v4: on(day.v4) };
  };
  const rows = STATISTICS.map((row) => ({ row, gas: gasOf(row) }));
  const crossed = day.tickwork.map(({ ticksCrossed }) => ticksCrossed).filter((count) => count > 0);
  return { rows, meanSwap: gasOf(MEAN_SWAP), crossingSwaps: crossed.length, mostCrossed: Math.max(0, ...crossed) };
}
