import type { Two } from "../../base/lists";
import { readWholeDirectory, type PoolEntry, type RangeEntry } from "../../client/directory";
import type { View } from "../../client/view";

/** A pool as a sweep sees it. */
export interface PoolFees {
  entry: PoolEntry;
  /** What it holds for the distributor, in each of its tokens. */
  fees: Two<bigint>;
}

export async function readPoolFees(view: View): Promise<PoolFees[]> {
  const { distributor } = view.exchange.addresses;
  const [entries, binReceiver] = await Promise.all([readWholeDirectory(view), view.factory.protocolFeeReceiver()]);
  return Promise.all(
    entries.map(async (entry): Promise<PoolFees> => {
      const [receiver, ...fees] =
        entry.engine === "bins"
          ? ([binReceiver, entry.report.protocolFeeA, entry.report.protocolFeeB] as const)
          : await readRangeFees(view, entry);
      return { entry, fees: receiver === distributor ? fees : [0n, 0n] };
    }),
  );
}

async function readRangeFees({ clamm }: View, { key }: RangeEntry): Promise<[receiver: string, x: bigint, y: bigint]> {
  const pool = await clamm.getPool(key.tokenX, key.tokenY, key.feeTier);
  return [pool.feeReceiver, pool.feeProtocolTokenX, pool.feeProtocolTokenY];
}
