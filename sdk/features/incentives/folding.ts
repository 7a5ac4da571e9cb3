// Anyone can fund an offer in any token. So a reading keeps those that it has most reason to trust, and counts the rest.
import * as v from "valibot";
import { compare } from "../../base/integers";
import { askDetails, loadTokens } from "../../client/erc20";
import { resolveTokens } from "../../client/tokens";
import type { View } from "../../client/view";
import { TokenAmount } from "../../values/amount";
import { flag, type Parsed } from "../../values/options";
import { resembles } from "../../values/symbols";
import { tokens, type Token, type TokenLike } from "../../values/token";
import { readFarmPools } from "./farms";
import { appraise, trustedIn } from "./market";
import type { Lot } from "./offers";

export interface FoldOptions {
  /** Only the offers in these tokens, which then count as trusted. */
  tokens?: TokenLike[];
  /** True to fold nothing away, however many requests that takes. */
  all?: boolean;
}

export const FOLD_OPTIONS = { tokens: v.optional(tokens), all: flag };

/** Which offers a reading is about. */
export interface Sieve {
  all: boolean;
  only?: Set<string>;
  trusted: Set<string>;
}

interface Sifted<Item> {
  kept: Item[];
  folded: Item[];
}

/** An amount in a token that anyone may have chosen. */
export interface OfferedAmount {
  amount: TokenAmount;
  /** False unless the token is the coin, the escrow's, or one that you have named. Its symbol then proves nothing. */
  isTrusted: boolean;
}

/** How many offers of one kind a farm shows in strangers' tokens, and in each other token. */
export const USUAL_ROOM = 8;
/** A reading keeps this many times as much in all. */
const ROOMS = 32;
/** Fewer smallest units than this are less than one whole token, at six decimals or more. */
const CRUMB = 10n ** 6n;

export async function readSieve(view: View, options: Parsed<typeof FOLD_OPTIONS>, quote?: Token): Promise<Sieve> {
  const named = options.tokens && (await resolveTokens(view, options.tokens));
  const only = named && new Set(named.map(({ address }) => address));
  return { all: options.all, only, trusted: trustedIn(view, [...(named ?? []), ...(quote ? [quote] : [])]) };
}

export function isWanted({ only }: Sieve, { offer }: Pick<Lot, "offer">): boolean {
  return only?.has(offer.token) ?? true;
}

/**
 * Keeps the best of each farm's lots, in their order. The trusted tokens and the farm's own two each have their own
 * room, so no stranger's token can push them out. Those share one, by what they would sell for, and then by age.
 */
export async function sift<Item extends Lot>(
  view: View,
  lots: Item[],
  sieve: Sieve,
  room: number = USUAL_ROOM,
): Promise<Sifted<Item>> {
  const wanted = lots.filter((lot) => isWanted(sieve, lot));
  if (sieve.all || wanted.length === 0) return { kept: wanted, folded: [] };
  const pools = await readFarmPools(view);
  const isKnown = ({ offer: { farm, token } }: Lot): boolean =>
    sieve.trusted.has(token) || (pools.get(farm)?.tokens.includes(token) ?? false);

  const pick = (ranked: Item[]): Item[] => {
    const taken = new Map<string, number>();
    const fits = (lot: Item): boolean => {
      const key = `${lot.offer.kind} ${lot.offer.farm} ${isKnown(lot) ? lot.offer.token : ""}`;
      taken.set(key, (taken.get(key) ?? 0) + 1);
      return (taken.get(key) as number) <= room;
    };
    return ranked.filter(fits).slice(0, room * ROOMS);
  };
  const hasRoom = pick(wanted).length === wanted.length;
  const best = hasRoom ? wanted : pick(await rank(view, wanted, sieve, isKnown));
  const poses = await Promise.all(best.map((lot) => !isKnown(lot) && posesAsTrusted(view, lot.offer.token)));
  const kept = new Set(best.filter((_, index) => !poses[index]));
  return { kept: wanted.filter((lot) => kept.has(lot)), folded: wanted.filter((lot) => !kept.has(lot)) };
}

/** Only the tokens that are shown enter the registry. */
export async function amountOf(view: View, { offer, units }: Lot, { trusted }: Sieve): Promise<OfferedAmount> {
  const [token] = await loadTokens(view, [offer.token]);
  return { amount: new TokenAmount(token, units), isTrusted: trusted.has(offer.token) };
}

async function rank<Item extends Lot>(
  view: View,
  lots: Item[],
  { trusted }: Sieve,
  isKnown: (lot: Lot) => boolean,
): Promise<Item[]> {
  const sales = lots.map(({ offer, units }) => ({ token: offer.token, units }));
  const appraisals = await appraise(view, sales, trusted);
  // Units tell only one token's lots apart, and a stranger can name any number of them. But crumbs are dust in any token.
  const keyed = lots.map((lot, index) => ({
    lot,
    score: appraisals[index]?.score ?? 0n,
    units: isKnown(lot) ? lot.units : lot.units < CRUMB ? -2n : -1n,
  }));
  return keyed.sort((a, b) => compare(b.score, a.score) || compare(b.units, a.units)).map(({ lot }) => lot);
}

async function posesAsTrusted(view: View, token: string): Promise<boolean> {
  const { symbol = "" } = await askDetails(view, token);
  return view.exchange.trustedTokens.some((trusted) => resembles(symbol, trusted.symbol));
}
