import { getAddress, isAddress } from "ethers";
import * as v from "valibot";
import { rescaleDown, rescaleUp, STANDARD_DECIMALS } from "../base/rescale";
import { DEFAULT_COIN } from "../base/chains";
import { TickworkError } from "../base/error";
import type { Saved } from "../base/json";
import { printable, showValue } from "../base/text";
import { TokenAmount } from "../values/amount";
import { address, group, parseOptions, wholeNumber } from "../values/options";
import { fields } from "../values/schemas";
import { NATIVE, type Token, type TokenDetails } from "../values/token";
import { checkBigint, MAX_DECIMALS } from "../values/units";
import { malformed, readEntries } from "./json";

const COIN_ID = 1;
const MAX_SYMBOL_LENGTH = 32;

export const NO_SYMBOL = "?";

const DETAILS = {
  address,
  symbol: v.pipe(
    v.string("a string"),
    v.transform((text) => printable(text, MAX_SYMBOL_LENGTH) || NO_SYMBOL),
  ),
  decimals: wholeNumber(0, MAX_DECIMALS, "decimal places"),
};

/**
 * Gives tokens their ids in the ledger, and converts between their own units and the ledger's 18 decimals. The native
 * coin is 1, and the rest count on in the order in which they are added. So save it beside any ledger JSON.
 *
 * @example
 * const usdc = registry.add({ address, symbol: "USDC", decimals: 6 });
 * registry.toLedgerDown(usdc.id, 1_500_000n); // 1_500_000_000_000_000_000n
 */
export class TokenRegistry implements Iterable<Token> {
  private readonly byId = new Map<number, Token>();
  private readonly byAddress = new Map<string, Token>();
  private nextId = COIN_ID;

  /** Connecting gives the coin its chain's symbol, unless it has one other than "ETH" by then. */
  constructor(coinSymbol: string = DEFAULT_COIN) {
    this.add({ address: NATIVE, symbol: coinSymbol, decimals: STANDARD_DECIMALS });
  }

  static fromJSON(json: Saved<Record<string, TokenDetails>>): TokenRegistry {
    const tokens = readEntries(json).map(([id, entry]) => ({ id, ...readDetails(id, entry) }));
    const coin = tokens.find(({ id }) => id === COIN_ID);
    if (coin?.address !== NATIVE || coin.decimals !== STANDARD_DECIMALS) {
      throw malformed(`must have the native coin, with 18 decimals, as token ${COIN_ID}`);
    }
    const registry = new TokenRegistry(coin.symbol);
    for (const token of tokens.filter((other) => other !== coin)) {
      if (registry.find(token.address)) throw malformed(`has ${token.address} twice`);
      registry.insert(token);
    }
    return registry;
  }

  get coin(): Token {
    return this.get(COIN_ID);
  }

  /** A token that is there already stays as it is. The symbol loses its control characters. */
  add(details: TokenDetails): Token {
    const token = parseOptions(fields(DETAILS), details);
    const known = this.find(token.address);
    if (known && known.decimals !== token.decimals) {
      const sentence = `The registry has ${token.address} with ${known.decimals} decimals, not ${token.decimals}.`;
      throw new TickworkError("InvalidOption", sentence, "Use one registry for each chain and deployment.");
    }
    return known ?? this.insert({ id: this.nextId, ...token });
  }

  /** The same, but a token that is there takes these details. An id stands for an address, so it keeps its own. */
  update(details: TokenDetails): Token {
    const token = parseOptions(fields(DETAILS), details);
    const known = this.find(token.address);
    if (!known || (token.address === NATIVE && token.decimals !== known.decimals)) return this.add(token);
    const isSame = known.symbol === token.symbol && known.decimals === token.decimals;
    return isSame ? known : this.insert({ id: known.id, ...token });
  }

  /** By id or by address. */
  find(key: number | string): Token | undefined {
    if (typeof key === "number") return this.byId.get(key);
    return this.byAddress.get(key) ?? (isAddress(key) ? this.byAddress.get(getAddress(key)) : undefined);
  }

  /** The same, for a token that must be there. */
  get(key: number | string): Token {
    const token = this.find(key);
    if (token) return token;
    const sentence = `The registry has no token with the id or address ${showValue(key)}.`;
    throw new TickworkError("UnknownToken", sentence, "Add it, or look it up on the chain with getToken.");
  }

  /** From a token's own units, rounded toward minus infinity. Only a token of over 18 decimals needs rounding. */
  toLedgerDown(token: number | string, units: bigint): bigint {
    return rescaleDown(units, this.decimalsFor(token, units), STANDARD_DECIMALS);
  }

  toLedgerUp(token: number | string, units: bigint): bigint {
    return rescaleUp(units, this.decimalsFor(token, units), STANDARD_DECIMALS);
  }

  /** To a token's own units, rounded toward minus infinity. */
  fromLedgerDown(token: number | string, amount: bigint): bigint {
    return rescaleDown(amount, STANDARD_DECIMALS, this.decimalsFor(token, amount));
  }

  fromLedgerUp(token: number | string, amount: bigint): bigint {
    return rescaleUp(amount, STANDARD_DECIMALS, this.decimalsFor(token, amount));
  }

  /** Balances or a delta as amounts that print themselves, each rounded as by `fromLedgerDown`. */
  amountsOf(ledger: Iterable<[tokenId: number, amount: bigint]>): TokenAmount[] {
    return [...ledger].map(([id, amount]) => new TokenAmount(this.get(id), this.fromLedgerDown(id, amount)));
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return this.byId.values();
  }

  toJSON(): Record<string, TokenDetails> {
    return Object.fromEntries([...this].map(({ id, ...details }) => [id, details]));
  }

  private decimalsFor(token: number | string, amount: bigint): number {
    checkBigint("amount", amount);
    return this.get(token).decimals;
  }

  private insert(token: Token): Token {
    this.byId.set(token.id, Object.freeze(token));
    this.byAddress.set(token.address, token);
    this.nextId = Math.max(this.nextId, token.id + 1);
    return token;
  }
}

function readDetails(id: number, entry: unknown): TokenDetails {
  try {
    return parseOptions(group({ entry: group(DETAILS) }), { entry }).entry;
  } catch (error) {
    throw malformed(`has a fault in token ${id}. ${(error as TickworkError).sentence.slice(0, -1)}`);
  }
}
