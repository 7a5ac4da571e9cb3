import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { format, resolveConfig } from "prettier";
import type { Findings } from "./surface";

/** One promise: how things stand now, and how to hold that against the file `<name>.json`. */
export interface Guard<Baseline = unknown> {
  name: string;
  current: Baseline;
  compare(baseline: Baseline, current: Baseline): Findings;
}

const UPDATE = "npm run compat -- --update";

/** Throws unless the baselines in a folder are just how things stand. */
export function checkBaselines(folder: string, guards: Guard[]): void {
  const additions = findAdditions(folder, guards);
  if (additions.length > 0) {
    throw new Error(`${additions.join("\n")}\nNothing is broken, but that is not recorded yet. Run: ${UPDATE}`);
  }
}

/** Records what has been added, and gives it as sentences. If anything is broken, it throws and writes nothing. */
export async function updateBaselines(folder: string, guards: Guard[]): Promise<string[]> {
  const additions = findAdditions(folder, guards);
  const style = { ...(await resolveConfig(__filename)), parser: "json", plugins: [] };
  mkdirSync(folder, { recursive: true });
  for (const { name, current } of guards) {
    writeFileSync(pathOf(folder, name), await format(JSON.stringify(current), style));
  }
  return additions;
}

/** What the baselines lack, as sentences. It throws if anything is broken. */
export function findAdditions(folder: string, guards: Guard[]): string[] {
  const findings = guards.map((guard) => ({ name: guard.name, ...compareWithFile(pathOf(folder, guard.name), guard) }));
  const all = (kind: keyof Findings): string[] =>
    findings.flatMap((each) => each[kind].map((sentence) => `${each.name}: ${sentence}`));
  if (all("breaks").length > 0) {
    const remedy =
      "That would break what was written or stored for a release. Keep the old, and add the new beside it.";
    throw new Error(`${all("breaks").join("\n")}\n${remedy}`);
  }
  return all("additions");
}

function compareWithFile(path: string, { current, compare }: Guard): Findings {
  if (!existsSync(path)) return { breaks: [], additions: ["It had no baseline."] };
  const baseline = readBaseline(path);
  if (isDeepStrictEqual(baseline, current)) return { breaks: [], additions: [] };
  const { breaks, additions } = compare(baseline, current);
  return { breaks, additions: additions.length > 0 ? additions : ["It has changed in a way that is compatible."] };
}

function readBaseline(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (cause) {
    throw new Error(`${path} cannot be read as JSON. Restore it from Git.`, { cause });
  }
}

function pathOf(folder: string, name: string): string {
  return join(folder, `${name}.json`);
}
