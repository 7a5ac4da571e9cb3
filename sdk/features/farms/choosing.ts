import type { BinEntry } from "../../client/directory";
import type { View } from "../../client/view";
import { resolveQuote, type PricedPool, type QuoteTokenOption } from "../../pools/listing";
import { readBinFarm, type BinFarmState } from "../bins/backing";
import { chooseFarm, type FarmInfo, type FarmName } from "../incentives/farms";

export interface ChosenBinFarm {
  info: FarmInfo;
  priced: PricedPool<BinEntry>;
  state: BinFarmState;
}

/** A new week, or a meter that someone starts first, has a change of units write a few fresh words. */
export const METER_GAS = 80_000n;

/** @param holder Whose units decide between a pair's farms. */
export async function chooseBinFarm(
  view: View,
  options: QuoteTokenOption & { farm: FarmName },
  holder?: string,
): Promise<ChosenBinFarm> {
  const quote = await resolveQuote(view, options);
  const { id, info, priced } = await chooseFarm(view, options.farm, { engine: "bins", quote, holder });
  return { info, priced: priced as PricedPool<BinEntry>, state: await readBinFarm(view, id) };
}
