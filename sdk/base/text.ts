const MAX_SHOWN = 66;
const MAX_LISTED = 8;
/** Far enough past what is shown to recognise a key or a URL that begins there. */
const MAX_SEARCHED = 1_000;

/** Enough of a private key to be worth hiding, and longer than an address. */
const KEY = /(0x)?[0-9a-f]{48}[0-9a-f]*/gi;
const HIDDEN = "a long run of hex digits";

/**
 * Strangers' text without the characters that could steer a terminal or reorder a line, cut to `length`.
 *
 * @example
 * console.log(printable(await token.name(), 40));
 */
export function printable(text: string, length: number = MAX_SHOWN): string {
  const visible = text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "").trim();
  // A character is at most two units of a string.
  const characters = [...visible.slice(0, 2 * length + 1)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

/**
 * A value for a message, with its control characters escaped. What could be a key, or a node's URL, is not shown.
 *
 * @example
 * throw new Error(`${showValue(typed)} is no colour.`);
 */
export function showValue(value: unknown): string {
  if (typeof value !== "string") return typeof value === "object" ? describeObject(value) : printable(String(value));
  const start = value.slice(0, MAX_SEARCHED);
  if (hideUrls(start) !== start) return "a URL";
  if (hideKeys(start) !== start) return HIDDEN;
  const quoted = JSON.stringify(value.length > MAX_SHOWN ? `${value.slice(0, MAX_SHOWN)}…` : value);
  return quoted.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (unseen) => `\\u{${unseen.codePointAt(0)?.toString(16)}}`);
}

/**
 * Text without its URLs, and without any run of hex digits that could be a private key.
 *
 * @example
 * hideSecrets("Failed at https://node.example/v3/key"); // "Failed at a URL"
 */
export function hideSecrets(text: string): string {
  return hideKeys(hideUrls(text));
}

/** Hides each of `secrets` in any letter case, wherever it is not just a part of a longer word. */
export function hideWords(text: string, secrets: readonly string[]): string {
  const patterns = [...secrets].sort((a, b) => b.length - a.length).map((secret) => secret.replace(/\W/g, "\\$&"));
  if (patterns.length === 0) return text;
  return text.replace(new RegExp(`(?<![a-z\\d])(${patterns.join("|")})(?![a-z\\d])`, "gi"), "(hidden)");
}

export function hideUrls(text: string): string {
  return text.replace(/(http|ws)s?:\/\/[^\s'"]+/gi, "a URL");
}

/** A run of decimal digits alone is a number. Fewer than one key in 10^13 looks like that. */
function hideKeys(text: string): string {
  return text.replace(KEY, (run) => (/^\d+$/.test(run) ? run : HIDDEN));
}

/** The start of a list that strangers can make as long as they like. */
export function showSome(items: readonly string[]): string {
  return `${items.slice(0, MAX_LISTED).join(", ")}${items.length > MAX_LISTED ? " and more" : ""}`;
}

function describeObject(value: object | null): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "a list" : "an object of another kind";
}
