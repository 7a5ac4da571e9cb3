import { toBeHex } from "ethers";
import { count, units, whole, type Wording } from "../../base/wording";
import { account, cannotBe, date } from "./values";

/** ERC-6909 has a farm's id as a number. */
function unitsOf(id: unknown, amount: unknown): string {
  return `${count(amount, "unit")} of farm ${toBeHex(whole(id), 32)}`;
}

/** The errors of the meters, the rewards, the weekly vote and the bin farms. */
export const INCENTIVE_WORDING = {
  // The meters
  FarmNotFound: (farm) => [`There is no farm ${farm}.`, "Use the id of a range pool, or of a bin farm."],
  NotHolder: (holder, id) => [
    `Position ${id} earns nothing here for ${account(holder)}.`,
    "Claim as its holder, in its own pool. Orders earn nothing, and a bin farm or a bribe takes id 0.",
  ],
  InvalidWeeks: (first, weeks) => [
    `The call cannot cover ${count(weeks, "week")} from ${date(first)}.`,
    "Name 1 to 53 weeks within its reach, from a Thursday at 00:00 UTC.",
  ],

  // Offers
  InvalidOffer: () => [
    "The offer does not fit its kind, or this call.",
    "Only a budget has no farm, and only a bribe has a quorum. A budget is cancelled, and never claimed.",
  ],
  InvalidAmount: (perWeek) => [
    `A week cannot be funded with ${units(perWeek)}.`,
    "Use more than zero, and keep the week's total below 2^127.",
  ],
  WrongNative: (needed, sent) => [
    `The call needs ${units(needed)} of the native coin, but came with ${sent}.`,
    "Send exactly that much as the transaction's value.",
  ],

  // Votes
  WrongWeek: (week, current) => [
    `The vote is for the week of ${date(week)}, and this one began at ${date(current)}.`,
    "Vote again, for this week.",
  ],
  TooManyVotes: (votes, power) => [
    `The week would take ${units(votes)} of votes, and the voter had ${power} as the week began.`,
    "Cast fewer. Votes count from the week after they are delegated.",
  ],
  FarmNotListed: (farm) => [`Farm ${farm} is not listed, so it can gain no votes.`, "Vote for a listed farm."],
  InvalidBallot: () => ["The ballot is empty, or its lists differ in length.", "Give the votes of each farm named."],

  // Bin farms
  InvalidFarmShape: () => [
    "These bins and weights cannot make a farm.",
    "In an open pool, use 1 to 32 static bins in ascending ticks or one live moving bin, with weights from 10^12 up to a largest of 10^18.",
  ],
  FarmAlreadyExists: (farm) => [`Farm ${farm} exists already.`, "Use that one."],
  InvalidUnits: (amount) => [
    `The farm cannot take or give ${count(amount, "unit")}.`,
    "Use more than zero, and keep its supply below 2^127.",
  ],
  CostOverMaximum: (a, b, maxA, maxB) => [
    `The deposit would cost ${units(a)} and ${b}, but the maximums are ${maxA} and ${maxB}.`,
    "Work the deposit out again, or allow more slippage.",
  ],

  // ERC-6909, which is to say a bin farm's units
  ERC6909InsufficientBalance: (owner, balance, needed, id) => [
    `The balance of ${account(owner)} is ${unitsOf(id, balance)}, which is less than the ${needed} needed.`,
    "Use a smaller amount.",
  ],
  ERC6909InsufficientAllowance: (spender, allowance, needed, id) => [
    `The allowance for ${account(spender)} is ${unitsOf(id, allowance)}, which is less than the ${needed} needed.`,
    "Approve that address for at least the amount needed.",
  ],
  ERC6909InvalidSender: cannotBe("sender of units"),
  ERC6909InvalidReceiver: cannotBe("receiver of units"),
  ERC6909InvalidApprover: cannotBe("giver of an allowance"),
  ERC6909InvalidSpender: cannotBe("spender of an allowance"),
} satisfies Wording;
