import * as z from "zod";
import type { View } from "../chain/view";
import { invalidOption } from "../common/options";
import { TickworkError } from "../errors/error";
import { show } from "../errors/text";
import { NATIVE, type Token } from "../ledger/registry";
import { pickToken, resolveToken, type TokenLike } from "../tokens/naming";
import { amount, readAmount, TokenAmount, type AmountLike } from "../units/amount";

export type Two<T> = [T, T];

/** An amount of the base token, and then one of the quote token. */
export type PairAmounts = [base: TokenAmount, quote: TokenAmount];

/** Amounts of one or both of a pair's tokens, each under its symbol or address. */
export type AmountsByToken = Record<string, AmountLike>;

export const amountsByToken = z.record(z.string(), amount, 'an object of amounts by token, such as { ETH: "1" }');

/** A pool's two tokens, as the pool orders them and as a person does. */
export class Pair {
  readonly base: Token;
  readonly quote: Token;

  /**
   * @param tokens X and Y, or A and B.
   * @param wrappedNative For a bin pool, the token for which the native coin may stand.
   */
  constructor(
    readonly tokens: Two<Token>,
    readonly isBaseFirst: boolean,
    readonly wrappedNative?: string,
  ) {
    [this.base, this.quote] = this.reorder(tokens);
  }

  /** Those under which the pool holds the two tokens, in its own order. */
  get addresses(): Two<string> {
    return [this.heldAs(this.tokens[0]), this.heldAs(this.tokens[1])];
  }

  /** The address under which the pool holds a token. */
  heldAs({ address }: Token): string {
    return wrapped(address, this.wrappedNative);
  }

  /** Turns two values in the pool's order into the base's and the quote's, or back. */
  reorder<T>([first, second]: Readonly<Two<T>>): Two<T> {
    return this.isBaseFirst ? [first, second] : [second, first];
  }

  /** From units in the pool's order. */
  amountsOf(units: Readonly<Two<bigint>>): PairAmounts {
    const [base, quote] = this.reorder(units);
    return [new TokenAmount(this.base, base), new TokenAmount(this.quote, quote)];
  }

  unitsOf([base, quote]: PairAmounts): Two<bigint> {
    return this.reorder([base.units, quote.units]);
  }

  /** To units in the pool's order, with `undefined` for a token that is not named. */
  readAmounts(amounts: AmountsByToken): Two<bigint | undefined> {
    const units: Two<bigint | undefined> = [undefined, undefined];
    for (const [name, value] of Object.entries(amounts)) {
      const token = pickToken(this.tokens, name);
      if (!token) {
        const sentence = `amounts names ${show(name)}, which is not a token of ${this}.`;
        throw new TickworkError("UnknownToken", sentence, "Name each amount by its token's symbol or address.");
      }
      const side = this.tokens.indexOf(token);
      if (units[side] !== undefined) throw invalidOption(`amounts names ${token.symbol} twice.`);
      units[side] = readAmount(`The amount of ${token.symbol}`, value, token);
    }
    if (units.every((each) => each === undefined))
      throw invalidOption("amounts is empty.", "Give one token's, or both.");
    return units;
  }

  toString(): string {
    return `${this.base.symbol}/${this.quote.symbol}`;
  }
}

/** The token that a bin pool holds in place of this one. Without `wrappedNative` it is the same. */
export function wrapped(token: string, wrappedNative: string | undefined): string {
  return token === NATIVE ? (wrappedNative ?? token) : token;
}

/** What the native coin stands for in an engine's pools, if anything. */
export function wrappedIn({ exchange }: View, engine: "range" | "bins"): string | undefined {
  return engine === "bins" ? exchange.addresses.wrappedNative : undefined;
}

/** The two tokens in the order in which a pool of that engine holds them. */
export async function resolvePair(
  view: View,
  names: { base: TokenLike; quote: TokenLike },
  engine: "range" | "bins",
): Promise<Pair> {
  const [base, quote] = await Promise.all([resolveToken(view, names.base), resolveToken(view, names.quote)]);
  const wrappedNative = wrappedIn(view, engine);
  const heldAs = ({ address }: Token): string => wrapped(address, wrappedNative);
  if (heldAs(base) === heldAs(quote)) {
    throw invalidOption(`${base.symbol} and ${quote.symbol} are one token to this pool.`, "Name two different tokens.");
  }
  return BigInt(heldAs(base)) < BigInt(heldAs(quote))
    ? new Pair([base, quote], true, wrappedNative)
    : new Pair([quote, base], false, wrappedNative);
}
