import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { MAX_TICK } from "../../../test/support/exact";

/** The greatest tick whose price is no higher, whatever the spacing. It is found by bisection, not by a logarithm. */
export function tickAt(price: bigint): number {
  let low = -MAX_TICK;
  let tooHigh = MAX_TICK + 1;
  while (tooHigh - low > 1) {
    const middle = Math.floor((low + tooHigh) / 2);
    if (sqrtPriceAtTick(middle) <= price) low = middle;
    else tooHigh = middle;
  }
  return low;
}

/** The greatest multiple of `step` that is no higher. */
export const floorTo = (value: number, step: number): number => Math.floor(value / step) * step + 0;
