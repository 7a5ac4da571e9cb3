// Collecting debts in many tokens, any of which may fail.
import type { Log } from "ethers";
import { eventsIn } from "../../abi/events";
import { sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { count } from "../../base/wording";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { paidTo } from "../../client/actions/recipients";
import { loadTokens } from "../../client/erc20";
import { requireContract } from "../../client/exchange";
import { MAX_DELTA } from "../../ledger/balances";
import { credits } from "../../ledger/outcome";
import { describeAmounts, TokenAmount, totalsOf } from "../../values/amount";
import { spansOf, weeksIn } from "../../values/weeks";
import type { Debt } from "../incentives/dues";
import type { Sieve } from "../incentives/folding";
import { offerIdOf } from "../incentives/offers";
import { pack, tryToken, type Step, type Trial } from "./packing";

export interface Payout {
  /** One for each token. A farm pays by the second, so a preview's can be a little short. */
  amounts: TokenAmount[];
  /** What stays owed because its token would not move, and a sentence on why. */
  failed: { amount: TokenAmount; reason: string }[];
  /** How many offers are left out, which may owe something too. */
  folded: number;
}

interface Order {
  recipient: string;
  folded: number;
  sieve: Sieve;
  event: "Claimed" | "Refunded";
}

const TOO_LARGE = "It is more than the ledger can hold, so only the contract itself can be asked for it.";
const UNFOLD = "Claim again, name their tokens, or ask for all, to include them.";
const FAILED_LATE = "Its transaction reverted, though it had been tried.";

export async function planPayout(context: Context, debts: Debt[], order: Order): Promise<Plan<Payout>> {
  const { recipient, folded, sieve, event } = order;
  const { registry } = context.exchange;
  const [found] = await Promise.all([
    Promise.all(debts.map((debt) => stepsOf(debt, recipient))),
    loadTokens(
      context,
      debts.map(({ offer }) => offer.token),
    ),
  ]);
  const amountsOf = (parts: Pick<Step, "offer" | "units">[]): TokenAmount[] =>
    totalsOf(parts.map(({ offer, units }) => new TokenAmount(registry.get(offer.token), units)));
  const failuresOf = (steps: Step[], reason: string): Payout["failed"] =>
    amountsOf(steps).map((amount) => ({ amount, reason }));

  const byToken = [...groupBy(found.flat(), ({ offer }) => offer.token)].map(([token, steps]): Promise<Trial[]> => {
    const fitsLedger = registry.toLedgerDown(token, sum(steps.map(({ units }) => units))) <= MAX_DELTA / 2n;
    return fitsLedger
      ? tryToken(context, steps, sieve.trusted.has(token))
      : Promise.resolve([{ steps, reason: TOO_LARGE }]);
  });
  const trials = (await Promise.all(byToken)).flat();
  const passed = trials.filter((trial) => "gas" in trial);
  const refused = trials.flatMap((trial) => ("reason" in trial ? failuresOf(trial.steps, trial.reason) : []));
  const steps = passed.flatMap((trial) => trial.steps);
  const calls = await pack(context, passed);

  const verb = event === "Claimed" ? "Claim" : "Take back";
  const report = (amounts: TokenAmount[], failed: Payout["failed"]): Report<Payout> => ({
    result: { amounts, failed, folded },
    movements: credits(recipient, amounts),
    message:
      amounts.length > 0
        ? `${verb} ${describeAmounts(amounts)}${paidTo(context, recipient)}`
        : `${context.account} has nothing that it can ${verb.toLowerCase()}`,
  });
  return {
    calls,
    warnings: [
      ...refused.map(({ amount, reason }) => `${amount}, at ${amount.token.address}, cannot be paid now. ${reason}`),
      ...(folded > 0 ? [`This leaves out ${count(folded, "offer")} that may be dust. ${UNFOLD}`] : []),
    ],
    adviceOn: { NotHolder: "The list of positions may have changed meanwhile, so claim again." },
    // A position's place in its owner's list changes when another leaves it.
    countsFromNow: true,
    isPiecemeal: true,
    expected: report(amountsOf(steps), refused),
    read(logs) {
      const paid = paidIn(context, logs, event);
      const unpaid = steps.filter((step) => !paid.has(keyOf(step)));
      const amounts = steps.flatMap((step) =>
        paid.has(keyOf(step)) ? [{ ...step, units: paid.get(keyOf(step)) as bigint }] : [],
      );
      return report(amountsOf(amounts), [...refused, ...failuresOf(unpaid, FAILED_LATE)]);
    },
  };
}

/** Each week costs gas, so those with nothing due are left out. */
async function stepsOf({ offer, parts }: Debt, recipient: string): Promise<Step[]> {
  const steps = parts.map(async ({ claim, weeks }) => {
    const due = new Map(await Promise.all(weeks.map(async (week) => [week, await claim.ask([week, 1n])] as const)));
    return spansOf(weeks.filter((week) => due.get(week) !== 0n)).map((span) => ({
      offer,
      id: claim.id,
      span,
      units: sum(weeksIn(span).map((week) => due.get(week) as bigint)),
      data: claim.encode(span, recipient),
    }));
  });
  return (await Promise.all(steps)).flat();
}

function keyOf({ offer, id, span }: Step): string {
  return `${offerIdOf(offer)} ${id} ${span[0]}`;
}

/** What the sender's steps paid, by their keys. */
function paidIn({ exchange, account }: Context, logs: readonly Log[], name: Order["event"]): Map<string, bigint> {
  type Paid = { offerId: string; account?: string; refundee?: string; id?: bigint; firstWeek: bigint; amount: bigint };
  const events = eventsIn<Paid>(logs, requireContract(exchange, "rewards"), name);
  const own = events.filter((each) => (each.account ?? each.refundee) === account);
  return new Map(own.map(({ offerId, id = 0n, firstWeek, amount }) => [`${offerId} ${id} ${firstWeek}`, amount]));
}
