// The least that a withdrawal from bins pays while the price keeps within its slippage. Amounts are of A and B.
import type { BinHoldingStructOutput } from "../../../typechain-types/contracts/periphery/BinPositions";
import { clamp, min, ONE, sum } from "../../base/integers";
import type { Two } from "../../base/lists";
import { rescaleDown, STANDARD_DECIMALS } from "../../base/rescale";
import type { Context } from "../../client/actions/plan";
import { solveTick } from "../../engine/bins/curve";
import { edgesOf } from "../../engine/bins/edges";
import { sqrtPriceLimits } from "../liquidity/prices";
import { readReach } from "./average";
import type { LoadedBinPosition } from "./positions";

/** A minimum allows a millionth for rounding. A move or a merge costs a bin a hundredth of that at most. */
const ROUNDING = ONE / 1_000_000n;

/**
 * The price is worst for A at the bottom of the band, and for B at the top. A moving bin counts as being in whichever
 * tick it could reach that leaves it least.
 *
 * @param due What the withdrawal pays at the present price.
 */
export async function readMinimums(
  context: Context,
  { priced: { entry, scale, sqrtPrice }, holdings }: LoadedBinPosition,
  { portion, slippage }: { portion: bigint; slippage: bigint },
  due: Two<bigint>,
): Promise<Two<bigint>> {
  const spacing = Number(entry.report.tickSpacing);
  const [{ decimals: decimalsA }, { decimals: decimalsB }] = scale.pair.tokens;
  const [lowest, highest] = sqrtPriceLimits(sqrtPrice, slippage);
  // At an edge, the tick on either side may be the active one.
  const reachOf = await readReach(context, entry, [scale.boundaryBelow(lowest - 1n), scale.boundaryBelow(highest)]);
  const part = (portion * (ONE - min(ROUNDING, slippage))) / ONE;

  const leastOf = ({ kind, tick, amountA, amountB }: BinHoldingStructOutput): Two<bigint> => {
    const index = Number(tick);
    const reserveA = rescaleDown(amountA, decimalsA, STANDARD_DECIMALS);
    const reserveB = rescaleDown(amountB, decimalsB, STANDARD_DECIMALS);
    const liquidity = (solveTick({ index, reserveA, reserveB }, spacing).liquidity * part) / ONE;
    const [lower, upper] = edgesOf(index, spacing);
    // A bin moves while it is all in one token, and keeps its amount of that.
    const allA = (liquidity * (upper - lower)) / ONE;
    const allB = (liquidity * (upper - lower) * ONE) / (lower * upper);
    const [bottom, top] = reachOf(Number(kind), index);
    return [
      rescaleDown(unsoldA(allA, edgesOf(top, spacing), lowest), STANDARD_DECIMALS, decimalsA),
      rescaleDown(unsoldB(allB, edgesOf(bottom, spacing), highest), STANDARD_DECIMALS, decimalsB),
    ];
  };
  const least = holdings.map(leastOf);
  return [min(sum(least.map(([a]) => a)), due[0]), min(sum(least.map(([, b]) => b)), due[1])];
}

/** What is left of a tick's A once the price has fallen to `sqrtPrice`. */
function unsoldA(amount: bigint, [lower, upper]: Two<bigint>, sqrtPrice: bigint): bigint {
  return (amount * (clamp(sqrtPrice, lower, upper) - lower)) / (upper - lower);
}

/** What is left of a tick's B once the price has risen to `sqrtPrice`. */
function unsoldB(amount: bigint, [lower, upper]: Two<bigint>, sqrtPrice: bigint): bigint {
  const within = clamp(sqrtPrice, lower, upper);
  return (amount * (upper - within) * lower) / ((upper - lower) * within);
}
