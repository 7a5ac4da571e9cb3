import { TickworkError } from "../base/error";
import type { Two } from "../base/lists";
import { phrase, term } from "../base/phrase";
import { showValue } from "../base/text";
import { amount, readAmount, TokenAmount, type AmountLike } from "./amount";
import { invalidOption } from "./options";
import { recordOf } from "./schemas";
import { pickToken, wrapped, type Token } from "./token";

/** An amount of the base token, and then one of the quote token. */
export type PairAmounts = [base: TokenAmount, quote: TokenAmount];

/** Amounts of one or both of a pair's tokens, each under its symbol or address. */
export type AmountsByToken = Record<string, AmountLike>;

export const amountsByToken = recordOf(amount, 'an object of amounts by token, such as { USDC: "1" }');

const AMOUNTS = term.option("amounts");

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
        const sentence = phrase`${AMOUNTS} names ${showValue(name)}, which is not a token of ${this}.`;
        throw new TickworkError("UnknownToken", sentence, "Name each amount by its token's symbol or address.");
      }
      const side = this.tokens.indexOf(token);
      if (units[side] !== undefined) throw invalidOption(phrase`${AMOUNTS} names ${token.symbol} twice.`);
      units[side] = readAmount(term.option("amounts", `The amount of ${token.symbol}`), value, token);
    }
    if (units.every((each) => each === undefined))
      throw invalidOption(phrase`${AMOUNTS} is empty.`, "Give one token's, or both.");
    return units;
  }

  toString(): string {
    return `${this.base.symbol}/${this.quote.symbol}`;
  }
}
