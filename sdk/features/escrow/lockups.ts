import { ZeroAddress } from "ethers";
import type { LockupStructOutput } from "../../../typechain-types/contracts/escrow/VotingEscrow";
import { dateOf } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { readPages } from "../../client/batching";
import { readBaseToken } from "../../client/erc20";
import { OWNER_OPTIONS, ownerOf, type OwnerOptions } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { TokenAmount } from "../../values/amount";
import { writeShortDecimal } from "../../values/decimal";
import type { Token } from "../../values/token";

export interface Lockup {
  /** Its place in its owner's list, which never changes. */
  id: bigint;
  amount: TokenAmount;
  /** A decimal string, with every digit. */
  votes: string;
  /** From when it can be withdrawn. */
  end: Date;
}

export interface Votes {
  /** What the account can cast: those of everyone who has delegated to it, itself included. */
  votes: string;
  /** Who casts the votes of the account's own lockups, if anyone does. */
  delegate?: string;
}

export type StoredLockup = Pick<LockupStructOutput, "amount" | "end" | "votes">;

const PAGE = 1_000;

/**
 * Lists an owner's lockups that still hold tokens, oldest first. Strangers can add to the list.
 *
 * @example
 * for (const { id, amount, votes, end } of await listLockups(exchange)) console.log(id, `${amount}`, votes, end);
 */
export const listLockups: Read<OwnerOptions, Lockup[]> = defineRead(OWNER_OPTIONS, async (view, options) => {
  const owner = await ownerOf(view.exchange, options.owner);
  const [token, count] = await Promise.all([readBaseToken(view), view.escrow.lockupCount(owner)]);
  const stored = await readPages(count, PAGE, (start) => view.escrow.getLockups(owner, start, PAGE));
  return stored.flatMap((lockup, id) => (lockup.amount === 0n ? [] : [describeLockup(token, BigInt(id), lockup)]));
});

/**
 * An account's voting power, and its delegate.
 *
 * @example
 * const { votes, delegate } = await getVotes(exchange);
 */
export const getVotes: Read<OwnerOptions, Votes> = defineRead(OWNER_OPTIONS, async (view, options) => {
  const { escrow } = view;
  const owner = await ownerOf(view.exchange, options.owner);
  const [token, votes, delegate] = await Promise.all([
    readBaseToken(view),
    escrow.getVotes(owner),
    escrow.delegates(owner),
  ]);
  return { votes: writeShortDecimal(votes, token.decimals), delegate: delegate === ZeroAddress ? undefined : delegate };
});

/** One that still holds tokens. */
export async function readLockup({ escrow }: View, owner: string, id: bigint): Promise<StoredLockup> {
  const [lockup] = await escrow.getLockups(owner, id, 1);
  if (lockup && lockup.amount > 0n) return lockup;
  const sentence = `${owner} has no lockup with the id ${id}${lockup ? " any more" : ""}.`;
  throw new TickworkError("UnknownPosition", sentence, phrase`Take the id from ${term.function("listLockups")}.`);
}

/** Votes have the decimals of the token that is locked. */
export function describeLockup(token: Token, id: bigint, { amount, votes, end }: StoredLockup): Lockup {
  return {
    id,
    amount: new TokenAmount(token, amount),
    votes: writeShortDecimal(votes, token.decimals),
    end: dateOf(end),
  };
}
