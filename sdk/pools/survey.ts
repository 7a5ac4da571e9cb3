// Snapshots of many pools in one round trip. A view keeps the deepest that it has read of each.
import { chunksOf } from "../base/lists";
import { hookField, readEntry } from "../client/directory";
import { canSurvey, knownPools, readPoolList, type ListedPool } from "../client/pool-list";
import { askSurvey, LISTS, slotOf, type Fields } from "../client/survey";
import { keptAcrossViews, oncePerView, type View } from "../client/view";
import type { BinSnapshot } from "../engine/bins/types";
import type { RangeSnapshot } from "../engine/range/types";
import type { PoolSnapshot } from "../engine/snapshot";
import { meteredUntil, meterField } from "./meter";
import { readPool } from "./snapshot";

/** One request may use this much, which leaves the batch reader its reserve under the lowest cap on a call. */
const PAGE_GAS = 11_000_000;
const POOL_GAS = 70_000;
const TICK_GAS = 10_000;

/** So many pools past the known end of each list are read before it is known whether they exist. */
const NEWCOMERS = 8;
const NEWCOMERS_DEPTH = 16;

/** The slots of the pools that had no liquidity when they were last read. */
const emptyIn = keptAcrossViews(() => new Set<number>());

export class Survey {
  /** By slot. A pool without liquidity has no snapshot. */
  private readonly found = new Map<number, { pool: PoolSnapshot | undefined; depth: number }>();

  constructor(private readonly view: View) {}

  /** How many ticks on each side have been asked for. */
  depthOf({ slot }: ListedPool): number {
    return this.found.get(slot)?.depth ?? 0;
  }

  /** Only a hint, since it may be from any block. */
  wasEmpty({ slot }: ListedPool): boolean {
    return emptyIn(this.view).has(slot);
  }

  snapshotsOf(pools: readonly ListedPool[]): PoolSnapshot[] {
    return pools.flatMap(({ slot }) => this.found.get(slot)?.pool ?? []);
  }

  /** Reads pools that exist at the view's block. What the quoter cannot survey is read pool by pool. */
  async read(pools: readonly ListedPool[], depth: number): Promise<void> {
    const { view } = this;
    await this.tryToRead(pools, depth);
    const left = pools.filter((pool) => this.depthOf(pool) < depth);
    await Promise.all(
      left.map(async (pool) => this.keep(pool, await readPool(view, await readEntry(view, pool), depth), depth)),
    );
  }

  /** Reads what the quoter can survey. The pools may be younger than the view's block. */
  async tryToRead(pools: readonly ListedPool[], depth: number): Promise<void> {
    if (!canSurvey(this.view)) return;
    const size = Math.max(Math.floor(PAGE_GAS / (POOL_GAS + 2 * depth * TICK_GAS)), 1);
    const pages = chunksOf(pools, size).map(async (page) => {
      const slots = page.map(({ slot }) => slot);
      const records = (await askSurvey(this.view, slots, depth)) ?? [];
      for (const [index, fields] of records.entries()) this.keepRecord(page[index] as ListedPool, fields, depth);
    });
    await Promise.all(pages);
  }

  keepRecord(listed: ListedPool, fields: Fields, depth: number): void {
    emptyIn(this.view)[fields.isEmpty ? "add" : "delete"](listed.slot);
    if (fields.isEmpty) return this.keep(listed, undefined, depth);
    this.keep(listed, listed.engine === "range" ? rangeIn(this.view, listed, fields) : binsIn(listed, fields), depth);
  }

  private keep(listed: ListedPool, pool: PoolSnapshot | undefined, depth: number): void {
    if (depth > this.depthOf(listed)) this.found.set(listed.slot, { pool, depth });
  }
}

export const surveyOf = oncePerView((view) => Promise.resolve(new Survey(view)));

/** Reads the first few pools that the list is about to gain, in the same round trip. A small exchange has no others. */
export const surveyNewcomers = oncePerView(async (view): Promise<void> => {
  if (!canSurvey(view)) return;
  const known = knownPools(view);
  const slots = LISTS.flatMap((list) =>
    Array.from({ length: NEWCOMERS }, (_, offset) => slotOf(list, (known[list]?.length ?? 0) + offset)),
  );
  const [survey, pools, records = []] = await Promise.all([
    surveyOf(view),
    readPoolList(view),
    askSurvey(view, slots, NEWCOMERS_DEPTH),
  ]);
  for (const pool of pools) {
    const fields = records[slots.indexOf(pool.slot)];
    if (fields) survey.keepRecord(pool, fields, NEWCOMERS_DEPTH);
  }
});

function rangeIn(view: View, listed: ListedPool & { engine: "range" }, fields: Fields): RangeSnapshot {
  const { id, key } = listed;
  const currentTick = Number(fields.signed());
  const sqrtPrice = fields.next();
  const liquidity = fields.next();
  const sides = sidesIn(fields, currentTick, (index) => ({ index, liquidityNet: fields.signed() }));
  // An earlier quoter's record ends before this.
  const meter = meterField(meteredUntil(view, fields.next()));
  return { engine: "range", id, key, ...hookField(listed), ...meter, sqrtPrice, currentTick, liquidity, ...sides };
}

function binsIn({ id, list, settings }: ListedPool & { engine: "bins" }, fields: Fields): BinSnapshot {
  const activeTick = Number(fields.signed());
  const state = { activeTick, reserveA: fields.next(), reserveB: fields.next(), protocolFeeRatio: fields.number() };
  const fees = list === 2 ? { feeAIn: fields.next(), feeBIn: fields.next() } : {};
  const sides = sidesIn(fields, activeTick, (index) => ({ index, reserveA: fields.next(), reserveB: fields.next() }));
  return { engine: "bins", id, ...settings, ...fees, ...state, ...sides };
}

function sidesIn<Tick>(
  fields: Fields,
  current: number,
  tickAt: (index: number) => Tick,
): { ticks: Tick[]; hasMoreBelow: boolean; hasMoreAbove: boolean } {
  const side = (direction: number): [Tick[], boolean] => {
    const length = fields.number();
    const hasMore = fields.flag();
    return [Array.from({ length }, () => tickAt(current + direction * fields.number())), hasMore];
  };
  const [below, hasMoreBelow] = side(-1);
  const [above, hasMoreAbove] = side(1);
  return { ticks: [...below.reverse(), ...above], hasMoreBelow, hasMoreAbove };
}
