import type { RowResult } from "../measurement";
import { grouped } from "../tables";

/** The rows that the chart shows, in order, under labels that need no table beside them. */
const SHOWN = {
  S1: "Swap",
  D1: "Mean swap of a mixed day",
  S3: "Swap across 1 tick",
  S4: "Swap across 10 ticks",
  S7: "Route through 3 pools",
  B1: "Swap in a bin pool",
  L2: "Open a position, new ticks",
  L6: "Close a position",
};

const SERIES = [
  { venue: "tickwork", name: "Tickwork", colour: "#0b63ce" },
  { venue: "v4", name: "Uniswap v4, minimal router", colour: "#e09a2d" },
  { venue: "v3", name: "Uniswap v3", colour: "#a9b1ba" },
] as const;

const TITLE = "Gas for one whole transaction (less is better)";
const WIDTH = 760;
const MARGIN = 20;
const HEADER = 76;
const BARS_START = 200;
const LONGEST_BAR = 485;
const BAR_PITCH = 16;
const GROUP_PITCH = 62;
const LEGEND_STARTS = [0, 100, 310];

/** A bar chart as SVG. It has its own background, so that it reads on a dark page too. */
export function drawChart(results: RowResult[]): string {
  const groups = Object.entries(SHOWN).map(([id, label]) => {
    const gas = results.find(({ row }) => row.id === id)?.gas;
    const bars = SERIES.map(({ venue, colour }) => {
      const value = gas?.[venue];
      if (value === undefined) throw new Error(`The chart needs ${venue}'s figure for ${id}.`);
      return { value, colour, isOurs: venue === "tickwork" };
    });
    return { label, bars };
  });
  const scale = LONGEST_BAR / Math.max(...groups.flatMap(({ bars }) => bars.map(({ value }) => value)));

  const legend = SERIES.flatMap(({ name, colour }, i) => {
    const x = BARS_START + (LEGEND_STARTS[i] ?? 0);
    return [box(x, 46, 13, colour), text(x + 19, 57, name)];
  });
  const plot = groups.flatMap(({ label, bars }, group) => {
    const top = HEADER + group * GROUP_PITCH;
    const drawn = bars.flatMap(({ value, colour, isOurs }, i) => {
      const y = top + i * BAR_PITCH;
      const length = Math.round(value * scale);
      const style = `font-size="12"${isOurs ? ' font-weight="bold"' : ""}`;
      return [box(BARS_START, y, length, colour), text(BARS_START + length + 6, y + 11, grouped(value), style)];
    });
    return [text(BARS_START - 10, top + BAR_PITCH + 11, label, 'text-anchor="end"'), ...drawn];
  });

  const height = HEADER + groups.length * GROUP_PITCH;
  const frame = `width="${WIDTH}" height="${height}"`;
  const font = 'font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328"';
  const parts = [
    `<title>${TITLE}</title>`,
    `<rect ${frame} rx="6" fill="#fff"/>`,
    text(MARGIN, 30, TITLE, 'font-size="16" font-weight="bold"'),
    ...legend,
    ...plot,
  ];
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${frame} viewBox="0 0 ${WIDTH} ${height}" role="img" ${font}>`;
  return `${opening}\n${parts.map((part) => `  ${part}\n`).join("")}</svg>\n`;
}

function box(x: number, y: number, width: number, colour: string): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="13" fill="${colour}"/>`;
}

function text(x: number, y: number, content: string, style = ""): string {
  return `<text x="${x}" y="${y}"${style && ` ${style}`}>${content}</text>`;
}
