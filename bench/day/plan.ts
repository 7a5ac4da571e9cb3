import { range } from "../numbers";
import { Random } from "../random";
import { sqrtPriceAt, type Order, type Position } from "../venues/venue";

/** Dollars for one X, which has 18 decimals. Y is the dollar, and has 6. */
const PRICE = 3_000;
const X_UNIT = 1e18;
const Y_UNIT = 1e6;
const SPACING = 60;

export const DAY_TICK = Math.log((PRICE * Y_UNIT) / X_UNIT) / Math.log(1.0001);

/** Sizes are in dollars, and half-widths in ticks. Within its bounds, each order of magnitude is as likely. */
export const DAY = {
  seed: "a day of trading",
  swaps: 600,
  swapSize: [10, 200_000],
  positions: 50,
  positionSize: [5_000, 500_000],
  halfWidth: [120, 6_000],
  /** After this many swaps one position closes, and another opens. */
  swapsPerChange: 12,
} as const;

export type DayEvent = { kind: "swap"; order: Order } | { kind: "open" | "close"; position: Position };

/** The positions that the day starts with, and all that happens afterwards. It is the same on every run and venue. */
export function planDay(): { opening: Position[]; events: DayEvent[] } {
  const random = new Random(DAY.seed);
  const live: Position[] = [];
  const open = (): Position => {
    const position = drawPosition(random);
    // A venue finds a position by its range.
    if (live.some(({ lower, upper }) => lower === position.lower && upper === position.upper)) return open();
    live.push(position);
    return position;
  };

  const opening = range(0, DAY.positions).map(open);
  const events: DayEvent[] = [];
  for (const count of range(1, DAY.swaps + 1)) {
    events.push({ kind: "swap", order: drawOrder(random) });
    if (count % DAY.swapsPerChange !== 0) continue;
    const leaving = random.pick(live);
    live.splice(live.indexOf(leaving), 1);
    events.push({ kind: "close", position: leaving }, { kind: "open", position: open() });
  }
  return { opening, events };
}

/** In Y's smallest unit, at the opening price. */
export function worthOf(x: bigint, y: bigint): bigint {
  return (x * BigInt(PRICE * Y_UNIT)) / BigInt(X_UNIT) + y;
}

/** The opening price lies within the range, anywhere from its lower edge to its upper one. */
function drawPosition(random: Random): Position {
  const halfWidth = random.magnitude(...DAY.halfWidth);
  const middle = DAY_TICK + random.between(-halfWidth, halfWidth);
  const lower = SPACING * Math.floor((middle - halfWidth) / SPACING);
  const upper = SPACING * Math.ceil((middle + halfWidth) / SPACING);

  const low = sqrtPriceAt(lower);
  const root = sqrtPriceAt(DAY_TICK);
  const high = sqrtPriceAt(upper);
  const worthOfOne = root * root * (1 / root - 1 / high) + (root - low);
  return { lower, upper, liquidity: BigInt(Math.round((random.magnitude(...DAY.positionSize) * Y_UNIT) / worthOfOne)) };
}

function drawOrder(random: Random): Order {
  const xToY = random.pick([true, false]);
  const exactIn = random.pick([true, false]);
  const dollars = random.magnitude(...DAY.swapSize);
  const x = BigInt(Math.round((dollars / PRICE) * X_UNIT));
  const y = BigInt(Math.round(dollars * Y_UNIT));
  return xToY === exactIn ? { xToY, exactIn, amount: x, worth: y } : { xToY, exactIn, amount: y, worth: x };
}
