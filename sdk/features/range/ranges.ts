// A range as people type it, as the contracts take it, and as results show it.
import * as v from "valibot";
import type { RangeDepositStruct } from "../../../typechain-types/contracts/interfaces/IClamm";
import type { Two } from "../../base/lists";
import type { RangeEntry } from "../../client/directory";
import type { SqrtRange } from "../../engine/range/curve";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import type { PricedPool } from "../../pools/listing";
import type { PriceLike } from "../../values/price";
import type { PriceRange } from "../../values/price-scale";
import { priceOrEnd, withinScale } from "../liquidity/ends";
import { snapDeposit } from "../liquidity/prices";

export interface RangeOptions {
  /** Each snaps to the nearest usable tick. An end that is left out, "0" or "Infinity" goes as far as prices do. */
  minPrice?: PriceLike;
  maxPrice?: PriceLike;
}

export interface Ticks {
  lowerTick: number;
  upperTick: number;
}

export const RANGE_OPTIONS = { minPrice: v.optional(priceOrEnd), maxPrice: v.optional(priceOrEnd) };

/** @param given The amounts on offer, in the pool's order. */
export function snapTicks(priced: PricedPool<RangeEntry>, typed: RangeOptions, given: Two<bigint | undefined>): Ticks {
  const [low, high] = snapDeposit(priced, withinScale(priced.scale, typed), given);
  const { tickSpacing } = priced.entry.key.feeTier;
  return { lowerTick: low * tickSpacing, upperTick: high * tickSpacing };
}

export function sqrtRangeOf({ lowerTick, upperTick }: Ticks): SqrtRange {
  return { low: sqrtPriceAtTick(lowerTick), high: sqrtPriceAtTick(upperTick) };
}

export function priceRangeOf({ entry, scale }: PricedPool<RangeEntry>, { lowerTick, upperTick }: Ticks): PriceRange {
  const { tickSpacing } = entry.key.feeTier;
  return scale.rangeOf(lowerTick / tickSpacing, upperTick / tickSpacing);
}

export function isSameRange(a: Ticks, b: Ticks): boolean {
  return a.lowerTick === b.lowerTick && a.upperTick === b.upperTick;
}

/** The argument of every deposit by amounts. */
export function depositOf(
  { lowerTick, upperTick }: Ticks,
  [maxX, maxY]: Two<bigint>,
  [slippageLimitLower, slippageLimitUpper]: Two<bigint>,
): RangeDepositStruct {
  return { lowerTick, upperTick, maxX, maxY, slippageLimitLower, slippageLimitUpper };
}
