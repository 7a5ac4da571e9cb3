import { formatTable, grouped } from "../tables";
import { PURPOSES, totalOf, type Entry, type Purpose } from "./profile";

type GroupBy = "function" | "line";

/** Their instructions are few enough for a count to say something. */
const COUNTED: Purpose[] = ["storage reads", "storage writes"];

/** Whatever spends less than this share of a table's gas is summed in its last line. */
const LEAST_SHARE = 0.005;

/** A table of where the gas went, and then one each for storage and computation, by function or by line. */
export function formatProfile(heading: string, entries: Entry[], by: GroupBy): string {
  const total = totalOf(entries);
  const spentOn = (purpose: Purpose): Entry[] => entries.filter((entry) => entry.purpose === purpose);
  const lineOf = (name: string, part: Entry[], counted = false): string[] => [
    name,
    grouped(totalOf(part)),
    `${((100 * totalOf(part)) / total).toFixed(1)}%`,
    counted ? String(part.length) : "",
  ];

  const summary = PURPOSES.map((purpose) => lineOf(purpose, spentOn(purpose)));
  const details = [...COUNTED, "computation" as const].map((purpose) => {
    const counted = COUNTED.includes(purpose);
    const lines = groupByOrigin(spentOn(purpose), by).map(([name, part]) => lineOf(name, part, counted));
    return [[`By ${by}: ${purpose}`, "Gas", "Share", counted ? "Times" : ""], ...lines];
  });
  const tables = [[[heading, "Gas", "Share"], ...summary, lineOf("total", entries)], ...details];
  return tables.map((table) => formatTable(table)).join("\n\n");
}

/** The dearest first. */
function groupByOrigin(entries: Entry[], by: GroupBy): [string, Entry[]][] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const name = entry.origin?.[by] ?? "";
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(entry);
  }
  const least = totalOf(entries) * LEAST_SHARE;
  const sorted = [...groups].sort(([, a], [, b]) => totalOf(b) - totalOf(a));
  const rest = sorted.flatMap(([, part]) => (totalOf(part) < least ? part : []));
  const large = sorted.filter(([, part]) => totalOf(part) >= least);
  return rest.length > 0 ? [...large, ["the rest", rest]] : large;
}
