import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Benchmark, everyRowOf } from "./benchmark";
import { checkDayRatio, findRises } from "./checks";
import { FLAG, runCommand } from "./command";
import { writePage } from "./page/page";
import { formatReport } from "./report";
import snapshot from "./snapshot.json";

const USAGE = `Usage: npm run gas -- [--json] [--check | --update]
  --json    print the rows as JSON, and nothing else
  --check   fail if a row is over 0.5% above bench/snapshot.json, or the day's mean swap over 0.80 of v4's
  --update  write this run to bench/snapshot.json, docs/gas.md and docs/gas.svg`;

runCommand(async () => {
  const { values: flags } = parseArgs({ options: { json: FLAG, check: FLAG, update: FLAG, help: FLAG } });
  if (flags.help) return console.log(USAGE);
  if (flags.check && flags.update) throw new Error(`Choose one of --check and --update.\n${USAGE}`);

  const results = await (await Benchmark.deploy()).measure();
  const rows = everyRowOf(results);
  const byId = Object.fromEntries(rows.map(({ row, gas }) => [row.id, gas]));
  console.log(flags.json ? JSON.stringify(byId, null, 2) : formatReport(results));

  const ours = Object.fromEntries(rows.map(({ row, gas }) => [row.id, gas.tickwork]));
  if (flags.check) {
    const rises = findRises(ours, snapshot);
    if (rises.length > 0) throw new Error(`${rises.join(" ")} If that is intended, run: npm run gas -- --update`);
    checkDayRatio(results.day.meanSwap);
  }
  if (flags.update) {
    await writePage(results);
    writeFileSync(join(__dirname, "snapshot.json"), `${JSON.stringify(ours, null, 2)}\n`);
  }
});
