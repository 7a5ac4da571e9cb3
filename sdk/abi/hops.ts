import { ZeroAddress, type AddressLike } from "ethers";
import type { FeeTier } from "../engine/range/types";
import type { Hop } from "./types";

/**
 * A hop of the router through a bin pool.
 *
 * @example
 * await router.swapExactInput(usdc, [binHop(pool, weth)], amountIn, minAmountOut, recipient, deadline);
 */
export function binHop(binPool: AddressLike, tokenOut: AddressLike): Hop {
  return { binPool, tokenOut, feeTier: { fee: 0n, tickSpacing: 0 } };
}

/**
 * A hop of the router through a range pool.
 *
 * @example
 * const hops = [rangeHop({ fee: 10n ** 8n, tickSpacing: 1 }, usdc), binHop(pool, weth)]; // from DAI
 */
export function rangeHop(feeTier: FeeTier, tokenOut: AddressLike): Hop {
  return { binPool: ZeroAddress, tokenOut, feeTier };
}

/**
 * A hop of the router that turns the native coin into its wrapped form, or back, for a range pool that holds the other.
 *
 * @example
 * const hops = [wrapHop(weth, weth), rangeHop(feeTier, usdc)]; // from NATIVE
 * const back = [rangeHop(feeTier, weth), wrapHop(weth, NATIVE)]; // from USDC
 */
export function wrapHop(wrappedNative: AddressLike, tokenOut: AddressLike): Hop {
  return binHop(wrappedNative, tokenOut);
}
