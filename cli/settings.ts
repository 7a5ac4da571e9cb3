import { existsSync, readFileSync, statSync } from "node:fs";
import { parse } from "dotenv";
import { decodeText, TickworkError } from "../sdk/engine";
import { onDisk } from "./files";

export type Settings = Record<string, string | undefined>;

const MAX_FILE_BYTES = 64 * 1024;

/** A private key is a number from 1 to one below this: the order of the secp256k1 curve. */
const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

// Neither repeats the value, since both are secrets.
export const BAD_URL = "is not an http:// or https:// address";
export const BAD_KEY = "PRIVATE_KEY is not a valid key of 64 hex digits";

/**
 * Reads a `.env` file as editors really save it: UTF-8 or UTF-16, with any line ends, and names in any letter case.
 * Values are trimmed, and an empty one counts as not set, even over a value in the file.
 */
export function readSettings(path: string, overrides: Settings = {}): Settings {
  const fromFile = Object.entries(parse(readText(path))).map(([name, value]) => [name.toUpperCase(), value]);
  const merged: Settings = { ...Object.fromEntries(fromFile), ...overrides };
  const entries = Object.entries(merged).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

/** With or without 0x, and in any letter case. It gives `undefined` for anything but a key. */
export function readPrivateKey(text: string): string | undefined {
  const key = `0x${text.toLowerCase().replace(/^0x/, "")}`;
  return /^0x[0-9a-f]{64}$/.test(key) && BigInt(key) > 0n && BigInt(key) < CURVE_ORDER ? key : undefined;
}

function readText(path: string): string {
  if (!existsSync(path) || !statSync(path).isFile()) return "";
  if (statSync(path).size > MAX_FILE_BYTES) {
    const sentence = `${path} is larger than ${MAX_FILE_BYTES} bytes, the limit for a settings file.`;
    throw new TickworkError("FileFailed", sentence, "Keep only settings in it.");
  }
  return decodeText(onDisk("read", path, () => readFileSync(path)));
}
