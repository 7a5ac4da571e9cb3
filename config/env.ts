import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { decodeText } from "../sdk/common/encoding";

export type Settings = Record<string, string | undefined>;

const MAX_FILE_BYTES = 64 * 1024;

/** The environment, over the project's `.env`. */
export const settings = readSettings(join(__dirname, "../.env"), process.env);

/**
 * Reads a `.env` file as editors really save it: UTF-8 or UTF-16, with any line ends, and names in any letter case.
 * Values are trimmed, and an empty one counts as not set.
 */
export function readSettings(path: string, overrides: Settings = {}): Settings {
  const fromFile = Object.entries(parse(readText(path))).map(([name, value]) => [name.toUpperCase(), value]);
  const entries = [...fromFile, ...Object.entries(overrides)].map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

function readText(path: string): string {
  if (!existsSync(path) || !statSync(path).isFile()) return "";
  if (statSync(path).size > MAX_FILE_BYTES) {
    throw new Error(`${path} is larger than ${MAX_FILE_BYTES} bytes, the limit for a settings file.`);
  }
  return decodeText(readFileSync(path));
}
