// The escrow and the distributor as their rules state them, with none of the contracts' shortcuts.
import { sum } from "../exact";
import { refuseIf } from "../model";
import { MAX_DURATION, MIN_DURATION, WEEK, weekOf } from "./votes";

export interface ModelLockup {
  amount: bigint;
  end: number;
  extenders: Set<number>;
}

/** Everyone's own and delegated votes as a second ended. */
export interface Moment {
  time: number;
  balances: bigint[];
  votes: bigint[];
}

/** It starts with a moment in which nobody has votes. */
export type History = [Moment, ...Moment[]];

/** Users and tokens are numbers. An operation that the rules refuse throws, and changes nothing. */
export class EscrowModel {
  readonly lockups: ModelLockup[][];
  readonly delegates: (number | undefined)[] = [];
  /** Each user's change in base tokens. */
  readonly wallets: bigint[];
  now = 0;

  constructor(users: number) {
    this.lockups = Array.from({ length: users }, () => []);
    this.wallets = Array(users).fill(0n);
  }

  stake(caller: number, amount: bigint, duration: number, to: number) {
    refuseIf(amount === 0n, "VotingEscrowInvalidAmount");
    this.checkTerms(amount, duration);
    (this.lockups[to] as ModelLockup[]).push({ amount, end: this.now + duration, extenders: new Set() });
    (this.wallets[caller] as bigint) -= amount;
  }

  unstake(caller: number, id: number, to: number) {
    const lockup = this.live(caller, id);
    refuseIf(this.now < lockup.end, "VotingEscrowStakeStillLocked");
    (this.wallets[to] as bigint) += lockup.amount;
    Object.assign(lockup, { amount: 0n, end: 0 });
  }

  extend(caller: number, owner: number, id: number, duration: number, amount: bigint) {
    refuseIf(
      caller !== owner && !(this.lockups[owner] as ModelLockup[])[id]?.extenders.has(caller),
      "VotingEscrowNotApprovedExtender",
    );
    const lockup = this.live(owner, id);
    this.checkTerms(lockup.amount + amount, duration);
    refuseIf(this.now + duration < lockup.end, "VotingEscrowInvalidEndTime");
    Object.assign(lockup, { amount: lockup.amount + amount, end: this.now + duration });
    (this.wallets[caller] as bigint) -= amount;
  }

  merge(caller: number, ids: number[]) {
    const parts = ids.map((id, i) => {
      refuseIf(ids.indexOf(id) < i, "VotingEscrowStakeAlreadyRedeemed");
      return this.live(caller, id);
    });
    const [amount, end] = [sum(parts.map((part) => part.amount)), Math.max(...parts.map((part) => part.end))];
    this.checkTerms(amount, end - this.now);
    for (const part of parts) Object.assign(part, { amount: 0n, end: 0, extenders: new Set() });
    Object.assign(parts[0] as ModelLockup, { amount, end });
  }

  approve(caller: number, extender: number, id: number) {
    this.live(caller, id).extenders.add(extender);
  }

  revoke(caller: number, extender: number, id: number) {
    this.known(caller, id).extenders.delete(extender);
  }

  liveIds(owner: number) {
    return [...(this.lockups[owner] as ModelLockup[]).keys()].filter(
      (id) => ((this.lockups[owner] as ModelLockup[])[id] as ModelLockup).amount > 0n,
    );
  }

  private known(owner: number, id: number) {
    refuseIf(!(this.lockups[owner] as ModelLockup[])[id], "VotingEscrowUnknownLockup");
    return (this.lockups[owner] as ModelLockup[])[id] as ModelLockup;
  }

  private live(owner: number, id: number) {
    refuseIf(this.known(owner, id).amount === 0n, "VotingEscrowStakeAlreadyRedeemed");
    return (this.lockups[owner] as ModelLockup[])[id] as ModelLockup;
  }

  private checkTerms(amount: bigint, duration: number) {
    refuseIf(duration < MIN_DURATION || duration > MAX_DURATION, "VotingEscrowInvalidDuration");
    refuseIf(amount >= 2n ** 128n, "VotingEscrowInvalidAmount");
  }
}

/** The last moment at or before a time. A history starts with one in which nobody has votes. */
export const momentAt = (history: Moment[], time: number) => history.findLast((moment) => moment.time <= time);

/**
 * Shares fees by walking every week from the first to the current one.
 * `dustLimit` is the most that rounding can have kept back: under one unit for each share.
 */
export function shareOut(fees: { time: number; amount: bigint }[], history: History, now: number) {
  const earned = history[0].balances.map(() => 0n);
  let [waiting, dustLimit, weeksPassedOn] = [0n, 0n, 0];
  for (let week = weekOf(history[0].time); week <= now; week += WEEK) {
    waiting += sum(fees.filter(({ time }) => weekOf(time) === week).map(({ amount }) => amount));
    if (week === weekOf(now) || waiting === 0n) continue;

    const { balances } = momentAt(history, week - 1) ?? history[0];
    if (sum(balances) === 0n) {
      weeksPassedOn++;
      continue;
    }
    balances.forEach((balance, user) => ((earned[user] as bigint) += (waiting * balance) / sum(balances)));
    dustLimit += BigInt(balances.length - 1);
    waiting = 0n;
  }
  return { earned, notYetDue: waiting, dustLimit, weeksPassedOn };
}
