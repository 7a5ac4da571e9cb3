// Pools with an `AwkwardHook`.
import { ethers } from "hardhat";
import type { FeeTier, PoolKey } from "../../sdk";
import { S } from "./exact";
import { eventsOf, type Exchange } from "./exchange";
import { callTo } from "./tabs";

/** In the order of the mock's enum. */
export enum HookQuirk {
  None,
  Reverts,
  Returns,
  Writes,
  BurnsGas,
  Floods,
  Echoes,
  ReportsGas,
  Asks,
}

/** A cap of 1%, at spacing 10. */
export const CAPPED = { fee: 10n ** 10n, tickSpacing: 10 };

/** Has a hook, or a new one, create a pool of X and Y at a price of 1. */
export async function hookedPool({ clamm, X, Y }: Exchange, tier: FeeTier = CAPPED, hook?) {
  hook ??= await ethers.deployContract("AwkwardHook");
  const sent = await hook.run([callTo(clamm, "createHookedPool", [X.target, Y.target, tier, S, 0])]);
  const [{ poolId, poolKey }] = await eventsOf(sent, "PoolCreated");
  const key: PoolKey = {
    tokenX: poolKey.tokenX,
    tokenY: poolKey.tokenY,
    feeTier: { ...tier, fee: poolKey.feeTier.fee },
  };
  return { hook, key, poolId, sent };
}
