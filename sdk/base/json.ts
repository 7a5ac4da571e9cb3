import { decodeText } from "./encoding";
import { printable } from "./text";

/** What `toJSON` gives, its text, or the bytes of a file that holds it in UTF-8 or UTF-16. */
export type Saved<Form> = Form | string | Uint8Array;

export interface JsonRules {
  maxLength: number;
  /** Makes the error, from words that complete a sentence about the JSON. */
  malformed(fault: string): Error;
  checkText?(text: string): void;
}

/** Parses text or bytes. Anything else has been parsed already. */
export function readJson(saved: unknown, { maxLength, malformed, checkText }: JsonRules): unknown {
  if (typeof saved !== "string" && !(saved instanceof Uint8Array)) return saved;
  if (saved.length > maxLength) throw malformed(`is longer than ${maxLength} characters or bytes`);
  const text = typeof saved === "string" ? saved : decodeText(saved);
  if (text.includes("\0")) throw malformed("has zero bytes, as UTF-16 does when it is read as UTF-8");
  checkText?.(text);
  try {
    // `trim` removes a byte-order mark too.
    return JSON.parse(text.trim());
  } catch (error) {
    // Only the place is kept of the parser's message, which can quote the text.
    const place = /at position \d+/.exec(printable(String(error), 200));
    throw malformed(text.trim() === "" ? "is empty" : `is not valid JSON${place ? ` ${place[0]}` : ""}`);
  }
}

/** The same value with every bigint as a decimal string, and without properties that are `undefined`. */
export function toJson(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? String(each) : each)));
}
