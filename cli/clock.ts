import type { JsonRpcApiProvider } from "ethers";

/** Moves a development chain's time on, and mines a block then. Times are in seconds. */
export interface Clock {
  /** The latest block's time. */
  now(): Promise<number>;
  wait(seconds: number): Promise<void>;
  waitUntil(time: bigint): Promise<void>;
}

export const MINUTE = 60;
export const HOUR = 3_600;
export const WEEK = 604_800;

export function clockOf(provider: JsonRpcApiProvider): Clock {
  const waitUntil = (time: bigint): Promise<void> => provider.send("evm_mine", [Number(time)]);
  const now = async (): Promise<number> => Number((await provider.getBlock("latest"))?.timestamp);
  return { now, waitUntil, wait: async (seconds) => waitUntil(BigInt((await now()) + seconds)) };
}
