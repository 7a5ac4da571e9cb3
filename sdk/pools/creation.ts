import type { Call, Plan } from "../actions/plan";
import type { Price } from "../units/price";
import { describePool, type Market, type PoolInfo } from "./listing";
import { warnIfFar } from "./prices";

export interface CreatedPool {
  /** With the price that it really has. */
  pool: PoolInfo;
  /** False if it was there already. */
  isNew: boolean;
}

export function planCreation(call: Call, pool: PoolInfo, asked: Price, warnings: string[] = []): Plan<CreatedPool> {
  return {
    calls: [call],
    warnings: [...warnIfFar(pool.price, asked), ...warnings],
    expected: { result: { pool, isNew: true }, movements: [], message: `Create ${titleOf(pool)}` },
  };
}

/** Anyone can create a pool first, at any price. */
export function planNoCreation(market: Market, asked: Price): Plan<CreatedPool> {
  const pool = describePool(market);
  return {
    calls: [],
    warnings: warnIfFar(pool.price, asked),
    expected: { result: { pool, isNew: false }, movements: [], message: `There is already ${titleOf(pool)}` },
  };
}

function titleOf({ engine, fees, price }: PoolInfo): string {
  return `a ${engine === "range" ? "range" : "bin"} pool with a fee of ${fees[0]}, at ${price}`;
}
