// An account's votes for the gauges are those that were delegated to it as the week began.
import { ZeroAddress } from "ethers";
import { dateOf, writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { phrase, term, type Phrase } from "../../base/phrase";
import type { View } from "../../client/view";
import { WEEK } from "../../values/weeks";

export interface Power {
  account: string;
  /** What it can cast in the week. */
  present: bigint;
  /** What it can cast in the next, if nothing changes. */
  next: bigint;
  /** The votes of its own lockups, and who casts them. */
  locked: bigint;
  delegate?: string;
}

export async function readPower({ escrow, block }: View, account: string, week: bigint): Promise<Power> {
  const [present, next, locked, delegate] = await Promise.all([
    // A week that no block has reached yet starts from the votes as they stand.
    week <= block.timestamp ? escrow.getPastVotes(account, week - 1n) : escrow.getVotes(account),
    escrow.getVotes(account),
    escrow.balanceOf(account),
    escrow.delegates(account),
  ]);
  return { account, present, next, locked, delegate: delegate === ZeroAddress ? undefined : delegate };
}

/** Says why an account has no votes in a week, and from when it could have. */
export function checkPower({ account, present, next, locked, delegate }: Power, week: bigint): void {
  if (present > 0n) return;
  const from = writeTime(week + WEEK);
  const refusal = (reason: string, remedy: Phrase): TickworkError =>
    new TickworkError("NoVotingPower", `${account} has no votes this week: ${reason}.`, remedy, {
      values: { countsFrom: dateOf(week + WEEK) },
    });
  const toDelegate = term.function("delegateVotes");
  if (next > 0n)
    throw refusal("they were locked or delegated only after it began", `Vote from ${from}, when they count.`);
  if (locked === 0n) {
    throw refusal("it has locked nothing", phrase`Lock tokens with ${term.function("lock")}, and vote from ${from}.`);
  }
  if (!delegate) {
    throw refusal(
      "it has never delegated them",
      phrase`Delegate to yourself with ${toDelegate}, and vote from ${from}.`,
    );
  }
  throw refusal(
    `it has delegated them to ${delegate}`,
    phrase`Take them back with ${toDelegate}, and vote from ${from}.`,
  );
}
