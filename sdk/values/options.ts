import { getAddress, isAddress, isAddressable, type Addressable } from "ethers";
import * as z from "zod/mini";
import { TickworkError } from "../base/error";
import type { Two } from "../base/lists";
import { phrase, term, type Phrase, type Term } from "../base/phrase";
import { showValue } from "../base/text";

// In every schema, a message completes the sentence "… must be". Each kind of zod's checks that is used adds to a web
// page's bundle, so one that `refine` can do in a line, such as `regex`, `enum` or `int`, is done by that.

const CORRECT_THAT = phrase`Correct that${term.hint("callAgain", ", and call again")}.`;

export const flag = z.prefault(z.boolean("true or false"), false);

export const address = z.pipe(
  z.string("an address").check(
    z.trim(),
    z.overwrite((text) => text.replace(/^0X/, "0x")),
    z.refine((text): boolean => isAddress(text), "an address, with a valid checksum or none"),
  ),
  z.transform(getAddress),
);

/** Completes a sentence about text that `address` refused. */
export function whyNotAddress(text: string): string {
  if (/^(0x)?[0-9a-f]{40}$/i.test(text)) return `${text} has a wrong checksum, so a character is mistyped`;
  return `must be an address of 40 hex digits, but is ${showValue(text)}`;
}

/** An address, or a signer or a contract, which gives its own. `resolveAddress` finishes the job. */
export const account = z.pipe(
  z.custom<string | Addressable>(
    (value) => address.safeParse(value).success || isAddressable(value),
    "an address with a valid checksum or none, a signer or a contract",
  ),
  z.transform((value) => (typeof value === "string" ? address.parse(value) : value)),
);

/** What a user calls the native coin. It cannot pass for a number, an option or an address. */
export const coinSymbol = z.optional(
  z.string("a symbol").check(z.trim(), matching(/^[a-z][\w.-]{0,15}$/i, "a symbol of up to 16 letters and digits")),
);

export const block = z.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER, "blocks"));

export const warningHandler = z.optional(callback<(message: string) => void>());

export function callback<Fn>(): z.ZodMiniType<Fn> {
  return z.custom<Fn>((value) => typeof value === "function", "a function");
}

/** One of a few words, in any letter case. */
export function word<const Word extends string>(...words: [Word, ...Word[]]): z.ZodMiniType<Word> {
  const demand = `one of ${words.map((each) => `"${each}"`).join(", ")}`;
  const spell = (text: string): string => words.find((each) => each.toLowerCase() === text) ?? text;
  return z.pipe(z.string(demand).check(z.trim(), z.toLowerCase(), z.overwrite(spell)), oneOf(words, demand));
}

export function oneOf<const Value>(values: readonly Value[], demand: string): z.ZodMiniCustom<Value, string> {
  return z.custom((value) => values.includes(value as Value), demand);
}

export function matching(pattern: RegExp, demand: string): z.core.$ZodCheck<string> {
  return z.refine((text) => pattern.test(text), demand);
}

export function wholeNumber(least: number, most: number, unit: string): z.ZodMiniType<number> {
  return z
    .number(`a number of ${unit}`)
    .check(z.refine((n) => Number.isInteger(n) && n >= least && n <= most, `a whole number from ${least} to ${most}`));
}

export function units(least: bigint, bits: bigint): z.ZodMiniType<bigint> {
  return z
    .bigint("a bigint")
    .check(z.refine((value) => value >= least && value < 2n ** bits, `from ${least} to 2^${bits} - 1`));
}

/** An object of options. It refuses a name that it does not know, which would otherwise leave a default in force. */
export function group<Shape extends z.core.$ZodShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, { error: ({ code }) => (code === "unrecognized_keys" ? known : "an object") });
}

/** Checks options and fills their defaults in, or throws a sentence about the first that is wrong. */
export function parseOptions<Options>(schema: z.ZodMiniType<Options>, options: unknown = {}): Options {
  // These would pass for an object without any options.
  if (options instanceof Promise || options instanceof Map) {
    throw invalidOption(`The options must be an object, but are a ${options.constructor.name}.`);
  }
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return result.data;

  const [issue] = result.error.issues as [z.core.$ZodIssue];
  if (issue.code === "unrecognized_keys") {
    const name = showValue([...issue.path, issue.keys[0]].join("."));
    throw invalidOption(`There is no option ${name}.`, `Choose from ${issue.message}.`);
  }
  const name = issue.path.filter((key) => typeof key === "string").join(".");
  const [subject, is] =
    issue.path.length > 0 ? [term.option(name, issue.path.join(".")), "is"] : ["The options", "are"];
  const found = issue.code === "invalid_type" ? typeNameOf(issue.input) : showValue(issue.input);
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

export type Parsed<Shape extends z.core.$ZodShape> = z.output<z.ZodMiniObject<Shape>>;
