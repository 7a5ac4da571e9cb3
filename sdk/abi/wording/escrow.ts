import { units, whole, type Wording } from "../../base/wording";
import { account, date, duration, token } from "./values";

/** The errors of the voting escrow and the fee distributor. */
export const ESCROW_WORDING = {
  VotingEscrowInvalidAddress: (recipient) => [
    `Nobody could get back tokens that go to ${account(recipient)}.`,
    "Name a recipient other than address zero and the escrow.",
  ],
  VotingEscrowInvalidAmount: (amount) => [
    `A lockup cannot hold ${units(amount)}.`,
    "Lock more than zero, and less than 2^128 in one lockup.",
  ],
  VotingEscrowInvalidDuration: (seconds, least, most) => [
    `The lockup would last ${duration(seconds)}, and must last from ${duration(least)} to ${duration(most)}.`,
    whole(seconds) < whole(least)
      ? "Make it end later. To top up or merge a lockup that ends too soon, extend it."
      : "Make it end sooner.",
  ],
  VotingEscrowInvalidEndTime: (newEnd, oldEnd) => [
    `The extension would end at ${date(newEnd)}, before the lockup's present end at ${date(oldEnd)}.`,
    "Give a longer duration: it counts from now, and not from the present end.",
  ],
  VotingEscrowLifetimeExceeded: (end, lastEnd) => [
    `The lockup would end at ${date(end)}, and this escrow holds none past ${date(lastEnd)}.`,
    "Give a shorter duration, or use a newer escrow.",
  ],
  VotingEscrowUnknownLockup: (owner, id) => [
    `There has never been a lockup ${id} of ${account(owner)}.`,
    "Take the id from getLockups, which counts from zero.",
  ],
  VotingEscrowStakeAlreadyRedeemed: () => [
    "The lockup was unstaked or merged away, or a merge lists it twice.",
    "Read the lockups again, and name each that still holds tokens at most once.",
  ],
  VotingEscrowStakeStillLocked: (now, end) => [
    `The lockup ends at ${date(end)}, and the chain's time is ${date(now)}.`,
    "Withdraw it once it has ended.",
  ],
  VotingEscrowNothingToMerge: () => ["The merge lists no lockup.", "Pass the ids of the lockups to join."],
  VotingEscrowNotApprovedExtender: (owner, extender, id) => [
    `Lockup ${id} of ${account(owner)} may not be extended by ${account(extender)}.`,
    "Have its owner call approveExtender first.",
  ],
  VotingEscrowTransferNotSupported: () => [
    "Votes stay with their lockups, and cannot be transferred or approved.",
    "Delegate them instead, or unstake once the lockup has ended.",
  ],
  NotBinFeeReceiver: (receiver) => [
    `The bin factory pays its fees to ${account(receiver)}, and not to this distributor.`,
    "Have the factory's owner make the distributor its fee receiver.",
  ],
  InsufficientGas: (address, needed) => [
    `Moving ${token(address)} used up the gas, of which less than ${needed} was left for it.`,
    "Raise the transaction's gas limit.",
  ],
  NotDistributor: (caller) => [
    `Only the distributor itself may move its fees, and the caller is ${account(caller)}.`,
    "Call the distributor's sweep or claim.",
  ],
} satisfies Wording;
