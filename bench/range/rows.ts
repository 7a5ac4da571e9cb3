import { parseEther } from "ethers";
import type { RangeMeasurement, RangeFixture } from "./fixture";
import type { PoolSpec, Order, Position } from "../venues/venue";
import { E18, NATIVE } from "../environment";

export interface Row {
  id: string;
  title: string;
  /** How many ticks the measured transaction must cross, if any. */
  crosses?: number;
  run(fixture: RangeFixture): Promise<RangeMeasurement>;
}

const SELL_X: Order = { xToY: true, amount: E18, exactIn: true };
const LIQUIDITY = 100n * E18;
const NEIGHBOURS: Position[] = [
  { lower: -1200, upper: 1800, liquidity: LIQUIDITY },
  { lower: -1800, upper: 1200, liquidity: LIQUIDITY },
];
const ON_NEW_TICKS: Position = { lower: -600, upper: 600, liquidity: LIQUIDITY };
const ON_EXISTING_TICKS: Position = { lower: -1200, upper: 1200, liquidity: LIQUIDITY };

function sellY(amount: string): Order {
  return { xToY: false, amount: parseEther(amount), exactIn: true };
}

function swap(order: Order, changes: Partial<PoolSpec> = {}, liquidity?: bigint): Row["run"] {
  return async (fixture) => {
    const pool = await fixture.pool(changes, [], liquidity);
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

/** Buys into positions, one starting on each usable tick above the price. */
function swapAcross(ticks: number, order: Order): Row["run"] {
  return async (fixture) => {
    const positions = Array.from({ length: ticks }, (_, i) => ({
      lower: 60 * (i + 1),
      upper: 60_000,
      liquidity: LIQUIDITY,
    }));
    const pool = await fixture.pool({}, positions);
    if (fixture.isPeer) {
      // A peer's first crossing fills fresh storage. Going there and back lets it show its cheaper second one.
      await fixture.swap(pool, order);
      await fixture.swap(pool, { xToY: true, amount: (order.amount * 997n) / 1000n, exactIn: false });
    }
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

function route(hops: number): Row["run"] {
  return async (fixture) => {
    const { tokens, user } = fixture.env;
    const pools: PoolSpec[] = [];
    for (let i = 0; i < hops; i++) pools.push(await fixture.pool({ tokenX: tokens[i], tokenY: tokens[i + 1] }));
    return fixture.measure(() => fixture.venue.swapRoute(user, pools, E18));
  };
}

async function createPool(fixture: RangeFixture): Promise<RangeMeasurement> {
  return fixture.measure(() => fixture.venue.createPool(fixture.poolSpec()));
}

function open(position: Position, how: "open" | "openByAmounts" = "open"): Row["run"] {
  return async (fixture) => {
    const pool = await fixture.pool({}, NEIGHBOURS);
    return fixture.measure(() => fixture[how](fixture.env.user, pool, position));
  };
}

/** Takes one position through its life, with a swap each way before each step, and measures the step named. */
function manage(measured: "add" | "claim" | "close"): Row["run"] {
  return async (fixture) => {
    const { venue, env } = fixture;
    const pool = await fixture.pool({}, NEIGHBOURS);
    await fixture.open(env.user, pool, ON_NEW_TICKS);
    const positions = { add: ON_NEW_TICKS, claim: ON_NEW_TICKS, close: { ...ON_NEW_TICKS, liquidity: 2n * LIQUIDITY } };
    const steps = ["add", "claim", "close"] as const;
    for (const step of steps.slice(0, steps.indexOf(measured))) {
      await fixture.tradeEachWay(pool);
      await venue[step](env.user, pool, positions[step]);
      // v3 keeps a position's fees when it grows, where the others pay them out.
      if (step === "add") await venue.claim(env.user, pool, positions.claim);
    }
    await fixture.tradeEachWay(pool);
    return fixture.measure(() => venue[measured](env.user, pool, positions[measured]));
  };
}

export const ROWS: Row[] = [
  { id: "S1", title: "swap, exact input", run: swap(SELL_X) },
  { id: "S1p", title: "swap, 10% protocol share", run: swap(SELL_X, { protocolShare: true }) },
  { id: "S1b", title: "swap, very large", run: swap({ ...SELL_X, amount: 10n ** 23n }, {}, 10n ** 26n) },
  { id: "S2", title: "swap, exact output", run: swap({ ...SELL_X, exactIn: false }) },
  { id: "S3", title: "swap across 1 tick", crosses: 1, run: swapAcross(10, sellY("3.17")) },
  { id: "S4", title: "swap across 10 ticks", crosses: 10, run: swapAcross(10, sellY("45.99")) },
  { id: "S5", title: "swap over 20,000 empty ticks", run: swap(sellY("1725.88"), { spacing: 1 }) },
  { id: "S6", title: "route through 2 pools", run: route(2) },
  { id: "S7", title: "route through 3 pools", run: route(3) },
  { id: "S8", title: "swap from the native coin", run: swap(SELL_X, { tokenX: NATIVE }) },
  { id: "S9", title: "route through 1 pool", run: route(1) },
  { id: "L1", title: "create a pool", run: createPool },
  { id: "L2", title: "open a position, new ticks", run: open(ON_NEW_TICKS) },
  { id: "L3", title: "open a position, existing ticks", run: open(ON_EXISTING_TICKS) },
  { id: "L4", title: "add to a position", run: manage("add") },
  { id: "L5", title: "claim fees", run: manage("claim") },
  { id: "L6", title: "close a position", run: manage("close") },
  { id: "L7", title: "open by amounts, existing ticks", run: open(ON_EXISTING_TICKS, "openByAmounts") },
];

/** With S3 and S4, this shows how a swap's cost grows with the ticks that it crosses. */
export const HUNDRED_TICKS: Row = {
  id: "S100",
  title: "swap across 100 ticks",
  crosses: 100,
  run: swapAcross(100, sellY("2196.21")),
};
