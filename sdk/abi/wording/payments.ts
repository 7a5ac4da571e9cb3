import { units, whole, type Wording } from "../../base/wording";
import { account, date, isZero, token } from "./values";

/** The errors of calls and payments, which most of the contracts share. */
export const PAYMENT_WORDING = {
  NotAContract: (address) => [
    `There is no contract at ${account(address)}.`,
    "Check the address, and that it belongs to this chain. The range pools also refuse their own as a token.",
  ],
  Locked: () => [
    "The contract was called from inside another of its own calls.",
    "Call it after that one has returned, and not from a token's hook or a callback.",
  ],
  DeadlinePassed: (deadline, now) => [
    `The deadline was ${date(deadline)}, and the chain's time is ${date(now)}.`,
    "Get a new quote, and send it with a later deadline.",
  ],
  StrayBits: (word) => [
    `The packed argument 0x${whole(word).toString(16)} has a bit set outside its fields.`,
    "Build it with packSwapPath or packSellAlongBins: a deadline has only 40 bits, and only a route's first word has one.",
  ],
  InvalidRecipient: (recipient) => [
    `Nobody could get back what is sent to ${account(recipient)}.`,
    "Name a wallet that you control as the recipient.",
  ],
  InsufficientNative: (needed, sent) => [
    `The call needs ${units(needed)} of the native coin, but came with ${sent}.`,
    "Send at least that much as the transaction's value.",
  ],
  UnexpectedNative: (sender, amount) => [
    `The contract has no use for the ${units(amount)} of the native coin that ${account(sender)} sent.`,
    "Send coin only with a swap or a deposit that spends it.",
  ],
  TransferError: (address, from, to, amount, reason) => [
    `The transfer of ${units(amount)} of ${token(address)} from ${account(from)} to ${account(to)} failed.`,
    isZero(address)
      ? "Use a recipient that accepts the native coin."
      : "Check the balance and the allowance, and that the token is not paused or blocking either address.",
    reason,
  ],
  TransferShortfall: (address, expected, received) => [
    `Only ${received} of the ${units(expected)} of ${token(address)} that were sent arrived.`,
    "Use a token that takes no fee on transfers, or a wrapped form of this one.",
  ],
  BalanceUnreadable: (address, reason) => [
    `A balance of ${token(address)} could not be read.`,
    "Check that the address is a working ERC-20 token on this chain.",
    reason,
  ],
  PermitFailed: (address, amount, reason) => [
    `The permit for ${units(amount)} of ${token(address)} did not take effect.`,
    "Sign a new permit, or approve the amount in a transaction.",
    reason,
  ],
  UnwrapFailed: (address, amount, reason) => [
    `Unwrapping ${units(amount)} of ${token(address)} into the native coin failed.`,
    "Check that the token is this chain's wrapped coin.",
    reason,
  ],
  CoinRefused: () => [
    "The account did not accept the unwrapped coin, which comes with only 2,300 gas.",
    "Unwrap from a plain wallet, or from a contract that needs no more gas to receive.",
  ],
} satisfies Wording;
