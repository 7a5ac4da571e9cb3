import { basename } from "node:path";
import type { MultiSolcUserConfig } from "hardhat/types";
import { grouped, type Table } from "../tables";

/** Our own sources that are compiled at another number of runs than the rest. */
export function optimiserRuns({ overrides = {} }: MultiSolcUserConfig): Table {
  const names = new Map<number, string[]>();
  for (const [path, { settings }] of Object.entries(overrides)) {
    if (!path.startsWith("contracts/")) continue;
    const { runs } = (settings as { optimizer: { runs: number } }).optimizer;
    names.set(runs, [...(names.get(runs) ?? []), `\`${basename(path, ".sol")}\``]);
  }
  const lines = [...names].map(([runs, sources]) => [sources.join(", "), grouped(runs)]);
  return { labels: 1, lines: [["Sources", "Runs"], ...lines] };
}
