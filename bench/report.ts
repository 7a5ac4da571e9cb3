import type { ByVenue } from "./checks";
import type { ListCosts } from "./lists";
import type { Row } from "./rows";

export interface RowResult {
  row: Row;
  gas: ByVenue<number>;
}

const VENUES = ["Tickwork", "Uniswap v3", "Uniswap v4"];

export function formatRows(results: RowResult[]): string {
  const lines = results.map(({ row, gas }) => [
    `${row.id.padEnd(4)} ${row.title}`,
    ...gasCells(gas),
    (gas.tickwork / gas.v3).toFixed(2),
    (gas.tickwork / gas.v4).toFixed(2),
  ]);
  return formatTable([["Gas of one transaction", ...VENUES, "÷ v3", "÷ v4"], ...lines]);
}

export function formatCrossings(results: RowResult[]): string {
  const lines = results.map(({ row, gas }) => [String(row.crosses), ...gasCells(gas)]);
  return formatTable([["Ticks crossed", ...VENUES], ...lines]);
}

export function formatLists(lists: ListCosts[]): string {
  const lines = lists.map(({ length, open, claim, transfer, close }) =>
    [length, open, claim, transfer, close].map(grouped),
  );
  return formatTable([["Positions in the list", "Open", "Claim", "Transfer", "Close"], ...lines]);
}

function gasCells({ tickwork, v3, v4 }: ByVenue<number>): string[] {
  return [tickwork, v3, v4].map(grouped);
}

function grouped(value: number): string {
  return value.toLocaleString("en-US");
}

/** The first column is aligned left, and the rest right. */
function formatTable(lines: string[][]): string {
  const widthOf = (column: number): number => Math.max(...lines.map((cells) => cells[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column));
  return lines.map((cells) => cells.map(pad).join("   ")).join("\n");
}
