import { getAddress, isAddress, toUtf8Bytes, type AddressLike } from "ethers";
import * as z from "zod";
import { PERCENTAGE_ONE } from "../clamm/tiers";

// In every schema, a message completes the sentence "… must be".

/** What fits the name of an EIP-712 domain in OpenZeppelin's contracts. */
const MAX_LABEL_BYTES = 31;

export const flag = z.boolean("true or false").default(false);

export const share = z
  .bigint("a bigint, such as 0n or 10n ** 11n for 10%")
  .refine((value) => value >= 0n && value <= PERCENTAGE_ONE, `from 0 to ${PERCENTAGE_ONE} (100%)`);

/** A token's name or symbol. */
export const label = z
  .string("a string")
  .trim()
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), { error: "printable text", abort: true })
  .refine((text) => text !== "" && toUtf8Bytes(text).length <= MAX_LABEL_BYTES, `1 to ${MAX_LABEL_BYTES} bytes long`);

/** `contractAt` and `tokenAt` check these, since that takes the chain. */
export const contract = z.custom<AddressLike | undefined>().optional();

export const addresses = z.array(
  z
    .string("an address")
    .refine((text): boolean => isAddress(text), "an address, with a valid checksum or none")
    .transform(getAddress),
  "a list of addresses",
);

export function wholeNumber(least: number, most: number, unit: string): z.ZodType<number> {
  return z
    .number(`a number of ${unit}`)
    .refine((n) => Number.isInteger(n) && n >= least && n <= most, `a whole number from ${least} to ${most}`);
}

export function amount(least: bigint, bits: bigint): z.ZodType<bigint> {
  return z.bigint("a bigint").refine((value) => value >= least && value < 2n ** bits, `from ${least} to 2^${bits} - 1`);
}

/** An object of options. It refuses a name that it does not know, which would otherwise leave a default in force. */
export function group<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, "an object");
}

/** Checks options and fills their defaults in, or throws a sentence about the first that is wrong. */
export function parseOptions<Options>(schema: z.ZodType<Options>, options: unknown = {}): Options {
  // These would pass for an object without any options.
  if (options instanceof Promise || options instanceof Map) {
    throw new TypeError(`The options must be an object, but are a ${options.constructor.name}.`);
  }
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return result.data;

  const [issue] = result.error.issues as [z.core.$ZodIssue];
  if (issue.code === "unrecognized_keys") {
    throw new TypeError(`There is no option ${show([...issue.path, issue.keys[0]].join("."))}.`);
  }
  const [subject, is] = issue.path.length > 0 ? [issue.path.join("."), "is"] : ["The options", "are"];
  const demand = `${subject} must be ${issue.message}, but ${is}`;
  if (issue.code === "invalid_type") throw new TypeError(`${demand} ${kindOf(issue.input)}.`);
  throw new RangeError(`${demand} ${show(issue.input)}.`);
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  return value === null || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : typeof value;
}

/** A value for a message, with its control characters escaped. What could be a private key is not shown. */
export function show(value: unknown): string {
  if (typeof value === "string" && /[0-9a-f]{48}/i.test(value)) return "a long run of hex digits";
  if (typeof value === "string") return JSON.stringify(value.length > 66 ? `${value.slice(0, 66)}…` : value);
  return typeof value === "object" ? "an object of another kind" : String(value);
}
