import { clamp, ONE } from "../../base/integers";
import type { Call, Plan } from "../../client/actions/plan";
import { POOL_KINDS } from "../../client/directory";
import type { PoolInfo } from "../../pools/listing";
import type { Price } from "../../values/price";
import { warnIfFar } from "./prices";

export interface CreatedPool<Pool extends PoolInfo = PoolInfo> {
  /** With the price that it really has. */
  pool: Pool;
  /** False if it was there already. */
  isNew: boolean;
}

const BASIS_POINT = ONE / 10_000n;

/** The spacing at which a tick is as wide as a fee. */
export function spacingAsWideAs(fee: bigint, most: number): number {
  return Number(clamp(fee / BASIS_POINT, 1n, BigInt(most)));
}

export function planCreation<Pool extends PoolInfo>(
  call: Call,
  pool: Pool,
  asked: Price,
  warnings: string[] = [],
): Plan<CreatedPool<Pool>> {
  return {
    calls: [call],
    warnings: [...warnIfFar(pool.price, asked), ...warnings],
    expected: { result: { pool, isNew: true }, movements: [], message: `Create ${titleOf(pool)}` },
  };
}

/** Anyone can create a pool first, at any price. */
export function planNoCreation<Pool extends PoolInfo>(pool: Pool, asked: Price): Plan<CreatedPool<Pool>> {
  return {
    calls: [],
    warnings: warnIfFar(pool.price, asked),
    expected: { result: { pool, isNew: false }, movements: [], message: `There is already ${titleOf(pool)}` },
  };
}

function titleOf({ engine, fees, price }: PoolInfo): string {
  return `a ${POOL_KINDS[engine]} pool with a fee of ${fees[0]}, at ${price}`;
}
