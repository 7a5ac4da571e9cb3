import type { Addressable } from "ethers";
import * as v from "valibot";
import { dateOf } from "../../base/dates";
import { defineAction, type Action } from "../../client/actions/action";
import { recipientOf } from "../../client/actions/recipients";
import { readBaseToken } from "../../client/erc20";
import { writeShortDecimal } from "../../values/decimal";
import { account } from "../../values/options";
import { WEEK, weekOf } from "../../values/weeks";

export interface DelegateVotesOptions {
  /** The default is the sender. */
  delegate?: string | Addressable;
}

export interface Delegation {
  delegate: string;
  /** Those of the sender's lockups, as a decimal string. */
  votes: string;
  /** From when the gauges count the change, which is the start of next week. Absent if nothing changes. */
  countsFrom?: Date;
}

/**
 * Chooses who casts the votes of the sender's lockups, now and later, and earns their bribes. The lockups and their
 * share of the fees stay the sender's. If that is the delegate already, this sends nothing.
 *
 * @example
 * await delegateVotes(exchange, { delegate: friend });
 * const { countsFrom } = await delegateVotes(exchange);
 */
export const delegateVotes: Action<DelegateVotesOptions, Delegation> = defineAction(
  { delegate: v.optional(account) },
  async (context, options) => {
    const { escrow } = context;
    const [delegate, present, locked, token] = await Promise.all([
      recipientOf(context, options.delegate),
      escrow.delegates(context.account),
      escrow.balanceOf(context.account),
      readBaseToken(context),
    ]);
    const result: Delegation = { delegate, votes: writeShortDecimal(locked, token.decimals) };
    if (delegate === present) {
      return { calls: [], expected: { result, movements: [], message: `${delegate} is the delegate already` } };
    }
    const contract = context.exchange.contracts.escrow;
    return {
      calls: [{ contract, steps: [contract.interface.encodeFunctionData("delegate", [delegate])] }],
      countsFromNow: true,
      expected: {
        result: { ...result, countsFrom: dateOf(weekOf(context.now) + WEEK) },
        movements: [],
        message: `Delegate ${result.votes} votes, and those of any later lockup, to ${delegate}`,
      },
    };
  },
);
