import type { TickSnapshotStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import type { BinEntry } from "../client/directory";
import type { View } from "../client/view";
import { kindsFromMask } from "../engine/bins/kinds";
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
    tokenA: report.tokenA,
    tokenB: report.tokenB,
    decimalsA: Number(report.decimalsA),
    decimalsB: Number(report.decimalsB),
    feeAIn: report.feeAIn,
    feeBIn: report.feeBIn,
    tickSpacing: Number(report.tickSpacing),
    kinds: kindsFromMask(report.kinds),
    permissionedSwap: report.permissionedSwap,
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
