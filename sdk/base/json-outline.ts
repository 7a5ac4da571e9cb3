// `JSON.parse` builds all that it is given, and thirty megabytes of brackets take gigabytes. So text is measured first.

/** Every format that Tickwork saves needs fewer than ten levels. */
const MAX_DEPTH = 32;

export interface OutlineRules {
  /** The most values, at all depths together. The default is a million. */
  maxValues?: number;
  /** Makes the error, from words that complete a sentence about the JSON. */
  malformed(fault: string): Error;
  /** Told of each key that an object has again, of which `JSON.parse` would keep only the last. */
  onRepeat?(key: string, depth: number): void;
}

/** Throws as soon as text passes a limit. Whether it is JSON at all is left to the parser. */
export function checkOutline(text: string, { maxValues = 1_000_000, malformed, onRepeat }: OutlineRules): void {
  const open: Set<string>[] = [];
  let values = 1;
  let lastString: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') {
      const start = at;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
      lastString = text.slice(start, at + 1);
    } else if (mark === "{" || mark === "[") {
      if (open.push(new Set()) > MAX_DEPTH) throw malformed(`is nested more than ${MAX_DEPTH} levels deep`);
      values++;
    } else if (mark === "}" || mark === "]") {
      if (!open.pop()) return;
    } else if (mark === ",") {
      values++;
    } else if (mark === ":" && onRepeat) {
      const key = unquoted(lastString);
      const keys = open.at(-1);
      // The parser stops at the same place, so it builds nothing that has not been measured.
      if (key === undefined || !keys || keys.size >= values) return;
      if (keys.has(key)) onRepeat(key, open.length);
      keys.add(key);
      lastString = undefined;
    }
    if (values > maxValues) throw malformed(`has more than ${maxValues} values`);
  }
}

function unquoted(quoted: string = ""): string | undefined {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return undefined;
  }
}
