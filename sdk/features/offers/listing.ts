import { compare, max } from "../../base/integers";
import { readBaseToken } from "../../client/erc20";
import { defineRead, type Read, type View } from "../../client/view";
import { resolveQuote } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import { periodOf, weekOf, type Period } from "../../values/weeks";
import { readCatalogue, readGauges } from "../incentives/catalogue";
import { chooseFarm, farm, loadFarm, readFarmPools, type FarmLike } from "../incentives/farms";
import { isWanted, readSieve, type OfferedAmount, type Sieve } from "../incentives/folding";
import { appraise } from "../incentives/market";
import type { Lot } from "../incentives/offers";
import { readBribes } from "../incentives/pots";
import { describeFarms, FARM_READ_OPTIONS, readRunning, type Farm, type ListFarmsOptions } from "./farm";

/** Its period is the present week. */
export interface FarmList extends Period {
  farms: Farm[];
  /** How many farms are left out. */
  folded: number;
}

export interface GetFarmOptions extends ListFarmsOptions {
  farm: FarmLike;
}

/** Its period is the present week. */
export interface FarmDetails extends Farm, Period {
  /** For this week's votes. A quorum is in whole votes. */
  bribes: (OfferedAmount & { quorum: string })[];
  foldedBribes: number;
}

/** Beside those that can be voted for, which are never left out. */
const MOST_FARMS = 50;

/**
 * Lists the farms that can be voted for, those with rewards this week or later, and the bin farms. The first kind comes
 * first, and then those whose rewards would sell for most. Dust is folded away, and counted.
 *
 * @example
 * const { farms } = await listFarms(exchange, { quote: "USDC" });
 * for (const { name, yearlyRate, rateNote } of farms) console.log(name, yearlyRate ?? rateNote);
 */
export const listFarms: Read<ListFarmsOptions, FarmList> = defineRead(FARM_READ_OPTIONS, async (view, options) => {
  const [quote, running, gauges] = await Promise.all([
    resolveQuote(view, options),
    readRunning(view),
    readGauges(view),
  ]);
  const sieve = await readSieve(view, options, quote);
  const ranked = await rankFarms(view, running, sieve);
  const others = ranked.filter((id) => !gauges.get(id));
  const shown = [...ranked.filter((id) => gauges.get(id)), ...(sieve.all ? others : others.slice(0, MOST_FARMS))];
  const farms = await Promise.all(shown.map((id) => loadFarm(view, id, quote)));
  return {
    ...periodOf([weekOf(view.block.timestamp), 1n]),
    farms: await describeFarms(view, farms, running, { sieve, within: options.within }),
    folded: ranked.length - shown.length,
  };
});

/**
 * One farm, funded or not, with this week's bribes for it.
 *
 * @example
 * const { rewards, yearlyRate } = await getFarm(exchange, { farm: { base: "ETH", quote: "USDC" }, within: "10%" });
 */
export const getFarm: Read<GetFarmOptions, FarmDetails> = defineRead(
  { ...FARM_READ_OPTIONS, farm },
  async (view, options) => {
    const quote = await resolveQuote(view, options);
    const [loaded, sieve] = await Promise.all([
      chooseFarm(view, options.farm, { quote }),
      readSieve(view, options, quote),
    ]);
    const week = weekOf(view.block.timestamp);
    const running = await readRunning(view, new Set([loaded.id]));
    const [[described], { pots, folded }, baseToken] = await Promise.all([
      describeFarms(view, [loaded], running, { sieve, within: options.within }),
      readBribes(view, [loaded.id], week, sieve),
      readBaseToken(view),
    ]);
    const bribes = pots.map(({ offer, ...pot }) => ({
      ...pot,
      quorum: new TokenAmount(baseToken, offer.quorum).value,
    }));
    return { ...(described as Farm), ...periodOf([week, 1n]), bribes, foldedBribes: folded.length };
  },
);

/** By what their best offers would sell for, and then by age. Those without any come last. */
async function rankFarms(view: View, running: Lot[], sieve: Sieve): Promise<string[]> {
  const lots = running.filter((lot) => isWanted(sieve, lot));
  const sales = lots.map(({ offer, units }) => ({ token: offer.token, units }));
  const [{ binFarms }, gauges, pools, appraisals] = await Promise.all([
    readCatalogue(view),
    readGauges(view),
    readFarmPools(view),
    appraise(view, sales, sieve.trusted),
  ]);
  const unfunded = sieve.only ? [] : [...[...gauges.keys()].filter((id) => gauges.get(id)), ...binFarms.keys()];
  const scores = new Map<string, bigint>();
  for (const [index, { offer }] of lots.entries()) {
    scores.set(offer.farm, max(scores.get(offer.farm) ?? 0n, appraisals[index]?.score ?? 0n));
  }
  for (const id of unfunded) if (!scores.has(id)) scores.set(id, -1n);
  return [...scores]
    .filter(([id]) => pools.has(id))
    .sort(([, a], [, b]) => compare(b, a))
    .map(([id]) => id);
}
