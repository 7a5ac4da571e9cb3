import { getAddress, isAddress, isAddressable, ZeroAddress, type Addressable } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import { showSome, showValue } from "../base/text";
import { whyNotAddress } from "./options";
import { answersTo, isSpelt } from "./symbols";

/** The address that stands for the native coin. */
export const NATIVE = ZeroAddress;

export interface TokenDetails {
  readonly address: string;
  readonly symbol: string;
  readonly decimals: number;
}

export interface Token extends TokenDetails {
  /** Its key in the ledger. */
  readonly id: number;
}

/** The token that a bin pool holds in place of this one. Without `wrappedNative` it is the same. */
export function wrapped(token: string, wrappedNative: string | undefined): string {
  return token === NATIVE ? (wrappedNative ?? token) : token;
}

/** A symbol in any letter case, an address, a token of the registry, or a contract. */
export type TokenLike = string | Token | Addressable;

export const token = v.custom<TokenLike>(
  (value) => typeof value === "string" || isAddressable(value) || isAddress((value as Token | undefined)?.address),
  "a token's symbol, address or contract",
);

export const tokens = v.array(token, "a list of tokens");

export function isAmong(candidates: readonly Token[], { address }: Token): boolean {
  return candidates.some((candidate) => candidate.address === address);
}

/** The one of a few tokens that has this symbol or address, if any has. */
export function pickToken(candidates: readonly Token[], name: string): Token | undefined {
  const address = typedAddress(name);
  return address ? candidates.find((candidate) => candidate.address === address) : bySymbol(candidates, name);
}

/** The one of some chosen tokens that has this symbol or, failing that, whose symbol is spelt plainly like it. */
export function bySymbol(candidates: readonly Token[], symbol: string): Token | undefined {
  const matches = candidates.filter((candidate) => answersTo(candidate.symbol, symbol));
  const exact = matches.filter((match) => isSpelt(match.symbol, symbol));
  return onlyMatch(exact.length > 0 ? exact : matches, symbol);
}

/** Throws if a symbol could mean several tokens. */
export function onlyMatch(matches: readonly Token[], symbol: string): Token | undefined {
  if (matches.length <= 1) return matches[0];
  const listed = showSome(matches.map(({ address }) => (address === NATIVE ? `${address} (the coin)` : address)));
  const otherwise = matches.some(({ address }) => address === NATIVE)
    ? phrase`, or give the coin another symbol with ${term.option("coinSymbol")}`
    : term.hint("listToken", ", or list only that one in connectExchange's tokens option");
  throw new TickworkError(
    "AmbiguousToken",
    `${matches.length} tokens have the symbol ${showValue(symbol)}: ${listed}.`,
    phrase`Give the address of the one that you mean${otherwise}.`,
  );
}

/** What looks like an address is never taken for a symbol, which a stranger could have chosen to match it. */
export function typedAddress(name: string): string | undefined {
  const text = name.trim().replace(/^0X/, "0x");
  if (!/^(0x[0-9a-z]{12,}|[0-9a-f]{36,})$/i.test(text)) return undefined;
  if (isAddress(text)) return getAddress(text);
  const sentence = `The token ${whyNotAddress(text)}.`;
  throw new TickworkError("UnknownToken", sentence, "Copy the address again.");
}
