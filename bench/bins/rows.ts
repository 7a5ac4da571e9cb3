import { parseEther } from "ethers";
import { binHop, BinKind } from "../../sdk";
import { mineNextBlock } from "../stage";
import { costOf, type OwnRow } from "../work";
import { NATIVE } from "../world";
import { NO_WORK, POOL, type BinMeasurement, type BinStage, type BinWork } from "./stage";

type BinRow = OwnRow<BinStage, BinWork>;

const CREATE = "create(uint64,uint16,uint32,address,address,int32,uint8)";
const ALL_KINDS = 15;

function swap(amount: string, exactIn = true): BinRow["play"] {
  return async (stage) => {
    const pool = await stage.pool();
    return stage.measure([pool], () => stage.swap(pool, { aIn: true, amount: parseEther(amount), exactIn }));
  };
}

async function swapAndMove(stage: BinStage): Promise<BinMeasurement> {
  const pool = await stage.pool();
  await stage.open(stage.world.provider, pool, BinKind.Right, -1, -1);
  return stage.measure([pool], () => stage.swap(pool, { aIn: true, amount: parseEther("3.17"), exactIn: true }));
}

function route(length: 1 | 2): BinRow["play"] {
  return async (stage) => {
    const [a, b, c] = stage.world.tokens;
    const pools = [await stage.pool(a, b)];
    if (length === 2) pools.push(await stage.pool(b, c));
    const hops = pools.map((pool, i) => binHop(pool, i === 0 ? b : c));
    return stage.measure(pools, () => stage.swapRoute(a, hops));
  };
}

async function swapCoin(stage: BinStage): Promise<BinMeasurement> {
  const { wrapped, tokens } = stage.world;
  const pool = await stage.pool(wrapped, tokens[0]);
  return stage.measure([pool], () => stage.swapRoute(NATIVE, [binHop(pool, tokens[0])]));
}

async function createPool({ factory, world }: BinStage): Promise<BinMeasurement> {
  const [tokenA, tokenB] = world.tokens;
  const { fee, tickSpacing, lookback, activeTick } = POOL;
  const create = factory.connect(world.user)[CREATE];
  const receipt = await mineNextBlock(() => create(fee, tickSpacing, lookback, tokenA, tokenB, activeTick, ALL_KINDS));
  return { ...costOf(receipt), work: NO_WORK };
}

/** The pool has static bins already, so any other kind opens new ones. */
function open(kind: BinKind, lowerTick: number, upperTick: number): BinRow["play"] {
  return async (stage) => {
    const pool = await stage.pool();
    return stage.measure([pool], () => stage.open(stage.world.user, pool, kind, lowerTick, upperTick));
  };
}

function close(lowerTick: number, upperTick: number): BinRow["play"] {
  return async (stage) => {
    const pool = await stage.pool();
    await stage.open(stage.world.user, pool, BinKind.Static, lowerTick, upperTick);
    await stage.tradeEachWay(pool);
    return stage.measure([pool], () => stage.close());
  };
}

export const BIN_ROWS: BinRow[] = [
  { id: "B1", title: "swap, exact input", beside: "S1", play: swap("1") },
  { id: "B2", title: "swap, exact output", beside: "S2", play: swap("1", false) },
  { id: "B3", title: "swap across 1 tick", beside: "S3", work: { ticksCrossed: 1 }, play: swap("3.17") },
  { id: "B4", title: "swap across 10 ticks", beside: "S4", work: { ticksCrossed: 10 }, play: swap("31") },
  { id: "B5", title: "swap across 1 tick, moving a bin", work: { ticksCrossed: 1, binsMoved: 1 }, play: swapAndMove },
  { id: "B6", title: "create a pool", play: createPool },
  { id: "B7", title: "route through 1 pool", beside: "S9", play: route(1) },
  { id: "B8", title: "route through 2 pools", beside: "S6", play: route(2) },
  { id: "B9", title: "swap from the native coin", beside: "S8", play: swapCoin },
  { id: "P1", title: "open a position, 1 existing bin", play: open(BinKind.Static, 0, 0) },
  { id: "P2", title: "open a position, 10 existing bins", play: open(BinKind.Static, -5, 4) },
  { id: "P3", title: "open a position, 1 new bin", work: { binsOpened: 1 }, play: open(BinKind.Both, 0, 0) },
  { id: "P4", title: "open a position, 10 new bins", work: { binsOpened: 10 }, play: open(BinKind.Both, -5, 4) },
  { id: "P5", title: "close a position, 1 bin", play: close(0, 0) },
  { id: "P6", title: "close a position, 10 bins", play: close(-5, 4) },
];
