import type { AddressLike, Signer } from "ethers";
import { connectBinPool, CREATE_POOL } from "../abi/contracts";
import type { BinFactory, BinPool } from "../abi/types";
import { ALL_KINDS, kindsToMask } from "../engine/bins/kinds";
import { roundingWarnings } from "../engine/bins/settings";
import type { BinKind } from "../engine/bins/types";
import { explained } from "../rpc/explain";
import { sendAndWait } from "../rpc/transactions";
import { invalidOption } from "../values/options";

export interface DeployBinPoolOptions {
  /** The token with the lower address. Prices are in A per B. */
  tokenA: AddressLike;
  tokenB: AddressLike;
  /** With 18 decimals: one for both directions, or the fees for paying A and for paying B. */
  fee: bigint | readonly [bigint, bigint];
  tickSpacing: number;
  /** The seconds that the average takes to move by one tick, at its fastest. */
  lookback: number;
  /** The pool opens at a price of 1.0001^(activeTick × tickSpacing). */
  activeTick: number;
  /** The kinds of bin allowed. The default is all. */
  kinds?: readonly BinKind[];
  /** Told, before anything is sent, of settings that are allowed but unwise. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

/**
 * Creates a permissionless bin pool from the factory's own numbers, and waits until it is mined. It needs nothing but
 * a factory. `createBinPool` takes a price and percentages instead.
 *
 * @example
 * const options = { tokenA, tokenB, fee: 3n * 10n ** 15n, tickSpacing: 60, lookback: 3600, activeTick: 0 };
 * const pool = await deployBinPool(signer, factory, options); // 0.3%, at a price of 1
 */
export function deployBinPool(signer: Signer, factory: BinFactory, options: DeployBinPoolOptions): Promise<BinPool> {
  return explained(async () => {
    const [feeAIn, feeBIn] = feesOf(options?.fee);
    const { tokenA, tokenB, tickSpacing, lookback, activeTick, kinds = ALL_KINDS, onWarning = console.warn } = options;
    const settings = [feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB, activeTick, maskOf(kinds)] as const;

    const create = factory.connect(signer)[CREATE_POOL];
    const address = await create.staticCall(...settings);
    for (const warning of roundingWarnings({ feeAIn, feeBIn, tickSpacing }, [activeTick])) onWarning(warning);
    await sendAndWait(signer, await create.populateTransaction(...settings));
    return connectBinPool(address, signer);
  });
}

function feesOf(fee: DeployBinPoolOptions["fee"]): [bigint, bigint] {
  const [feeAIn, feeBIn]: unknown[] = Array.isArray(fee) ? fee : [fee, fee];
  if (typeof feeAIn !== "bigint" || typeof feeBIn !== "bigint") {
    throw invalidOption("fee must be a bigint with 18 decimals, such as 3n * 10n ** 15n for 0.3%, or a pair of them.");
  }
  return [feeAIn, feeBIn];
}

function maskOf(kinds: readonly BinKind[]): number {
  if (!Array.isArray(kinds) || !kinds.every((kind) => ALL_KINDS.includes(kind))) {
    throw invalidOption("kinds must be a list of BinKind values, from 0 to 3.");
  }
  return kindsToMask(kinds);
}
