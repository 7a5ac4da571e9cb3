import type { Signer, TransactionReceipt } from "ethers";
import * as z from "zod";
import { readNextTime } from "../chain/fresh";
import type { Exchange } from "../chain/exchange";
import { checkExchange, openView, type Parsed } from "../chain/view";
import { sum } from "../common/integers";
import { flag, group, parseOptions, word } from "../common/options";
import { TickworkError } from "../errors/error";
import { explained, explainError } from "../errors/explain";
import { deltaOf, type ExecEvent, type ExecOutcome, type Movement } from "../ledger/outcome";
import { deadline, writeTime, type Moment } from "../units/time";
import type { ApprovalMode } from "./funding";
import type { Context, Plan, Report } from "./plan";
import { rehearse } from "./rehearsal";
import { Dispatch } from "./sending";

/** What every action takes, beside its own options. */
export interface ActionOptions {
  /** True to sign and send nothing. The outcome then has a `send` method. */
  preview?: boolean;
  /** A `Date`, Unix seconds, or a duration from the chain's present time. The default is "20 minutes". */
  deadline?: Moment | string;
  /**
   * What to do if an allowance is too low. The default, "auto", signs a permit if the token offers them and otherwise
   * approves. "transaction" always approves, and "none" throws.
   */
  approval?: ApprovalMode;
}

/** What an action did, with a receipt for each of its transactions. */
export type Sent<Result> = ExecOutcome & Result & { receipts: TransactionReceipt[] };

/** What an action would do. `send` sends just that, once, with the limits and the deadline that were previewed. */
export type Preview<Result, Mined = Result> = ExecOutcome & Result & { send(): Promise<Sent<Mined>> };

type OptionsOf<Options, Extra> =
  Partial<Options> extends Options
    ? [options?: Options & ActionOptions & Extra]
    : [options: Options & ActionOptions & Extra];

/** Something that changes the chain. It is sent and awaited, unless it is previewed. `Mined` may add a new id. */
export interface Action<Options, Result, Mined = Result> {
  (exchange: Exchange, options: Options & ActionOptions & { preview: true }): Promise<Preview<Result, Mined>>;
  (exchange: Exchange, ...options: OptionsOf<Options, { preview?: false }>): Promise<Sent<Mined>>;
  (exchange: Exchange, options: Options & ActionOptions): Promise<Preview<Result, Mined> | Sent<Mined>>;
}

const COMMON = { preview: flag, deadline, approval: word("auto", "transaction", "none").default("auto") };

/** The action that each signer began last. */
const queues = new WeakMap<Signer, Promise<unknown>>();

/** Makes a public function of a planner: one that checks its options, previews or sends, and explains its failures. */
export function defineAction<Shape extends z.ZodRawShape, Result, Mined extends Result = Result>(
  shape: Shape,
  planner: (context: Context, options: Parsed<Shape>) => Promise<Plan<Result, Mined>>,
): Action<object, Result, Mined> {
  const schema = group({ ...shape, ...COMMON }) as unknown as z.ZodType<Parsed<Shape> & Parsed<typeof COMMON>>;
  const action = (exchange: Exchange, options?: object): Promise<Preview<Result> | Sent<Result>> =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(schema, options);
      return inTurn(exchange, async () => {
        const context = await openContext(exchange, parsed.deadline);
        const plan = await planner(context, parsed);
        return (parsed.preview ? preview : send)(context, plan, parsed.approval);
      });
    });
  return action as Action<object, Result, Mined>;
}

/** One signer's actions run one after another, so that none takes another's nonce or allowance. */
function inTurn<T>(exchange: Exchange, work: () => Promise<T>): Promise<T> {
  const signer = signerOf(exchange);
  const result = (queues.get(signer) ?? Promise.resolve()).then(work, work);
  queues.set(signer, result);
  return result;
}

function signerOf(exchange: Exchange): Signer {
  if (exchange.signer) return exchange.signer;
  const sentence = "The exchange was connected with a provider, which can only read.";
  throw new TickworkError("NoSigner", sentence, "Connect with a signer. For a preview, ethers' VoidSigner will do.");
}

async function openContext(exchange: Exchange, deadlineFrom: (now: bigint) => bigint): Promise<Context> {
  const view = await openView(exchange);
  const now = await readNextTime(exchange.provider, view.block);
  const deadline = deadlineFrom(now);
  if (deadline < now) {
    const sentence = `The deadline is ${writeTime(deadline)}, and the chain's time is already ${writeTime(now)}.`;
    throw new TickworkError("StaleDeadline", sentence, 'Start again, with a later one or one such as "20 minutes".');
  }
  return { ...view, signer: signerOf(exchange), account: exchange.account as string, now, deadline };
}

async function preview<Result>(context: Context, plan: Plan<Result>, mode: ApprovalMode): Promise<Preview<Result>> {
  const { exchange } = context;
  const { events, gas, gasCost } = await rehearse(context, plan, mode);
  const outcome = outcomeOf(context, plan.expected.movements, {
    gasUsed: gas,
    gasCost,
    events: told(plan, events, plan.expected),
  });

  let isSpent = false;
  const sendOnce = async (): Promise<Sent<Result>> => {
    if (isSpent) throw new TickworkError("AlreadySent", "This preview has been sent already.", "Make a new one.");
    const later = await openContext(exchange, () => context.deadline);
    return send(later, plan, mode, () => (isSpent = true));
  };
  return { ...plan.expected.result, ...outcome, send: () => explained(() => inTurn(exchange, sendOnce)) };
}

async function send<Result>(
  context: Context,
  plan: Plan<Result>,
  mode: ApprovalMode,
  onSending?: () => void,
): Promise<Sent<Result>> {
  // An amount that the ledger cannot hold is refused now, and not once it has moved.
  deltaOf(context.exchange.registry, plan.expected.movements, context.account);
  const rehearsal = await rehearse(context, plan, mode);
  for (const warning of plan.warnings ?? []) context.exchange.onWarning(warning);

  onSending?.();
  const dispatch = new Dispatch(context);
  const { receipts, events } = dispatch;
  const paid = (): Pick<ExecOutcome, "gasUsed" | "gasCost"> => ({
    gasUsed: sum(receipts.map(({ gasUsed }) => gasUsed)),
    gasCost: sum(receipts.map(({ fee }) => fee)),
  });
  try {
    const logs = await dispatch.run(plan.calls, rehearsal);
    const report = plan.read && plan.calls.length > 0 ? plan.read(logs) : plan.expected;
    const outcome = outcomeOf(context, report.movements, { ...paid(), events: told(plan, events, report) });
    return { ...report.result, ...outcome, receipts };
  } catch (cause) {
    const error = explainError(cause);
    if (receipts.length > 0) error.outcome = outcomeOf(context, [], { ...paid(), events });
    throw error;
  }
}

function outcomeOf(
  { exchange, account }: Context,
  movements: Movement[],
  rest: Pick<ExecOutcome, "gasUsed" | "gasCost" | "events">,
): ExecOutcome {
  const moved = movements.filter(({ units }) => units !== 0n);
  return { delta: deltaOf(exchange.registry, moved, account), ...rest, account, movements: moved };
}

function told({ warnings = [] }: Plan<unknown>, grants: ExecEvent[], { message }: Report<unknown>): ExecEvent[] {
  const cautions = warnings.map((warning): ExecEvent => ({ type: "warning", message: warning }));
  return [...cautions, ...grants, { type: "action", message: `${message}.` }];
}
