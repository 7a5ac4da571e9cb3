// An order as the pool holds it, which is liquidity on one step of ticks, and as a person reads it.
import { sqrtDown } from "../../base/integers";
import type { Two } from "../../base/lists";
import type { RangeEntry } from "../../client/directory";
import { principalDown, principalUp, type SqrtRange } from "../../engine/range/curve";
import { describePool, type PoolInfo, type PricedPool } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import type { Price } from "../../values/price";

export const SIDES = ["sell", "buy"] as const;

/** What an order does with the base token. */
export type OrderSide = (typeof SIDES)[number];

export interface OrderTerms {
  pool: PoolInfo<"range">;
  side: OrderSide;
  /** Where it starts to fill: the first usable tick that is no worse than the price asked for. */
  limitPrice: Price;
  /** The next usable tick. Once the pool's price has crossed it, the order is filled for good. */
  triggerPrice: Price;
  /** That of a whole fill, which lies between those two. */
  meanPrice: Price;
  /** What it offers. */
  amountIn: TokenAmount;
  /** What a whole fill pays, beside the fees that it earns. */
  amountOut: TokenAmount;
  liquidity: bigint;
}

/** Where an order lies, in the pool's own direction. */
export interface Placement {
  range: SqrtRange;
  sellsX: boolean;
}

/** The root price at which it starts to fill, and then that of its trigger. */
export function endsOf({ range: { low, high }, sellsX }: Placement): Two<bigint> {
  return sellsX ? [low, high] : [high, low];
}

/** The place in the pool's order of the token that it sells, and then of the one that it buys. */
export function sidesOf({ sellsX }: Pick<Placement, "sellsX">): Two<0 | 1> {
  return sellsX ? [0, 1] : [1, 0];
}

export function termsOf(priced: PricedPool<RangeEntry>, placement: Placement, liquidity: bigint): OrderTerms {
  const { scale } = priced;
  const { range, sellsX } = placement;
  const [start, trigger] = endsOf(placement);
  const [sold, bought] = sidesOf(placement);
  return {
    pool: describePool(priced),
    side: sellsX === scale.pair.isBaseFirst ? "sell" : "buy",
    limitPrice: scale.priceAt(start),
    triggerPrice: scale.priceAt(trigger),
    meanPrice: scale.priceAt(sqrtDown(start * trigger)),
    amountIn: new TokenAmount(scale.pair.tokens[sold], principalUp(range, start, liquidity)[sold]),
    amountOut: new TokenAmount(scale.pair.tokens[bought], principalDown(range, trigger, liquidity)[bought]),
    liquidity,
  };
}
