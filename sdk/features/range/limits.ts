import { TickworkError } from "../../base/error";
import { highestWhere, min } from "../../base/integers";
import type { Two } from "../../base/lists";
import { liquidityDown, principalUp, type SqrtRange } from "../../engine/range/curve";
import type { PricedPool } from "../../pools/listing";
import { moreByDown } from "../../values/percent";
import { sqrtPriceLimits } from "../liquidity/prices";
import { checkSizable } from "../liquidity/sizing";

/** A deposit as the contract takes it. Amounts are of X and Y. */
export interface SizedDeposit {
  liquidity: bigint;
  /** At the present price. */
  charge: Two<bigint>;
  /** The most that it can cost at any price within `priceLimits`. */
  limits: Two<bigint>;
  priceLimits: Two<bigint>;
}

/**
 * The most liquidity that the given amounts pay for. In a narrow range a small move of the price changes the charge a
 * lot, so the price limits are drawn in until neither token's charge can rise by more than `slippage` either.
 */
export function sizeDeposit(
  priced: PricedPool,
  range: SqrtRange,
  given: Two<bigint | undefined>,
  slippage: bigint,
): SizedDeposit {
  const { sqrtPrice } = priced;
  const affordable = liquidityDown(range, sqrtPrice, [given[0] ?? 0n, given[1] ?? 0n]);
  checkSizable(priced, given, [affordable[0] !== undefined, affordable[1] !== undefined]);
  const liquidity = affordable
    .flatMap((each, side) => (each === undefined || given[side] === undefined ? [] : [each]))
    .reduce(min);
  if (liquidity === 0n) {
    throw new TickworkError(
      "InvalidAmount",
      "The amount is too small to buy any liquidity.",
      "Deposit more, or narrow the range.",
    );
  }

  const charge = principalUp(range, sqrtPrice, liquidity);
  const limits: Two<bigint> = [moreByDown(charge[0], slippage), moreByDown(charge[1], slippage)];
  const [lowest, highest] = sqrtPriceLimits(sqrtPrice, slippage);
  // A falling price makes the range take more X, and a rising one more Y.
  const fall = highestWhere(
    0n,
    sqrtPrice - lowest,
    (by) => principalUp(range, sqrtPrice - by, liquidity)[0] <= limits[0],
  );
  const top = highestWhere(sqrtPrice, highest, (price) => principalUp(range, price, liquidity)[1] <= limits[1]);
  return { liquidity, charge, limits, priceLimits: [sqrtPrice - fall, top] };
}
