import { parseArgs } from "node:util";
import { Benchmark, SINGLE_TRANSACTION_ROWS } from "../benchmark";
import type { RowResult } from "../measurement";
import { FLAG, runCommand } from "../command";
import { profileTransaction } from "./profile";
import { formatProfile } from "./report";

const IDS = SINGLE_TRANSACTION_ROWS.map(({ id }) => id).join(" ");

const USAGE = `Usage: npm run gas:profile -- ROW... [--lines]
  ROW       one of ${IDS}
  --lines   list source lines instead of functions`;

function rowNamed(name: string): RowResult["row"] {
  const row = SINGLE_TRANSACTION_ROWS.find(({ id }) => id.toLowerCase() === name.trim().toLowerCase());
  if (!row) throw new Error(`${JSON.stringify(name)} is not a row of one transaction. Those are ${IDS}.`);
  return row;
}

runCommand(async () => {
  const { values: flags, positionals } = parseArgs({ options: { lines: FLAG, help: FLAG }, allowPositionals: true });
  if (flags.help) return console.log(USAGE);
  if (positionals.length === 0) throw new Error(`Name a row to profile.\n${USAGE}`);
  const rows = positionals.map(rowNamed);

  const benchmark = await Benchmark.deploy();
  const { tokens, wrapped } = benchmark.env;
  for (const { id, title } of rows) {
    const entries = await profileTransaction((await benchmark.run(id)).hash, [...tokens, wrapped]);
    console.log(`${formatProfile(`${id}: ${title}`, entries, flags.lines ? "line" : "function")}\n`);
  }
});
