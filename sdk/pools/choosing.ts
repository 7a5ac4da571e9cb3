import * as z from "zod";
import type { Parsed, View } from "../chain/view";
import { TickworkError } from "../errors/error";
import { showSome } from "../errors/text";
import { token, type TokenLike } from "../tokens/naming";
import { percent, writePercent } from "../units/percent";
import { idOf, POOL_KINDS, readDirectory, type PoolEntry } from "./directory";
import { feesOf, readMarketOf, type Market } from "./listing";
import { resolvePair, type Pair } from "./pair";

export interface PairOptions {
  /** The token that prices are of, and the one that they are in. Their addresses may be in either order. */
  base: TokenLike;
  quote: TokenLike;
}

/** A pool's id, or the pool as it was listed or created. */
export type PoolLike = string | { id: string };

/** Names one pool. If the pair has several, `fee` or `pool` must tell them apart. */
export interface PoolOptions extends PairOptions {
  /** Such as "0.3%". */
  fee?: string;
  pool?: PoolLike;
}

export const PAIR_OPTIONS = { base: token, quote: token };

/** It gives the id in lower case. */
export const poolId = z
  .custom<PoolLike>(
    (value) => typeof value === "string" || typeof (value as { id?: unknown } | null)?.id === "string",
    "a pool's id, or a pool from listPools",
  )
  .transform((value) => (typeof value === "string" ? value : value.id).trim().toLowerCase());

export const POOL_OPTIONS = { ...PAIR_OPTIONS, fee: percent.optional(), pool: poolId.optional() };

type EntryOf<Engine> = Extract<PoolEntry, { engine: Engine }>;

/** The pools of one engine that trade a pair. */
export async function readPoolsOfPair<Engine extends PoolEntry["engine"]>(
  view: View,
  engine: Engine,
  names: PairOptions,
): Promise<[Pair, EntryOf<Engine>[]]> {
  const [pair, entries] = await Promise.all([resolvePair(view, names, engine), readDirectory(view)]);
  const [first, second] = pair.addresses;
  const isWanted = (entry: PoolEntry): entry is EntryOf<Engine> =>
    entry.engine === engine && entry.tokens[0] === first && entry.tokens[1] === second;
  return [pair, entries.filter(isWanted)];
}

export async function choosePool<Engine extends PoolEntry["engine"]>(
  view: View,
  engine: Engine,
  options: Parsed<typeof POOL_OPTIONS>,
): Promise<Market<EntryOf<Engine>>> {
  const [pair, entries] = await readPoolsOfPair(view, engine, options);
  const matches = entries.filter((entry) => isChosen(entry, options));
  if (matches.length === 1) return readMarketOf(view, matches[0] as EntryOf<Engine>, pair);

  const kind = POOL_KINDS[engine];
  if (matches.length > 1) {
    const sentence = `${pair} has ${matches.length} such ${kind} pools: ${list(matches)}.`;
    throw new TickworkError("AmbiguousPool", sentence, "Choose one with the fee or the pool option.");
  }
  const [sentence, remedy] =
    entries.length === 0
      ? [`${pair} has no ${kind} pool.`, `Create one with create${engine === "range" ? "Range" : "Bin"}Pool.`]
      : [`${pair} has no such ${kind} pool, only ${list(entries)}.`, "Choose one of those, or create another."];
  throw new TickworkError("UnknownPool", sentence, remedy);
}

export function isChosen(entry: PoolEntry, { fee, pool }: { fee?: bigint; pool?: string }): boolean {
  return (fee === undefined || feeMatches(entry, fee)) && (pool === undefined || idOf(entry).toLowerCase() === pool);
}

export function feeMatches(entry: PoolEntry, fee: bigint): boolean {
  return feesOf(entry).every((each) => each === fee);
}

function list(entries: PoolEntry[]): string {
  return showSome(entries.map((entry) => `${writePercent(feesOf(entry)[0])} at ${idOf(entry)}`));
}
