// Ticks whose shares fees have made dear. A deposit splits them, except in the pools of release 0.1.0.
import { connectBinPool } from "../../abi/contracts";
import { max } from "../../base/integers";
import { ifPresent, type View } from "../../client/view";

/** The worth, with 18 decimals, from which a tick's share is dear. */
export const DEAR_SHARE = 10n ** 8n;

/** How many shares a split makes of each of a tick's: 1, unless they are dear. */
export function splitFactor(reserveA: bigint, reserveB: bigint, supply: bigint): bigint {
  const factor = supply === 0n ? 0n : max(reserveA, reserveB) / supply;
  return factor < DEAR_SHARE ? 1n : factor;
}

/** Whether a factory's pools split dear ticks. They are clones of one contract, so any of them can say. */
export async function readSplitsTicks({ runner }: View, [pool]: Iterable<string>): Promise<boolean> {
  return pool !== undefined && (await ifPresent(connectBinPool(pool, runner).getSplitFactor(0))) !== undefined;
}
