import { CommanderError } from "commander";
import { hideSecrets, printable, TickworkError } from "../../sdk/engine";
import { inCommandTerms } from "./terms";

/** One sentence: the cause, and then the remedy. */
export function describeFailure(error: unknown): string {
  if (error instanceof TickworkError) return asOneSentence(error.reword(inCommandTerms).message);
  return `${printable(hideSecrets(String((error as Error)?.message ?? error)), 300)}.`;
}

/** Commander repeats what was typed, and that may be a key or a node's URL. */
export function describeMisuse({ message }: CommanderError): string {
  const [fault = "", suggestion] = hideSecrets(message)
    .replace(/^error: /, "")
    .split("\n");
  const cause = printable(fault.replace(/('-[^'=]*)=[^']*/, "$1"), 200);
  const ending = suggestion ? `${suggestion.replace(/[()]/g, "")}` : "See --help.";
  return asOneSentence(`${cause.charAt(0).toUpperCase()}${cause.slice(1).replace(/\.$/, "")}. ${ending}`);
}

/** Every field of an error, in the command line's terms, under the message that a person gets. */
export function failureJson(error: unknown, message: string): unknown {
  const fields =
    error instanceof TickworkError
      ? error.reword(inCommandTerms).toJSON()
      : { code: error instanceof CommanderError ? "InvalidOption" : "Failed" };
  return JSON.parse(JSON.stringify({ error: { ...fields, name: undefined, message } }, withoutLedger));
}

/** A ledger's ids last only as long as the command. A revert's arguments may be a stranger's text. */
function withoutLedger(this: object, name: string, value: unknown): unknown {
  if (name === "delta" || (name === "id" && "decimals" in this)) return undefined;
  return typeof value === "string" ? printable(value, Infinity) : value;
}

function asOneSentence(text: string): string {
  return text.replace(/\. ([A-Z](?=[a-z ]))/g, (_, initial: string) => `; ${initial.toLowerCase()}`);
}
