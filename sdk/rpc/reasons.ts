// A node's own words, without anything in them that could be private.
import { hideWords, printable } from "../base/text";
import { isCause, messagesOf, type Cause } from "./causes";

const MAX_REASON = 160;

/** A word that could be part of a URL, a host's name, a key or a request. */
const PRIVATE_WORD = /[/\\=@]|[a-z\d]\.[a-z]|\d\.\d+\.\d|\S:\d|[a-z\d]{24}|(?=[\w-]*\d)[\w-]{20}/i;
const HARMLESS_WORD = /^\W?(0x[\da-f]{40}|\d{1,30})[.,:;)]?$/i;

const secretsByError = new WeakMap<Cause, readonly string[]>();

/** Keeps some words out of whatever is said about an error. A short key looks like any other word. */
export function withholdFrom(error: unknown, secrets: readonly string[]): unknown {
  if (isCause(error)) secretsByError.set(error, secrets);
  return error;
}

/** The innermost message, which is the most specific, up to where it starts to quote anything. */
export function reasonOf(error: unknown, causes: Cause[]): string {
  const candidates = [
    ...messagesOf(causes).reverse(),
    ...causes.flatMap(({ shortMessage, code }) => [shortMessage, code]),
    error,
  ];
  const text = candidates.find((candidate): candidate is string => typeof candidate === "string" && candidate !== "");
  const secrets = causes.flatMap((cause) => secretsByError.get(cause) ?? []);
  const [start = ""] = hideWords(text ?? "", secrets)
    .slice(0, 4 * MAX_REASON)
    .trim()
    .split(/[\n{[]|\(\w+=/);
  const words = start.split(/\s+/).map((word) => printable(word, Infinity));
  const shown = words.map((word) => (PRIVATE_WORD.test(word) && !HARMLESS_WORD.test(word) ? "(hidden)" : word));
  return printable(shown.join(" "), MAX_REASON).replace(/[.:, ]+$/, "") || "no reason was given";
}
