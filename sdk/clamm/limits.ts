import { highestWhere, min } from "../common/integers";
import { TickworkError } from "../errors/error";
import type { Market } from "../pools/listing";
import type { Two } from "../pools/pair";
import { rootsAround } from "../pools/prices";
import { checkSizable } from "../pools/sizing";
import { moreByDown } from "../units/percent";
import { liquidityDown, principalUp, type SqrtRange } from "./math/curve";

/** A deposit as the contract takes it. Amounts are of X and Y. */
export interface SizedDeposit {
  liquidity: bigint;
  /** At the present price. */
  charge: Two<bigint>;
  /** The most that it can cost at any price within `roots`. */
  limits: Two<bigint>;
  roots: Two<bigint>;
}

/**
 * The most liquidity that the given amounts pay for. In a narrow range a small move of the price changes the charge a
 * lot, so the price limits are drawn in until neither token's charge can rise by more than `slippage` either.
 */
export function sizeDeposit(
  market: Market,
  range: SqrtRange,
  given: Two<bigint | undefined>,
  slippage: bigint,
): SizedDeposit {
  const { root } = market;
  const affordable = liquidityDown(range, root, [given[0] ?? 0n, given[1] ?? 0n]);
  checkSizable(market, given, [affordable[0] !== undefined, affordable[1] !== undefined]);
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

  const charge = principalUp(range, root, liquidity);
  const limits: Two<bigint> = [moreByDown(charge[0], slippage), moreByDown(charge[1], slippage)];
  const [lowest, highest] = rootsAround(root, slippage);
  // A falling price makes the range take more X, and a rising one more Y.
  const fall = highestWhere(0n, root - lowest, (by) => principalUp(range, root - by, liquidity)[0] <= limits[0]);
  const top = highestWhere(root, highest, (price) => principalUp(range, price, liquidity)[1] <= limits[1]);
  return { liquidity, charge, limits, roots: [root - fall, top] };
}
