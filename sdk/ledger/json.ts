import { decodeText } from "../common/encoding";
import { TickworkError } from "../errors/error";
import { printable, show } from "../errors/text";

/** An object from token id to decimal string. */
export type AmountsJSON = Record<string, string>;

/** What `toJSON` gives, its text, or the bytes of a file that holds it in UTF-8 or UTF-16. */
export type Saved<Form> = Form | string | Uint8Array;

const MAX_TOKEN_ID = 2 ** 32 - 1;
const MAX_ENTRIES = 100_000;
const MAX_LENGTH = 32_000_000;

export function checkTokenId(tokenId: unknown): void {
  if (isTokenId(tokenId)) return;
  const found = typeof tokenId === "bigint" ? "a bigint" : show(tokenId);
  const sentence = `A token id must be a whole number from 0 to ${MAX_TOKEN_ID}, but is ${found}.`;
  throw new TickworkError("UnknownToken", sentence, "Use the id of the token in its registry.");
}

/** The entries of an object whose keys are token ids, in any saved form. */
export function readEntries(json: unknown): [number, unknown][] {
  const value = typeof json === "string" || json instanceof Uint8Array ? parse(json) : json;
  // A Map or a promise would pass for an object without entries.
  if (Object.prototype.toString.call(value) !== "[object Object]" || Symbol.iterator in (value as object)) {
    throw malformed(`must be an object whose keys are token ids, but is ${show(value)}`);
  }
  const entries = Object.entries(value as object);
  if (entries.length > MAX_ENTRIES) throw malformed(`has ${entries.length} tokens, and the limit is ${MAX_ENTRIES}`);

  const seen = new Set<number>();
  return entries.map(([key, entry]) => {
    const tokenId = /^\d{1,10}$/.test(key.trim()) ? Number(key) : undefined;
    if (!isTokenId(tokenId)) throw malformed(`has the key ${show(key)}, which is not a token id`);
    if (seen.has(tokenId)) throw malformed(`has token ${tokenId} twice`);
    seen.add(tokenId);
    return [tokenId, entry];
  });
}

/** A JSON number is refused, because it may have lost digits already. */
export function readInteger(tokenId: number, value: unknown, least: bigint, most: bigint): bigint {
  if (typeof value !== "string" || !/^-?\d{1,78}$/.test(value.trim())) {
    throw malformed(`gives token ${tokenId} ${show(value)}, where a whole number in quotes must stand`);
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

function isTokenId(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_TOKEN_ID;
}

function parse(saved: string | Uint8Array): unknown {
  if (saved.length > MAX_LENGTH) throw malformed(`is longer than ${MAX_LENGTH} characters or bytes`);
  const text = typeof saved === "string" ? saved : decodeText(saved);
  if (text.includes("\0")) throw malformed("has zero bytes, as UTF-16 does when it is read as UTF-8");
  checkKeysDiffer(text);
  try {
    // `trim` removes a byte-order mark too.
    return JSON.parse(text.trim());
  } catch (error) {
    // Only the place is kept of the parser's message, which can quote the text.
    const place = /at position \d+/.exec(printable(String(error), 200));
    throw malformed(text.trim() === "" ? "is empty" : `is not valid JSON${place ? ` ${place[0]}` : ""}`);
  }
}

/** `JSON.parse` would keep only the last of two equal keys. In a string, a key's second quote would be escaped. */
function checkKeysDiffer(text: string): void {
  const seen = new Set<string>();
  for (const [, key = ""] of text.matchAll(/"(\d{1,10})"\s*:/g)) {
    if (seen.has(key)) throw malformed(`has token ${key} twice`);
    seen.add(key);
  }
}
