// What deposits into both engines share.
import { TickworkError } from "../../base/error";
import type { Two } from "../../base/lists";
import type { Spend } from "../../client/actions/plan";
import type { PricedPool } from "../../pools/listing";
import type { TokenAmount } from "../../values/amount";
import type { PairAmounts } from "../../values/pair";
import { NATIVE } from "../../values/token";

/**
 * Refuses amounts that cannot size a deposit: none of a token that it takes, or only a token that it does not.
 *
 * @param given The amounts named, in the pool's order.
 * @param takes Whether the range takes each token at the pool's price.
 */
export function checkSizable(
  { scale, sqrtPrice }: PricedPool,
  given: Two<bigint | undefined>,
  takes: Two<boolean>,
): void {
  const symbols = scale.pair.tokens.filter((_, side) => takes[side]).map(({ symbol }) => symbol);
  const offered = given.filter((units, side) => takes[side] && units !== undefined);
  if (offered.length > 0 && !offered.includes(0n)) return;
  const taken = symbols.length === 1 ? `only ${symbols.join()}` : `both ${symbols.join(" and ")}`;
  const sentence = `At the pool's price of ${scale.priceAt(sqrtPrice)}, this range takes ${taken}.`;
  throw new TickworkError("InvalidAmount", sentence, "Give more than zero of what it takes, or change the range.");
}

export function spendsOf(amounts: PairAmounts, limits: PairAmounts): Spend[] {
  return amounts.map((amount, side) => ({ amount, most: (limits[side] as TokenAmount).units }));
}

/** What to send with a call that may take these amounts. */
export function coinIn(limits: PairAmounts): bigint {
  return limits.find(({ token }) => token.address === NATIVE)?.units ?? 0n;
}
