// What the listings of farms, gauges and rewards show alike. Anyone can make an offer, in any token.
import { printable, type FarmInfo, type OfferedAmount } from "../../sdk";
import type { Column } from "./table";
import { compact, pairText, poolText, shortNumber, shortVotes } from "./values";

const MARK = "*";

/** A stranger's long symbol is cut short, so that it cannot stretch a table that others are in. */
const SYMBOL_WIDTH = 8;
const PAIR_WIDTH = 16;

/** With a mark, if its symbol proves nothing. */
export function offerText({ amount, isTrusted }: OfferedAmount): string {
  const { symbol } = amount.token;
  return `${compact(shortNumber(amount))} ${isTrusted ? symbol : printable(symbol, SYMBOL_WIDTH) + MARK}`;
}

/** A table's first columns. A row without a farm leaves them blank. */
export const FARM_COLUMNS: Column<{ farm?: FarmInfo }>[] = [
  ["Farm", ({ farm }) => (farm ? poolText(farm.pool, printable(pairText(farm.pool), PAIR_WIDTH)) : "")],
  ["Id", ({ farm }) => farm?.shortId ?? ""],
];

/** A line for each of an item's parts, or one if it has none. Only the first has the item's fields. */
export function linesOf<Item, Part>(item: Item, [part, ...others]: Part[]): (Partial<Item> & { part?: Part })[] {
  return [{ ...item, part }, ...others.map((other) => ({ ...({} as Partial<Item>), part: other }))];
}

/** A bribe that was given no quorum has one of a vote's smallest part. */
export function quorumOf({ quorum }: { quorum: string }): string | undefined {
  return Number(quorum) < 1e-6 ? undefined : shortVotes(quorum);
}

export function farmTitle({ shortId, pool }: FarmInfo): string {
  return `Farm ${shortId} in ${poolText(pool)}`;
}

/**
 * What ends a listing: the address of each token that has a mark, and the dust that was left out.
 *
 * @param folded How many of each thing, by its name.
 */
export function offerNotes(shown: OfferedAmount[], folded: Record<string, number>): string[] {
  const unlisted = new Set(shown.filter(({ isTrusted }) => !isTrusted).map(({ amount }) => amount.token));
  const dust = Object.entries(folded)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${count} ${name}${count === 1 ? "" : "s"}`);
  return [
    ...[...unlisted].map(({ symbol, address }) => `${MARK} Unlisted token: ${symbol} at ${address}`),
    ...(dust.length > 0 ? [`Folded away as dust: ${dust.join(", ")}. Add --all to see everything.`] : []),
  ];
}
