// The slow average that moving bins follow. Positions are in ticks, with a fraction.
import { connectBinPool } from "../../abi/contracts";
import type { Two } from "../../base/lists";
import type { Context } from "../../client/actions/plan";
import type { BinEntry } from "../../client/directory";
import type { View } from "../../client/view";
import { BinKind } from "../../engine/bins/types";

/** The lowest and the highest tick in which a bin could be. */
export type Reach = (kind: BinKind, tick: number) => Two<number>;

/** The pool writes a position with 8 decimals. */
const TICK = 1e8;

/** Bins gather from up to this many ticks behind the average, so beyond it those at the price are out of its reach. */
const FAR_TICKS = 2;

export async function warnIfAverageIsFar(view: View, entry: BinEntry): Promise<string[]> {
  const gap = Math.abs((await readAverage(view, entry)) - Number(entry.report.state.lastLogPriceD8) / TICK);
  if (gap <= FAR_TICKS) return [];
  return [
    `The pool's average is ${(Math.ceil(gap * 10) / 10).toFixed(1)} ticks from its price. Moving bins follow the ` +
      `average, which gains one tick for each lookback at most, so these may not follow the price for some time.`,
  ];
}

/**
 * Where swaps could take a bin by the deadline, if the price keeps to some ticks. The rules are those of `Movement.sol`.
 *
 * @param active The lowest and the highest tick that may be the active one.
 */
export async function readReach(context: Context, entry: BinEntry, [lowest, highest]: Two<number>): Promise<Reach> {
  const { state, lookback } = entry.report;
  const average = await readAverage(context, entry);
  const saved = Number(state.lastTwaD8) / TICK;
  // The average heads for the price, by one tick in a lookback at most.
  const drift = (Number(context.deadline) - Number(context.block.timestamp)) / Number(lookback);
  const least = Math.min(saved, average, Math.max(average - drift, lowest));
  const most = Math.max(saved, average, Math.min(average + drift, highest + 1));

  const top = Math.min(highest - 1, Math.floor(most - 0.5));
  const bottom = Math.max(lowest + 1, Math.floor(least + 0.5));
  return (kind, tick) => {
    const canRise = (kind === BinKind.Right || kind === BinKind.Both) && tick >= Math.floor(least - 0.5) - 1;
    const canFall = (kind === BinKind.Left || kind === BinKind.Both) && tick <= Math.floor(most + 0.5) + 1;
    return [canFall ? Math.min(tick, bottom) : tick, canRise ? Math.max(tick, top) : tick];
  };
}

async function readAverage({ runner }: View, { address }: BinEntry): Promise<number> {
  return Number(await connectBinPool(address, runner).getCurrentTwa()) / TICK;
}
