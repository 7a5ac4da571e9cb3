import type { TickSnapshotStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import type { BinEntry } from "../client/directory";
import { settingsIn } from "../client/pool-list";
import type { View } from "../client/view";
import type { BinSnapshot, BinTick } from "../engine/bins/types";

/** A pool with `depth` ticks that have reserves from its active tick up, and as many below it. */
export async function readBinSnapshot({ quoter }: View, entry: BinEntry, depth: number): Promise<BinSnapshot> {
  const { address, report } = entry;
  const activeTick = Number(report.state.activeTick);
  const [below, above] = await Promise.all([
    quoter.getTicks(address, activeTick - 1, false, depth),
    quoter.getTicks(address, activeTick, true, depth),
  ]);
  return {
    engine: "bins",
    id: address,
    ...settingsIn(report),
    protocolFeeRatio: Number(report.state.protocolFeeRatioD3),
    activeTick,
    reserveA: report.state.reserveA,
    reserveB: report.state.reserveB,
    ticks: [...[...below.ticks].reverse(), ...above.ticks].map(plainTick),
    hasMoreBelow: below.hasMore,
    hasMoreAbove: above.hasMore,
  };
}

function plainTick([index, reserveA, reserveB]: TickSnapshotStructOutput): BinTick {
  return { index: Number(index), reserveA, reserveB };
}
