import type { Results } from "./benchmark";
import type { RowResult } from "./measurement";
import { formatTable, grouped, type Table } from "./tables";

const VENUES = ["Tickwork", "Uniswap v3", "Uniswap v4"];

const HEADINGS = {
  range: "Range pools",
  day: "A day of trading",
  bins: "Bin pools",
  escrow: "Escrow and fees",
  crossings: "A swap, as it crosses more",
  lists: "A position, as its owner's list grows",
};

type TableName = keyof typeof HEADINGS;

const LEGEND = `Each figure is the gas of one whole transaction. v3 runs through its own router and position manager,
and v4 through a minimal router. Beside a bin row stand their figures for the same kind of trade.`;

/** The benchmark's tables, for the terminal and for the page alike. */
export function tablesOf(results: Results): Record<TableName, Table> {
  const crossings = results.crossings.map(({ row, gas }) => [String(row.crosses), ...gasCells(gas)]);
  const lists = results.lists.map(({ length, open, claim, transfer, close }) =>
    [length, open, claim, transfer, close].map(grouped),
  );
  const escrow = results.escrow.map(({ row, gas }) => [row.id, row.title, grouped(gas.tickwork)]);
  return {
    range: besidePeers(results.range),
    bins: besidePeers(results.bins),
    day: besidePeers(results.day.rows),
    escrow: { labels: 2, lines: [["Row", "Transaction", "Tickwork"], ...escrow] },
    crossings: { labels: 1, lines: [["Ticks crossed", ...VENUES], ...crossings] },
    lists: { labels: 1, lines: [["Positions in the list", "Open", "Claim", "Transfer", "Close"], ...lists] },
  };
}

export function formatReport(results: Results): string {
  const tables = tablesOf(results);
  const sections = (Object.keys(HEADINGS) as TableName[]).map(
    (name) => `${HEADINGS[name]}\n${formatTable(tables[name].lines, tables[name].labels)}`,
  );
  return [...sections, LEGEND].join("\n\n");
}

function besidePeers(results: RowResult[]): Table {
  const lines = results.map(({ row, gas }) => [
    row.id,
    row.title,
    ...gasCells(gas),
    ...[gas.v3, gas.v4].map((peer) => (peer === undefined ? "" : (gas.tickwork / peer).toFixed(2))),
  ]);
  return { labels: 2, lines: [["Row", "Transaction", ...VENUES, "÷ v3", "÷ v4"], ...lines] };
}

function gasCells({ tickwork, v3, v4 }: RowResult["gas"]): string[] {
  return [tickwork, v3, v4].map((gas) => (gas === undefined ? "" : grouped(gas)));
}
