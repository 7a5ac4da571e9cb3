// What backs a bin farm's units. Those of earlier layers are worth as much as the newest, so the newest stand for all.
import type { BinStateStructOutput } from "../../../typechain-types/contracts/interfaces/IBinPool";
import { connectBinPool } from "../../abi/contracts";
import type { BinPool } from "../../abi/types";
import { ceilDiv, ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { rescaleDown } from "../../base/rescale";
import { readBinEntry, type BinEntry } from "../../client/directory";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import type { BinKind } from "../../engine/bins/types";
import { modeOf, type BinMode } from "../../values/modes";
import type { PriceRange, PriceScale } from "../../values/price-scale";
import { dueDown, inTokenUnits, partDown, stakeOf, totalOf, type Stake } from "./shares";

export interface BinFarmState {
  id: string;
  entry: BinEntry;
  /** Of its units. */
  supply: bigint;
  /** In ascending ticks. */
  bins: BackingBin[];
}

/** A live bin: the one that the farm names, or the one that this has merged into. */
export interface BackingBin extends Stake {
  binId: number;
  kind: BinKind;
  /** The shares of it that one unit is due, with 36 decimals. */
  rate: bigint;
  /** Those that a new unit must buy. They differ only after a merge that no deposit has yet followed. */
  depositRate: bigint;
}

/** Where a bin farm's liquidity is now. */
export interface FarmBins extends PriceRange {
  mode: BinMode;
  binCount: number;
  /** Whether one of them is in the tick that is trading. Units earn either way. */
  isInRange: boolean;
}

export const RATE_ONE = ONE * ONE;

export async function readBinFarm(view: View, id: string): Promise<BinFarmState> {
  const { binFarms } = incentivesIn(view);
  const [{ pool: address, binIds, rates }, supply] = await Promise.all([
    binFarms.getFarm(id),
    binFarms.totalSupply(id),
  ]);
  const pool = connectBinPool(address, view.runner);
  const [entry, ...bins] = await Promise.all([
    readBinEntry(view, address),
    ...[...binIds].map((binId, place) => readBackingBin(pool, Number(binId), rates[place] as bigint, supply)),
  ]);
  return { id, entry, supply, bins };
}

/** What some units would pay, to within rounding, in the tokens' own units and the pool's order. */
export function worthOf({ entry, supply, bins }: BinFarmState, units: bigint = supply): Two<bigint> {
  return totalOf(bins.map((bin) => inTokenUnits(entry.report, reservesOf(bin, units), rescaleDown)));
}

/** The part of a bin that is due to some units, with 18 decimals. */
export function reservesOf(bin: BackingBin, units: bigint): Two<bigint> {
  return dueDown(bin, partDown(bin.rate, units, RATE_ONE));
}

export function describeBacking(
  { entry, bins }: { entry: BinEntry; bins: Pick<BackingBin, "kind" | "tick">[] },
  scale: PriceScale,
): FarmBins {
  const ticks = bins.map(({ tick }) => tick);
  return {
    mode: modeOf((bins[0] as BackingBin).kind, scale.pair),
    ...scale.rangeOf(Math.min(...ticks), Math.max(...ticks) + 1),
    binCount: bins.length,
    isInRange: ticks.includes(Number(entry.report.state.activeTick)),
  };
}

/** The live bin above a bin, and the merged ones on the way there, lowest first. */
export async function readLineage(
  pool: BinPool,
  firstId: number,
): Promise<{ binId: number; live: BinStateStructOutput; merged: BinStateStructOutput[] }> {
  const merged: BinStateStructOutput[] = [];
  for (let binId = firstId; ;) {
    const bin = await pool.getBin(binId);
    if (bin.mergeId === 0n) return { binId, live: bin, merged };
    merged.push(bin);
    binId = Number(bin.mergeId);
  }
}

async function readBackingBin(pool: BinPool, firstId: number, rate: bigint, supply: bigint): Promise<BackingBin> {
  const { binId, live, merged } = await readLineage(pool, firstId);
  const bin = { binId, kind: Number(live.kind), ...stakeOf(live, await pool.getTick(live.tick)) };
  const [first, ...above] = merged;
  if (!first) return { ...bin, rate, depositRate: rate };
  if (supply === 0n) return { ...bin, rate: RATE_ONE, depositRate: RATE_ONE };

  const held = above.reduce(
    (shares, { mergeBinBalance, totalSupply }) => partDown(mergeBinBalance, shares, totalSupply),
    first.mergeBinBalance,
  );
  const depositRate = ceilDiv(rate * (held + 1n), first.totalSupply);
  return { ...bin, rate: partDown(rate, held, first.totalSupply), depositRate };
}
