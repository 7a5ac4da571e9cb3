import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { everyRowOf, type Figures } from "../benchmark";
import { DAY } from "../day/plan";
import { tablesOf } from "../report";
import { grouped, markdownTable } from "../tables";
import { drawChart } from "./chart";
import { lossesOf } from "./losses";

const DOCS = join(__dirname, "..", "..", "docs");
const NOTICE = "<!-- `npm run gas -- --update` writes this page. Its text is in bench/page/template.md. -->";

/** Writes docs/gas.md, which is the template with its `{{blanks}}` filled in, and docs/gas.svg. */
export async function writePage(figures: Figures): Promise<void> {
  const rows = everyRowOf(figures);
  const tables = Object.entries({ ...tablesOf(figures), losses: lossesOf(rows) });
  const between = (bounds: readonly number[], unit = ""): string => bounds.map((n) => unit + grouped(n)).join(" to ");
  const blanks: Record<string, string | number> = {
    ...Object.fromEntries(tables.map(([name, table]) => [name, markdownTable(table)])),
    ...DAY,
    swapSize: between(DAY.swapSize, "$"),
    positionSize: between(DAY.positionSize, "$"),
    halfWidth: between(DAY.halfWidth),
    crossingSwaps: figures.day.crossingSwaps,
    mostCrossed: figures.day.mostCrossed,
  };
  const filled = readFileSync(join(__dirname, "template.md"), "utf8").replace(/{{(\w+)}}/g, (blank, name: string) => {
    if (blanks[name] === undefined) throw new Error(`The template's ${blank} stands for nothing.`);
    return String(blanks[name]);
  });

  const filepath = join(DOCS, "gas.md");
  const style = { ...(await resolveConfig(filepath)), filepath, proseWrap: "always" } as const;
  const [page, chart] = [await format(`${NOTICE}\n\n${filled}`, style), drawChart(rows)];
  writeFileSync(filepath, page);
  writeFileSync(join(DOCS, "gas.svg"), chart);
}
