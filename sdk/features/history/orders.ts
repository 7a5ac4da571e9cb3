import type { Clamm } from "../../abi/types";
import { sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import type { RangeSnapshot } from "../../engine/range/types";
import type { ArgsOf } from "./events";
import { incompleteHistory, seen } from "./gaps";
import type { OrderRecord, RangeTokenRecord } from "./types";

type Placed = Omit<OrderRecord, "owner" | "state">;

/**
 * The limit orders. To its pool a book is one position of the exchange's, and a fill is only the removal of that. No
 * book's id is used twice, so an order is filled once its book is gone.
 */
export class OrdersReplay {
  private readonly orders = new Map<bigint, { order: Placed; pool: RangeSnapshot }>();

  has(id: bigint): boolean {
    return this.orders.has(id);
  }

  /** @param pool It goes on changing. */
  place(event: ArgsOf<Clamm, "OrderPlaced">, pool: RangeSnapshot): void {
    const { id, poolId, bookId, xToY, liquidity, amount } = event;
    const { key } = pool;
    const lowerTick = Number(event.lowerTick);
    const upperTick = lowerTick + key.feeTier.tickSpacing;
    this.orders.set(id, { order: { id, poolId, key, lowerTick, upperTick, liquidity, xToY, amount, bookId }, pool });
  }

  close({ id }: ArgsOf<Clamm, "OrderClosed">): void {
    seen(this.orders.get(id), `order ${id}`);
    this.orders.delete(id);
  }

  /** @param books The exchange's positions that are no tokens. Each must be just the sum of its orders. */
  records(holders: ReadonlyMap<bigint, string>, books: RangeTokenRecord[]): OrderRecord[] {
    const all = [...this.orders.values()];
    const byBook = groupBy(all, ({ order }) => order.bookId);
    for (const { id, liquidity } of books) {
      if (sum((byBook.get(id) ?? []).map(({ order }) => order.liquidity)) === liquidity) continue;
      throw incompleteHistory(`The logs do not show whose liquidity position ${id} holds.`);
    }

    const open = new Set(books.map(({ id }) => id));
    return all.map(({ order, pool }) => ({
      ...order,
      owner: seen(holders.get(order.id), `the token of order ${order.id}`),
      state: open.has(order.bookId) ? openStateOf(order, pool) : "filled",
    }));
  }
}

function openStateOf({ xToY, lowerTick, upperTick }: Placed, { sqrtPrice }: RangeSnapshot): OrderRecord["state"] {
  const isEntered = xToY ? sqrtPrice > sqrtPriceAtTick(lowerTick) : sqrtPrice < sqrtPriceAtTick(upperTick);
  return isEntered ? "partly filled" : "open";
}
