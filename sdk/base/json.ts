import { decodeText } from "./encoding";
import { checkOutline, type OutlineRules } from "./json-outline";
import { printable, showValue } from "./text";

/** What `toJSON` gives, its text, or the bytes of a file that holds it in UTF-8 or UTF-16. */
export type Saved<Form> = Form | string | Uint8Array;

export interface JsonRules extends OutlineRules {
  maxLength: number;
}

/** Parses text or bytes. Anything else has been parsed already. */
export function readJson(saved: unknown, rules: JsonRules): unknown {
  const { maxLength, malformed } = rules;
  if (typeof saved !== "string" && !(saved instanceof Uint8Array)) return saved;
  if (saved.length > maxLength) throw malformed(`is longer than ${maxLength} characters or bytes`);
  const text = typeof saved === "string" ? saved : decodeText(saved);
  if (text.includes("\0")) throw malformed("has zero bytes, as UTF-16 does when it is read as UTF-8");
  checkOutline(text, rules);
  try {
    // `trim` removes a byte-order mark too.
    return JSON.parse(text.trim());
  } catch (error) {
    throw malformed(text.trim() === "" ? "is empty" : `is not valid JSON${whereIn(String(error))}`);
  }
}

/** Only a place or one character is kept of the parser's message, which can quote the text. */
function whereIn(message: string): string {
  const [, character, place] = /^[^"]*?token '(.)'|(at position \d+)/u.exec(printable(message, 200)) ?? [];
  if (character) return `, because of an unexpected ${showValue(character)}`;
  return place ? ` ${place}` : "";
}

/** The same value with every bigint as a decimal string, and without properties that are `undefined`. */
export function toJson(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? String(each) : each)));
}

/**
 * Lets a result, and each plain object and list in it, go through `JSON.stringify`, which would throw at a bigint. Each
 * gains a `toJSON` that is not enumerable, and is otherwise as it was.
 */
export function serialisable<Result>(result: Result): Result {
  if (!isPlain(result) || Object.hasOwn(result, "toJSON")) return result;
  // What is frozen cannot gain the method, but is still written by whatever holds it.
  if (!Reflect.defineProperty(result, "toJSON", TO_JSON)) return result;
  for (const part of Object.values(result)) serialisable(part);
  return result;
}

const TO_JSON = {
  configurable: true,
  writable: true,
  value(this: object): unknown {
    return withoutBigints(this);
  },
};

/** A copy with decimal strings for bigints. An instance of a class is left to its own `toJSON`. */
export function withoutBigints(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (!isPlain(value)) return value;
  if (Array.isArray(value)) return Array.from(value, withoutBigints);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, withoutBigints(part)]));
}

function isPlain(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}
