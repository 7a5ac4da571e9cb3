import type { ByVenue } from "./checks";
import type { ListCosts } from "./lists";
import type { Row } from "./rows";

/** Uniswap has no figures for some of the bin rows. */
export interface RowResult {
  row: Pick<Row, "id" | "title" | "crosses">;
  gas: Pick<ByVenue<number>, "tickwork"> & Partial<ByVenue<number>>;
}

const VENUES = ["Tickwork", "Uniswap v3", "Uniswap v4"];

export function formatRows(heading: string, results: RowResult[]): string {
  const lines = results.map(({ row, gas }) => [
    titleOf(row),
    ...gasCells(gas),
    ...[gas.v3, gas.v4].map((peer) => (peer === undefined ? "" : (gas.tickwork / peer).toFixed(2))),
  ]);
  return formatTable([[heading, ...VENUES, "÷ v3", "÷ v4"], ...lines]);
}

export function formatOwnRows(heading: string, results: RowResult[]): string {
  return formatTable([[heading, "Tickwork"], ...results.map(({ row, gas }) => [titleOf(row), grouped(gas.tickwork)])]);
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

function titleOf({ id, title }: RowResult["row"]): string {
  return `${id.padEnd(4)} ${title}`;
}

function gasCells({ tickwork, v3, v4 }: RowResult["gas"]): string[] {
  return [tickwork, v3, v4].map((gas) => (gas === undefined ? "" : grouped(gas)));
}

export function grouped(value: number): string {
  return value.toLocaleString("en-US");
}

/** The first column is aligned left, and the rest right. */
export function formatTable(lines: string[][]): string {
  const widthOf = (column: number): number => Math.max(...lines.map((cells) => cells[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column));
  return lines.map((cells) => cells.map(pad).join("   ").trimEnd()).join("\n");
}
