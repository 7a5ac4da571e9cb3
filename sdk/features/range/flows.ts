// What compounding or moving a position frees, deposits and pays out. Amounts are of X and Y.
import { TickworkError } from "../../base/error";
import { MAX_UINT128, min, ONE } from "../../base/integers";
import { zipTwo, type Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { liquidityDown, principalDown, principalUp } from "../../engine/range/curve";
import { SQRT_PRICE_ONE } from "../../engine/range/ticks";
import { describeAmounts } from "../../values/amount";
import { writePercent } from "../../values/percent";
import { shortfall } from "../liquidity/sizing";
import type { LoadedRangePosition } from "./positions";
import { isSameRange, sqrtRangeOf, type Ticks } from "./ranges";

/** What a reinvestment does. */
export interface Flows {
  liquidity: bigint;
  cost: Two<bigint>;
  /** The principal that is withdrawn first. */
  principal: Two<bigint>;
  fees: Two<bigint>;
}

/** The parts of its worth that a move may pay out before it warns, and before it is refused. */
const NOTABLE_PAYOUT = ONE / 2n;
const MAX_PAYOUT = (ONE * 99n) / 100n;

export function flowsAt(loaded: LoadedRangePosition, ticks: Ticks, offered: Two<bigint>, sqrtPrice: bigint): Flows {
  const { priced, position } = loaded;
  const principal = principalDown(loaded.range, sqrtPrice, isSameRange(ticks, position) ? 0n : position.liquidity);
  const fees = priced.scale.pair.unitsOf(position.fees);
  const range = sqrtRangeOf(ticks);
  const affordable = liquidityDown(range, sqrtPrice, plus(plus(principal, fees), offered));
  const liquidity = affordable.filter((each) => each !== undefined).reduce(min);
  return { liquidity, cost: principalUp(range, sqrtPrice, liquidity), principal, fees };
}

/** At the present price. It throws if that deposits nothing. */
export function foresee(loaded: LoadedRangePosition, ticks: Ticks, offered: Two<bigint>): Flows {
  const { scale, sqrtPrice } = loaded.priced;
  const flows = flowsAt(loaded, ticks, offered, sqrtPrice);
  if (flows.liquidity > 0n) return flows;

  const { pair } = scale;
  const available = plus(freedBy(flows), offered);
  const affordable = liquidityDown(sqrtRangeOf(ticks), sqrtPrice, available);
  const price = scale.priceAt(sqrtPrice);
  const lacking = pair.tokens.filter((_, side) => affordable[side] === 0n).map(({ symbol }) => symbol);
  throw new TickworkError(
    "InvalidAmount",
    `Position ${loaded.position.id} has ${describeAmounts(pair.amountsOf(available))} to reinvest, and at the pool's price of ${price} the range needs more ${lacking.join(" and ")}.`,
    phrase`Add some from the wallet, with ${term.option("amounts")}.`,
    { values: { price } },
  );
}

/** A position that the price has left has only a trace of one token, so moving it back would all but close it. */
export function checkMostStays({ priced, position }: LoadedRangePosition, flows: Flows): string[] {
  const worthOf = ([x, y]: Two<bigint>): bigint => x * priced.sqrtPrice ** 2n + y * SQRT_PRICE_ONE ** 2n;
  const returned = returnedBy(flows);
  const part = (worthOf(returned) * ONE) / worthOf(freedBy(flows));
  if (part <= NOTABLE_PAYOUT) return [];

  const { pair } = priced.scale;
  const lacking = pair.tokens[worthOf([returned[0], 0n]) > worthOf([0n, returned[1]]) ? 1 : 0].symbol;
  const paidOut = writePercent(part, 2);
  const sentence = `Position ${position.id} has too little ${lacking} for that range, so moving it pays out ${paidOut} of its worth.`;
  if (part <= MAX_PAYOUT) return [sentence];
  const remedy = phrase`Add ${lacking} from the wallet, with ${term.option("amounts")}, or swap for some first.`;
  throw new TickworkError("InvalidAmount", sentence, remedy, { values: { paidOut } });
}

export function returnedBy(flows: Flows): Two<bigint> {
  return shortfall(freedBy(flows), flows.cost);
}

export function freedBy({ principal, fees }: Flows): Two<bigint> {
  return zipTwo(principal, fees, (a, b) => a + b);
}

/** No deposit takes more than 128 bits of a token. */
export function plus(first: Two<bigint>, second: Two<bigint>): Two<bigint> {
  return zipTwo(first, second, (a, b) => min(a + b, MAX_UINT128));
}
