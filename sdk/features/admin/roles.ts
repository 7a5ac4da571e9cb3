import { resolveAddress, type Addressable } from "ethers";
import * as z from "zod/mini";
import { contractError } from "../../abi/reverts";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Call, Context, Plan } from "../../client/actions/plan";
import { isSink } from "../../client/actions/recipients";
import { engine, ENGINES, POOL_KINDS, type Engine, type EngineOption } from "../../client/directory";
import { requireContract } from "../../client/exchange";
import type { View } from "../../client/view";
import { account, wholeNumber } from "../../values/options";

export interface TransferAdminOptions extends EngineOption {
  recipient: string | Addressable;
  /**
   * How many of the governor's proposals you have read and found harmless. If you give it, the timelock gets no role
   * unless that is all of them.
   */
  reviewedProposals?: number;
}

/** The engines that an action changes. One that is as asked already is left alone. */
export interface AdminChange {
  engines: Engine[];
}

export const reviewedProposals = z.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER, "proposals"));

/**
 * Makes another account admin of the range pools and owner of the bin factory, at once and with no acceptance step.
 * A role that it has already is left alone, so an interrupted call can be repeated. To hand the roles to governance,
 * use `handToTimelock`, which checks for proposals that lie in wait.
 *
 * @example
 * await transferAdmin(exchange, { recipient: multisig });
 */
export const transferAdmin: Action<TransferAdminOptions, AdminChange> = defineAction(
  { recipient: account, engine, reviewedProposals },
  async (context, options) => {
    const [recipient, admins] = await Promise.all([resolveAddress(options.recipient), readAdmins(context)]);
    if (isSink(context, recipient)) throw contractError("InvalidAdmin", recipient);
    const { clamm, factory } = context.exchange.contracts;
    const steps = {
      range: clamm.interface.encodeFunctionData("changeAdmin", [recipient]),
      bins: factory.interface.encodeFunctionData("transferOwnership", [recipient]),
    };
    const due = enginesIn(options).filter((each) => admins[each] !== recipient);
    const plan = await planChange(context, due, steps, (pools) => `Make ${recipient} the admin of ${pools}`);
    if (due.length > 0 && options.reviewedProposals !== undefined) {
      await checkReviewed(context, recipient, options.reviewedProposals);
    }
    return plan;
  },
);

/** The first to lock can pass a proposal alone. It never expires, so it would get the roles whenever they came. */
async function checkReviewed({ exchange, governor }: View, recipient: string, reviewed: number): Promise<void> {
  if (recipient !== (exchange.addresses.timelock ?? (await governor?.timelock()))) return;
  const count = await (governor ?? requireContract(exchange, "governor")).proposalCount();
  if (count === BigInt(reviewed)) return;
  const option = term.option("reviewedProposals");
  throw new TickworkError(
    "UnreviewedProposals",
    `The governor's count of proposals is ${count}, and any of them could seize the roles.`,
    phrase`Read each in its ProposalCreated events, and if none can do harm, set ${option} to ${count}.`,
  );
}

export function enginesIn({ engine }: EngineOption): Engine[] {
  return engine ? [engine] : [...ENGINES];
}

export async function readAdmins({ clamm, factory }: View): Promise<Record<Engine, string>> {
  const [range, bins] = await Promise.all([clamm.getAdmin(), factory.owner()]);
  return { range, bins };
}

export async function checkAdmin(view: View, account: string, engines: Engine[]): Promise<void> {
  const admins = await readAdmins(view);
  const foreign = engines.find((each) => admins[each] !== account);
  if (foreign) throw contractError("NotAdmin", account, admins[foreign]);
}

/**
 * One call for each of `engines`. The sender must be admin of them all, so that a change is not made by half.
 *
 * @param describe Is given the pools' name, such as "the range pools".
 */
export async function planChange(
  context: Context,
  engines: Engine[],
  steps: Record<Engine, string>,
  describe: (pools: string) => string,
): Promise<Plan<AdminChange>> {
  await checkAdmin(context, context.account, engines);
  const { clamm, factory } = context.exchange.contracts;
  const calls = engines.map((each): Call => ({ contract: each === "range" ? clamm : factory, steps: [steps[each]] }));
  const pools = `the ${engines.map((each) => POOL_KINDS[each]).join(" and ")} pools`;
  const message = engines.length === 0 ? "That is so already" : describe(pools);
  return { calls, expected: { result: { engines }, movements: [], message } };
}
