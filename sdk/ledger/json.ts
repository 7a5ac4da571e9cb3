import { TickworkError } from "../base/error";
import { readJson } from "../base/json";
import { showValue } from "../base/text";

/** An object from token id to decimal string. */
export type AmountsJSON = Record<string, string>;

/** JSON without a `version` key has this format, so `toJSON` writes none. Any later format must write one. */
const VERSION = 1;
const MAX_TOKEN_ID = 2 ** 32 - 1;
const MAX_ENTRIES = 100_000;
const MAX_LENGTH = 32_000_000;
/** A full registry has four for each token. */
const MAX_VALUES = 5 * MAX_ENTRIES;

export function checkTokenId(tokenId: unknown): void {
  if (isTokenId(tokenId)) return;
  const found = typeof tokenId === "bigint" ? "a bigint" : showValue(tokenId);
  const sentence = `A token id must be a whole number from 0 to ${MAX_TOKEN_ID}, but is ${found}.`;
  throw new TickworkError("UnknownToken", sentence, "Use the id of the token in its registry.");
}

/** The entries of an object whose keys are token ids, in any saved form. */
export function readEntries(json: unknown): [number, unknown][] {
  let repeat: string | undefined;
  const onRepeat = (key: string, depth: number): void => {
    repeat ??= depth === 1 && /^\d{1,10}$/.test(key) ? `token ${key}` : `the key ${showValue(key)}`;
  };
  const value = readJson(json, { maxLength: MAX_LENGTH, maxValues: MAX_VALUES, malformed, onRepeat });
  // A Map or a promise would pass for an object without entries.
  if (Object.prototype.toString.call(value) !== "[object Object]" || Symbol.iterator in (value as object)) {
    throw malformed(`must be an object whose keys are token ids, but is ${showValue(value)}`);
  }
  const fields = value as Record<string, unknown>;
  const { version = VERSION } = fields;
  // The version comes first, since no other rule need hold for a later one.
  checkVersion(version);
  if (repeat) throw malformed(`has ${repeat} twice`);
  const keys = Object.keys(fields).filter((key) => key !== "version");
  if (keys.length > MAX_ENTRIES) throw malformed(`has ${keys.length} tokens, and the limit is ${MAX_ENTRIES}`);

  const seen = new Set<number>();
  return keys.map((key) => {
    const tokenId = /^\d{1,10}$/.test(key.trim()) ? Number(key) : undefined;
    if (!isTokenId(tokenId)) throw malformed(`has the key ${showValue(key)}, which is not a token id`);
    if (seen.has(tokenId)) throw malformed(`has token ${tokenId} twice`);
    seen.add(tokenId);
    return [tokenId, fields[key]];
  });
}

/** A JSON number is refused, because it may have lost digits already. */
export function readInteger(tokenId: number, value: unknown, least: bigint, most: bigint): bigint {
  if (typeof value !== "string" || !/^-?\d{1,78}$/.test(value.trim())) {
    throw malformed(`gives token ${tokenId} ${showValue(value)}, where a whole number in quotes must stand`);
  }
  const amount = BigInt(value.trim());
  if (amount < least || amount > most) {
    throw malformed(`gives token ${tokenId} ${amount}, which is not from ${least} to ${most}`);
  }
  return amount;
}

export function malformed(fault: string): TickworkError {
  return new TickworkError("MalformedLedger", `The ledger JSON ${fault}.`, "Mend it, or save it again with toJSON().");
}

function checkVersion(version: unknown): void {
  if (version === VERSION) return;
  if (!Number.isSafeInteger(version) || (version as number) < VERSION) {
    throw malformed(`has the version ${showValue(version)}, where the number ${VERSION} must stand`);
  }
  const sentence = `The ledger JSON has format ${version}, which is newer than the ${VERSION} that this Tickwork reads.`;
  throw new TickworkError("MalformedLedger", sentence, "Install a later version of Tickwork.");
}

function isTokenId(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_TOKEN_ID;
}
