import { parseArgs } from "node:util";
import { Benchmark, SEPARATE_ROWS } from "../benchmark";
import { FLAG, runCommand } from "../command";
import { figureNamed } from "./names";
import { profileTransaction, type Entry } from "./profile";
import { formatProfile } from "./report";

const USAGE = `Usage: npm run gas:profile -- ROW... [--lines]
  ROW       one of ${SEPARATE_ROWS.map(({ id }) => id).join(" ")},
            or a variant of one, such as S3.untimed or B1.released
  --lines   list source lines instead of functions`;

runCommand(async () => {
  const { values: flags, positionals } = parseArgs({ options: { lines: FLAG, help: FLAG }, allowPositionals: true });
  if (flags.help) return console.log(USAGE);
  if (positionals.length === 0) throw new Error(`Name a row to profile.\n${USAGE}`);
  const figures = positionals.map((name) => figureNamed(name, SEPARATE_ROWS));

  const benchmark = await Benchmark.deploy();
  const { tokens, wrapped } = benchmark.env;
  for (const { name, row, variant } of figures) {
    let entries: Entry[] = [];
    for (const hash of (await benchmark.run(row.id, variant)).hashes) {
      entries = entries.concat(await profileTransaction(hash, [...tokens, wrapped]));
    }
    console.log(`${formatProfile(`${name}: ${row.title}`, entries, flags.lines ? "line" : "function")}\n`);
  }
});
