import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import envPaths from "env-paths";
import { writeWhole } from "../../cli/files";

/** A whole build takes about 4 MB. */
const MAX_BYTES = 200e6;

/** An entry, or what a killed build left of one. Nothing else in the folder is ever removed. */
const ENTRY = /^[0-9a-f]{64}\.json\.gz(\.\d+)?$/;

/** By default the user's own, so that it outlives `npm ci` and serves every clone. `off` means none. */
export function cacheFolder(setting: string | undefined): string | undefined {
  if (setting?.toLowerCase() === "off") return undefined;
  return setting ? resolve(setting) : join(envPaths("tickwork", { suffix: "" }).cache, "solc");
}

/**
 * One compiler's outputs, by the hash of its version and the input. Builds may share a folder without a lock, since an
 * entry appears whole or not at all. No method throws: at worst, something is compiled again.
 */
export class OutputCache {
  constructor(
    private readonly folder: string,
    private readonly version: string,
    private readonly maxBytes = MAX_BYTES,
  ) {}

  get(input: string): string | undefined {
    const path = this.pathOf(input);
    // gzip's checksum exposes a damaged entry.
    const output = attempt(() => gunzipSync(readFileSync(path)).toString());
    if (!output) return undefined;
    attempt(() => utimesSync(path, new Date(), new Date()));
    return output;
  }

  set(input: string, output: string): void {
    attempt(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeWhole(this.pathOf(input), gzipSync(output));
      this.evict();
    });
  }

  private pathOf(input: string): string {
    return join(this.folder, `${createHash("sha256").update(`${this.version}\n${input}`).digest("hex")}.json.gz`);
  }

  /** Keeps the most recently used entries that fit. Another build may be removing the same ones. */
  private evict(): void {
    const entries = readdirSync(this.folder)
      .filter((name) => ENTRY.test(name))
      .flatMap((name) => {
        const path = join(this.folder, name);
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats ? [{ path, bytes: stats.size, usedAt: stats.mtimeMs }] : [];
      });
    let total = 0;
    for (const { path, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      total += bytes;
      if (total > this.maxBytes) rmSync(path, { force: true });
    }
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
