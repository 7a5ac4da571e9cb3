import { resolveAddress, type Addressable } from "ethers";
import * as v from "valibot";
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
import { quorumWarnings } from "../escrow/quorum";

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
  /** Present if the list of farms changes hands too. */
  farmList?: boolean;
}

export const reviewedProposals = v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER, "proposals"));

export const HAND_OVER_OPTIONS = { recipient: account, engine, reviewedProposals };

/**
 * Makes another account admin of the range pools and owner of the bin factory at once, and ends any offer of those
 * roles. The list of farms goes with the range pools. A wrong address loses them for good, which `offerAdmin` does not.
 * A role that the account has already is left alone, so an interrupted call can be repeated. To hand the roles to
 * governance, use `handToTimelock`, which checks for proposals that lie in wait.
 *
 * @example
 * await transferAdmin(exchange, { recipient: multisig });
 */
export const transferAdmin: Action<TransferAdminOptions, AdminChange> = defineAction(
  HAND_OVER_OPTIONS,
  async (context, options) => {
    const [recipient, admins, listOwner] = await Promise.all([
      successorOf(context, options.recipient),
      readAdmins(context),
      readListOwner(context, options),
    ]);
    const { clamm, factory } = context.exchange.contracts;
    const steps = {
      range: clamm.interface.encodeFunctionData("changeAdmin", [recipient]),
      bins: factory.interface.encodeFunctionData("transferOwnership", [recipient]),
    };
    const due = enginesIn(options).filter((each) => admins[each] !== recipient);
    const plan = await planChange(context, due, steps, (pools) => `Make ${recipient} the admin of ${pools}`);
    return checkHandOver(context, withList(context, plan, listOwner, recipient), recipient, options.reviewedProposals);
  },
);

/** Adds the list of farms to a hand-over. One that is somebody else's must not hold up the pools. */
function withList(
  { exchange, account }: Context,
  plan: Plan<AdminChange>,
  owner: string | undefined,
  recipient: string,
): Plan<AdminChange> {
  if (!owner || owner === recipient) return plan;
  if (owner !== account) return { ...plan, warnings: [`The list of farms stays with its owner, ${owner}.`] };

  const contract = requireContract(exchange, "rewards");
  const steps = [contract.interface.encodeFunctionData("transferOwnership", [recipient])];
  const { result, message } = plan.expected;
  const start = plan.calls.length > 0 ? `${message}, and` : `Make ${recipient}`;
  return {
    calls: [...plan.calls, { contract, steps }],
    expected: {
      result: { ...result, farmList: true },
      movements: [],
      message: `${start} the owner of the list of farms`,
    },
  };
}

/** The address of an account that could use the admin's role. */
export async function successorOf(context: Context, named: string | Addressable): Promise<string> {
  const recipient = await resolveAddress(named);
  if (isSink(context, recipient)) throw contractError("InvalidAdmin", recipient);
  return recipient;
}

/** The plan that gives or offers roles to `recipient`, with the checks and warnings that the timelock needs. */
export async function checkHandOver(
  view: View,
  plan: Plan<AdminChange>,
  recipient: string,
  reviewed: number | undefined,
): Promise<Plan<AdminChange>> {
  const { exchange, governor } = view;
  if (plan.calls.length === 0 || recipient !== (exchange.addresses.timelock ?? (await governor?.timelock()))) {
    return plan;
  }
  if (reviewed !== undefined) await checkReviewed(view, reviewed);
  return { ...plan, warnings: [...(plan.warnings ?? []), ...(await quorumWarnings(view))] };
}

/** A proposal that has passed never expires, so it would get the roles whenever they came. */
async function checkReviewed({ exchange, governor }: View, reviewed: number): Promise<void> {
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

/** The owner of the list of farms, unless the deployment has none or only the bin pools are meant. */
export async function readListOwner(
  { exchange, runner }: View,
  { engine }: EngineOption = {},
): Promise<string | undefined> {
  if (!exchange.addresses.rewards || engine === "bins") return undefined;
  return requireContract(exchange, "rewards").connect(runner).owner();
}

export async function checkAdmin(view: View, account: string, engines: Engine[]): Promise<void> {
  const admins = await readAdmins(view);
  const foreign = engines.find((each) => admins[each] !== account);
  if (foreign) throw contractError("NotAdmin", account, admins[foreign]);
}

/** The same as `planCalls`, for a sender who must be admin of all of `engines`, so that no change is made by half. */
export async function planChange(
  context: Context,
  engines: Engine[],
  steps: Record<Engine, string>,
  describe: (pools: string) => string,
): Promise<Plan<AdminChange>> {
  await checkAdmin(context, context.account, engines);
  return planCalls(context, engines, steps, describe);
}

/**
 * One call for each of `engines`.
 *
 * @param describe Is given the pools' name.
 */
export function planCalls(
  { exchange }: Context,
  engines: Engine[],
  steps: Record<Engine, string>,
  describe: (pools: string) => string,
): Plan<AdminChange> {
  const { clamm, factory } = exchange.contracts;
  const calls = engines.map((each): Call => ({ contract: each === "range" ? clamm : factory, steps: [steps[each]] }));
  const message = engines.length === 0 ? "That is so already" : describe(poolsOf(engines));
  return { calls, expected: { result: { engines }, movements: [], message } };
}

/** Such as "the range pools". */
export function poolsOf(engines: Engine[]): string {
  return `the ${engines.map((each) => POOL_KINDS[each]).join(" and ")} pools`;
}
