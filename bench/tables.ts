/** The first line is the heading. The first `labels` columns hold text and are aligned left, and the rest right. */
export interface Table {
  lines: string[][];
  labels: number;
}

export function grouped(value: number): string {
  return value.toLocaleString("en-US");
}

export function formatTable(lines: string[][], labels = 1): string {
  const widthOf = (column: number): number => Math.max(...lines.map((cells) => cells[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column < labels ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return lines.map((cells) => cells.map(pad).join("   ").trimEnd()).join("\n");
}

export function markdownTable({ lines: [heading = [], ...body], labels }: Table): string {
  const rule = heading.map((_, column) => (column < labels ? "---" : "--:"));
  return [heading, rule, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
