import { quoteBinSwap, quoteRangeSwap, type BinSnapshot, type RangeSnapshot } from "../../sdk";

/** An exact input, of the pool's first token or of its second. */
export interface Order {
  paysFirst: boolean;
  amount: bigint;
}

export interface Quote {
  amountOut: bigint;
  ticksCrossed: number;
}

/** One way to quote one pool. */
export interface Quoter {
  name: string;
  quote(order: Order): Quote | Promise<Quote>;
  /** Puts orders into the library's own types. Only the function that it returns, which quotes them all, is timed. */
  prepare(orders: Order[]): () => void | Promise<void>;
}

export interface TickworkQuoter extends Quoter {
  quote(order: Order): Quote;
}

export function rangeQuoter(pool: RangeSnapshot): TickworkQuoter {
  return tickworkQuoter("quoteRangeSwap", ({ paysFirst, amount }) => {
    const { amountOut, ticks } = quoteRangeSwap(pool, { xToY: paysFirst, amount, byAmountIn: true });
    return { amountOut, ticksCrossed: ticks.length };
  });
}

export function binQuoter(pool: BinSnapshot): TickworkQuoter {
  return tickworkQuoter("quoteBinSwap", ({ paysFirst, amount }) => {
    const { amountOut, endTick } = quoteBinSwap(pool, { tokenAIn: paysFirst, amount, exactOutput: false });
    return { amountOut, ticksCrossed: Math.abs(endTick - pool.activeTick) };
  });
}

function tickworkQuoter(name: string, quote: TickworkQuoter["quote"]): TickworkQuoter {
  return { name, quote, prepare: (orders) => () => orders.forEach(quote) };
}
