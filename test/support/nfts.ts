// Position tokens, as the contracts' tests make and read them.
import { MaxUint256 } from "ethers";
import { liquidityWithin, principal } from "./exact";
import { ANY_PRICE, type Exchange } from "./exchange";

/** As `withdrawNft`'s liquidity, this closes the token. */
export const ALL = MaxUint256;

export const SAFE_TRANSFER = "safeTransferFrom(address,address,uint256)";
export const SAFE_TRANSFER_WITH_DATA = "safeTransferFrom(address,address,uint256,bytes)";

export const depositOf = (
  lowerTick: number,
  upperTick: number,
  maxX: bigint,
  maxY: bigint,
  [slippageLimitLower, slippageLimitUpper]: readonly bigint[] = ANY_PRICE,
) => ({ lowerTick, upperTick, maxX, maxY, slippageLimitLower, slippageLimitUpper });

/** The X and Y that `getNft` says a token is worth. */
export const worthOf = ({ principalX, principalY, feeX, feeY }): bigint[] => [principalX + feeX, principalY + feeY];

/** The liquidity that some X and Y buy on a range at the pool's present price, and its exact cost. */
export async function purchaseOf({ pool, priceAt }: Exchange, lower: number, upper: number, budget: bigint[]) {
  const prices = [(await pool()).sqrtPrice, await priceAt(lower), await priceAt(upper)] as const;
  const liquidity = liquidityWithin(...prices, budget);
  const [x, y] = principal(...prices, liquidity, "up");
  return { liquidity, x, y };
}

/** The name of each event that the exchange logged in a transaction. */
export async function eventNames(sent, { clamm }: Pick<Exchange, "clamm">): Promise<string[]> {
  const { logs } = await (await sent).wait();
  return logs.filter(({ address }) => address === clamm.target).map((log) => clamm.interface.parseLog(log).name);
}
