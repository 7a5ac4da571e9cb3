import { sum } from "../../../test/support/exact";
import type { ModelPosition } from "../../../test/support/model";
import { defined, type Pair } from "../lists";
import type { World } from "../world";
import type { RangeNft, Worth } from "./nft-state";
import type { RangePoolState } from "./pool";

/** The open orders of one trigger. */
interface Book {
  id: bigint;
  orders: RangeNft[];
}

const NO_FEES = [0n, 0n] as const;

/**
 * A pool's open orders. Each is a position of its own in the model, and so is handed its fees directly. A book matters
 * only to the position events and to a tick's load, which see it as one position.
 */
export class Books {
  /** Whether the pool has ever had an order. */
  wereUsed = false;
  private readonly books = new Map<number, Book>();

  constructor(private readonly pool: RangePoolState) {}

  get triggers(): number[] {
    return [...this.books.keys()].sort((a, b) => a - b);
  }

  bookOf(position: ModelPosition): Book | undefined {
    return [...this.books.values()].find(({ orders }) => orders.some((order) => order.position === position));
  }

  /** Gives what the order costs. */
  add(world: World, order: RangeNft, liquidity: bigint): Pair<bigint> {
    const { pool } = this;
    const { position, trigger } = order;
    const book = this.books.get(trigger) ?? { id: pool.nextId(), orders: [] };
    this.books.set(trigger, book);
    this.wereUsed = true;
    const isNew = book.orders.push(order) === 1;
    pool.resize(world, position, liquidity);

    const cost = pool.model.principal(position, liquidity, "up");
    const names = this.namesOf(world, book);
    if (isNew) world.journal.emit("PositionCreated", ...names, position.lower, position.upper, liquidity, ...cost);
    else world.journal.emit("LiquidityChanged", ...names, liquidity, true, ...cost, ...NO_FEES);
    world.count(isNew ? "books opened" : "orders that join a book");
    return cost;
  }

  cancel(world: World, order: RangeNft): Worth {
    const { position, trigger } = order;
    const { liquidity } = position;
    const { principal } = order.worth;
    const book = defined(this.books.get(trigger));
    const fees = this.pool.resize(world, position, 0n);
    book.orders = book.orders.filter((other) => other !== order);

    const names = this.namesOf(world, book);
    if (book.orders.length > 0) {
      world.journal.emit("LiquidityChanged", ...names, liquidity, false, ...principal, ...NO_FEES);
    } else {
      this.books.delete(trigger);
      world.journal.emit("PositionRemoved", ...names, liquidity, ...principal, ...NO_FEES);
    }
    world.count(principal.every(Boolean) ? "partly filled orders cancelled" : "orders cancelled");
    return { principal, fees };
  }

  /** Runs after a swap that crossed this tick, so each order is by now all in the token that it buys. */
  fill(world: World, tick: number): void {
    const book = this.books.get(tick);
    if (!book) return;
    const { model } = this.pool;
    const liquidity = sum(book.orders.map(({ position }) => position.liquidity));
    const proceeds = model.principal(defined(book.orders[0]).position, liquidity, "down");
    for (const order of book.orders) {
      order.fill = Object.freeze({ ...order.worth, liquidity: order.position.liquidity });
      model.resize(order.position, 0n, world.now);
    }
    this.books.delete(tick);
    world.journal.emit("PositionRemoved", ...this.namesOf(world, book), liquidity, ...proceeds, ...NO_FEES);
    world.count(`orders filled by ${world.entry}`, book.orders.length);
    world.count("books filled under a meter", Number(this.pool.farm.meter(world).isRunning));
    world.count("books of several orders filled", Number(book.orders.length > 1));
  }

  private namesOf({ deployment }: World, book: Book): [poolId: string, owner: string, id: bigint] {
    return [this.pool.id, deployment.clamm.address, book.id];
  }
}
