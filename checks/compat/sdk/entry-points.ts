import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A path, or conditions that lead to paths. */
type Target = string | null | { [condition: string]: Target };

/** The bindings and the sources follow the contracts, whose ABIs have a guard of their own. */
const OUTSIDE_THE_SDK = ["./typechain", "./contracts/*", "./package.json"];

/** The source files of the SDK's entry points: the root's, and each other's by the name that a program imports. */
export function readEntryPoints(folder: string): { root: string; narrower: Record<string, string> } {
  const manifest = readFileSync(join(folder, "package.json"), "utf8");
  const { name, exports } = JSON.parse(manifest) as { name: string; exports: Record<string, Target> };
  const fileOf = (subpath: string): string => {
    const [source, ...others] = new Set(pathsOf(exports[subpath]).map(sourceOf));
    if (source && others.length === 0) return join(folder, source);
    throw new Error(`The export "${subpath}" of package.json must be built from one file of sdk/, to be guarded.`);
  };
  const subpaths = Object.keys(exports).filter((subpath) => subpath !== "." && !OUTSIDE_THE_SDK.includes(subpath));
  const narrower = subpaths.map((subpath) => [name + subpath.slice(1), fileOf(subpath)]);
  return { root: fileOf("."), narrower: Object.fromEntries(narrower) };
}

function pathsOf(target: Target | undefined): string[] {
  return typeof target === "string" ? [target] : Object.values(target ?? {}).flatMap(pathsOf);
}

function sourceOf(built: string): string | undefined {
  const [, path] = /\/(sdk\/[\w/-]+)\.(?:[cm]?js|d\.[cm]?ts)$/.exec(built) ?? [];
  return path && `${path}.ts`;
}
