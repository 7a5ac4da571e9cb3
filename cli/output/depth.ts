import { divUp, type Depth, type DepthBand } from "../../sdk";
import { hookText } from "./hooks";
import { facts, table } from "./table";
import type { Palette } from "./terminal";
import { poolText, priceWithUnit, shortNumber, shortPrice, timeText } from "./values";

const BAR_WIDTH = 30n;
/** The two differ without colour too. */
const BASE_MARK = "█";
const QUOTE_MARK = "░";

/** A bar for each band, from the highest price down, as long as its liquidity is worth. */
export function drawDepth(palette: Palette, { pool, keepsTime, bands }: Depth): string[] {
  const { bold, cyan, green } = palette;
  const title = [
    bold(poolText(pool)),
    ...facts(palette, [
      ["Price", priceWithUnit(pool.price)],
      ["Clock", keepsTime !== undefined && (keepsTime ? "timed" : "untimed")],
      ["Metered", pool.meteredUntil && `for farming, until ${timeText(pool.meteredUntil)}`],
      ["Hook", hookText(pool)],
      ["Id", pool.id],
    ]),
    "",
  ];
  const most = bands.reduce((found, { value }) => (value.units > found ? value.units : found), 0n);
  if (most === 0n) return [...title, "  There is no liquidity near the price."];

  const bar = ({ value, amounts: [, quote] }: DepthBand): string => {
    // Rounded up, so that a band with anything in it shows.
    const length = divUp(value.units * BAR_WIDTH, most);
    const quoted = length === 0n ? 0n : (2n * length * quote.units + value.units) / (2n * value.units);
    return green(QUOTE_MARK.repeat(Number(quoted))) + cyan(BASE_MARK.repeat(Number(length - quoted)));
  };
  const base = pool.price.base.symbol;
  const quote = pool.price.quote.symbol;
  const rows = table(palette, [...bands].reverse(), [
    ["", ({ isCurrent }) => (isCurrent ? ">" : "")],
    ["From", ({ minPrice }) => shortPrice(minPrice), "number"],
    ["To", ({ maxPrice }) => shortPrice(maxPrice), "number"],
    [`${BASE_MARK} ${base}  ${QUOTE_MARK} ${quote}`, bar],
    [base, ({ amounts }) => shortNumber(amounts[0]), "number"],
    [quote, ({ amounts }) => shortNumber(amounts[1]), "number"],
  ]);
  return [...title, ...rows];
}
