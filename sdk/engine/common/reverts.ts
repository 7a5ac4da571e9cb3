import { TickworkError } from "../../base/error";
import { units, whole, type Wording } from "../../base/wording";

/** The most ticks that `getLiquidityTicks` returns. */
const MAX_TICKS_READ = 780n;

/** No spacing has its highest usable tick below this. */
const LOWEST_LAST_TICK = 665_356n;

/** The contracts' errors that a quote can foresee. They are worded here, so that a quote needs no ABI. */
export const SWAP_WORDING = {
  // Range pools
  AmountIsZero: () => ["The amount is zero, or too small to move any tokens.", "Use a larger amount."],
  AmountOverflow: (amount) => [
    `A total of ${units(amount)} does not fit the 128 bits of an amount.`,
    "Use a smaller amount.",
  ],
  WrongLimit: (price, limit) => [
    `The limit ${limit} is not beyond the pool's root price ${price} in the swap's direction.`,
    "Get a new quote, and set the limit below the price to sell X, or above it to sell Y.",
  ],
  PriceLimitReached: (price, limit) =>
    whole(price) === whole(limit)
      ? [
          `The swap reached its limit, root price ${limit}, before it was filled.`,
          "Trade less, or allow more slippage.",
        ]
      : [
          `The pool's root price ${price} is past the limit ${limit}.`,
          "Check the new price, and try again with limits around it.",
        ],
  TickLimitReached: (value) =>
    whole(value) > MAX_TICKS_READ && whole(value) < LOWEST_LAST_TICK
      ? [`One call cannot return ${value} ticks.`, `Ask for at most ${MAX_TICKS_READ} at a time.`]
      : [
          `The swap ran out of liquidity and reached the pool's last tick, ${value}.`,
          "Trade less, or use another pool.",
        ],
  NoGainSwap: (amountIn) => [`A swap of ${units(amountIn)} would pay out nothing.`, "Trade a larger amount."],

  // Bin pools
  PoolInvalidInput: () => [
    "The swap would pay out nothing, or the recipient is address zero or the pool, or could not withdraw its shares.",
    "Check the amount, the recipient, and that the pool has liquidity in this direction.",
  ],
  PoolCurrentTickBeyondSwapLimit: (tick) => [
    `The pool's active tick, ${tick}, is already past the swap's limit.`,
    "Get a new quote, and set the limit from it.",
  ],
  PoolReservesExceedMaximum: (reserve) => [
    `A reserve of the pool or of a tick would be ${reserve}, which does not fit 128 bits.`,
    "Use a smaller amount.",
  ],
} satisfies Wording;

/** The error that a pool would revert with. */
export function swapError(name: keyof typeof SWAP_WORDING, ...args: unknown[]): TickworkError {
  const wording: Wording[string] = SWAP_WORDING[name];
  const [sentence, remedy] = wording(...args);
  return new TickworkError(name, sentence, remedy, { args });
}
