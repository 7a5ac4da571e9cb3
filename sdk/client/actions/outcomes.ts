import type { TransactionReceipt } from "ethers";
import { TickworkError } from "../../base/error";
import { sum } from "../../base/integers";
import { phrase, type Phrase } from "../../base/phrase";
import { deltaOf, type ExecEvent, type ExecOutcome, type Movement } from "../../ledger/outcome";
import { explainError, isRevert } from "../../rpc/explain";
import type { ApprovalMode } from "./funding";
import type { Context, Plan, Report } from "./plan";
import { PlanSender } from "./sending";
import { simulate } from "./simulation";

/** What an action did, with a receipt for each of its transactions. */
export type Sent<Result> = ExecOutcome & Result & { receipts: TransactionReceipt[] };

/** What a plan would do. */
export async function previewOutcome<Result>(
  context: Context,
  plan: Plan<Result>,
  mode: ApprovalMode,
): Promise<ExecOutcome & Result> {
  const { events, gas, gasCost } = await simulate(context, plan, mode);
  const { result, movements } = plan.expected;
  return {
    ...result,
    ...outcomeOf(context, movements, { gasUsed: gas, gasCost, events: eventsOf(plan, events, plan.expected) }),
  };
}

/** @param onSending Called once nothing is left to check. */
export async function send<Result>(
  context: Context,
  plan: Plan<Result>,
  mode: ApprovalMode,
  onSending?: () => void,
): Promise<Sent<Result>> {
  // An amount that the ledger cannot hold is refused now, and not once it has moved.
  deltaOf(context.exchange.registry, plan.expected.movements, context.account);
  const simulation = await simulate(context, plan, mode);
  for (const warning of plan.warnings ?? []) context.exchange.onWarning(warning);

  onSending?.();
  const sender = new PlanSender(context);
  const { receipts, events } = sender;
  const paid = (): Pick<ExecOutcome, "gasUsed" | "gasCost"> => ({
    gasUsed: sum(receipts.map(({ gasUsed }) => gasUsed)),
    gasCost: sum(receipts.map(({ fee }) => fee)),
  });
  try {
    const logs = await sender.run(plan.calls, simulation);
    const report = plan.read && plan.calls.length > 0 ? plan.read(logs) : plan.expected;
    const outcome = outcomeOf(context, report.movements, { ...paid(), events: eventsOf(plan, events, report) });
    return { ...report.result, ...outcome, receipts };
  } catch (cause) {
    const error = withAdvice(explainError(cause), plan.advice);
    if (receipts.length > 0) error.outcome = outcomeOf(context, [], { ...paid(), events });
    throw error;
  }
}

function withAdvice(error: TickworkError, advice: Phrase | undefined): TickworkError {
  if (!advice || !isRevert(error)) return error;
  return new TickworkError(error.code, error.sentence, phrase`${error.remedy} ${advice}`, error);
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
