import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** A hash of the names and contents of some files, and of all that is in some folders. Any of them may be missing. */
export function fingerprint(root: string, paths: string[]): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
    else if (stats) hash.update(`${path}\0${stats.size}\0`).update(readFileSync(join(root, path)));
  };
  paths.forEach(add);
  return hash.digest("hex");
}
