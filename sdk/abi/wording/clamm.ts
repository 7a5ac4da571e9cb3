import { ZeroAddress, ZeroHash } from "ethers";
import { count, units, type Wording } from "../../base/wording";
import { account, duration, member, percent, poolKey, tier, token } from "./values";

const NFT_KINDS = ["a position", "an order that sells X", "an order that sells Y"];

/** The errors of the range pools. Those of routes serve the router too. */
export const CLAMM_WORDING = {
  // Administration
  NotAdmin: (caller, admin) => [
    `Only the admin, ${account(admin)}, may do this, and the caller is ${account(caller)}.`,
    "Send it from the admin, or through a proposal if the admin is the timelock.",
  ],
  NotPendingAdmin: (caller, pending) => [
    pending === ZeroAddress
      ? `The admin's role is not on offer, to ${account(caller)} or to anyone else.`
      : `The admin's role is offered to ${account(pending)}, and the caller is ${account(caller)}.`,
    "Accept it from the account that it is offered to, or ask the admin for an offer.",
  ],
  InvalidAdmin: (admin) => [
    `The admin cannot be ${account(admin)}.`,
    "Name an account other than address zero, a token or one of the exchange's contracts.",
  ],
  NotFeeReceiver: (caller, receiver) => [
    `Only ${account(receiver)} may withdraw this pool's protocol fees, and the caller is ${account(caller)}.`,
    "Withdraw as that account, or have the admin change the receiver.",
  ],
  SetCodeHashError: (code) => [
    `The exchange cannot be upgraded to the code at ${account(code)}.`,
    "Only an upgradeable deployment can be, and only to a ClammUpgradeable that is not behind a proxy. Upgrades are one-way, so the code may not be of an earlier generation, as code without a ModuleDirectory is.",
  ],
  WrongGeneration: (module) => [
    `The module at ${account(module)} is not of the same generation as the rest of the code.`,
    "Deploy all the modules anew, from the same release as the contract that will use them.",
  ],
  NotACrossingsModule: (module) => [
    `The contract at ${account(module)} cannot fill orders, so it cannot be a directory's crossings module.`,
    "Check the order of the directory's arguments, or deploy it with deployClamm.",
  ],
  InvalidProtocolFee: (share) => [
    `The protocol's share cannot be ${percent(share, 12)}.`,
    "Use at most 100%, which is written 10^12.",
  ],
  InvalidFee: (fee) => [
    `A tier's fee cannot be ${percent(fee, 12)}.`,
    "Use less than 100%, which is written 10^12, and at most 10% as the cap of a hooked pool.",
  ],
  InvalidTickSpacing: (spacing) => [`A tier's tick spacing cannot be ${spacing}.`, "Use a spacing from 1 to 100."],
  FeeTierAlreadyExist: (feeTier) => [`The exchange already has ${tier(feeTier)}.`, "Use it as it is."],
  FeeTierNotFound: (feeTier) => [
    `The exchange does not offer ${tier(feeTier)}.`,
    "Choose one from getFeeTiers, or ask the admin to add it.",
  ],
  FeeTierLimitReached: (limit) => [
    `The exchange already has its limit of ${count(limit, "active tier")}.`,
    "Remove a tier first.",
  ],

  // Pools and ticks
  TokensAreSame: (address) => [`Both sides of the pair are ${token(address)}.`, "Name two different tokens."],
  PoolAlreadyExist: (key) => [`There is already a pool of ${poolKey(key)}.`, "Use that pool, or choose another tier."],
  PoolNotFound: (key) => [
    `There is no pool of ${poolKey(key)}.`,
    "Check the tier, and that tokenX is the lower address or a packed leg has no stray bits. Or create the pool.",
  ],
  ClockNotStarted: (id) => [
    `Pool ${id} is untimed, so it counts no seconds per liquidity.`,
    "Use a pool for which keepsTime is true, or ask the admin to call startClock.",
  ],
  InvalidInitTick: (tick, spacing) => [
    `A pool with tick spacing ${spacing} cannot open at tick ${tick}.`,
    "Use a multiple of the spacing from -665,455 to 665,455.",
  ],
  InvalidInitSqrtPrice: (price, tick) => [
    `The opening root price ${price} does not lie between tick ${tick} and the next usable tick.`,
    "Pass the highest usable tick at or below the price.",
  ],
  TickOutOfBounds: (tick) => [`Tick ${tick} is out of bounds.`, "Use a tick from -665,455 to 665,455."],
  TickNotFound: (tick) => [`No position of this pool ends on tick ${tick}.`, "Read the tickmap for the ticks in use."],

  // Positions
  InvalidTickIndexOrTickSpacing: (lower, upper, spacing) => [
    `Ticks ${lower} to ${upper} are not a range of a pool with tick spacing ${spacing}.`,
    "Use two different multiples of the spacing from -665,455 to 665,455, the lower one first.",
  ],
  InvalidTickLiquidity: (tick, liquidity) => [
    `Tick ${tick} has no room for a position with liquidity ${liquidity}.`,
    "Deposit less, or end the range on another tick.",
  ],
  ZeroLiquidity: () => [
    "The position would have no liquidity.",
    "Give it some, or use removePosition to take all of it out.",
  ],
  TokenNotOffered: (address) => [
    `At the pool's present price the range needs ${token(address)}, and the deposit allows zero of it.`,
    "Give some of that token too, or choose a range further from the price.",
  ],
  LiquidityChangeZero: () => [
    "The change of liquidity is zero.",
    "Pass a positive change, or use claimFee to take only the fees.",
  ],
  InsufficientLiquidity: (requested, available) => [
    `The position has liquidity ${available}, which is less than the ${requested} asked for.`,
    "Withdraw less, or use removePosition to take all of it out.",
  ],
  PositionNotFound: (owner, index) => [
    `The list of ${account(owner)} has no position at index ${index}.`,
    "Read the list again: indexes change when a position is removed or transferred.",
  ],
  PositionMismatch: (index, expected, found) => [
    `Index ${index} holds position ${found}, and not position ${expected}.`,
    "Read the list again: indexes change when a position is removed or transferred.",
  ],
  InsufficientCredit: (address, requested, available) => [
    `The caller's credit is ${units(available)} of ${token(address)}, which is less than the ${requested} asked for.`,
    "Withdraw no more than the credit.",
  ],
  WrongNftKind: (id, kind) => [
    `This function does not take token ${id}, whose kind is ${member(kind, NFT_KINDS)}.`,
    "Use reinvestNft or withdrawNft for a position, and closeOrder for an order.",
  ],
  InvalidOrderPrice: (price) => [
    `An order cannot be placed at root price ${price}, which is at or past the end of the pool's prices.`,
    "Use a price at least two spacings inside the pool's last usable ticks.",
  ],

  // Routes
  AmountUnderMinimumAmountOut: (amount, minimum) => [
    `The swap or withdrawal would pay out ${units(amount)}, which is less than the minimum of ${minimum}.`,
    "Get a new quote, or allow more slippage.",
  ],
  AmountOverMaximumAmountIn: (amount, maximum) => [
    `The swap would cost ${units(amount)}, which is more than the maximum of ${maximum}.`,
    "Get a new quote, or allow more slippage.",
  ],
  InvalidSlippage: (slippage) => [
    `Slippage cannot be ${percent(slippage, 12)}.`,
    "Use at most 100%, which is written 10^12.",
  ],
  InvalidRouteLength: (length, limit) => [`A route cannot have ${count(length, "hop")}.`, `Use from 1 to ${limit}.`],
  RouteNotConnected: (hop, given, taken) => [
    `Hop ${hop}, counted from zero, takes ${token(taken)}, but the hop before it gives ${token(given)}.`,
    "Check the order of the hops, and the direction of each.",
  ],
  RouteRepeatsPool: (hop, id) => [
    `Hop ${hop}, counted from zero, uses pool ${id} a second time.`,
    "Use each pool only once in a route.",
  ],

  // Hooks
  HookRefused: (hook, reason) => [
    `The pool's hook, ${account(hook)}, refused.`,
    "Use another pool, or meet the hook's own rules. It has no say in a withdrawal.",
    reason === ZeroHash ? undefined : reason,
  ],
  HookLimitReached: () => ["The exchange has no number left for another hook.", "Use a hook that has a pool already."],

  // Oracles
  InvalidOracleWindow: (window) => [
    `An oracle's window cannot be ${duration(window)}.`,
    "Use whole minutes, from 30 minutes to 7 days.",
  ],
  OracleWindowUnavailable: (id, window) => [
    `Pool ${id} has no mean price over ${duration(window)}.`,
    "Ask for a shorter window above zero, or call extendOracle and wait until that much has been recorded.",
  ],

  // Tabs
  TabAlreadyOpen: (holder) => [
    `The tab of ${account(holder)} is open, and there can be only one.`,
    "Make the calls under that tab, or after it has closed.",
  ],
  NoTab: (caller) => [
    `Only the holder of an open tab may do this, and the caller is ${account(caller)}.`,
    "Call it as a step of multicallNet, or from onFlash.",
  ],
  TabUnderMinimum: (address, balance, least) => [
    `In ${token(address)} the tab comes to ${units(balance)}, where a debt is negative, and its limit is ${least}.`,
    "Get a new quote, or allow more slippage.",
  ],

  // Calls
  NestedBatch: () => [
    "A batch cannot hold another batch, a flash or a safe transfer.",
    "Put all the steps in one batch, and send the others alone.",
  ],
  BatchStepFailed: (step) => [
    `Step ${step} of the batch, counted from zero, failed without a reason.`,
    "Check its encoding and the gas limit, and keep views out of a batch that carries coin.",
  ],
  UnknownFunction: (selector) => [
    `The exchange has no function with selector ${selector}.`,
    "Check the address and the ABI. An exchange of an earlier release, or one without a ModuleDirectory, lacks part of IClamm.",
  ],
} satisfies Wording;
