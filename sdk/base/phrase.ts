// The SDK speaks of its own options and functions, which a command line or a form knows by other names. So a message
// keeps those words apart from the rest, and nobody has to search a sentence, where a token's symbol could look like
// one.

/** Words of a message that hold only for a program that calls the SDK. */
export interface Term {
  /** A "hint" is any other such wording, such as advice to call again. */
  readonly kind: "option" | "function" | "hint";
  /** Such as "minPrice" or "listPools". An option's is its path, without places in lists. */
  readonly name: string;
  /** How the SDK words it. */
  readonly text: string;
}

export type Phrase = string | readonly (string | Term)[];

export const term = {
  option: (name: string, text: string = name): Term => ({ kind: "option", name, text }),
  function: (name: string): Term => ({ kind: "function", name, text: name }),
  hint: (name: string, text: string): Term => ({ kind: "hint", name, text }),
};

/**
 * A template that keeps its terms, and those of any phrase in it. Every other value becomes text.
 *
 * @example
 * const remedy = phrase`Take the id from ${term.function("listPools")}.`;
 */
export function phrase(texts: TemplateStringsArray, ...values: (Term | Phrase | { toString(): string })[]): Phrase {
  const parts = texts.flatMap((text, index) => [text, values[index] ?? ""].flat());
  return parts.map((part) => (isTerm(part) ? part : String(part)));
}

export function textOf(words: Phrase): string {
  return [words]
    .flat()
    .map((part) => (isTerm(part) ? part.text : part))
    .join("");
}

export function termsOf(words: Phrase): Term[] {
  return [words].flat().filter(isTerm);
}

/** Puts text in the place of each term that `reword` has some for. */
export function replaceTerms(words: Phrase, reword: (term: Term) => string | undefined): Phrase {
  return [words].flat().map((part) => (isTerm(part) ? (reword(part) ?? part) : part));
}

function isTerm(part: unknown): part is Term {
  return typeof part === "object" && part !== null && "kind" in part;
}
