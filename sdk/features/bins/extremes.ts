// The least and the most that some liquidity in bins comes to while the price keeps within a slippage. Amounts are of A
// and B.
import { ceilDiv, clamp, max, min, ONE } from "../../base/integers";
import { zipTwo, type Two } from "../../base/lists";
import { rescaleDown } from "../../base/rescale";
import type { Context } from "../../client/actions/plan";
import type { BinEntry } from "../../client/directory";
import { solveTick } from "../../engine/bins/curve";
import { edgesOf } from "../../engine/bins/edges";
import type { BinKind } from "../../engine/bins/types";
import type { PricedPool } from "../../pools/listing";
import { moreByDown } from "../../values/percent";
import { sqrtPriceLimits } from "../liquidity/prices";
import { readReach, type Reach } from "./average";
import { inTokenUnits, totalOf } from "./shares";

/** A part of one bin. Its reserves have 18 decimals. */
export interface Holding {
  kind: BinKind;
  tick: number;
  reserves: Two<bigint>;
}

/** The prices that a slippage allows in a pool, and what they could do to its bins. */
export interface Band {
  report: BinEntry["report"];
  slippage: bigint;
  sqrtPrices: Two<bigint>;
  /** The lowest and the highest tick that may be the active one. */
  ticks: Two<number>;
  reachOf: Reach;
}

/** A limit allows a millionth for rounding. A move or a merge costs a bin a hundredth of that at most. */
const ROUNDING = ONE / 1_000_000n;

export async function readBand(
  context: Context,
  { entry, scale, sqrtPrice }: PricedPool<BinEntry>,
  slippage: bigint,
): Promise<Band> {
  const sqrtPrices = sqrtPriceLimits(sqrtPrice, slippage);
  // At an edge, the tick on either side may be the active one.
  const ticks: Two<number> = [scale.boundaryBelow(sqrtPrices[0] - 1n), scale.boundaryBelow(sqrtPrices[1])];
  return { report: entry.report, slippage, sqrtPrices, ticks, reachOf: await readReach(context, entry, ticks) };
}

/**
 * The least that a portion of some holdings pays, in the tokens' own units. The price is worst for A at the bottom of the band,
 * and for B at the top. A moving bin counts as being in whichever tick it could reach that leaves it least.
 *
 * @param due What it pays at the present price.
 */
export function leastPaid(band: Band, holdings: Holding[], portion: bigint, due: Two<bigint>): Two<bigint> {
  const { report, slippage, sqrtPrices } = band;
  const part = (portion * (ONE - min(ROUNDING, slippage))) / ONE;
  const least = holdings.map((holding) => {
    const [bottom, top] = band.reachOf(holding.kind, holding.tick);
    return inTokenUnits(report, reservesAt(band, holding, part, [top, bottom], sqrtPrices), rescaleDown);
  });
  return zipTwo(totalOf(least), due, min);
}

/**
 * The most that some holdings cost to buy, with 18 decimals: the other way round from `leastPaid`. Swaps also add their
 * fees to each bin that they reach, for which it allows the fee of one pass and the slippage again.
 */
export function mostCharged(band: Band, holdings: Holding[]): Two<bigint> {
  const { report, slippage, sqrtPrices, ticks } = band;
  const most = holdings.map((holding): Two<bigint> => {
    const { kind, tick, reserves } = holding;
    const [bottom, top] = band.reachOf(kind, tick);
    const isReached = top >= ticks[0] && bottom <= ticks[1];
    const later = isReached ? reservesAt(band, holding, ONE, [bottom, top], [sqrtPrices[1], sqrtPrices[0]]) : reserves;
    const margin = max(isReached ? slippage : 0n, ROUNDING);
    const mostOf = (side: 0 | 1, fee: bigint): bigint =>
      moreByDown(reserves[side] + ceilDiv(max(later[side] - reserves[side], 0n) * ONE, ONE - fee), margin);
    return [mostOf(0, report.feeAIn), mostOf(1, report.feeBIn)];
  });
  return totalOf(most);
}

/** What a part of a holding would have of each token, were it in some tick at some price for each. */
function reservesAt(
  { report }: Band,
  { tick: index, reserves: [reserveA, reserveB] }: Holding,
  part: bigint,
  ticks: Two<number>,
  sqrtPrices: Two<bigint>,
): Two<bigint> {
  const spacing = Number(report.tickSpacing);
  const liquidity = (solveTick({ index, reserveA, reserveB }, spacing).liquidity * part) / ONE;
  const [lower, upper] = edgesOf(index, spacing);
  // A bin moves while it is all in one token, and keeps its amount of that.
  const allA = (liquidity * (upper - lower)) / ONE;
  const allB = (liquidity * (upper - lower) * ONE) / (lower * upper);
  return [
    unsoldA(allA, edgesOf(ticks[0], spacing), sqrtPrices[0]),
    unsoldB(allB, edgesOf(ticks[1], spacing), sqrtPrices[1]),
  ];
}

/** What is left of a tick's A once the price has fallen to `sqrtPrice`. */
function unsoldA(amount: bigint, [lower, upper]: Two<bigint>, sqrtPrice: bigint): bigint {
  return (amount * (clamp(sqrtPrice, lower, upper) - lower)) / (upper - lower);
}

/** What is left of a tick's B once the price has risen to `sqrtPrice`. */
function unsoldB(amount: bigint, [lower, upper]: Two<bigint>, sqrtPrice: bigint): bigint {
  const within = clamp(sqrtPrice, lower, upper);
  return (amount * (upper - within) * lower) / ((upper - lower) * within);
}
