import stringWidth from "string-width";
import type { Palette } from "./terminal";

/** A column's heading, and its cell for a row. Cells of numbers line up on their decimal points. */
export type Column<Row> = [heading: string, cell: (row: Row) => string, kind?: "number"];

/** A label, and a value. Without a value it is left out. */
export type Fact = [label: string, value: string | false | undefined];

const GAP = "  ";

export function table<Row>({ bold }: Palette, rows: readonly Row[], columns: Column<Row>[]): string[] {
  const cells = columns.map(([heading, cell, kind]) => {
    const texts = rows.map(cell);
    return kind ? padAll([heading, ...onPoints(texts)], "start") : padAll([heading, ...texts], "end");
  });
  const [head = "", ...body] = [undefined, ...rows].map((_, line) =>
    cells
      .map((column) => column[line])
      .join(GAP)
      .trimEnd(),
  );
  return [bold(head), ...body];
}

/** An indented list of labels and values. A label that repeats the one above is left blank. */
export function facts({ dim }: Palette, list: Fact[]): string[] {
  const shown = list.filter(([, value]) => value);
  const labels = padAll(
    shown.map(([label], index) => (label === shown[index - 1]?.[0] ? "" : label)),
    "end",
  );
  return shown.map(([, value], index) => `${GAP}${dim(labels[index])}${GAP}${value}`);
}

/** A title and some facts for each item, where their amounts side by side would not fit a terminal. */
export function blocks<Item>(
  palette: Palette,
  items: readonly Item[],
  describe: (item: Item) => [title: string, list: Fact[]],
): string[] {
  return items
    .map(describe)
    .flatMap(([title, list]) => ["", palette.bold(title), ...facts(palette, list)])
    .slice(1);
}

/** Pads to the widest, as a terminal counts width. */
function padAll(texts: string[], side: "start" | "end"): string[] {
  const widest = texts.reduce((most, text) => Math.max(most, stringWidth(text)), 0);
  return texts.map((text) => {
    const padding = " ".repeat(widest - stringWidth(text));
    return side === "start" ? padding + text : text + padding;
  });
}

function onPoints(numbers: string[]): string[] {
  const parts = numbers.map((text) => /^([\d,]*)(.*)$/s.exec(text) ?? []);
  const wholes = padAll(
    parts.map(([, whole = ""]) => whole),
    "start",
  );
  const tails = padAll(
    parts.map(([, , tail = ""]) => tail),
    "end",
  );
  return wholes.map((whole, index) => whole + tails[index]);
}
