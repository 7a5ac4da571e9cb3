// The two sample hooks.
import type { Addressable } from "ethers";
import * as v from "valibot";
import type { AllowlistHook } from "../../typechain-types/contracts/extensions/hooks/AllowlistHook";
import type { VolatilityFeeHook } from "../../typechain-types/contracts/extensions/hooks/VolatilityFeeHook";
import { AllowlistHook__factory } from "../../typechain-types/factories/contracts/extensions/hooks/AllowlistHook__factory";
import { VolatilityFeeHook__factory } from "../../typechain-types/factories/contracts/extensions/hooks/VolatilityFeeHook__factory";
import { feeOfFraction } from "../engine/range/fees";
import { account } from "../values/options";
import { listOf } from "../values/schemas";
import { poolFee } from "../values/tiers";
import { duration, type Duration } from "../values/time";
import { defineDeployment, type Deployer } from "./extension";

export interface DeployVolatilityHookOptions {
  /** The fee in a calm market, such as "0.05%". */
  baseFee: string;
  /** What each tick that the price has just moved adds to it, such as "0.001%". */
  feePerTick: string;
  /** The time after which a move counts for half as much. */
  halfLife: Duration;
}

export interface DeployAllowlistHookOptions {
  /** Up to 200 accounts to admit at once, in a second transaction. The default is nobody, not even the signer. */
  allowed?: (string | Addressable)[];
}

/** Each takes about 25,000 gas. */
const MAX_ALLOWED = 200;
const ACCOUNTS = `a list of up to ${MAX_ALLOWED} accounts`;

const halfLife = v.pipe(
  duration,
  v.check((seconds) => seconds > 0n && seconds < 2n ** 32n, "from 1 to 2^32 - 1 seconds"),
);

/**
 * Deploys a hook whose fee rises while the price is moving. The signer owns it, and alone can create its pools.
 *
 * @example
 * const hook = await deployVolatilityHook(exchange, { baseFee: "0.05%", feePerTick: "0.001%", halfLife: "10 minutes" });
 */
export const deployVolatilityHook: Deployer<DeployVolatilityHookOptions, VolatilityFeeHook> = defineDeployment(
  VolatilityFeeHook__factory,
  "hooks",
  { baseFee: poolFee, feePerTick: poolFee, halfLife },
  ({ exchange }, { baseFee, feePerTick, halfLife: seconds }) => [
    exchange.addresses.clamm,
    exchange.account as string,
    feeOfFraction(baseFee),
    feeOfFraction(feePerTick),
    seconds,
  ],
);

/**
 * Deploys a hook that lets only listed accounts trade and deposit. The signer owns it, and keeps the list.
 *
 * @example
 * const hook = await deployAllowlistHook(exchange, { allowed: [alice] });
 * await hook.setAllowed([bob], true);
 */
export const deployAllowlistHook: Deployer<DeployAllowlistHookOptions, AllowlistHook> = defineDeployment(
  AllowlistHook__factory,
  "hooks",
  { allowed: v.optional(listOf(v.array(account, ACCOUNTS), 0, MAX_ALLOWED, ACCOUNTS), []) },
  ({ exchange }) => [exchange.addresses.clamm, exchange.account as string],
  async (hook, { allowed }) => (allowed.length > 0 ? hook.setAllowed.populateTransaction(allowed, true) : undefined),
);
