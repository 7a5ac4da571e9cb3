// The pools' quotes as the package exports them. Routing makes thousands that nobody sees, and takes them bare.
import { serialisable } from "../base/json";
import * as bins from "./bins/quote";
import type { BinSnapshot } from "./bins/types";
import * as range from "./range/quote";
import type { RangeSnapshot } from "./range/types";

/**
 * Quotes a range pool's `swap` exactly, from a snapshot. It throws the contract's own error, or `SnapshotTooShort`.
 *
 * @example
 * const { amountOut } = quoteRangeSwap(pool, { xToY: true, amount: 10n ** 18n, byAmountIn: true });
 */
export function quoteRangeSwap(pool: RangeSnapshot, order: range.RangeOrder): range.RangeQuote {
  return serialisable(range.quoteRangeSwap(pool, order));
}

/**
 * The same for a bin pool.
 *
 * @example
 * const { amountOut, isPartial } = quoteBinSwap(pool, { tokenAIn: true, amount: 10n ** 18n, exactOutput: false });
 */
export function quoteBinSwap(pool: BinSnapshot, order: bins.BinOrder): bins.BinQuote {
  return serialisable(bins.quoteBinSwap(pool, order));
}
