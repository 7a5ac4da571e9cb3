import { MaxUint256, parseEther } from "ethers";
import { binHop, BinKind, connectClamm, deployBinPool, rangeHop, wrapHop } from "../../sdk";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { costOf, mineNextBlock, type TickworkRow } from "../measurement";
import { E18, NATIVE } from "../environment";
import { keyOf, limitsOf, LIQUIDITY_ONE } from "../venues/tickwork";
import { DEADLINE } from "../venues/venue";
import { NO_WORK, POOL, type BinMeasurement, type BinFixture, type BinWork } from "./fixture";

type BinRow = TickworkRow<BinFixture, BinWork>;

const CREATE = "create(uint64,uint16,uint32,address,address,int32,uint8)";
const ALL_KINDS = 15;

function swap(amount: string, exactIn = true): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    return fixture.measure([pool], () => fixture.swap(pool, { aIn: true, amount: parseEther(amount), exactIn }));
  };
}

async function swapAndMove(fixture: BinFixture): Promise<BinMeasurement> {
  const pool = await fixture.pool();
  await fixture.open(fixture.env.provider, pool, BinKind.Right, -1, -1);
  return fixture.measure([pool], () => fixture.swap(pool, { aIn: true, amount: parseEther("3.17"), exactIn: true }));
}

function route(length: 1 | 2): BinRow["run"] {
  return async (fixture) => {
    const [a, b, c] = fixture.env.tokens;
    const pools = [await fixture.pool(a, b)];
    if (length === 2) pools.push(await fixture.pool(b, c));
    const hops = pools.map((pool, i) => binHop(pool, i === 0 ? b : c));
    return fixture.measure(pools, () => fixture.swapRoute(a, hops));
  };
}

async function swapCoin(fixture: BinFixture): Promise<BinMeasurement> {
  const { wrapped, tokens } = fixture.env;
  const pool = await fixture.pool(wrapped, tokens[0]);
  return fixture.measure([pool], () => fixture.swapRoute(NATIVE, [binHop(pool, tokens[0])]));
}

/** The range pool is like that of the other swaps: one wide position, traded once each way. */
async function wrapForRangePool(fixture: BinFixture): Promise<BinMeasurement> {
  const { wrapped, tokens, provider } = fixture.env;
  const pool = { tokenX: wrapped, tokenY: tokens[0], spacing: 60, tick: 30, protocolShare: false } as const;
  const { feeTier } = keyOf(pool);
  const clamm = connectClamm(await fixture.periphery.router.clamm(), provider);
  await clamm.createPool(wrapped, tokens[0], feeTier, sqrtPriceAtTick(pool.tick), 0);
  await clamm.createPosition(keyOf(pool), -60_000, 60_000, 1_000n * E18 * LIQUIDITY_ONE, ...limitsOf(pool));
  await fixture.swapRoute(wrapped, [rangeHop(feeTier, tokens[0])]);
  await fixture.swapRoute(tokens[0], [rangeHop(feeTier, wrapped)]);
  return fixture.measure([], () =>
    fixture.swapRoute(NATIVE, [wrapHop(wrapped, wrapped), rangeHop(feeTier, tokens[0])]),
  );
}

async function createPool({ factory, env }: BinFixture): Promise<BinMeasurement> {
  const [tokenA, tokenB] = env.tokens;
  const { fee, tickSpacing, lookback, activeTick } = POOL;
  const create = factory.connect(env.user)[CREATE];
  const receipt = await mineNextBlock(() => create(fee, tickSpacing, lookback, tokenA, tokenB, activeTick, ALL_KINDS));
  return { ...costOf(receipt), work: NO_WORK };
}

/** Nine crossings at a fee of 90% make the shares of the one bin in tick 0 about 1e9 times dearer. */
async function splitTick(fixture: BinFixture): Promise<BinMeasurement> {
  const { admin, provider, tokens, user } = fixture.env;
  const settings = { tokenA: tokens[0], tokenB: tokens[1], ...POOL, fee: parseEther("0.9") };
  const pool = await deployBinPool(admin, fixture.factory, settings);
  await fixture.open(provider, pool, BinKind.Static, 0, 0, 10n ** 12n);
  const router = fixture.periphery.router.connect(user);
  for (let turn = 0; turn < 9; turn++) {
    const { reserveA, reserveB } = await pool.getTick(0);
    const aIn = turn % 2 === 0;
    await router.swapExactOutputSingle(pool, aIn, aIn ? reserveB : reserveA, MaxUint256, user, DEADLINE);
  }
  if ((await pool.getSplitFactor(0)) === 1n) throw new Error("The tick's shares are not dear.");
  return fixture.measure([pool], () => pool.connect(user).splitTick(0));
}

/** The pool has static bins already, so any other kind opens new ones. */
function open(kind: BinKind, lowerTick: number, upperTick: number): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    return fixture.measure([pool], () => fixture.open(fixture.env.user, pool, kind, lowerTick, upperTick));
  };
}

function close(lowerTick: number, upperTick: number): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    await fixture.open(fixture.env.user, pool, BinKind.Static, lowerTick, upperTick);
    await fixture.tradeEachWay(pool);
    return fixture.measure([pool], () => fixture.close());
  };
}

export const BIN_ROWS: BinRow[] = [
  { id: "B1", title: "swap, exact input", beside: "S1", run: swap("1") },
  { id: "B2", title: "swap, exact output", beside: "S2", run: swap("1", false) },
  { id: "B3", title: "swap across 1 tick", beside: "S3", work: { ticksCrossed: 1 }, run: swap("3.17") },
  { id: "B4", title: "swap across 10 ticks", beside: "S4", work: { ticksCrossed: 10 }, run: swap("31") },
  { id: "B5", title: "swap across 1 tick, moving a bin", work: { ticksCrossed: 1, binsMoved: 1 }, run: swapAndMove },
  { id: "B6", title: "create a pool", run: createPool },
  { id: "B7", title: "route through 1 pool", beside: "S9", run: route(1) },
  { id: "B8", title: "route through 2 pools", beside: "S6", run: route(2) },
  { id: "B9", title: "swap from the native coin", beside: "S8", run: swapCoin },
  { id: "B10", title: "wrap the coin for a range pool", run: wrapForRangePool },
  { id: "P1", title: "open a position, 1 existing bin", run: open(BinKind.Static, 0, 0) },
  { id: "P2", title: "open a position, 10 existing bins", run: open(BinKind.Static, -5, 4) },
  { id: "P3", title: "open a position, 1 new bin", work: { binsOpened: 1 }, run: open(BinKind.Both, 0, 0) },
  { id: "P4", title: "open a position, 10 new bins", work: { binsOpened: 10 }, run: open(BinKind.Both, -5, 4) },
  { id: "P5", title: "close a position, 1 bin", run: close(0, 0) },
  { id: "P6", title: "close a position, 10 bins", run: close(-5, 4) },
  { id: "P7", title: "split a dear tick", run: splitTick },
];
