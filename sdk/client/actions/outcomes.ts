import type { TransactionReceipt } from "ethers";
import { restate } from "../../abi/restating";
import { TickworkError } from "../../base/error";
import { sum } from "../../base/integers";
import { serialisable } from "../../base/json";
import { phrase, type Phrase } from "../../base/phrase";
import { deltaOf, type ExecEvent, type ExecOutcome, type Movement } from "../../ledger/outcome";
import { newAttempt, type Attempt } from "../../rpc/attempts";
import { explainError, isRevert } from "../../rpc/explain";
import { inState } from "../../rpc/following";
import type { ApprovalMode } from "./funding";
import type { Context, Plan, Report } from "./plan";
import { PlanSender } from "./sending";
import { simulate, type Simulation } from "./simulation";

/** What an action did, with a receipt for each of its transactions. */
export type Sent<Result> = ExecOutcome & Result & { receipts: TransactionReceipt[] };

/** A plan of which nothing is left to check. */
export interface Prepared<Result> {
  context: Context;
  plan: Plan<Result>;
  simulation: Simulation;
  /** For the first transaction. */
  attempt: Attempt;
}

/** What a plan would do. */
export async function previewOutcome<Result>(
  context: Context,
  plan: Plan<Result>,
  mode: ApprovalMode,
): Promise<ExecOutcome & Result> {
  const { events, gas, gasCost } = await inUnits(context, plan, () => simulate(context, plan, mode));
  const { result, movements } = plan.expected;
  return {
    ...result,
    ...outcomeOf(context, movements, { gasUsed: gas, gasCost, events: eventsOf(plan, events, plan.expected) }),
  };
}

export async function prepare<Result>(
  context: Context,
  plan: Plan<Result>,
  mode: ApprovalMode,
): Promise<Prepared<Result>> {
  // An amount that the ledger cannot hold is refused now, and not once it has moved.
  deltaOf(context.exchange.registry, plan.expected.movements, context.account);
  const [simulation, attempt] = await Promise.all([
    inUnits(context, plan, () => simulate(context, plan, mode)),
    newAttempt(context.signer, context.block),
  ]);
  return { context, plan, simulation, attempt };
}

/** @param onSending Called once no warning has stopped it. */
export async function send<Result>(prepared: Prepared<Result>, onSending?: () => void): Promise<Sent<Result>> {
  const { context, plan, simulation, attempt } = prepared;
  for (const warning of plan.warnings ?? []) context.exchange.onWarning(warning);

  onSending?.();
  const sender = new PlanSender(context, simulation, attempt);
  const { receipts, events, logs } = sender;
  const paid = (): Pick<ExecOutcome, "gasUsed" | "gasCost"> => ({
    gasUsed: sum(receipts.map(({ gasUsed }) => gasUsed)),
    gasCost: sender.gasCost,
  });
  try {
    await inUnits(context, plan, () => sender.run(plan));
    const report = plan.read && plan.calls.length > 0 ? plan.read(logs) : plan.expected;
    const outcome = outcomeOf(context, report.movements, { ...paid(), events: eventsOf(plan, events, report) });
    return serialisable({ ...report.result, ...outcome, receipts });
  } catch (cause) {
    const error = withAdvice(explainError(cause), plan.advice);
    const moved = (plan.isPiecemeal && plan.read?.(logs).movements) || [];
    if (receipts.length > 0) error.outcome = serialisable(outcomeOf(context, moved, { ...paid(), events }));
    throw error;
  }
}

/** Tells a revert of a plan's calls in whole tokens and prices. */
export function inUnits<T>(
  { exchange }: Context,
  { units, adviceOn }: Plan<unknown>,
  work: () => Promise<T>,
): Promise<T> {
  return work().catch((cause: unknown) => {
    const error = restate(explainError(cause), exchange.registry, units);
    throw withAdvice(error, adviceOn?.[error.code]);
  });
}

function withAdvice(error: TickworkError, advice: Phrase | undefined): TickworkError {
  if (!advice || !isRevert(error)) return error;
  const advised = new TickworkError(error.code, error.sentence, phrase`${error.remedy} ${advice}`, error);
  return error.state ? inState(advised, error.state, error.hash) : advised;
}

function outcomeOf(
  { exchange, account }: Context,
  movements: Movement[],
  rest: Pick<ExecOutcome, "gasUsed" | "gasCost" | "events">,
): ExecOutcome {
  const moved = movements.filter(({ units }) => units !== 0n);
  return { delta: deltaOf(exchange.registry, moved, account), ...rest, account, movements: moved };
}

function eventsOf(
  { warnings = [] }: Plan<unknown>,
  allowances: ExecEvent[],
  { message }: Report<unknown>,
): ExecEvent[] {
  const cautions = warnings.map((warning): ExecEvent => ({ type: "warning", message: warning }));
  return [...cautions, ...allowances, { type: "action", message: `${message}.` }];
}
