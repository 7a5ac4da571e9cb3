import { count, units, type Wording } from "../../base/wording";
import { account, duration, isZero, member, members, percent, token } from "./values";

const KINDS = ["static", "right", "left", "both"];

/** The errors of the bin pools and their factory. */
export const BIN_WORDING = {
  // Pools
  PoolLocked: () => [
    "The pool is in the middle of another call.",
    "Use it after that call has returned, and not from a token's hook or a callback.",
  ],
  PoolSenderNotAccessor: (sender, accessor) => [
    `The pool reserves this for its accessor, ${account(accessor)}, and the caller is ${account(sender)}.`,
    "Go through the accessor, or use a permissionless pool.",
  ],
  PoolSenderNotFactory: (sender, factory) => [
    `The pool reserves this for its factory, ${account(factory)}, and the caller is ${account(sender)}.`,
    "Call the factory's function for this pool.",
  ],
  PoolFunctionNotImplemented: () => [
    "The pool's fees are fixed.",
    "For fees that can change, create a permissioned pool with both at zero.",
  ],
  PoolInvalidFee: () => ["A swap fee is above 90%.", "Use at most 90%, where 10^18 is 100%."],
  PoolTokenNotSolvent: (owed, held, address) => [
    `The pool must hold ${units(owed)} of ${token(address)} after the payment, but holds ${held}.`,
    "Pay in full, with a token that neither takes a fee on transfers nor shrinks balances.",
  ],
  PoolKindNotSupported: (kinds, kind) => [
    `The pool does not allow bins of kind ${member(kind, KINDS)}, only ${members(kinds, KINDS, "and")}.`,
    "Choose a kind that it allows, or another pool.",
  ],
  PoolTicksAmountsLengthMismatch: (ticks, amounts) => [
    `The deposit lists ${count(ticks, "tick")} but ${count(amounts, "amount")}.`,
    "Give one amount for each tick.",
  ],
  PoolTicksNotSorted: (index, previous, tick) => [
    `Tick ${tick}, at index ${index} of the deposit, is not above tick ${previous} before it.`,
    "List the ticks in ascending order, each once.",
  ],
  PoolTickMaxExceeded: (distance) => [
    `A tick at distance ${distance} from zero reaches beyond the range of prices.`,
    "Use a tick whose edges, times the spacing, are within 322,378 of zero.",
  ],
  PoolZeroLiquidityAdded: () => [
    "The deposit has no bins, or one that would cost nothing.",
    "List at least one tick, and put more into each.",
  ],
  PoolMinimumLiquidityNotMet: () => [
    "The deposit would leave a bin with fewer than 10^8 shares of its tick.",
    "Put more into each bin.",
  ],
  PoolBinIdsAmountsLengthMismatch: (bins, amounts) => [
    `The withdrawal lists ${count(bins, "bin")} but ${count(amounts, "amount")}.`,
    "Give one amount for each bin.",
  ],
  PoolInsufficientBalance: (wanted, held) => [
    `The subaccount holds ${count(held, "share")} of the bin, and tried to sell ${wanted}.`,
    "Check the subaccount and the bin, and sell no more than it holds.",
  ],
  PoolMigrateBinFirst: () => [
    "The bin was merged into one that has been merged in turn.",
    "Call migrateBinUpStack for it, and then withdraw.",
  ],
  PoolValueExceedsBits: (value, bits) => [
    `The value ${value} does not fit the ${bits} bits that the pool has for it.`,
    "Use a smaller amount, or another pool.",
  ],
  PoolTooManyTicks: (count, limit) => [
    `The pool was asked about ${count} ticks, and reads at most ${limit} in one call.`,
    "Ask in several calls.",
  ],

  // The factory
  FactoryInvalidFee: () => ["A swap fee of the new pool is above 90%.", "Use at most 90%, where 10^18 is 100%."],
  FactoryInvalidTickSpacing: (spacing) => [
    `A bin pool's tick spacing cannot be ${spacing}.`,
    "Use a spacing from 1 to 10,000.",
  ],
  FactoryInvalidLookback: (lookback) => [
    `A bin pool's lookback cannot be ${duration(lookback)}.`,
    "Use at least one second.",
  ],
  FactoryInvalidKinds: (kinds) => [
    `A bin pool's kinds cannot be ${kinds}.`,
    "Add up at least one of 1 for static, 2 for right, 4 for left and 8 for both.",
  ],
  FactoryInvalidTokenOrder: (a, b) => [
    `Token A, ${account(a)}, is not below token B, ${account(b)}.`,
    "Name two different tokens, the lower address first.",
  ],
  FactoryDecimalsUnreadable: (address) => [
    `The decimals of ${token(address)} could not be read.`,
    "Use an ERC-20 token that has decimals(), and the wrapped form of the native coin.",
  ],
  FactoryInvalidTokenDecimals: (a, b) => [
    `The tokens have ${a} and ${b} decimals, and a bin pool allows at most 30.`,
    "Use a range pool for this pair.",
  ],
  FactoryAccessorMustBeNonZero: () => [
    "A permissioned pool needs an accessor.",
    "Name one, or create a permissionless pool.",
  ],
  FactoryPoolAlreadyExists: (feeA, feeB, spacing, lookback, a, b, kinds, accessor) => [
    `There is already a bin pool of ${token(a)} and ${token(b)} with fees of ${percent(feeA, 18)} and ` +
      `${percent(feeB, 18)}, tick spacing ${spacing}, a lookback of ${duration(lookback)}, ` +
      `kinds ${members(kinds, KINDS, "and")}, and ${isZero(accessor) ? "no accessor" : `accessor ${accessor}`}.`,
    "Use that pool, or change one of these settings.",
  ],
  FactoryUnknownPool: (pool) => [
    `The factory did not create a pool at ${account(pool)}.`,
    "Take the address from the factory's lookup.",
  ],
  FactoryInvalidProtocolFeeRatio: (share) => [
    `The protocol's share cannot be ${percent(share, 3)}.`,
    "Use at most 25%, which is written 250.",
  ],
  FactoryInvalidLendingFeeRate: (rate) => [
    `The fee on flash loans cannot be ${percent(rate, 18)}.`,
    "Use at most 2%, where 10^18 is 100%.",
  ],
  FactoryNoProtocolFeeReceiver: () => [
    "Nobody has been named to receive the protocol's fees.",
    "Have the factory's owner call setProtocolFeeReceiver.",
  ],
  FactoryProtocolFeeOnRenounce: (share) => [
    `Ownership cannot be renounced while the protocol's share is ${percent(share, 3)}.`,
    "Set the share to zero first.",
  ],
} satisfies Wording;
