// Ticks whose shares fees have made dear. A deposit splits them, except in the pools of release 0.1.0.
import type { TickSnapshotStructOutput } from "../../../typechain-types/contracts/periphery/BinQuoter";
import { TickworkError } from "../../base/error";
import { max } from "../../base/integers";
import { isFirstRelease } from "../../client/releases";
import type { View } from "../../client/view";
import type { PricedPool } from "../../pools/listing";
import { explainError } from "../../rpc/explain";

/** The worth, with 18 decimals, from which a tick's share is dear. */
export const DEAR_SHARE = 10n ** 8n;

/** How many shares a split makes of each of a tick's: 1, unless they are dear. */
export function splitFactor(reserveA: bigint, reserveB: bigint, supply: bigint): bigint {
  const factor = supply === 0n ? 0n : max(reserveA, reserveB) / supply;
  return factor < DEAR_SHARE ? 1n : factor;
}

/** Those of some ticks that are dear and will stay so, because their pool cannot split them. */
export async function readStuckTicks(view: View, ticks: TickSnapshotStructOutput[]): Promise<number[]> {
  const dear = ticks.filter(({ reserveA, reserveB, totalSupply }) => splitFactor(reserveA, reserveB, totalSupply) > 1n);
  return dear.length > 0 && (await isFirstRelease(view, "factory")) ? dear.map(({ tick }) => Number(tick)) : [];
}

/** If a deposit was refused for one of those ticks, this says so. Any other error is left as it is. */
export function blameStuckTick(error: unknown, priced: PricedPool, stuck: number[]): unknown {
  const { code, args } = explainError(error);
  if (code !== "DepositTooSmall" || !stuck.includes(Number(args[0]))) return error;
  const tick = Number(args[0]);
  return new TickworkError(
    code,
    `${describeStuck(priced, tick)}, so the deposit buys too few of them.`,
    "Leave those prices out of the range, deposit much more, or use a pool of a newer deployment.",
    { args, cause: error, values: { ...priced.scale.rangeOf(tick, tick + 1) } },
  );
}

export function warnOfStuckTicks(priced: PricedPool, [tick]: number[]): string[] {
  if (tick === undefined) return [];
  return [`${describeStuck(priced, tick)}. Strangers can take from a moving bin there, a little with each merge.`];
}

function describeStuck({ scale }: PricedPool, tick: number): string {
  const { minPrice, maxPrice } = scale.rangeOf(tick, tick + 1);
  return `Fees have made the shares from ${minPrice.value} to ${maxPrice} dear, and this pool is too old to split them`;
}
