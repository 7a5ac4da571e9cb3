import { keccak256, solidityPacked } from "ethers";
import type { FeeTierStructOutput, PoolKeyStructOutput } from "../../typechain-types/contracts/interfaces/IClamm";
import type { FeeTier, PoolKey } from "../engine/range/types";

/** A key as the contract returns it, as plain data. */
export function plainKey({ tokenX, tokenY, feeTier }: PoolKeyStructOutput): PoolKey {
  return { tokenX, tokenY, feeTier: plainTier(feeTier) };
}

export function plainTier({ fee, tickSpacing }: FeeTierStructOutput): FeeTier {
  return { fee, tickSpacing: Number(tickSpacing) };
}

/**
 * The id by which events name a range pool.
 *
 * @example
 * const swaps = await clamm.queryFilter(clamm.filters.Swap(poolIdOf(key)));
 */
export function poolIdOf({ tokenX, tokenY, feeTier }: PoolKey): string {
  const words = [tokenX, tokenY, feeTier.fee, feeTier.tickSpacing];
  return keccak256(solidityPacked(Array<string>(words.length).fill("uint256"), words));
}
