import { highestWhere, ONE } from "../../sdk/base/integers";
import { median, range } from "../numbers";
import { BIN_POOL, RANGE_POOL } from "./quoted-pools";
import { binQuoter, rangeQuoter, type Order, type TickworkQuoter, type Quoter } from "./quoters";
import { Random } from "../random";
import { uniswapQuoters } from "./uniswap";

interface Rate {
  name: string;
  perSecond: number;
}

export interface QuoteResult {
  ticksCrossed: number;
  own: Rate;
  peers: Rate[];
  /** The largest relative difference between our output and a peer's. */
  disagreement: number;
}

export const ROUNDS = 9;
const WARM_UP_ROUNDS = 2;
const ROUND_MILLISECONDS = 150;
const BATCH = 100;
const CHECKED_ORDERS = 200;
const ROUNDING_TOLERANCE = 1e-12;
/**
 * A step that reaches a tick pays Tickwork the fee on its net input, and Uniswap the fee on its gross input. That parts
 * the outputs by up to the square of the fee, which is 9e-6.
 */
const CROSSING_TOLERANCE = 1e-5;

export async function measureQuotes(): Promise<QuoteResult[]> {
  const results: QuoteResult[] = [];
  const peers = uniswapQuoters(RANGE_POOL);
  for (const ticks of [0, 10]) results.push(await compareQuoters(rangeQuoter(RANGE_POOL), peers, ticks));
  for (const ticks of [0, 10]) results.push(await compareQuoters(binQuoter(BIN_POOL), [], ticks));
  return results;
}

/** The quoters take turns in each round, so that a busy moment slows them all. */
async function compareQuoters(own: TickworkQuoter, peers: Quoter[], ticksCrossed: number): Promise<QuoteResult> {
  const draw = ordersCrossing(own, ticksCrossed);
  const disagreement = await checkSameWork(own, peers, draw(CHECKED_ORDERS), ticksCrossed);

  const samples = [own, ...peers].map((quoter) => ({ quoter, rates: [] as number[] }));
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const { quoter, rates } of samples) rates.push(await timeRound(quoter, draw));
  }
  const [first, ...rest] = samples.map(({ quoter, rates }) => ({
    name: quoter.name,
    perSecond: median(rates.slice(WARM_UP_ROUNDS)),
  }));
  return { ticksCrossed, own: first as Rate, peers: rest, disagreement };
}

async function timeRound(quoter: Quoter, draw: (count: number) => Order[]): Promise<number> {
  let quotes = 0;
  let elapsed = 0;
  for (; elapsed < ROUND_MILLISECONDS; quotes += BATCH) {
    const run = quoter.prepare(draw(BATCH));
    const start = performance.now();
    await run();
    elapsed += performance.now() - start;
  }
  return (quotes / elapsed) * 1_000;
}

/** Draws new orders each time, in both directions by turns, from the middle 90% of the amounts that cross so many. */
function ordersCrossing(quoter: TickworkQuoter, ticks: number): (count: number) => Order[] {
  const random = new Random(`${quoter.name} ${ticks}`);
  const sides = [true, false].map((paysFirst) => {
    const low = ticks === 0 ? 0n : mostWithin(quoter, paysFirst, ticks - 1);
    return { paysFirst, low, width: Number(mostWithin(quoter, paysFirst, ticks) - low) };
  });
  return (count) =>
    range(0, count / sides.length).flatMap(() =>
      sides.map(({ paysFirst, low, width }) => ({
        paysFirst,
        amount: low + BigInt(Math.round(width * random.between(0.05, 0.95))),
      })),
    );
}

/** The largest amount that crosses no more than some ticks. */
function mostWithin(quoter: TickworkQuoter, paysFirst: boolean, ticks: number): bigint {
  const isWithin = (amount: bigint): boolean => quoter.quote({ paysFirst, amount }).ticksCrossed <= ticks;
  let beyond = ONE;
  while (isWithin(beyond)) beyond += beyond / 4n;
  return highestWhere(ONE, beyond, isWithin);
}

/** Throws unless every quoter crosses the stated ticks and gives our output. Returns the largest difference. */
async function checkSameWork(own: TickworkQuoter, peers: Quoter[], orders: Order[], ticks: number): Promise<number> {
  const tolerance = ticks === 0 ? ROUNDING_TOLERANCE : CROSSING_TOLERANCE;
  let worst = 0;
  for (const order of orders) {
    const expected = own.quote(order).amountOut;
    for (const quoter of [own, ...peers]) {
      const { amountOut, ticksCrossed } = await quoter.quote(order);
      const difference = Math.abs(Number(amountOut - expected) / Number(expected));
      const subject = `For an input of ${order.amount}, ${quoter.name}`;
      if (ticksCrossed !== ticks) throw new Error(`${subject} crosses ${ticksCrossed} ticks, not ${ticks}.`);
      if (difference > tolerance) throw new Error(`${subject} gives ${amountOut}, and ${own.name} ${expected}.`);
      worst = Math.max(worst, difference);
    }
  }
  return worst;
}
