import type { RowResult } from "../measurement";
import { checkSameWork } from "../checks";
import { mean, median } from "../numbers";
import { mapVenues, type ByVenue } from "../variants";
import type { MeasuredEvent } from "./replay";

export interface DayResult {
  rows: RowResult[];
  meanSwap: RowResult;
  /** How many swaps crossed a tick, and the most ticks that one crossed. */
  crossingSwaps: number;
  mostCrossed: number;
}

interface Statistic {
  id: string;
  title: string;
  of: (event: MeasuredEvent) => boolean;
  take: (figures: number[]) => number;
}

const isSwap = ({ kind }: MeasuredEvent): boolean => kind === "swap";

const MEAN_SWAP: Statistic = { id: "D1", title: "the day's mean swap", of: isSwap, take: mean };

const STATISTICS: Statistic[] = [
  MEAN_SWAP,
  { id: "D2", title: "the day's median swap", of: isSwap, take: median },
  { id: "D3", title: "the day's dearest swap", of: isSwap, take: (figures) => Math.max(...figures) },
  { id: "D4", title: "the day's mean opening or closing", of: (event) => !isSwap(event), take: mean },
  { id: "D5", title: "the day's mean transaction", of: () => true, take: mean },
];

/** Throws unless every venue did the same work in each of the day's transactions. */
export function summariseDay(day: ByVenue<MeasuredEvent[]>): DayResult {
  day.tickwork.forEach((tickwork, i) => {
    const id = `The day's transaction ${i + 1} (${tickwork.kind})`;
    const played = mapVenues(day, (events) => {
      const event = events[i];
      if (!event) throw new Error(`${id} was not played on every venue.`);
      return event;
    });
    checkSameWork({ id, work: tickwork.work }, played);
  });

  const statisticOf = ({ of, take }: Statistic, unit: "gas" | "bytes"): ByVenue<number> =>
    mapVenues(day, (events) => Math.round(take(events.filter(of).map((event) => event[unit]))));
  const resultOf = (row: Statistic): RowResult => ({
    row,
    gas: statisticOf(row, "gas"),
    bytes: statisticOf(row, "bytes"),
  });
  const crossed = day.tickwork.map(({ work }) => work.ticksCrossed).filter((count) => count > 0);
  return {
    rows: STATISTICS.map(resultOf),
    meanSwap: resultOf(MEAN_SWAP),
    crossingSwaps: crossed.length,
    mostCrossed: Math.max(0, ...crossed),
  };
}
