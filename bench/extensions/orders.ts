import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { E18, type Account } from "../environment";
import type { RangeFixture, RangeMeasurement } from "../range/fixture";
import { SELL_X, sellY, stairs, type RangeRow } from "../range/rows";
import { keyOf, mintedId } from "../venues/tickwork";
import type { Order, PendingTransaction, PoolSpec, Position } from "../venues/venue";

const AMOUNT = (3n * E18) / 10n;

/** An order's range, and about the liquidity that `AMOUNT` comes to there. */
const BOOK: Position = { lower: 60, upper: 120, liquidity: 100n * E18 };
const PAST_THE_BOOK = sellY("7");

function place(
  fixture: RangeFixture,
  pool: PoolSpec,
  maker: Account,
  amount = AMOUNT,
  tick = BOOK.lower,
): PendingTransaction {
  return fixture.clamm.connect(maker).placeOrder(keyOf(pool), true, amount, sqrtPriceAtTick(tick), maker);
}

/** @param earlier Who has an order in the book already. */
function placing(earlier?: "user" | "provider"): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool();
    if (earlier) await place(fixture, pool, fixture.env[earlier]);
    return fixture.measure(() => place(fixture, pool, fixture.env.user));
  };
}

function filling(orders: number): RangeRow["run"] {
  return async (fixture) => {
    const { clamm, env } = fixture;
    const pool = await fixture.pool();
    for (let i = 0; i < orders; i++) await place(fixture, pool, env.provider, AMOUNT / BigInt(orders));

    const measured = await fixture.measure(() => fixture.swap(pool, PAST_THE_BOOK));
    const { nfts } = await clamm.getNfts(env.provider, orders, 0);
    if (nfts.filter(({ filled }) => filled).length !== orders) throw new Error("The swap left an order open.");
    return measured;
  };
}

async function crossPosition(fixture: RangeFixture): Promise<RangeMeasurement> {
  const pool = await fixture.pool({}, [BOOK]);
  return fixture.measure(() => fixture.swap(pool, PAST_THE_BOOK));
}

function closing(state: "shared" | "alone" | "filled"): RangeRow["run"] {
  return async (fixture) => {
    const { clamm, env } = fixture;
    const pool = await fixture.pool();
    const id = await mintedId(clamm, place(fixture, pool, env.user));
    const isFilled = state === "filled";
    if (state === "shared") await place(fixture, pool, env.provider);
    if (isFilled) await fixture.swap(pool, PAST_THE_BOOK);
    const [minX, minY] = isFilled ? [0n, AMOUNT] : [AMOUNT - 1n, 0n];
    return fixture.measure(() => clamm.connect(env.user).closeOrder(id, minX, minY, env.user));
  };
}

function besideOrder(order: Order, positions: Position[] = []): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool({}, positions);
    await place(fixture, pool, fixture.env.provider, AMOUNT, 6_000);
    return fixture.measure(() => fixture.swap(pool, order));
  };
}

export const ORDER_ROWS: RangeRow[] = [
  { id: "X5a", title: "place an order, new book and ticks", run: placing() },
  { id: "X5b", title: "place a second in that book", run: placing("user") },
  { id: "X5c", title: "place a first, in another's book", run: placing("provider") },
  { id: "X6a", title: "swap that fills 1 order", run: filling(1) },
  { id: "X6b", title: "swap that fills 50 orders", run: filling(50) },
  { id: "X6c", title: "the same, over a position", work: { ticksCrossed: 2 }, run: crossPosition },
  { id: "X6d", title: "cancel one of a book's orders", run: closing("shared") },
  { id: "X6e", title: "claim a filled order", run: closing("filled") },
  { id: "X6f", title: "cancel a book's only order", run: closing("alone") },
  { id: "X7a", title: "S1, with an order elsewhere", run: besideOrder(SELL_X) },
  {
    id: "X7b",
    title: "S3, with an order elsewhere",
    work: { ticksCrossed: 1 },
    run: besideOrder(sellY("3.17"), stairs(10)),
  },
  {
    id: "X7c",
    title: "S4, with an order elsewhere",
    work: { ticksCrossed: 10 },
    run: besideOrder(sellY("45.99"), stairs(10)),
  },
];
