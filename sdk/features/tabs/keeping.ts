// Leaving a payment in the range pools as a credit, which needs nothing of its token.
import * as v from "valibot";
import { phrase, term } from "../../base/phrase";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { requireExtensions } from "../../client/extensions";
import { resolveTokens } from "../../client/tokens";
import { netMovements } from "../../ledger/outcome";
import { describeAmounts, TokenAmount } from "../../values/amount";
import { invalidOption } from "../../values/options";
import { isAmong, tokens, type Token, type TokenLike } from "../../values/token";
import { nettedCall } from "./netting";

export interface KeepOption {
  /** Tokens not to be paid out, such as one that is frozen. What is due in them becomes a credit, for `withdrawCredit`. */
  keepAsCredit?: TokenLike[];
}

export interface Kept {
  /** With `keepAsCredit`: what became a credit, and so is no part of the movements. */
  kept?: TokenAmount[];
}

export const keepAsCredit = v.optional(tokens, []);

const LEAVE_IT = phrase`To leave behind a token that cannot be paid out, name it in ${term.option("keepAsCredit")}.`;

/** The tokens named, which must be among those that the action moves. */
export async function tokensToKeep(
  context: Context,
  options: Required<KeepOption>,
  moved: readonly Token[],
): Promise<Token[]> {
  const named = await resolveTokens(context, options.keepAsCredit);
  const stray = named.find((token) => !isAmong(moved, token));
  if (!stray) return moved.filter((token) => isAmong(named, token));
  const sentence = phrase`${term.option("keepAsCredit")} names ${stray.symbol}, which this does not move.`;
  throw invalidOption(sentence, `Choose from ${moved.map(({ symbol }) => symbol).join(", ") || "none"}.`);
}

/**
 * An exit that leaves some tokens behind, by running on a tab. With none to keep, it needs no tab.
 *
 * @param floors The least that it pays of each token.
 */
export async function planKeeping<Result extends Kept>(
  context: Context,
  plan: Plan<Result>,
  floors: readonly TokenAmount[],
  kept: Token[],
): Promise<Plan<Result>> {
  if (kept.length === 0) return keeping(context, plan, kept);
  await requireExtensions(context, "tabs on which to keep a credit");
  return keeping(context, { ...plan, calls: plan.calls.map((call) => nettedCall(context, call, floors, kept)) }, kept);
}

/** Puts right the reports of a plan whose calls keep these tokens. One that keeps none learns to suggest it. */
export function keeping<Result extends Kept>({ account }: Context, plan: Plan<Result>, kept: Token[]): Plan<Result> {
  if (kept.length === 0) return { ...plan, adviceOn: { TransferError: LEAVE_IT } };
  const correct = ({ result, movements, message }: Report<Result>): Report<Result> => {
    const net = netMovements(movements, account);
    const amounts = kept
      .map((token) => new TokenAmount(token, net.get(token.address) ?? 0n))
      .filter(({ units }) => units > 0n);
    const credited = amounts.map(({ token }) => token);
    return {
      result: { ...result, kept: amounts },
      movements: movements.filter((movement) => movement.account !== account || !isAmong(credited, movement.token)),
      message: `${message}, keeping ${describeAmounts(amounts)} as a credit`,
    };
  };
  const { expected, read } = plan;
  return { ...plan, expected: correct(expected), read: read && ((logs) => correct(read(logs))) };
}
