import * as v from "valibot";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import { showSome } from "../base/text";
import {
  hookOf,
  idOf,
  POOL_KINDS,
  readDirectory,
  readWholeDirectory,
  wrappedIn,
  type PoolEntry,
} from "../client/directory";
import { resolveToken } from "../client/tokens";
import type { View } from "../client/view";
import { invalidOption, type Parsed } from "../values/options";
import { Pair } from "../values/pair";
import { percent, writePercent } from "../values/percent";
import { token, wrapped, type Token, type TokenLike } from "../values/token";
import { feesOf, readPoolInPair, type PricedPool } from "./listing";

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
export const poolId = v.pipe(
  v.custom<PoolLike>(
    (value) => typeof value === "string" || typeof (value as { id?: unknown } | null)?.id === "string",
    "a pool's id, or a pool from listPools",
  ),
  v.transform((value) => (typeof value === "string" ? value : value.id).trim().toLowerCase()),
);

export const POOL_OPTIONS = { ...PAIR_OPTIONS, fee: v.optional(percent), pool: v.optional(poolId) };

type EntryOf<Engine> = Extract<PoolEntry, { engine: Engine }>;

/** The pools of one engine that trade a pair, and have no hook. */
export async function readPoolsOfPair<Engine extends PoolEntry["engine"]>(
  view: View,
  engine: Engine,
  names: PairOptions,
): Promise<[Pair, EntryOf<Engine>[]]> {
  const [pair, entries] = await Promise.all([resolvePair(view, names, engine), readDirectory(view)]);
  return [pair, ofPair(entries, engine, pair).filter((entry) => !hookOf(entry))];
}

/**
 * Anyone can create a hooked pool, so none ever competes with a plain one. That of a listed hook is chosen if no plain
 * pool fits, and that of any other only by its id.
 */
export async function choosePool<Engine extends PoolEntry["engine"]>(
  view: View,
  engine: Engine,
  options: Parsed<typeof POOL_OPTIONS>,
): Promise<PricedPool<EntryOf<Engine>>> {
  const [pair, plain] = await readPoolsOfPair(view, engine, options);
  const fits = (entry: PoolEntry): boolean => isChosen(entry, options);
  const directory = options.pool && !plain.some(fits) ? await readWholeDirectory(view) : await readDirectory(view);
  const matches = (plain.some(fits) ? plain : ofPair(directory, engine, pair)).filter(fits);
  if (matches.length === 1) return readPoolInPair(view, matches[0] as EntryOf<Engine>, pair);

  const kind = POOL_KINDS[engine];
  if (matches.length > 1) {
    const sentence = `${pair} has ${matches.length} such ${kind} pools: ${list(matches)}.`;
    const remedy = phrase`Choose one with ${term.option("fee", "the fee")} or ${term.option("pool", "the pool option")}.`;
    throw new TickworkError("AmbiguousPool", sentence, remedy);
  }
  const other = directory.find((entry) => idOf(entry).toLowerCase() === options.pool);
  if (other && other.engine !== engine) {
    const sentence = `${idOf(other)} is a ${POOL_KINDS[other.engine]} pool, and this is only for ${kind} pools.`;
    throw new TickworkError("UnknownPool", sentence, `Choose a ${kind} pool.`);
  }
  const entries = ofPair(await readDirectory(view), engine, pair);
  const hasUnlisted = ofPair(await readWholeDirectory(view), engine, pair).length > entries.length;
  const aside = hasUnlisted ? phrase` A pool with a hook counts only if that is named in ${term.option("hooks")}.` : "";
  const create = term.function(engine === "range" ? "createRangePool" : "createBinPool");
  const [sentence, remedy] =
    entries.length === 0
      ? [`${pair} has no ${kind} pool.`, phrase`Create one with ${create}.`]
      : [`${pair} has no such ${kind} pool, only ${list(entries)}.`, "Choose one of those, or create another."];
  throw new TickworkError("UnknownPool", sentence, phrase`${remedy}${aside}`);
}

function ofPair<Engine extends PoolEntry["engine"]>(
  entries: PoolEntry[],
  engine: Engine,
  { addresses: [first, second] }: Pair,
): EntryOf<Engine>[] {
  return entries.filter(
    (entry): entry is EntryOf<Engine> =>
      entry.engine === engine && entry.tokens[0] === first && entry.tokens[1] === second,
  );
}

export function isChosen(entry: PoolEntry, { fee, pool }: { fee?: bigint; pool?: string }): boolean {
  return (fee === undefined || feeMatches(entry, fee)) && (pool === undefined || idOf(entry).toLowerCase() === pool);
}

export function feeMatches(entry: PoolEntry, fee: bigint): boolean {
  return feesOf(entry).every((each) => each === fee);
}

function list(entries: PoolEntry[]): string {
  return showSome(
    entries.map((entry) => `${writePercent(feesOf(entry)[0])} at ${idOf(entry)}${hookOf(entry) ? " with a hook" : ""}`),
  );
}

/** The two tokens in the order in which a pool of that engine holds them. */
async function resolvePair(
  view: View,
  names: { base: TokenLike; quote: TokenLike },
  engine: "range" | "bins",
): Promise<Pair> {
  const [base, quote] = await Promise.all([resolveToken(view, names.base), resolveToken(view, names.quote)]);
  const wrappedNative = wrappedIn(view, engine);
  const heldAs = ({ address }: Token): string => wrapped(address, wrappedNative);
  if (heldAs(base) === heldAs(quote)) {
    throw invalidOption(`${base.symbol} and ${quote.symbol} are one token to this pool.`, "Name two different tokens.");
  }
  return BigInt(heldAs(base)) < BigInt(heldAs(quote))
    ? new Pair([base, quote], true, wrappedNative)
    : new Pair([quote, base], false, wrappedNative);
}
