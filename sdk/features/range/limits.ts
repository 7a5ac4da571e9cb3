// How much a deposit into a range pool may take, and at which prices. Amounts are of X and Y.
import { TickworkError } from "../../base/error";
import { max, MAX_UINT128, min } from "../../base/integers";
import type { Two } from "../../base/lists";
import type { Context } from "../../client/actions/plan";
import { isFirstRelease } from "../../client/releases";
import type { View } from "../../client/view";
import { liquidityDown, principalUp, type SqrtRange } from "../../engine/range/curve";
import type { PricedPool } from "../../pools/listing";
import { describeAmounts, TokenAmount } from "../../values/amount";
import { writePercent } from "../../values/percent";
import { sqrtPriceLimits } from "../liquidity/prices";
import { capByHoldings, checkSizable, checkStillOffered } from "../liquidity/sizing";

export interface WantedDeposit {
  range: SqrtRange;
  /** `undefined` for a token that was left out. */
  given: Two<bigint | undefined>;
  slippage: bigint;
  /** Fees that count against the charge. */
  owed?: Two<bigint>;
}

/** A deposit as the contract takes it. */
export interface SizedDeposit {
  /** True to send `limits`, from which the contract finds the liquidity, and false to send `liquidity`. */
  isByAmounts: boolean;
  /** These two are at the present price. */
  liquidity: bigint;
  charge: Two<bigint>;
  /** The most that it can cost at any price within `priceLimits`. */
  limits: Two<bigint>;
  priceLimits: Two<bigint>;
  warnings: string[];
}

/**
 * The most liquidity that the given amounts pay for, with limits under which the deposit goes through at any price
 * within `slippage`. A token that was left out is capped at the most that this liquidity takes of it at those prices.
 */
export async function sizeDeposit(context: Context, priced: PricedPool, wanted: WantedDeposit): Promise<SizedDeposit> {
  const { range, given, slippage, owed = [0n, 0n] } = wanted;
  const { sqrtPrice, scale } = priced;
  const affordable = liquidityDown(range, sqrtPrice, [given[0] ?? 0n, given[1] ?? 0n]);
  checkSizable(priced, given, [affordable[0] !== undefined, affordable[1] !== undefined]);
  const liquidity = leastOf(affordable.filter((_, side) => given[side] !== undefined));
  const charge = principalUp(range, sqrtPrice, liquidity);
  const priceLimits = sqrtPriceLimits(sqrtPrice, slippage);
  const worst = dearestOver(range, priceLimits, liquidity);

  const limitOf = async (side: 0 | 1): Promise<bigint> => {
    if (worst[side] === 0n) return 0n;
    const needed = new TokenAmount(scale.pair.tokens[side], charge[side]);
    return min(
      await capByHoldings(context, needed, { given: given[side], worst: worst[side] }, owed[side]),
      MAX_UINT128,
    );
  };
  const [isOld, ...limits] = await Promise.all([isFirstRelease(context, "clamm"), limitOf(0), limitOf(1)]);
  const sized = { isByAmounts: true, liquidity, charge, limits, priceLimits, warnings: [] };
  return isOld ? withFixedLiquidity(priced, wanted, sized) : sized;
}

/** For a preview that is sent later. */
export function recheckDeposit(
  later: View,
  priced: PricedPool,
  wanted: WantedDeposit,
  { limits }: SizedDeposit,
): Promise<void> {
  const { low, high } = wanted.range;
  const priceLimits = sqrtPriceLimits(priced.sqrtPrice, wanted.slippage);
  return checkStillOffered(later, priced, { limits, priceLimits }, (sqrtPrice) => [sqrtPrice < high, sqrtPrice > low]);
}

/** Range pools of the first release take only a liquidity, so that must fit the limits at every price allowed. */
function withFixedLiquidity(
  { sqrtPrice, scale }: PricedPool,
  { range, given, slippage }: WantedDeposit,
  sized: SizedDeposit,
): SizedDeposit {
  const { charge, limits } = sized;
  const worst = dearestOver(range, sized.priceLimits, sized.liquidity);
  // No liquidity fits a limit of zero, so the price is kept out of the range instead. The same goes for a token that
  // is neither named nor needed yet, lest a little of it in the wallet shrink the deposit to match.
  const isRefused = (side: 0 | 1): boolean =>
    charge[side] === 0n && (given[side] === undefined ? limits[side] < worst[side] : limits[side] === 0n);
  const lowest = isRefused(0) ? max(sized.priceLimits[0], range.high) : sized.priceLimits[0];
  const highest = isRefused(1) ? min(sized.priceLimits[1], range.low) : sized.priceLimits[1];

  const fitting = [liquidityDown(range, lowest, limits)[0], liquidityDown(range, highest, limits)[1]];
  const liquidity = leastOf([sized.liquidity, ...fitting]);
  const lowered = principalUp(range, sqrtPrice, liquidity);
  const [less, more] = [lowered, charge].map((units) => describeAmounts(scale.pair.amountsOf(units)));
  const warning =
    `These range pools are too old to size a deposit as it is mined. To stay within its amounts if the price moves ` +
    `by ${writePercent(slippage)}, this one is lowered to ${less}, from ${more}. Less slippage deposits more.`;
  return {
    isByAmounts: false,
    liquidity,
    charge: lowered,
    limits: dearestOver(range, [lowest, highest], liquidity),
    priceLimits: [lowest, highest],
    warnings: less === more ? [] : [warning],
  };
}

/** A falling price makes a range take more X, and a rising one more Y. */
function dearestOver(range: SqrtRange, [lowest, highest]: Two<bigint>, liquidity: bigint): Two<bigint> {
  return [principalUp(range, lowest, liquidity)[0], principalUp(range, highest, liquidity)[1]];
}

/** The least of the liquidities that are known, which must be some. */
function leastOf(liquidities: (bigint | undefined)[]): bigint {
  const least = liquidities.filter((each) => each !== undefined).reduce(min);
  if (least > 0n) return least;
  const sentence = "The amount is too small to buy any liquidity.";
  throw new TickworkError("InvalidAmount", sentence, "Deposit more, or narrow the range.");
}
