import { parseEther } from "ethers";
import type { RangeMeasurement, RangeFixture, RangeWork } from "./fixture";
import type { PoolSpec, Order, Position } from "../venues/venue";
import { E18, NATIVE } from "../environment";
import { addUp, type Row } from "../measurement";
import { PEERS } from "../variants";

export type RangeRow = Row<RangeFixture, RangeWork>;

export const ALL_OTHER_VENUES = ["untimed", "released", ...PEERS] as const;

export const SELL_X: Order = { xToY: true, amount: E18, exactIn: true };
const LIQUIDITY = 100n * E18;
export const NEIGHBOURS: Position[] = [
  { lower: -1200, upper: 1800, liquidity: LIQUIDITY },
  { lower: -1800, upper: 1200, liquidity: LIQUIDITY },
];
export const ON_NEW_TICKS: Position = { lower: -600, upper: 600, liquidity: LIQUIDITY };
export const ON_EXISTING_TICKS: Position = { lower: -1200, upper: 1200, liquidity: LIQUIDITY };

/** What follows the opening of a position on new ticks, in order, and the position as each step names it. */
const LATER_STEPS = { add: ON_NEW_TICKS, claim: ON_NEW_TICKS, close: { ...ON_NEW_TICKS, liquidity: 2n * LIQUIDITY } };
const STEP_NAMES = Object.keys(LATER_STEPS) as (keyof typeof LATER_STEPS)[];

export function sellY(amount: string): Order {
  return { xToY: false, amount: parseEther(amount), exactIn: true };
}

function swap(order: Order, changes: Partial<PoolSpec> = {}, liquidity?: bigint): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool(changes, [], liquidity);
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

/** Positions of which one starts on each usable tick above the price. */
export function stairs(count: number): Position[] {
  return Array.from({ length: count }, (_, i) => ({ lower: 60 * (i + 1), upper: 60_000, liquidity: LIQUIDITY }));
}

function swapAcross(ticks: number, order: Order): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool({}, stairs(ticks));
    if (fixture.isPeer) {
      // A peer's first crossing fills fresh storage. Going there and back lets it show its cheaper second one.
      await fixture.swap(pool, order);
      await fixture.swap(pool, { xToY: true, amount: (order.amount * 997n) / 1000n, exactIn: false });
    }
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

function route(hops: number): RangeRow["run"] {
  return async (fixture) => {
    const { tokens, user } = fixture.env;
    const pools: PoolSpec[] = [];
    for (let i = 0; i < hops; i++) pools.push(await fixture.pool({ tokenX: tokens[i], tokenY: tokens[i + 1] }));
    return fixture.measure(() => fixture.venue.swapRoute(user, pools, E18));
  };
}

async function createPool(fixture: RangeFixture): Promise<RangeMeasurement> {
  const pool = fixture.poolSpec();
  await fixture.venue.prepare?.(pool);
  return fixture.measure(() => fixture.venue.createPool(pool));
}

function open(position: Position, how: "open" | "openByAmounts" = "open"): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool({}, NEIGHBOURS);
    return fixture.measure(() => fixture[how](fixture.env.user, pool, position));
  };
}

async function openInEmptyPool(fixture: RangeFixture): Promise<RangeMeasurement> {
  // Another pool of the pair comes first, so that the exchange has held these tokens, and a position, before.
  await fixture.pool({ spacing: 1 });
  const empty = await fixture.create({});
  return fixture.measure(() => fixture.open(fixture.env.user, empty, ON_NEW_TICKS));
}

async function openSecond(fixture: RangeFixture): Promise<RangeMeasurement> {
  const pool = await fixture.pool({}, NEIGHBOURS);
  await fixture.open(fixture.env.user, pool, ON_NEW_TICKS);
  await fixture.tradeEachWay(pool);
  return fixture.measure(() => fixture.open(fixture.env.user, pool, ON_EXISTING_TICKS));
}

/** Takes one position up to the step named, with a swap each way before each step, and measures that one. */
function manage(measured: keyof typeof LATER_STEPS): RangeRow["run"] {
  return async (fixture) => {
    const { venue, env } = fixture;
    const pool = await fixture.pool({}, NEIGHBOURS);
    await fixture.open(env.user, pool, ON_NEW_TICKS);
    for (const step of STEP_NAMES.slice(0, STEP_NAMES.indexOf(measured))) {
      await fixture.tradeEachWay(pool);
      await venue[step](env.user, pool, LATER_STEPS[step]);
      // v3 keeps a position's fees when it grows, where the others pay them out.
      if (step === "add") await venue.claim(env.user, pool, LATER_STEPS.claim);
    }
    await fixture.tradeEachWay(pool);
    return fixture.measure(() => venue[measured](env.user, pool, LATER_STEPS[measured]));
  };
}

/** Measures every step, so that no venue can look cheap by leaving a cost to the next. */
function wholeLife(by: "venue" | "guarded"): RangeRow["run"] {
  return async (fixture) => {
    const { [by]: calls, env } = fixture;
    const pool = await fixture.pool({}, NEIGHBOURS);
    const steps = [await fixture.measure(() => calls.open(env.user, pool, ON_NEW_TICKS))];
    for (const step of STEP_NAMES) {
      await fixture.tradeEachWay(pool);
      steps.push(await fixture.measure(() => calls[step](env.user, pool, LATER_STEPS[step])));
    }
    return addUp(steps);
  };
}

const SWAP_ROWS: RangeRow[] = [
  { id: "S1", title: "swap, exact input", run: swap(SELL_X) },
  { id: "S1p", title: "swap, 10% protocol share", run: swap(SELL_X, { protocolShare: true }) },
  { id: "S1b", title: "swap, very large", run: swap({ ...SELL_X, amount: 10n ** 23n }, {}, 10n ** 26n) },
  { id: "S2", title: "swap, exact output", run: swap({ ...SELL_X, exactIn: false }) },
  { id: "S3", title: "swap across 1 tick", work: { ticksCrossed: 1 }, run: swapAcross(10, sellY("3.17")) },
  { id: "S4", title: "swap across 10 ticks", work: { ticksCrossed: 10 }, run: swapAcross(10, sellY("45.99")) },
  { id: "S5", title: "swap over 20,000 empty ticks", run: swap(sellY("1725.88"), { spacing: 1 }) },
  { id: "S6", title: "route through 2 pools", run: route(2) },
  { id: "S7", title: "route through 3 pools", run: route(3) },
  { id: "S8", title: "swap from the native coin", run: swap(SELL_X, { tokenX: NATIVE }) },
  { id: "S9", title: "route through 1 pool", run: route(1) },
  { id: "S100", title: "swap across 100 ticks", work: { ticksCrossed: 100 }, run: swapAcross(100, sellY("2196.21")) },
];

/** None of these has a packed entry. */
const LIQUIDITY_ROWS: RangeRow[] = [
  { id: "L1", title: "create a pool", run: createPool },
  { id: "L2", title: "open a position, new ticks", run: open(ON_NEW_TICKS) },
  { id: "L3", title: "open a position, existing ticks", run: open(ON_EXISTING_TICKS) },
  { id: "L4", title: "add to a position", run: manage("add") },
  { id: "L5", title: "claim fees", run: manage("claim") },
  { id: "L6", title: "close a position", run: manage("close") },
  { id: "L7", title: "open by amounts, existing ticks", run: open(ON_EXISTING_TICKS, "openByAmounts") },
  { id: "L8", title: "open a second, existing ticks", run: openSecond },
  { id: "L9", title: "a position's whole life", run: wholeLife("venue") },
  { id: "L10", title: "L9, with the SDK's guards", run: wholeLife("guarded") },
  { id: "L11", title: "open a pool's first position", run: openInEmptyPool },
];

export const RANGE_ROWS: RangeRow[] = [
  ...SWAP_ROWS.map((row) => ({ ...row, alsoOn: ALL_OTHER_VENUES })),
  ...LIQUIDITY_ROWS.map((row) => ({ ...row, alsoOn: ["untimed", ...PEERS] as const })),
];
