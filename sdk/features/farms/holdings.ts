import { ONE } from "../../base/integers";
import { incentivesIn } from "../../client/incentives";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { resolveQuote } from "../../pools/listing";
import type { PairAmounts } from "../../values/pair";
import { writePercent } from "../../values/percent";
import type { Token } from "../../values/token";
import { describeBacking, readBinFarm, worthOf, type FarmBins } from "../bins/backing";
import { readCatalogue } from "../incentives/catalogue";
import { loadFarm, type FarmInfo } from "../incentives/farms";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../liquidity/options";

/** An account's part of a bin farm, and where the farm's bins are now. */
export interface FarmHolding extends FarmBins {
  farm: FarmInfo;
  owner: string;
  units: bigint;
  /** Of all the farm's units, and so of its rewards, such as "12.5%". */
  share: string;
  /** What withdrawing them would pay, to within rounding. Fees compound in a bin, so they are counted in. */
  amounts: PairAmounts;
}

const SHARE_PLACES = 4;

/**
 * Lists the bin farms in which an owner has units, oldest first. Strangers can add to the list.
 *
 * @example
 * for (const { farm, share, amounts } of await listFarmHoldings(exchange)) console.log(farm.name, share, `${amounts}`);
 */
export const listFarmHoldings: Read<ReadPositionsOptions, FarmHolding[]> = defineRead(
  POSITION_OPTIONS,
  async (view, options) => {
    const [owner, quote, { binFarms }] = await Promise.all([
      ownerOf(view.exchange, options.owner),
      resolveQuote(view, options),
      readCatalogue(view),
    ]);
    if (binFarms.size === 0) return [];
    const units = incentivesIn(view).binFarms;
    const holdings = [...binFarms.keys()].map(async (id) => {
      const held = await units.balanceOf(owner, id);
      return held === 0n ? [] : [await readHolding(view, id, { owner, units: held }, quote)];
    });
    return (await Promise.all(holdings)).flat();
  },
);

async function readHolding(
  view: View,
  id: string,
  { owner, units }: Pick<FarmHolding, "owner" | "units">,
  quote?: Token,
): Promise<FarmHolding> {
  const [{ info, priced }, state] = await Promise.all([loadFarm(view, id, quote), readBinFarm(view, id)]);
  return {
    farm: info,
    owner,
    units,
    share: writePercent((units * ONE) / state.supply, SHARE_PLACES),
    amounts: priced.scale.pair.amountsOf(worthOf(state, units)),
    ...describeBacking(state, priced.scale),
  };
}
