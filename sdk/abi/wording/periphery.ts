import { units, type Wording } from "../../base/wording";
import { account, percent, token } from "./values";

/** The errors of the router, the quoter and the manager of bin positions. */
export const PERIPHERY_WORDING = {
  NotAFactoryPool: (pool) => [
    `This deployment's factory did not create a pool at ${account(pool)}.`,
    "Take the address from the factory's lookup.",
  ],
  UnexpectedCallback: (caller) => [
    `No callback was awaited from ${account(caller)}.`,
    "Leave callbacks to the pools, and call a swap or a deposit instead.",
  ],
  RouteTokensMismatch: (hop, tokenIn, tokenOut) => [
    `The bin pool of hop ${hop}, counted from zero, does not trade ${token(tokenIn)} for ${token(tokenOut)}.`,
    "Check the hop's pool and tokens, and the order of the hops.",
  ],
  RouteNotFilled: (hop, wanted, filled) => [
    `The pool of hop ${hop}, counted from zero, can trade only ${filled} of the ${units(wanted)} wanted.`,
    "Trade less, or use another route.",
  ],
  InvalidShape: (shape) => [`A deposit cannot have shape ${shape}.`, "Use 0 for single, 1 for flat or 2 for bell."],
  InvalidTickRange: (lower, upper) => [
    `Ticks ${lower} to ${upper} are not a range for this deposit.`,
    "Put the lower end first, and use the single shape only for a range of one tick.",
  ],
  TooManyBins: (bins, limit) => [
    `The position would hold ${bins} bins, merged ones included, and its limit is ${limit}.`,
    "Use a narrower range, or open another position.",
  ],
  PriceOutOfBounds: (price, low, high) => [
    `The pool's root price ${price} is outside the deposit's bounds of ${low} to ${high}.`,
    "Check the new price, and try again with bounds around it.",
  ],
  DepositTooSmall: (tick) => [
    `The deposit's part in tick ${tick} is too small for its rounding, or it needs a token of which it allows none.`,
    "Deposit more or into fewer ticks, and give both tokens if the price is in the range, or has moved into it.",
  ],
  InvalidPortion: (portion) => [
    `A withdrawal cannot be ${percent(portion, 18)} of a position.`,
    "Use more than zero and at most 100%, which is written 10^18.",
  ],
  BinNotInPosition: (binId) => [
    `The position does not hold bin ${binId}, or that bin is named twice.`,
    "Name each bin once, by the id under which the position lists it.",
  ],
  PayoutUnderMinimum: (a, b, minA, minB) => [
    `The withdrawal would pay ${units(a)} and ${b}, but the minimums are ${minA} and ${minB}.`,
    "Read the position's value again, or allow more slippage.",
  ],
} satisfies Wording;
