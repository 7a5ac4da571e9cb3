// From the words of a command line to the options of farms, gauges and rewards.
import { showValue, type FarmLike, type FoldOptions, type FundingOptions } from "../sdk";
import * as read from "./inputs";
import { misuse } from "./misuse";

const ID = /^(0x)?[\da-f]{6,64}$/i;
/** A pair, and then what tells its pools apart: "WETH/USDC:bins", or as a table has it, "WETH/USDC range 0.3%". */
const PAIR = /^([^/]+)\/([^/:\s]+)((?:[:\s][^/:\s]+){0,2})$/;

export function farm(text: string): FarmLike {
  const typed = text.trim();
  if (ID.test(typed)) return typed;
  const [, base, quote, rest = ""] = PAIR.exec(typed) ?? [];
  const words = rest.split(/[:\s]/).slice(1);
  const fees = words.filter(isNumeric);
  const engines = words.filter((word) => !isNumeric(word));
  if (base && quote && fees.length <= 1 && engines.length <= 1) {
    const engine = read.engine(engines[0], "The farm's kind");
    return { base, quote, engine, fee: read.percent(fees[0], "The farm's fee") };
  }
  const remedy = "Write it as WETH/USDC, WETH/USDC:0.05% or WETH/USDC:bins, or take its id from `tickwork farm list`.";
  throw misuse(`The farm ${showValue(text)} is neither a pair nor an id.`, remedy);
}

/** Percentages, each followed by its farm. */
export function ballot(words: string[]): { share: string; farm: FarmLike }[] {
  if (words.length === 1 && read.isWord(words[0], "none")) return [];
  const shares = words.filter((_, index) => index % 2 === 0);
  if (words.length % 2 === 1 || shares.some((share) => share.includes("/") || /^0x/i.test(share))) {
    const remedy = "Write it as gauge vote 60% WETH/USDC 40% DAI/USDC, or as gauge vote none.";
    throw misuse("A ballot must be percentages, each followed by its farm.", remedy);
  }
  return shares.map((share, index) => ({
    share: read.percent(share, "The share"),
    farm: farm(words[2 * index + 1] as string),
  }));
}

export interface FundingInput {
  farm: string;
  amount: string;
  token: string;
  weekly?: boolean;
  start?: string;
  refundee?: string;
}

export function funding(input: FundingInput): Omit<FundingOptions, "weeks"> {
  return {
    token: input.token,
    [input.weekly ? "perWeek" : "total"]: read.number(input.amount, "The amount"),
    start: start(input.start),
    refundee: read.address(input.refundee, "--refundee"),
  };
}

export interface FoldInput {
  paidIn?: string[];
  all?: boolean;
  quote?: string;
}

export function folding({ paidIn, all, quote }: FoldInput): FoldOptions & { quote?: string } {
  return { tokens: paidIn, all, quote };
}

function start(text: string | undefined): FundingOptions["start"] {
  if (text === undefined || isNumeric(text.trim())) return read.date(text, "--start");
  const word = (["now", "next"] as const).find((each) => read.isWord(text, each));
  if (word) return word;
  throw misuse(`--start is ${showValue(text)}, which names no week.`, "Give now, next or a date such as 2030-06-01.");
}

function isNumeric(word: string): boolean {
  return /^[\d.]/.test(word);
}
