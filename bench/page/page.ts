import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version as hardhatVersion } from "hardhat/package.json";
import { format, resolveConfig } from "prettier";
import { compiler, solidity } from "../../config/compiler";
import { everyRowOf, type Results } from "../benchmark";
import { DAY } from "../day/plan";
import { tablesOf } from "../report";
import { grouped, markdownTable } from "../tables";
import { drawChart } from "./chart";
import { optimiserRuns } from "./compiling";
import { lossesOf } from "./losses";

const DOCS = join(__dirname, "..", "..", "docs");
const NOTICE = "<!-- `npm run gas -- --update` writes this page. Its text is in bench/page/template.md. -->";

/** Writes docs/gas.md, which is the template with its `{{placeholders}}` filled in, and docs/gas.svg. */
export async function writePage(results: Results): Promise<void> {
  const rows = everyRowOf(results);
  const tables = Object.entries({
    ...tablesOf(results),
    losses: lossesOf(rows),
    optimiserRuns: optimiserRuns(solidity),
  });
  const between = (bounds: readonly number[], unit = ""): string => bounds.map((n) => unit + grouped(n)).join(" to ");
  const placeholders: Record<string, string | number> = {
    ...Object.fromEntries(tables.map(([name, table]) => [name, markdownTable(table)])),
    ...DAY,
    hardhatVersion,
    solcVersion: compiler.version,
    usualRuns: grouped(compiler.settings.optimizer.runs),
    swapSize: between(DAY.swapSize, "$"),
    positionSize: between(DAY.positionSize, "$"),
    halfWidth: between(DAY.halfWidth),
    crossingSwaps: results.day.crossingSwaps,
    mostCrossed: results.day.mostCrossed,
  };
  const filled = readFileSync(join(__dirname, "template.md"), "utf8").replace(
    /{{(\w+)}}/g,
    (placeholder, name: string) => {
      if (placeholders[name] === undefined) throw new Error(`The template's ${placeholder} stands for nothing.`);
      return String(placeholders[name]);
    },
  );

  const filepath = join(DOCS, "gas.md");
  const style = { ...(await resolveConfig(filepath)), filepath, proseWrap: "always" } as const;
  const page = await format(`${NOTICE}\n\n${filled}`, style);
  const chart = drawChart(rows);
  writeFileSync(filepath, page);
  writeFileSync(join(DOCS, "gas.svg"), chart);
}
