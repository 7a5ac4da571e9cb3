// How a user names a farm. Every range pool is one, and so is each basket of bins that someone has created.
import { zeroPadValue } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { showSome } from "../../base/text";
import { engine, idOf, POOL_KINDS, readEntry, type Engine, type EngineOption } from "../../client/directory";
import { incentivesIn, requireMeter } from "../../client/incentives";
import { readHookedPools, readPoolList, type ListedPool } from "../../client/pool-list";
import { oncePerView, type View } from "../../client/view";
import { choosePool, isChosen, POOL_OPTIONS, readPoolsOfPair, type PoolOptions } from "../../pools/choosing";
import { describePool, readPoolInPair, readPricedPool, type PoolInfo, type PricedPool } from "../../pools/listing";
import { unlessReverted } from "../../rpc/explain";
import { group, type Parsed } from "../../values/options";
import type { Schema } from "../../values/schemas";
import type { Token } from "../../values/token";
import { readCatalogue, readGauges } from "./catalogue";

/**
 * A farm as it was listed, its id, a start of its `shortId` or id that no other has, or its pool's pair. A pair means
 * its range pool, or with `engine: "bins"` its bin farm.
 */
export type FarmLike = string | { id: string } | (PoolOptions & EngineOption);

export interface FarmInfo {
  /** As the contracts take it. A range farm's is its pool's, and a bin farm's starts with 24 zeros. */
  id: string;
  /** Its first eight digits, after those zeros. */
  shortId: string;
  /** To follow "the" in a sentence, such as "ETH/USDC 0.3% range farm". */
  name: string;
  pool: PoolInfo;
}

export interface LoadedFarm {
  id: string;
  info: FarmInfo;
  priced: PricedPool;
}

const PAIR = { ...POOL_OPTIONS, engine };

/** An id or a start of one, in lower case, or a pair. */
export type FarmName = string | Parsed<typeof PAIR>;

const BIN_ZEROS = `0x${"0".repeat(24)}`;
const SHORT_ID_LENGTH = 10;
const ID_LENGTH = 66;

const DEMAND = "a farm, its id, at least the first 6 digits of that, or its pair as { base, quote }";

const BY_ID = v.pipe(
  v.unknown(),
  v.transform((value) => (value as { id?: unknown } | undefined)?.id ?? value),
  v.custom<string>((id) => typeof id === "string" && /^(0x)?[0-9a-f]{6,64}…?$/i.test(id.trim()), DEMAND),
  v.transform(
    (id) =>
      `0x${id
        .trim()
        .toLowerCase()
        .replace(/^0x|…$/g, "")}`,
  ),
);

const BY_PAIR = group(PAIR);

export const farm: Schema<FarmName> = v.lazy((value) =>
  typeof value === "object" && value !== null && !("id" in value) ? BY_PAIR : BY_ID,
);

export function isBinFarm(id: string): boolean {
  return id.startsWith(BIN_ZEROS);
}

/** Every farm's pool, by the farm's id. */
export const readFarmPools = oncePerView(async (view): Promise<Map<string, ListedPool>> => {
  const [pools, { binFarms }] = await Promise.all([readPoolsById(view), readCatalogue(view)]);
  const ranges = [...pools].filter(([, pool]) => pool.engine === "range");
  const bins = [...binFarms].flatMap(([id, address]): [string, ListedPool][] => {
    const pool = pools.get(address);
    return pool ? [[id, pool]] : [];
  });
  return new Map([...ranges, ...bins]);
});

const readPoolsById = oncePerView(async (view): Promise<Map<string, ListedPool>> => {
  const lists = await Promise.all([readPoolList(view), readHookedPools(view)]);
  return new Map(lists.flat().map((pool) => [pool.id, pool]));
});

/**
 * The farm that a user means. It throws if the deployment cannot farm it.
 *
 * @param options.engine The only kind that will do.
 * @param options.holder Of a pair's bin farms, those in which this account has units come first.
 */
export async function chooseFarm(
  view: View,
  name: FarmName,
  options: EngineOption & { quote?: Token; holder?: string } = {},
): Promise<LoadedFarm> {
  incentivesIn(view);
  const loaded =
    typeof name === "string"
      ? await loadFarm(view, await completeId(view, name), options.quote)
      : await chooseByPair(view, name, name.engine ?? options.engine ?? "range", options.holder);
  const { engine } = loaded.priced.entry;
  if (engine !== (options.engine ?? engine)) {
    const kind = POOL_KINDS[options.engine as Engine];
    throw unknownFarm(`This is only for ${kind} farms, and not for the ${loaded.info.name}.`);
  }
  if (engine === "range") await requireMeter(view);
  return loaded;
}

/** By its whole id. It needs no logs, so a farm that has only just been created is found. */
export async function loadFarm(view: View, id: string, quote?: Token): Promise<LoadedFarm> {
  const [pools, stored] = await Promise.all([
    readPoolsById(view),
    isBinFarm(id) ? unlessReverted(incentivesIn(view).binFarms.getFarm(id)) : undefined,
  ]);
  const pool = pools.get(stored?.pool ?? id);
  if (!pool) throw unknownFarm(`No farm has the id ${id}.`);
  return farmIn(await readPricedPool(view, await readEntry(view, pool), quote), id);
}

/** A range pool's own farm, or a bin farm with this id, which need not exist yet. */
export function farmIn(priced: PricedPool, id: string = idOf(priced.entry)): LoadedFarm {
  const pool = describePool(priced);
  const shortId = significant(id).slice(0, SHORT_ID_LENGTH);
  const kind = pool.engine === "range" ? "range farm" : `bin farm ${shortId}`;
  return { id, priced, info: { id, shortId, name: `${priced.scale.pair} ${pool.fees[0]} ${kind}`, pool } };
}

/** For whoever is about to fund a farm, or to steer a budget to it. */
export function warningsAbout({ info, priced: { entry } }: LoadedFarm): string[] {
  const risk = "can shut others out, hold the price where it suits, and so take all that the farm pays";
  if (info.pool.hook) return [`The pool of the ${info.name} has the hook ${info.pool.hook.address}, which ${risk}.`];
  const isReserved = entry.engine === "bins" && entry.report.permissionedSwap;
  return isReserved ? [`The pool of the ${info.name} reserves its swaps for one account, which ${risk}.`] : [];
}

async function completeId(view: View, start: string): Promise<string> {
  if (start.length === ID_LENGTH) return start;
  const farms = await readFarmPools(view);
  const matches = [...farms.keys()].filter((id) => id.startsWith(start) || significant(id).startsWith(start));
  if (matches.length > 1) throw ambiguousFarm(`The ids of ${matches.length} farms start with ${start}`, matches);
  if (matches[0]) return matches[0];
  const isBinPool = [...(await readPoolsById(view)).keys()].some((id) => id.toLowerCase() === start);
  if (isBinPool) throw unknownFarm(`${start} is a bin pool, which can have many farms.`);
  // A bin farm's id without its zeros may be too new for the logs.
  if (start.length === ID_LENGTH - 24) return zeroPadValue(start, 32);
  throw unknownFarm(`No farm's id starts with ${start}.`);
}

/** Anyone can create a bin farm, so those that are listed come before any other. */
async function chooseByPair(
  view: View,
  name: Parsed<typeof PAIR>,
  engine: Engine,
  holder?: string,
): Promise<LoadedFarm> {
  if (engine === "range") return farmIn(await choosePool(view, engine, name));
  const [[pair, entries], { binFarms }, gauges] = await Promise.all([
    readPoolsOfPair(view, engine, name),
    readCatalogue(view),
    readGauges(view),
  ]);
  const pools = new Map(entries.filter((entry) => isChosen(entry, name)).map((entry) => [entry.address, entry]));
  const all = [...binFarms].flatMap(([id, address]) => {
    const entry = pools.get(address);
    return entry ? [{ id, entry }] : [];
  });
  const units = holder ? await Promise.all(all.map(({ id }) => incentivesIn(view).binFarms.balanceOf(holder, id))) : [];
  const held = all.filter((_, place) => units[place]);
  const candidates = held.length > 0 ? held : all;
  const listed = candidates.filter(({ id }) => gauges.get(id));
  const matches = listed.length > 0 ? listed : candidates;
  const ids = matches.map(({ id }) => id);
  if (matches.length > 1) throw ambiguousFarm(`${pair} has ${matches.length} such bin farms`, ids);
  if (matches[0]) return farmIn(await readPoolInPair(view, matches[0].entry, pair), matches[0].id);
  const remedy = phrase`Create one with ${term.function("createFarm")}.`;
  throw new TickworkError("UnknownFarm", `${pair} has no such bin farm.`, remedy);
}

function significant(id: string): string {
  return isBinFarm(id) ? `0x${id.slice(BIN_ZEROS.length)}` : id;
}

function unknownFarm(sentence: string): TickworkError {
  return new TickworkError("UnknownFarm", sentence, phrase`Take the id from ${term.function("listFarms")}.`);
}

function ambiguousFarm(fact: string, ids: string[]): TickworkError {
  const sentence = `${fact}: ${showSome(ids.map(significant))}.`;
  return new TickworkError("AmbiguousFarm", sentence, "Give the id of the one that you mean.");
}
