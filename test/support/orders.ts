// Limit orders, as the contracts' tests place, fill and close them.
import { deltaX, deltaY, liquidityWithin } from "./exact";
import { eventsOf, type Exchange } from "./exchange";

/** In the order of the contracts' enum. */
export enum Kind {
  Position,
  SellsX,
  SellsY,
}

/**
 * Alice offers `amount` on the range that starts at `near`, which is its lower end if she sells X and its upper end if
 * not. Gives the order's id, and its terms in exact arithmetic.
 */
export async function placeOrder(exchange: Exchange, xToY: boolean, amount: bigint, near: number, key = exchange.key) {
  const { clamm, alice, priceAt } = exchange;
  const trigger = near + (xToY ? 1 : -1) * key.feeTier.tickSpacing;
  const lower = Math.min(near, trigger);
  const upper = Math.max(near, trigger);
  const [low, high, price] = await Promise.all([lower, upper, near].map((tick) => priceAt(tick)));
  const liquidity = liquidityWithin(price, low, high, [amount, amount]);

  const sent = await clamm.placeOrder(key, xToY, amount, price, alice);
  const [{ id, bookId }] = await eventsOf(sent, "OrderPlaced");
  /** The X and Y behind some of this range's liquidity, on either side of it. */
  const whole = (inY: boolean, size: bigint) =>
    inY ? [0n, deltaY(low, high, size, "down")] : [deltaX(low, high, size, "down"), 0n];
  return {
    ...{ sent, id, bookId, lower, upper, trigger, liquidity, low, high },
    cost: (xToY ? deltaX : deltaY)(low, high, liquidity, "up"),
    unsold: (size = liquidity) => whole(!xToY, size),
    proceeds: (size = liquidity) => whole(xToY, size),
  };
}
