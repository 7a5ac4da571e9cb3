import type { JsonRpcApiProvider } from "ethers";
import { readBlock } from "../../sdk/chain/fresh";

/** Moves a development chain's time on, and mines a block then. Times are in seconds. */
export interface Clock {
  wait(seconds: number): Promise<void>;
  waitUntil(time: bigint): Promise<void>;
}

export const [MINUTE, HOUR, WEEK] = [60, 3_600, 604_800];

export function clockOf(provider: JsonRpcApiProvider): Clock {
  const waitUntil = (time: bigint): Promise<void> => provider.send("evm_mine", [Number(time)]);
  return { waitUntil, wait: async (seconds) => waitUntil((await readBlock(provider)).timestamp + BigInt(seconds)) };
}
