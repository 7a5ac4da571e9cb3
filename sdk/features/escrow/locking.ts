import { ZeroAddress, type Log } from "ethers";
import * as v from "valibot";
import type { StakeEvent } from "../../../typechain-types/contracts/escrow/VotingEscrow";
import { eventIn } from "../../abi/events";
import { contractError } from "../../abi/reverts";
import { dateOf, writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { max, sum } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Permit, Plan, Report } from "../../client/actions/plan";
import { readBaseToken } from "../../client/erc20";
import { credits, debits } from "../../ledger/outcome";
import { amount, readAmount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { lockupId, type Id } from "../../values/ids";
import { checkOneOf, invalidOption, type Parsed } from "../../values/options";
import { listOf } from "../../values/schemas";
import { duration, moment, type Duration, type Moment } from "../../values/time";
import { describeLockup, readLockup, type Lockup, type StoredLockup } from "./lockups";

export interface LockOptions {
  amount: AmountLike;
  /** One of the two. The lockup must last from four weeks to four years. */
  duration?: Duration;
  until?: Moment;
}

export interface ExtendLockupOptions {
  id: Id;
  /** How much later it ends than it would have, or than now if it has ended. */
  by?: Duration;
  /** Or when it ends. With neither, it keeps its end, to within a minute and the wait for a block. */
  until?: Moment;
  /** Tokens to add. */
  amount?: AmountLike;
}

export interface MergeLockupsOptions {
  /** From 2 to 100. They join under the first id, with the latest of their ends. */
  ids: Id[];
}

/** Once it is sent, it is as the receipt has it. A preview's end and votes are for a transaction mined at once. */
export interface Locked {
  lockup: Lockup;
}

/** What a call to the escrow will write. */
interface Relock {
  verb: string;
  id: bigint;
  /** The tokens that it will hold, and how many of them the sender pays now. */
  total: bigint;
  added: bigint;
  seconds: bigint;
  steps: string[];
}

const GAS = 200_000n;
/** The most by which a top-up moves an end, to allow for the time between two blocks. */
const MAX_LAG = 60n;
const MAX_MERGED = 100;

const LOCK = { amount, duration: v.optional(duration), until: v.optional(moment) };
const EXTEND = { id: lockupId, by: v.optional(duration), until: v.optional(moment), amount: v.optional(amount) };
const COUNT = `a list of 2 to ${MAX_MERGED} ids`;
const MERGE = { ids: listOf(v.array(lockupId, COUNT), 2, MAX_MERGED, COUNT) };

/**
 * Locks the escrow's token for votes. Votes count only once they are delegated, so it also delegates to the sender,
 * unless the sender has a delegate.
 *
 * @example
 * const { lockup } = await lock(exchange, { amount: "1000", duration: "1 year" });
 */
export const lock: Action<LockOptions, Locked> = defineAction(LOCK, planLock);

/**
 * Makes a lockup end later, adds tokens to it, or both. All of it is priced at the new end.
 *
 * @example
 * await extendLockup(exchange, { id, by: "6 months" });
 * await extendLockup(exchange, { id, until: new Date("2030-01-01"), amount: "250" });
 */
export const extendLockup: Action<ExtendLockupOptions, Locked> = defineAction(EXTEND, planExtension);

/**
 * Joins lockups into one, which ends with the latest of them. Name only those that you know: anyone can give you one
 * that ends in four years.
 *
 * @example
 * const { lockup } = await mergeLockups(exchange, { ids: [first, second] });
 */
export const mergeLockups: Action<MergeLockupsOptions, Locked> = defineAction(MERGE, planMerge);

/**
 * Takes the tokens out of a lockup that has ended, and burns its votes.
 *
 * @example
 * const { amount } = await withdrawLockup(exchange, { id });
 */
export const withdrawLockup: Action<{ id: Id }, { amount: TokenAmount }> = defineAction(
  { id: lockupId },
  async (context, options) => {
    const [token, stored] = await Promise.all([
      readBaseToken(context),
      readLockup(context, context.account, options.id),
    ]);
    const contract = context.exchange.contracts.escrow;
    const report = (units: bigint): Report<{ amount: TokenAmount }> => {
      const paid = new TokenAmount(token, units);
      return {
        result: { amount: paid },
        movements: credits(context.account, [paid]),
        message: `Withdraw ${paid} from lockup ${options.id}`,
      };
    };
    return {
      calls: [{ contract, steps: [contract.interface.encodeFunctionData("unstakeToSender", [options.id])] }],
      expected: report(stored.amount),
      read: (logs) => report(lockupIn(context, logs, "Unstake").lockup.amount),
    };
  },
);

async function planLock(context: Context, options: Parsed<typeof LOCK>): Promise<Plan<Locked>> {
  const { escrow, account } = context;
  checkOneOf({ duration: options.duration, until: options.until });
  const [token, id, delegate] = await Promise.all([
    readBaseToken(context),
    escrow.lockupCount(account),
    escrow.delegates(account),
  ]);
  const units = readPositiveAmount(term.option("amount"), options.amount, token);
  const seconds = options.duration ?? secondsUntil(context, options.until ?? 0n);

  const steps = [escrow.interface.encodeFunctionData("stakeToSender", [units, seconds])];
  if (delegate === ZeroAddress) steps.push(escrow.interface.encodeFunctionData("delegate", [account]));
  return planRelock(context, { verb: "Lock", id, total: units, added: units, seconds, steps });
}

async function planExtension(context: Context, options: Parsed<typeof EXTEND>): Promise<Plan<Locked>> {
  const { id, by, until } = options;
  if (options.amount === undefined || (by !== undefined && until !== undefined)) checkOneOf({ by, until });
  const [token, old] = await Promise.all([readBaseToken(context), readLockup(context, context.account, id)]);
  const added = readAmount(term.option("amount"), options.amount ?? 0n, token);
  const end = until ?? max(old.end, context.now) + (by ?? 0n);
  if (end < old.end) throw tooEarly(end, "the lockup ends at", old.end);

  // The contract counts from the time of the block. A node may try the call at the time of its last one, and the end
  // must not come out earlier than it is even then.
  const seconds = max(secondsUntil(context, end), old.end - max(context.block.timestamp, context.now - MAX_LAG));
  const steps = [context.escrow.interface.encodeFunctionData("extendForSender", [id, seconds, added])];
  return planRelock(context, { verb: "Relock", id, total: old.amount + added, added, seconds, steps });
}

async function planMerge(context: Context, { ids }: Parsed<typeof MERGE>): Promise<Plan<Locked>> {
  if (new Set(ids).size < ids.length) throw invalidOption(phrase`${term.option("ids")} names a lockup twice.`);
  const parts = await Promise.all(ids.map((each) => readLockup(context, context.account, each)));
  const seconds = max(parts.map(({ end }) => end).reduce(max) - context.now, 0n);
  const steps = [context.escrow.interface.encodeFunctionData("merge", [ids])];
  return planRelock(context, {
    verb: "Merge",
    id: ids[0] as bigint,
    total: sum(parts.map((part) => part.amount)),
    added: 0n,
    seconds,
    steps,
  });
}

async function planRelock(context: Context, { verb, id, total, added, seconds, steps }: Relock): Promise<Plan<Locked>> {
  const contract = context.exchange.contracts.escrow;
  if (total >> 128n !== 0n) throw contractError("VotingEscrowInvalidAmount", total);
  const [token, { votes }] = await Promise.all([readBaseToken(context), context.escrow.previewVotes(total, seconds)]);
  const paid = new TokenAmount(token, added);
  const report = (storedId: bigint, stored: StoredLockup): Report<Locked> => {
    const lockup = describeLockup(token, storedId, stored);
    const message = `${verb} ${lockup.amount} until ${writeTime(stored.end)}, for ${lockup.votes} votes`;
    return { result: { lockup }, movements: debits(context.account, [paid]), message };
  };
  const permitStep = ({ amount: allowance, deadline, signature: { v, r, s } }: Permit): string =>
    contract.interface.encodeFunctionData("applyPermit", [allowance, deadline, v, r, s]);
  return {
    calls: [{ contract, steps, gas: GAS, permitStep }],
    spends: [{ amount: paid, most: added }],
    units: { tokenIn: token },
    countsFromNow: true,
    expected: report(id, { amount: total, end: context.now + seconds, votes }),
    read(logs) {
      const event = lockupIn(context, logs, "Stake");
      return report(event.lockupId, event.lockup);
    },
  };
}

function secondsUntil({ now }: Context, end: bigint): bigint {
  if (end >= now) return end - now;
  throw tooEarly(end, "the chain's time is already", now);
}

function tooEarly(until: bigint, because: string, earliest: bigint): TickworkError {
  const sentence = phrase`${term.option("until")} is ${writeTime(until)}, and ${because} ${writeTime(earliest)}.`;
  const values = { until: dateOf(until), earliest: dateOf(earliest) };
  return new TickworkError("InvalidOption", sentence, "Give a later time.", { values });
}

/** The two events have the same fields. */
function lockupIn({ escrow }: Context, logs: readonly Log[], name: "Stake" | "Unstake"): StakeEvent.OutputObject {
  return eventIn(logs, escrow, name);
}
