// What never changes in each pool. Pools are only ever added, so the list is kept, and each view asks for the new ones.
import { getAddress, toBeHex } from "ethers";
import type { BinPoolReportStructOutput } from "../../typechain-types/contracts/periphery/BinQuoter";
import { plainKey, poolIdOf } from "../abi/keys";
import { kindsFromMask } from "../engine/bins/kinds";
import type { BinSnapshot } from "../engine/bins/types";
import { hookNumberOf } from "../engine/range/fees";
import type { PoolKey } from "../engine/range/types";
import { readPages } from "./batching";
import { isListed } from "./hooks";
import { HOOKED, LISTS, quoterApart, slotOf, unpack, type Fields, type List } from "./survey";
import { ifPresent, keptAcrossViews, oncePerView, type View } from "./view";

/** A permissioned pool's fees can change, so a snapshot reads those again. */
export type BinSettings = Pick<
  BinSnapshot,
  "tokenA" | "tokenB" | "decimalsA" | "decimalsB" | "feeAIn" | "feeBIn" | "tickSpacing" | "kinds" | "permissionedSwap"
>;

export type PoolFacts = { id: string; tokens: [string, string] } & (
  { engine: "range"; key: PoolKey; hook?: string } | { engine: "bins"; settings: BinSettings }
);

/** Its tokens are in the order of their addresses, and its slot is how the quoter's survey names it. */
export type ListedPool = PoolFacts & { list: AnyList; slot: number };

type AnyList = List | typeof HOOKED;

type HookedFacts = PoolFacts & { hook: string };

interface Page<Facts = PoolFacts> {
  total: number;
  pools: Facts[];
}

/** With the memory that it takes, a page costs under 10 million gas. */
const PAGE = 600;
/** Anyone can add hooked pools, so only this many are read to explain a failure. */
const SAMPLE = 100;

const kept = keptAcrossViews(() => ({
  lists: [[], [], [], []] as Record<AnyList, ListedPool[]> & ListedPool[][],
  canSurvey: true,
}));

/**
 * The pools at the view's block that the exchange may use: the plain range pools, the open bin pools, the permissioned
 * ones and those of listed hooks, each by age. Without such a hook, no hooked pool costs it anything.
 */
export const readPoolList = oncePerView(async (view): Promise<ListedPool[]> => {
  const hooked = view.exchange.hooks.length > 0 ? readHookedPools(view) : [];
  return usable(view, (await Promise.all([...LISTS.map((list) => readList(view, list)), hooked])).flat());
});

/** Every hooked pool, whether or not its hook is listed. */
export const readHookedPools = oncePerView((view) => readList(view, HOOKED));

/** The pools of unlisted hooks among the oldest hooked pools, and whether there are no later ones. */
export async function sampleUnlistedPools(view: View): Promise<{ pools: HookedFacts[]; isWhole: boolean }> {
  const { total, pools } = await readHookedPage(view, 0, SAMPLE);
  return { pools: pools.filter(({ hook }) => !isListed(view.exchange, hook)), isWhole: total <= SAMPLE };
}

/** Those lists as far as any view has read them, which may be behind or ahead of this one. It asks nothing. */
export function knownPools(view: View): readonly (readonly ListedPool[])[] {
  return kept(view).lists.map((pools) => usable(view, pools));
}

/** False once the quoter has turned out to be the first release's. */
export function canSurvey(view: View): boolean {
  return kept(view).canSurvey;
}

export function settingsIn(report: BinPoolReportStructOutput): BinSettings {
  const { tokenA, tokenB, feeAIn, feeBIn, permissionedSwap } = report;
  return {
    tokenA,
    tokenB,
    decimalsA: Number(report.decimalsA),
    decimalsB: Number(report.decimalsB),
    feeAIn,
    feeBIn,
    tickSpacing: Number(report.tickSpacing),
    kinds: kindsFromMask(report.kinds),
    permissionedSwap,
  };
}

function usable({ exchange }: View, pools: ListedPool[]): ListedPool[] {
  return pools.filter((pool) => !("hook" in pool) || isListed(exchange, pool.hook));
}

async function readList(view: View, list: AnyList): Promise<ListedPool[]> {
  const known = kept(view).lists[list];
  const start = known.length;
  const { total, pools } = await readPage(view, list, start, view.quoter);
  const next = start + pools.length;
  const rest = await readPages(
    BigInt(Math.max(total - next, 0)),
    PAGE,
    async (offset) => (await readPage(view, list, next + offset, quoterApart(view))).pools,
  );
  for (const [offset, pool] of [...pools, ...rest].entries()) {
    // Another view may have got further meanwhile.
    known[start + offset] ??= { ...pool, list, slot: slotOf(list, start + offset) };
  }
  return known.slice(0, total);
}

async function readPage(view: View, list: AnyList, start: number, quoter: View["quoter"]): Promise<Page> {
  if (list === HOOKED) return readHookedPage(view, start, PAGE);
  const page = canSurvey(view) ? await ifPresent(quoter.listPools(list, start, PAGE)) : undefined;
  if (page) return { total: Number(page.total), pools: unpack(page.records).map(list === 0 ? rangeIn : binsIn) };
  kept(view).canSurvey = false;
  return list === 0 ? readRangePage(view, start) : readBinPage(view, list, start);
}

async function readRangePage({ clamm }: View, start: number): Promise<Page> {
  // The page is taken by its place, because an array's own `keys` method hides the field of that name.
  const [keys, total] = await clamm.getPoolKeys(PAGE, start);
  return { total: Number(total), pools: [...keys].map(plainKey).map(rangeFacts) };
}

/** Only the exchange can say which hook has a number, so it is asked about one pool of each. */
async function readHookedPage({ clamm }: View, start: number, size: number): Promise<Page<HookedFacts>> {
  const [found = [], total = 0n] = (await ifPresent(clamm.getHookedPoolKeys(size, start))) ?? [];
  const hooks = new Map<bigint, Promise<{ hook: string }>>();
  const pools = [...found].map(plainKey).map(async (key) => {
    const number = hookNumberOf(key.feeTier);
    const extensions = hooks.get(number) ?? clamm.getExtensions(key);
    hooks.set(number, extensions);
    return { ...rangeFacts(key), hook: (await extensions).hook };
  });
  return { total: Number(total), pools: await Promise.all(pools) };
}

async function readBinPage({ factory, quoter }: View, list: List, start: number): Promise<Page> {
  const [count, lookup] =
    list === 1
      ? [factory.poolCount, factory["lookup(uint256,uint256)"]]
      : [factory.poolPermissionedCount, factory["lookupPermissioned(uint256,uint256)"]];
  const [total, addresses] = await Promise.all([count(), lookup(start, start + PAGE)]);
  const pools = [...addresses].map(async (id) => binFacts(id, settingsIn(await quoter.getPool(id))));
  return { total: Number(total), pools: await Promise.all(pools) };
}

function rangeIn(fields: Fields): PoolFacts {
  const tokenX = addressIn(fields);
  const tokenY = addressIn(fields);
  return rangeFacts({ tokenX, tokenY, feeTier: { fee: fields.next(), tickSpacing: fields.number() } });
}

function binsIn(fields: Fields): PoolFacts {
  const tokenA = addressIn(fields);
  const tokenB = addressIn(fields);
  const id = addressIn(fields);
  return binFacts(id, {
    tokenA,
    tokenB,
    decimalsA: fields.number(),
    decimalsB: fields.number(),
    feeAIn: fields.next(),
    feeBIn: fields.next(),
    tickSpacing: fields.number(),
    kinds: kindsFromMask(fields.next()),
    permissionedSwap: fields.flag(),
  });
}

function addressIn(fields: Fields): string {
  return getAddress(toBeHex(fields.next(), 20));
}

function rangeFacts(key: PoolKey): PoolFacts {
  return { engine: "range", id: poolIdOf(key), tokens: [key.tokenX, key.tokenY], key };
}

function binFacts(id: string, settings: BinSettings): PoolFacts {
  return { engine: "bins", id, tokens: [settings.tokenA, settings.tokenB], settings };
}
