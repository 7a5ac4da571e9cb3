import { getAddress, isAddress, isAddressable, type Addressable } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../base/error";
import type { Two } from "../base/lists";
import { phrase, term, type Phrase, type Term } from "../base/phrase";
import { showValue } from "../base/text";
import { fields, typed, type Parsed, type Schema } from "./schemas";

export type { Parsed };

const CORRECT_THAT = phrase`Correct that${term.hint("callAgain", ", and call again")}.`;

export const flag = v.optional(v.boolean("true or false"), false);

export const address = v.pipe(
  v.string("an address"),
  v.transform((text) => text.trim().replace(/^0X/, "0x")),
  v.check((text): boolean => isAddress(text), "an address, with a valid checksum or none"),
  v.transform(getAddress),
);

/** Completes a sentence about text that `address` refused. */
export function whyNotAddress(text: string): string {
  if (/^(0x)?[0-9a-f]{40}$/i.test(text)) return `${text} has a wrong checksum, so a character is mistyped`;
  return `must be an address of 40 hex digits, but is ${showValue(text)}`;
}

/** An address, or a signer or a contract, which gives its own. `resolveAddress` finishes the job. */
export const account = v.pipe(
  v.custom<string | Addressable>(
    (value) => v.is(address, value) || isAddressable(value),
    "an address with a valid checksum or none, a signer or a contract",
  ),
  v.transform((value) => (typeof value === "string" ? v.parse(address, value) : value)),
);

/** What a user calls the native coin. It cannot pass for a number, an option or an address. */
export const coinSymbol = v.optional(
  v.pipe(v.string("a symbol"), v.trim(), matching(/^[a-z][\w.-]{0,15}$/i, "a symbol of up to 16 letters and digits")),
);

export const block = v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER, "blocks"));

export const warningHandler = v.optional(callback<(message: string) => void>());

export function callback<Fn>(): Schema<Fn> {
  return v.custom<Fn>((value) => typeof value === "function", "a function");
}

/** One of a few words, in any letter case. */
export function word<const Word extends string>(...words: [Word, ...Word[]]): Schema<Word> {
  const demand = `one of ${words.map((each) => `"${each}"`).join(", ")}`;
  const spell = (text: string): string => words.find((each) => each.toLowerCase() === text) ?? text;
  return v.pipe(
    v.pipe(v.string(demand), v.trim(), v.toLowerCase(), v.transform(spell)) as Schema,
    oneOf(words, demand),
  );
}

export function oneOf<const Value>(values: readonly Value[], demand: string): Schema<Value> {
  return v.custom<Value>((value) => values.includes(value as Value), demand);
}

export function matching(pattern: RegExp, demand: string): v.CheckAction<string, string> {
  return v.check((text) => pattern.test(text), demand);
}

export function wholeNumber(least: number, most: number, unit: string): Schema<number> {
  return v.pipe(
    typed<number>(Number.isFinite, `a number of ${unit}`),
    v.check((n) => Number.isInteger(n) && n >= least && n <= most, `a whole number from ${least} to ${most}`),
  );
}

export function units(least: bigint, bits: bigint): Schema<bigint> {
  return v.pipe(
    v.bigint("a bigint"),
    v.check((value) => value >= least && value < 2n ** bits, `from ${least} to 2^${bits} - 1`),
  );
}

/** An object of options. It refuses a name that it does not know, which would otherwise leave a default in force. */
export function group<Shape extends v.ObjectEntries>(shape: Shape): Schema<Parsed<Shape>> {
  return fields(shape, v.strictObject);
}

/** Checks options and fills their defaults in, or throws a sentence about the first that is wrong. */
export function parseOptions<Options>(schema: Schema<Options>, options: unknown = {}): Options {
  // These would pass for an object without any options.
  if (options instanceof Promise || options instanceof Map) {
    throw invalidOption(`The options must be an object, but are a ${options.constructor.name}.`);
  }
  const result = v.safeParse(schema, options, { abortEarly: true });
  if (result.success) return result.output;

  const [issue] = result.issues;
  const path = issue.path?.map(({ key }) => key) ?? [];
  if (issue.expected === "never") {
    throw invalidOption(`There is no option ${showValue(path.join("."))}.`, `Choose from ${issue.message}.`);
  }
  const name = path.filter((key) => typeof key === "string").join(".");
  const [subject, is] = path.length > 0 ? [term.option(name, path.join(".")), "is"] : ["The options", "are"];
  const found = issue.kind === "schema" && issue.type !== "custom" ? typeNameOf(issue.input) : showValue(issue.input);
  throw invalidOption(phrase`${subject} must be ${issue.message}, but ${is} ${found}.`);
}

export function invalidOption(sentence: Phrase, remedy: Phrase = CORRECT_THAT): TickworkError {
  return new TickworkError("InvalidOption", sentence, remedy);
}

/** Throws unless exactly one of two alternatives is given. */
export function checkOneOf(alternatives: Record<string, unknown>): void {
  const given = Object.values(alternatives).filter((value) => value !== undefined).length;
  if (given === 1) return;
  const [first, second] = Object.keys(alternatives).map((name) => term.option(name)) as Two<Term>;
  throw invalidOption(
    phrase`Of ${first} and ${second}, ${given === 0 ? "neither is" : "both are"} given.`,
    "Give one of them.",
  );
}

function typeNameOf(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  return value === null || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : typeof value;
}
