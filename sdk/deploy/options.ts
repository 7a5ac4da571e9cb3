import { resolveAddress, toUtf8Bytes, type AddressLike, type Signer } from "ethers";
import * as z from "zod";
import { IERC20__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/IERC20__factory";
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
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return result.data;

  const [issue] = result.error.issues as [z.core.$ZodIssue];
  if (issue.code === "unrecognized_keys") {
    throw new TypeError(`There is no option ${show([...issue.path, issue.keys[0]].join("."))}.`);
  }
  const demand = `${issue.path.join(".") || "The options"} must be ${issue.message}`;
  if (issue.code !== "invalid_type") throw new RangeError(`${demand}, but is ${show(issue.input)}.`);
  const isNamedValue = issue.input === null || (typeof issue.input === "number" && !Number.isFinite(issue.input));
  throw new TypeError(`${demand}, but is ${isNamedValue ? issue.input : typeof issue.input}.`);
}

/** The address of an option that must be a contract. Constructors check that too, but cannot name the option. */
export async function contractAt(signer: Signer, name: string, target: AddressLike | undefined): Promise<string> {
  const demand = `${name} must be a contract or its address`;
  if (!target) throw new TypeError(`${demand}, but is missing.`);
  let address: string;
  try {
    address = await resolveAddress(target);
  } catch (cause) {
    throw new TypeError(`${demand}, with a valid checksum, but is ${show(target)}.`, { cause });
  }
  if ((await signer.provider?.getCode(address)) === "0x") {
    throw new RangeError(`${name} must be a contract, but there is no code at ${address} on this chain.`);
  }
  return address;
}

/** The same for an option that must be an ERC-20. */
export async function tokenAt(signer: Signer, name: string, target: AddressLike | undefined): Promise<string> {
  const address = await contractAt(signer, name, target);
  try {
    await IERC20__factory.connect(address, signer).balanceOf(address);
  } catch (cause) {
    throw new RangeError(`${name} must be an ERC-20, but a balance could not be read from ${address}.`, { cause });
  }
  return address;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 66 ? `${value.slice(0, 66)}…` : value);
  return typeof value === "object" ? "an object of another kind" : String(value);
}
