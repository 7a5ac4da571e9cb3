import type { CommanderError } from "commander";
import type { TickworkError } from "../../sdk";
import { hideSecrets, printable } from "../../sdk/errors/text";

/** Some options share their names with contracts of a record, which follow these words. */
const NO_CONTRACT = "(?<!its |has no |step |code for |\\.)";

/** What the SDK calls its functions and options, and what they are called here. Phrases come before single names. */
const TERMS: [sdk: RegExp, cli: string][] = [
  [/, or list (it|only that one) in connectExchange's tokens option/, ""],
  [/, or set binProtocolFee .*/, "."],
  [/the fee or the pool option/, "--fee or --pool"],
  [/the quote option/, "--quote"],
  [/(Correct that), and call again/, "$1"],
  [/wrapCoin or unwrapCoin/, "`tickwork wrap` or `tickwork unwrap`"],
  [/Deploy again/, "Run `tickwork deploy` again"],
  [/set the record aside and deploy again/, "run `tickwork deploy --fresh`"],
  [/Trade less, or use a snapshot.*/, "Trade less."],
  [/a fee and a tickSpacing/, "a --fee and a --spacing"],
  [/tokenIn and tokenOut/, "The two tokens"],
  [/\bamount(In|Out)\b/, "The amount"],
  [/\bamounts(?= names| is)/, "--amount"],
  [/\braise slippage\b/, "raise --slippage"],
  [/\bin via\b/, "in --via"],
  [/^pools\.\d+/, "A value of --pool"],
  [/^(price|until|mode|shape|engine|lookback|confirmations|timeout)(?= (is|must|could))/, "--$1"],
  [/^modes(\.\d+)?/, "--modes"],
  [/^bands\b/, "--rows"],
  ...Object.entries({
    createRangePool: "`tickwork pool create`",
    createBinPool: "`tickwork pool create --engine bins`",
    listPools: "`tickwork pools`",
    listRangePositions: "`tickwork position list`",
    listBinPositions: "`tickwork bins list`",
    listLockups: "`tickwork lock list`",
    minPrice: "--min",
    maxPrice: "--max",
    maxPriceImpact: "--max-impact",
    maxHops: "--max-hops",
    tickSpacing: "--spacing",
    updatePools: "--update-pools",
    wrappedNative: "--wrapped-native",
    baseToken: "--base-token",
    reviewedProposals: "--reviewed-proposals",
    handToTimelock: "--hand-to-timelock",
    protocolFee: "--protocol-fee",
  }).map(([sdk, cli]): [RegExp, string] => [new RegExp(`${NO_CONTRACT}\\b${sdk}\\b`, "g"), cli]),
];

export function inCommandTerms(text: string): string {
  return TERMS.reduce((result, [sdk, cli]) => result.replace(sdk, cli), text);
}

/** One sentence: the cause, and then the remedy. */
export function describeFailure(error: unknown): string {
  const { sentence, remedy } = (error ?? {}) as Partial<TickworkError>;
  if (!sentence || !remedy) return `${printable(hideSecrets(String((error as Error)?.message ?? error)), 300)}.`;
  return asOneSentence(`${inCommandTerms(sentence)} ${inCommandTerms(remedy)}`);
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

function asOneSentence(text: string): string {
  return text.replace(/\. ([A-Z](?=[a-z ]))/g, (_, initial: string) => `; ${initial.toLowerCase()}`);
}
