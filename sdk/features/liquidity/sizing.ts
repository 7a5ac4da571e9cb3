// What deposits into both engines share.
import { TickworkError } from "../../base/error";
import { clamp, max } from "../../base/integers";
import { zipTwo, type Two } from "../../base/lists";
import type { Context, Spend } from "../../client/actions/plan";
import { askBalance } from "../../client/erc20";
import { readGasPrice, type View } from "../../client/view";
import { readPoolInPair, type PricedPool } from "../../pools/listing";
import type { TokenAmount } from "../../values/amount";
import type { PairAmounts } from "../../values/pair";
import { NATIVE } from "../../values/token";

/** By default, coin is left for this much gas. It is headroom, and nothing is refused for want of it. */
const GAS_KEPT_BACK = 3_000_000n;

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
  const price = scale.priceAt(sqrtPrice);
  const taken = symbols.length === 1 ? `only ${symbols.join()}` : `both ${symbols.join(" and ")}`;
  const sentence = `At the pool's price of ${price}, this range takes ${taken}.`;
  throw new TickworkError("InvalidAmount", sentence, "Give more than zero of what it takes, or change the range.", {
    values: { price },
  });
}

/**
 * The limit for one token of a deposit: the amount given, or else the `worst` within the slippage. If the sender can
 * spend less it is that, so that a move of the price shrinks the deposit and does not overdraw the wallet. It is never
 * under what is `needed` at the present price.
 *
 * @param owed What the same call pays the sender in that token.
 * @param gas How much to leave coin for.
 */
export async function capByHoldings(
  context: Context,
  needed: TokenAmount,
  { given, worst }: { given: bigint | undefined; worst: bigint },
  owed: bigint = 0n,
  gas: bigint = GAS_KEPT_BACK,
): Promise<bigint> {
  const wanted = given ?? worst;
  if (wanted <= needed.units) return needed.units;
  const { address } = needed.token;
  const [held = 0n, gasPrice] = await Promise.all([
    askBalance(context, address, context.account),
    address === NATIVE ? readGasPrice(context) : undefined,
  ]);
  const spendable = max(held - gas * (gasPrice?.most ?? 0n), 0n);
  // A trace of a token that is neither named nor needed yet would let a move shrink the whole deposit to match it.
  if (given === undefined && needed.units === 0n && 2n * (spendable + owed) < worst) return 0n;
  return clamp(spendable + owed, needed.units, wanted);
}

/**
 * Throws if the price has since moved to where a deposit needs a token of which it allows none. Beyond `priceLimits`
 * the price itself is the cause, which the contract names.
 *
 * @param takesAt Whether the range takes each token at a root price.
 */
export async function checkStillOffered(
  later: View,
  { entry, scale }: PricedPool,
  { limits, priceLimits }: { limits: Two<bigint>; priceLimits: Two<bigint> },
  takesAt: (sqrtPrice: bigint) => Two<boolean>,
): Promise<void> {
  if (!limits.includes(0n)) return;
  const { sqrtPrice } = await readPoolInPair(later, entry, scale.pair);
  if (sqrtPrice < priceLimits[0] || sqrtPrice > priceLimits[1]) return;
  const takes = takesAt(sqrtPrice);
  const missing = scale.pair.tokens.find((_, side) => takes[side] && limits[side] === 0n);
  if (!missing) return;
  const { symbol, address } = missing;
  const price = scale.priceAt(sqrtPrice);
  throw new TickworkError(
    "TokenNotOffered",
    `The price has moved to ${price}, where the range needs ${symbol}, and the deposit allows zero ${symbol}.`,
    `Start again with some ${symbol}, or with a range further from the price.`,
    { args: [address], values: { price } },
  );
}

/** What is left to pay of a cost, in each token, once some proceeds are set against it. */
export function shortfall(cost: Two<bigint>, proceeds: Two<bigint>): Two<bigint> {
  return zipTwo(cost, proceeds, (due, paid) => max(due - paid, 0n));
}

export function spendsOf(amounts: PairAmounts, limits: PairAmounts): Spend[] {
  return amounts.map((amount, side) => ({ amount, most: (limits[side] as TokenAmount).units }));
}

/** What to send with a call that may take these amounts. */
export function coinIn(limits: PairAmounts): bigint {
  return limits.find(({ token }) => token.address === NATIVE)?.units ?? 0n;
}
