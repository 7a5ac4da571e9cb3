import type { AddressLike, ContractRunner, Signer } from "ethers";
import { IBinPool__factory } from "../../typechain-types/factories/contracts/interfaces/IBinPool__factory";
import { sendAndWait } from "../deploy/transactions";
import { BinKind, type BinFactory, type BinPool } from "./types";

export interface CreateBinPoolOptions {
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

const ALL_KINDS = [BinKind.Static, BinKind.Right, BinKind.Left, BinKind.Both];
/** 0.01%, which covers the rounding of a swap at any price. */
const SAFE_FEE = 10n ** 14n;
/** In steps of 0.01%: a price below 10^-6 or above 10^6. */
const FAR_FROM_ONE = 138_162;
const CREATE = "create(uint64,uint64,uint16,uint32,address,address,int32,uint8)";

/**
 * Creates a permissionless bin pool, and waits until it is mined.
 *
 * @example
 * const options = { tokenA, tokenB, fee: 3n * 10n ** 15n, tickSpacing: 60, lookback: 3600, activeTick: 0 };
 * const pool = await createBinPool(signer, factory, options); // 0.3%, at a price of 1
 */
export async function createBinPool(
  signer: Signer,
  factory: BinFactory,
  options: CreateBinPoolOptions,
): Promise<BinPool> {
  const {
    tokenA,
    tokenB,
    fee,
    tickSpacing,
    lookback,
    activeTick,
    kinds = ALL_KINDS,
    onWarning = console.warn,
  } = options;
  const [feeAIn, feeBIn] = feesOf(fee);
  const mask = maskOf(kinds);
  const settings = [feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB] as const;

  // A trial through the contract object names the factory's error, which a bare transaction cannot.
  const create = factory.connect(signer)[CREATE];
  const address = await create.staticCall(...settings, activeTick, mask);
  if ((feeAIn < SAFE_FEE || feeBIn < SAFE_FEE) && Math.abs(activeTick * tickSpacing) > FAR_FROM_ONE) {
    onWarning("With a fee below 0.01% at a price this far from 1, traders can gain from the pool's rounding.");
  }
  await sendAndWait(signer, await create.populateTransaction(...settings, activeTick, mask));
  return connectBinPool(address, signer);
}

/**
 * Wraps a bin pool that exists already.
 *
 * @example
 * const { activeTick } = await connectBinPool(address, provider).getState();
 */
export function connectBinPool(address: string, runner: ContractRunner): BinPool {
  return IBinPool__factory.connect(address, runner);
}

function feesOf(fee: CreateBinPoolOptions["fee"]): [bigint, bigint] {
  const [feeAIn, feeBIn]: unknown[] = Array.isArray(fee) ? fee : [fee, fee];
  if (typeof feeAIn !== "bigint" || typeof feeBIn !== "bigint") {
    throw new TypeError("fee must be a bigint with 18 decimals, such as 3n * 10n ** 15n for 0.3%, or a pair of them.");
  }
  return [feeAIn, feeBIn];
}

function maskOf(kinds: readonly BinKind[]): number {
  if (!Array.isArray(kinds) || !kinds.every((kind) => ALL_KINDS.includes(kind))) {
    throw new TypeError("kinds must be a list of BinKind values, from 0 to 3.");
  }
  return kinds.reduce((bits: number, kind: BinKind) => bits | (1 << kind), 0);
}
