import { getAddress, isAddress, isAddressable, type Addressable } from "ethers";
import * as z from "zod";
import { TickworkError } from "../errors/error";
import { show } from "../errors/text";

// In every schema, a message completes the sentence "… must be".

export const flag = z.boolean("true or false").default(false);

export const address = z
  .string("an address")
  .trim()
  .overwrite((text) => text.replace(/^0X/, "0x"))
  .refine((text): boolean => isAddress(text), "an address, with a valid checksum or none")
  .transform(getAddress);

/** Completes a sentence about text that `address` refused. */
export function whyNotAddress(text: string): string {
  if (/^(0x)?[0-9a-f]{40}$/i.test(text)) return `${text} has a wrong checksum, so a character is mistyped`;
  return `must be an address of 40 hex digits, but is ${show(text)}`;
}

/** An address, or a signer or a contract, which gives its own. `resolveAddress` finishes the job. */
export const account = z
  .custom<string | Addressable>(
    (value) => address.safeParse(value).success || isAddressable(value),
    "an address with a valid checksum or none, a signer or a contract",
  )
  .transform((value) => (typeof value === "string" ? address.parse(value) : value));

export const block = wholeNumber(0, Number.MAX_SAFE_INTEGER, "blocks").optional();

export function callback<Fn>(): z.ZodType<Fn> {
  return z.custom<Fn>((value) => typeof value === "function", "a function");
}

/** One of a few words, in any letter case. */
export function word<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word> {
  const demand = `one of ${words.map((each) => `"${each}"`).join(", ")}`;
  return z.string(demand).trim().toLowerCase().pipe(z.enum(words, demand));
}

export function wholeNumber(least: number, most: number, unit: string): z.ZodType<number> {
  return z
    .number(`a number of ${unit}`)
    .refine((n) => Number.isInteger(n) && n >= least && n <= most, `a whole number from ${least} to ${most}`);
}

export function units(least: bigint, bits: bigint): z.ZodType<bigint> {
  return z.bigint("a bigint").refine((value) => value >= least && value < 2n ** bits, `from ${least} to 2^${bits} - 1`);
}

/** An object of options. It refuses a name that it does not know, which would otherwise leave a default in force. */
export function group<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, { error: ({ code }) => (code === "unrecognized_keys" ? known : "an object") });
}

/** Checks options and fills their defaults in, or throws a sentence about the first that is wrong. */
export function parseOptions<Options>(schema: z.ZodType<Options>, options: unknown = {}): Options {
  // These would pass for an object without any options.
  if (options instanceof Promise || options instanceof Map) {
    throw invalidOption(`The options must be an object, but are a ${options.constructor.name}.`);
  }
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return result.data;

  const [issue] = result.error.issues as [z.core.$ZodIssue];
  if (issue.code === "unrecognized_keys") {
    const name = show([...issue.path, issue.keys[0]].join("."));
    throw invalidOption(`There is no option ${name}.`, `Choose from ${issue.message}.`);
  }
  const [subject, is] = issue.path.length > 0 ? [issue.path.join("."), "is"] : ["The options", "are"];
  const demand = `${subject} must be ${issue.message}, but ${is}`;
  throw invalidOption(`${demand} ${issue.code === "invalid_type" ? kindOf(issue.input) : show(issue.input)}.`);
}

export function invalidOption(sentence: string, remedy: string = "Correct that, and call again."): TickworkError {
  return new TickworkError("InvalidOption", sentence, remedy);
}

/** Throws unless exactly one of some alternatives is given. */
export function checkOneOf(alternatives: Record<string, unknown>): void {
  const given = Object.values(alternatives).filter((value) => value !== undefined).length;
  if (given === 1) return;
  const names = Object.keys(alternatives).join(" and ");
  throw invalidOption(`Of ${names}, ${given === 0 ? "neither is" : "both are"} given.`, "Give one of them.");
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  return value === null || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : typeof value;
}
