// Whether a range pool's meter runs. While it does, the pool can be farmed, and crossing a tick costs more gas.
import { ifPresent, type View } from "../client/view";
import type { RangeSnapshot } from "../engine/range/types";
import { WEEK } from "../values/weeks";

/** The second at which a pool's meter stops, or `undefined` if it is not running. */
export async function readMeteredUntil(view: View, id: string): Promise<bigint | undefined> {
  return meteredUntil(view, await ifPresent(view.clamm.getMeterEnd(id)));
}

/** The same from the meter's last week, which range pools without a meter do not give. */
export function meteredUntil({ block }: View, lastWeek: bigint = 0n): bigint | undefined {
  return block.timestamp < lastWeek + WEEK ? lastWeek + WEEK : undefined;
}

/** To be spread into a snapshot, so that a pool whose meter is off has no such field at all. */
export function meterField(until: bigint | undefined): Pick<RangeSnapshot, "isMetered"> {
  return until ? { isMetered: true } : {};
}
