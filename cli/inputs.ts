// From the words of a command line to the SDK's options. Each reader passes on an option that was left out.
import {
  parseTypedAddress,
  parseTypedDate,
  parseTypedDuration,
  parseTypedNumber,
  parseTypedPercent,
  showValue,
  TickworkError,
} from "../sdk";
import type {
  AmountsByToken,
  JobOptions,
  OrderSide,
  PoolOptions,
  PriceGuardOptions,
  TransferPositionOptions,
} from "../sdk";
import { misuse } from "./misuse";

type Reader<Value> = <Text extends string | undefined>(
  text: Text,
  name: string,
) => Text extends string ? Value : undefined;

/** A number, whose thousands may be marked by spaces, and then words: "1.5 WETH", or "3000 USDC per WETH". */
const WITH_UNIT = /^(\+?\d{1,3}(?:\s\d{3})+(?:\.\d*)?|[+\d.]\S*)\s+(?![\d\s.,]*$)(.+)$/s;

/** An amount or a price. The SDK checks any words after it against the tokens. */
export const number = optional((text, name) => {
  const [digits = text, ...unit] = split(text);
  return [parseTypedNumber(digits, name), ...unit].join(" ");
});
export const percent = optional(parseTypedPercent);
export const duration = optional(parseTypedDuration);
export const date = optional(parseTypedDate);
export const address = optional(parseTypedAddress);
const seconds = optional((text, name) => Number(parseTypedDuration(text, name)));

export const count = optional((text, name) => Number(wholeNumber(text, name)));

export const engine = optional((text, name): "range" | "bins" => {
  if (/^\s*ranges?\s*$/i.test(text)) return "range";
  if (/^\s*bins?\s*$/i.test(text)) return "bins";
  throw misuse(`${name} is ${showValue(text)}, which is no kind of pool.`, "Choose range or bins.");
});

export const side = optional((text, name): OrderSide => {
  const word = text.trim().toLowerCase();
  if (word === "sell" || word === "buy") return word;
  throw misuse(`${name} is ${showValue(text)}, and must be sell or buy.`, "Write it as order place sell 1 WETH USDC.");
});

export const id = optional(wholeNumber);

/** The words after a command, where none means all. */
export function list(words: string[]): string[] | undefined {
  return words.length > 0 ? words : undefined;
}

/** Whether a word of the command line's own stands in place of a value. */
export function isWord(text: string | undefined, word: string): boolean {
  return text?.trim().toLowerCase() === word;
}

export interface TransferInput {
  id: string;
  recipient: string;
}

export function transfer(input: TransferInput): TransferPositionOptions {
  return { id: id(input.id, "The id"), recipient: address(input.recipient, "The recipient") };
}

export interface WaitingInput {
  confirmations?: string;
  timeout?: string;
}

export function waiting({ confirmations, timeout }: WaitingInput): Pick<JobOptions, "confirmations" | "timeout"> {
  return { confirmations: count(confirmations, "--confirmations"), timeout: seconds(timeout, "--timeout") };
}

export interface PoolInput {
  base: string;
  quote: string;
  fee?: string;
  pool?: string;
}

export function pool({ base, quote, fee, pool }: PoolInput): PoolOptions {
  return { base, quote, fee: percent(fee, "--fee"), pool };
}

export interface LimitsInput {
  price?: string;
  slippage?: string;
  deadline?: string;
}

export function limits(input: LimitsInput): PriceGuardOptions & { deadline?: string } {
  return {
    price: number(input.price, "--price"),
    slippage: percent(input.slippage, "--slippage"),
    deadline: deadline(input.deadline),
  };
}

/** A date, or a duration, which the SDK counts from now only if it is text. */
export function deadline(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  return /^\s*\d{4}-/.test(text) ? date(text, "--deadline").toISOString() : `${duration(text, "--deadline")} seconds`;
}

/** Numbers, each followed by its token, as separate words or in quotes. */
export function amounts(words: string[]): AmountsByToken {
  const parts: string[] = [];
  // A word in a token's place is a symbol, whatever it looks like.
  for (const word of words) parts.push(...(parts.length % 2 === 0 ? split(word) : [word]));
  if (parts.length !== 2 && parts.length !== 4) {
    throw misuse("--amount must be one or two numbers, each with its token.", "Write it as --amount 1.5 WETH.");
  }
  const [first = "", firstToken = "", second, secondToken = ""] = parts;
  if (firstToken === secondToken) {
    throw new TickworkError("InvalidAmount", `--amount names ${showValue(firstToken)} twice.`, "Name each token once.");
  }
  const other = second === undefined ? {} : { [secondToken]: number(second, "The amount") };
  return { [firstToken]: number(first, "The amount"), ...other };
}

function split(text: string): string[] {
  return WITH_UNIT.exec(text.trim())?.slice(1) ?? [text];
}

function wholeNumber(text: string, name: string): bigint {
  const [, digits] = /^\s*#?(\d{1,77})\s*$/.exec(text) ?? [];
  if (digits) return BigInt(digits);
  throw misuse(`${name} must be a whole number, but is ${showValue(text)}.`, "Write it in plain digits.");
}

function optional<Value>(read: (text: string, name: string) => Value): Reader<Value> {
  return ((text: string | undefined, name: string) =>
    text === undefined ? undefined : read(text, name)) as Reader<Value>;
}
