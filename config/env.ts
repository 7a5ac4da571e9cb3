import { existsSync, readFileSync, statSync } from "node:fs";
import { parse } from "dotenv";

export type Env = Record<string, string | undefined>;

/** What a remote network needs. A value is missing exactly when `problems` says why. */
export interface RemoteSettings {
  url?: string;
  privateKey?: string;
  problems: string[];
}

const MAX_ENV_FILE_BYTES = 64 * 1024;

/** A private key is a number from 1 to one below this: the order of the secp256k1 curve. */
const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** Reads a `.env` file as editors really save it: UTF-8 or UTF-16, any line ends, names in any letter case. */
export function readEnvFile(path: string): Env {
  if (!existsSync(path) || !statSync(path).isFile()) return {};
  if (statSync(path).size > MAX_ENV_FILE_BYTES) {
    throw new Error(`${path} is larger than ${MAX_ENV_FILE_BYTES} bytes, the limit for a settings file.`);
  }
  const entries = Object.entries(parse(decode(readFileSync(path))));
  return Object.fromEntries(entries.map(([name, value]) => [name.toUpperCase(), value]));
}

/** Takes each setting from the first source that has it. No problem repeats a value, since both are secrets. */
export function readRemoteSettings(...sources: Env[]): RemoteSettings {
  const settings: RemoteSettings = { problems: [] };
  const read = (name: string): string | undefined => sources.map((env) => env[name]?.trim()).find(Boolean);

  const url = read("RPC_URL");
  if (url === undefined) settings.problems.push("RPC_URL is not set");
  else if (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url)) settings.url = new URL(url).href;
  else settings.problems.push("RPC_URL is not an http:// or https:// address");

  const digits = read("PRIVATE_KEY")?.toLowerCase().replace(/^0x/, "");
  if (digits === undefined) settings.problems.push("PRIVATE_KEY is not set");
  else if (isPrivateKey(digits)) settings.privateKey = `0x${digits}`;
  else settings.problems.push("PRIVATE_KEY is not a valid key of 64 hex digits");

  return settings;
}

function isPrivateKey(digits: string): boolean {
  return /^[0-9a-f]{64}$/.test(digits) && BigInt(`0x${digits}`) > 0n && BigInt(`0x${digits}`) < CURVE_ORDER;
}

/** UTF-16 shows in its byte-order mark or, without one, in the zero half of the first character. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder("utf-8").decode(bytes);
}
