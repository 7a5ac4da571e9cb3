import { MaxUint256, parseEther } from "ethers";
import { BinKind, connectClamm, deployBinPool, rangeHop, wrapHop } from "../../sdk";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { addUp, type Row } from "../measurement";
import { E18, NATIVE } from "../environment";
import { keyOf, limitsOf, LIQUIDITY_ONE } from "../venues/tickwork";
import { DEADLINE, type PendingTransaction } from "../venues/venue";
import { POOL, type BinMeasurement, type BinFixture, type BinWork } from "./fixture";

type BinRow = Row<BinFixture, BinWork>;

const CREATE = "create(uint64,uint16,uint32,address,address,int32,uint8)";
const ALL_KINDS = 15;

/** For the rows whose headline goes by a packed entry. */
const alsoOn = ["released"] as const;

function swap(amount: string, exactIn = true): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    return fixture.measure([pool], () => fixture.swap(pool, { aIn: true, amount: parseEther(amount), exactIn }));
  };
}

/** At tick 115 one B is worth about two A. */
async function swapAwayFromPar(fixture: BinFixture): Promise<BinMeasurement> {
  const [a, b] = fixture.env.tokens;
  const pool = await fixture.pool(a, b, 115);
  return fixture.measure([pool], () => fixture.swap(pool, { aIn: true, amount: E18, exactIn: true }));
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
    return fixture.measure(pools, () => fixture.sellAlong(a, pools));
  };
}

async function swapCoin(fixture: BinFixture): Promise<BinMeasurement> {
  const { wrapped, tokens } = fixture.env;
  const pool = await fixture.pool(wrapped, tokens[0]);
  return fixture.measure([pool], () => fixture.sellAlong(NATIVE, [pool]));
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

function createPool({ factory, env }: BinFixture, tokenB: string): PendingTransaction {
  const { fee, tickSpacing, lookback, activeTick } = POOL;
  return factory.connect(env.user)[CREATE](fee, tickSpacing, lookback, env.tokens[0], tokenB, activeTick, ALL_KINDS);
}

function createFirstPool(fixture: BinFixture): Promise<BinMeasurement> {
  return fixture.measure([], () => createPool(fixture, fixture.env.tokens[1]));
}

async function createLaterPool(fixture: BinFixture): Promise<BinMeasurement> {
  await createPool(fixture, fixture.env.tokens[2]);
  return fixture.measure([], () => createPool(fixture, fixture.env.tokens[1]));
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

/** The pool has static bins on ticks -12 to 12 already, so any other kind or tick opens new ones. */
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

/** Opens a second position of one bin, and measures either that or the closing of the first. */
function holdTwo(measured: "open" | "close"): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    const openOne = (): PendingTransaction => fixture.open(fixture.env.user, pool, BinKind.Static, 0, 0);
    await openOne();
    await fixture.tradeEachWay(pool);
    const opening = await fixture.measure([pool], openOne);
    if (measured === "open") return opening;
    await fixture.tradeEachWay(pool);
    return fixture.measure([pool], () => fixture.close());
  };
}

/** Opens a position, doubles it and closes it, with a swap each way in between. Fees stay in the bins until the end. */
function wholeLife(lowerTick: number, upperTick: number): BinRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    const { user } = fixture.env;
    const steps = [await fixture.measure([pool], () => fixture.open(user, pool, BinKind.Static, lowerTick, upperTick))];
    for (const step of [() => fixture.add(BinKind.Static, lowerTick, upperTick), () => fixture.close()]) {
      await fixture.tradeEachWay(pool);
      steps.push(await fixture.measure([pool], step));
    }
    return addUp(steps);
  };
}

export const BIN_ROWS: BinRow[] = [
  { id: "B1", title: "swap, exact input", beside: "S1", alsoOn, run: swap("1") },
  { id: "B2", title: "swap, exact output", beside: "S2", run: swap("1", false) },
  { id: "B3", title: "swap across 1 tick", beside: "S3", alsoOn, work: { ticksCrossed: 1 }, run: swap("3.17") },
  { id: "B4", title: "swap across 10 ticks", beside: "S4", alsoOn, work: { ticksCrossed: 10 }, run: swap("31") },
  {
    id: "B5",
    title: "swap across 1 tick, moving a bin",
    alsoOn,
    work: { ticksCrossed: 1, binsMoved: 1 },
    run: swapAndMove,
  },
  { id: "B6", title: "create the first pool", run: createFirstPool },
  { id: "B7", title: "route through 1 pool", beside: "S9", alsoOn, run: route(1) },
  { id: "B8", title: "route through 2 pools", beside: "S6", alsoOn, run: route(2) },
  { id: "B9", title: "swap from the native coin", beside: "S8", alsoOn, run: swapCoin },
  { id: "B10", title: "wrap the coin for a range pool", run: wrapForRangePool },
  { id: "B11", title: "create a later pool", run: createLaterPool },
  { id: "B12", title: "B1, away from a price of 1", beside: "S1", alsoOn, run: swapAwayFromPar },
  { id: "P1", title: "open a position, 1 existing bin", run: open(BinKind.Static, 0, 0) },
  { id: "P2", title: "open a position, 10 existing bins", run: open(BinKind.Static, -5, 4) },
  { id: "P3", title: "open a position, 1 new bin", work: { binsOpened: 1 }, run: open(BinKind.Both, 0, 0) },
  { id: "P4", title: "open a position, 10 new bins", work: { binsOpened: 10 }, run: open(BinKind.Both, -5, 4) },
  { id: "P5", title: "close a position, 1 bin", run: close(0, 0) },
  { id: "P6", title: "close a position, 10 bins", run: close(-5, 4) },
  { id: "P7", title: "split a dear tick", run: splitTick },
  { id: "P8", title: "P4, of static bins on empty ticks", work: { binsOpened: 10 }, run: open(BinKind.Static, 13, 22) },
  { id: "P9", title: "P2, from an odd bin id", run: open(BinKind.Static, -4, 5) },
  { id: "P10", title: "open a second position, 1 bin", run: holdTwo("open") },
  { id: "P11", title: "close the first of two, 1 bin", run: holdTwo("close") },
  { id: "P12", title: "a position's whole life, 1 bin", run: wholeLife(0, 0) },
  { id: "P13", title: "a position's whole life, 10 bins", run: wholeLife(-5, 4) },
];
