import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Benchmark, everyRowOf } from "./benchmark";
import { findDayMiss, findMisses, findRises } from "./checks";
import { FLAG, runCommand } from "./command";
import { writePage } from "./page/page";
import { formatReport } from "./report";
import snapshot from "./snapshot.json";
import { TARGETS } from "./targets";
import { figuresOf } from "./variants";

const USAGE = `Usage: npm run gas -- [--json] [--check | --update]
  --json    print the rows as JSON, and nothing else
  --check   fail if a figure misses its target, or is over 0.5% above bench/snapshot.json
  --update  write this run to bench/snapshot.json, docs/gas.md and docs/gas.svg`;

runCommand(async () => {
  const { values: flags } = parseArgs({ options: { json: FLAG, check: FLAG, update: FLAG, help: FLAG } });
  if (flags.help) return console.log(USAGE);
  if (flags.check && flags.update) throw new Error(`Choose one of --check and --update.\n${USAGE}`);

  const results = await (await Benchmark.deploy()).measure();
  const rows = everyRowOf(results);
  const json = Object.fromEntries(rows.map(({ row, gas, bytes }) => [row.id, { ...gas, bytes }]));
  console.log(flags.json ? JSON.stringify(json, null, 2) : formatReport(results));

  const ours = figuresOf(json);
  if (flags.check) {
    const rises = findRises(ours, snapshot);
    const faults = [...findMisses(ours, figuresOf(TARGETS)), ...findDayMiss(results.day.meanSwap.gas), ...rises];
    if (rises.length > 0) faults.push("If the change to the snapshot is intended, run: npm run gas -- --update");
    if (faults.length > 0) throw new Error(faults.join("\n"));
  }
  if (flags.update) {
    await writePage(results);
    writeFileSync(join(__dirname, "snapshot.json"), `${JSON.stringify(ours, null, 2)}\n`);
  }
});
