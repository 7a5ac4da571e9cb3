import { parseEther } from "ethers";
import type { Measurement, Stage } from "./stage";
import type { Market, Order, Stake } from "./venues/venue";
import { E18, NATIVE } from "./world";

export interface Row {
  id: string;
  title: string;
  /** How many ticks the measured transaction must cross, if any. */
  crosses?: number;
  play(stage: Stage): Promise<Measurement>;
}

const SELL_X: Order = { xToY: true, amount: E18, exactIn: true };
const STAKE = 100n * E18;
const NEIGHBOURS: Stake[] = [
  { lower: -1200, upper: 1800, liquidity: STAKE },
  { lower: -1800, upper: 1200, liquidity: STAKE },
];
const ON_NEW_TICKS: Stake = { lower: -600, upper: 600, liquidity: STAKE };
const ON_EXISTING_TICKS: Stake = { lower: -1200, upper: 1200, liquidity: STAKE };

function sellY(amount: string): Order {
  return { xToY: false, amount: parseEther(amount), exactIn: true };
}

function swap(order: Order, changes: Partial<Market> = {}, liquidity?: bigint): Row["play"] {
  return async (stage) => {
    const market = await stage.pool(changes, [], liquidity);
    return stage.measure(() => stage.swap(market, order));
  };
}

/** Buys into a ladder of positions, one starting on each usable tick above the price. */
function climb(rungs: number, order: Order): Row["play"] {
  return async (stage) => {
    const ladder = Array.from({ length: rungs }, (_, i) => ({ lower: 60 * (i + 1), upper: 60_000, liquidity: STAKE }));
    const market = await stage.pool({}, ladder);
    if (stage.isPeer) {
      // A peer's first crossing fills fresh storage. Going there and back lets it show its cheaper second one.
      await stage.swap(market, order);
      await stage.swap(market, { xToY: true, amount: (order.amount * 997n) / 1000n, exactIn: false });
    }
    return stage.measure(() => stage.swap(market, order));
  };
}

function route(hops: number): Row["play"] {
  return async (stage) => {
    const { tokens, user } = stage.world;
    const markets: Market[] = [];
    for (let i = 0; i < hops; i++) markets.push(await stage.pool({ tokenX: tokens[i], tokenY: tokens[i + 1] }));
    return stage.measure(() => stage.venue.swapRoute(user, markets, E18));
  };
}

async function createPool(stage: Stage): Promise<Measurement> {
  return stage.measure(() => stage.venue.createPool(stage.market()));
}

function open(stake: Stake): Row["play"] {
  return async (stage) => {
    const market = await stage.pool({}, NEIGHBOURS);
    return stage.measure(() => stage.open(stage.world.user, market, stake));
  };
}

/** Takes one position through its life, with a swap each way before each step, and measures the step named. */
function manage(measured: "add" | "claim" | "close"): Row["play"] {
  return async (stage) => {
    const { venue, world } = stage;
    const market = await stage.pool({}, NEIGHBOURS);
    await stage.open(world.user, market, ON_NEW_TICKS);
    const stakes = { add: ON_NEW_TICKS, claim: ON_NEW_TICKS, close: { ...ON_NEW_TICKS, liquidity: 2n * STAKE } };
    const steps = ["add", "claim", "close"] as const;
    for (const step of steps.slice(0, steps.indexOf(measured))) {
      await stage.tradeEachWay(market);
      await venue[step](world.user, market, stakes[step]);
      // v3 keeps a position's fees when it grows, where the others pay them out.
      if (step === "add") await venue.claim(world.user, market, stakes.claim);
    }
    await stage.tradeEachWay(market);
    return stage.measure(() => venue[measured](world.user, market, stakes[measured]));
  };
}

export const ROWS: Row[] = [
  { id: "S1", title: "swap, exact input", play: swap(SELL_X) },
  { id: "S1p", title: "swap, 10% protocol share", play: swap(SELL_X, { protocolShare: true }) },
  { id: "S1b", title: "swap, very large", play: swap({ ...SELL_X, amount: 10n ** 23n }, {}, 10n ** 26n) },
  { id: "S2", title: "swap, exact output", play: swap({ ...SELL_X, exactIn: false }) },
  { id: "S3", title: "swap across 1 tick", crosses: 1, play: climb(10, sellY("3.17")) },
  { id: "S4", title: "swap across 10 ticks", crosses: 10, play: climb(10, sellY("45.99")) },
  { id: "S5", title: "swap over 20,000 empty ticks", play: swap(sellY("1725.88"), { spacing: 1 }) },
  { id: "S6", title: "route through 2 pools", play: route(2) },
  { id: "S7", title: "route through 3 pools", play: route(3) },
  { id: "S8", title: "swap from the native coin", play: swap(SELL_X, { tokenX: NATIVE }) },
  { id: "S9", title: "route through 1 pool", play: route(1) },
  { id: "L1", title: "create a pool", play: createPool },
  { id: "L2", title: "open a position, new ticks", play: open(ON_NEW_TICKS) },
  { id: "L3", title: "open a position, existing ticks", play: open(ON_EXISTING_TICKS) },
  { id: "L4", title: "add to a position", play: manage("add") },
  { id: "L5", title: "claim fees", play: manage("claim") },
  { id: "L6", title: "close a position", play: manage("close") },
];

/** With S3 and S4, this shows how a swap's cost grows with the ticks that it crosses. */
export const HUNDRED_TICKS: Row = {
  id: "S100",
  title: "swap across 100 ticks",
  crosses: 100,
  play: climb(100, sellY("2196.21")),
};
