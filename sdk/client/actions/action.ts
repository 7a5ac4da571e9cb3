import type { Signer } from "ethers";
import * as z from "zod/mini";
import { writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import type { ExecOutcome } from "../../ledger/outcome";
import { explained, explainError } from "../../rpc/explain";
import { readChainId, readNextTime } from "../../rpc/uncached";
import { flag, group, parseOptions, word, type Parsed } from "../../values/options";
import { deadline, type Moment } from "../../values/time";
import { checkExchange, type Exchange } from "../exchange";
import { openView } from "../view";
import type { ApprovalMode } from "./funding";
import { previewOutcome, send, type Sent } from "./outcomes";
import type { Context, Plan } from "./plan";
import { requestOf } from "./simulation";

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

/** What an action would do. `send` sends just that, once, with the limits and the deadline that were previewed. */
export type Preview<Result, Mined = Result> = ExecOutcome &
  Result & { calls: PlannedCall[]; send(): Promise<Sent<Mined>> };

/** One transaction of an action, without the approvals and permits that it may need. */
export interface PlannedCall {
  to: string;
  data: string;
  value: bigint;
}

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

const COMMON = { preview: flag, deadline, approval: z.prefault(word("auto", "transaction", "none"), "auto") };

/** The action that each signer began last. */
const queues = new WeakMap<Signer, Promise<unknown>>();

/** Makes a public function of a planner: one that checks its options, previews or sends, and explains its failures. */
export function defineAction<Shape extends z.core.$ZodShape, Result, Mined extends Result = Result>(
  shape: Shape,
  planner: (context: Context, options: Parsed<Shape>) => Promise<Plan<Result, Mined>>,
): Action<object, Result, Mined> {
  const schema = group({ ...shape, ...COMMON }) as unknown as z.ZodMiniType<Parsed<Shape> & Parsed<typeof COMMON>>;
  const action = (exchange: Exchange, options?: object): Promise<Preview<Result> | Sent<Result>> =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(schema, options);
      return inTurn(exchange, async () => {
        const context = await openContext(exchange, parsed.deadline);
        const planAt = (when: Context): Promise<Plan<Result>> => planner(when, parsed);
        if (parsed.preview) return preview(context, planAt, parsed.approval);
        return send(context, await planAt(context), parsed.approval);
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
  const [view] = await Promise.all([openView(exchange), checkChain(exchange)]);
  const now = await readNextTime(exchange.provider, view.block);
  const deadline = deadlineFrom(now);
  if (deadline < now) {
    const sentence = `The deadline is ${writeTime(deadline)}, and the chain's time is already ${writeTime(now)}.`;
    throw new TickworkError("StaleDeadline", sentence, 'Start again, with a later one or one such as "20 minutes".');
  }
  return { ...view, signer: signerOf(exchange), account: exchange.account as string, now, deadline };
}

/** A wallet can switch chains at any time, and coin sent to the same address on another would be lost. */
async function checkChain({ provider, chainId }: Exchange): Promise<void> {
  const present = await readChainId(provider);
  if (present === chainId) return;
  const sentence = `The exchange is on chain ${chainId}, and the signer is now on chain ${present}.`;
  throw new TickworkError("NoDeployment", sentence, "Switch back, or connect to a deployment on that chain.");
}

async function preview<Result>(
  context: Context,
  planAt: (context: Context) => Promise<Plan<Result>>,
  mode: ApprovalMode,
): Promise<Preview<Result>> {
  const { exchange } = context;
  const plan = await planAt(context);
  const outcome = await previewOutcome(context, plan, mode);

  let isSpent = false;
  const sendOnce = async (): Promise<Sent<Result>> => {
    if (isSpent)
      throw new TickworkError(
        "AlreadySent",
        "This preview has been sent already.",
        "Check what came of it, and make a new one.",
      );
    const later = await openContext(exchange, () => context.deadline);
    await plan.recheck?.(later);
    const current = plan.countsFromNow ? await planAt(later) : plan;
    try {
      return await send(later, current, mode, () => (isSpent = true));
    } catch (error) {
      // Only if the node fails is it unknown whether the action went through.
      isSpent &&= explainError(error).code === "NodeFailed";
      throw error;
    }
  };
  const calls = plan.calls
    .map((call) => requestOf(context, call))
    .map(({ to, data, value = 0n }) => ({ to, data, value }) as PlannedCall);
  return { ...outcome, calls, send: () => explained(() => inTurn(exchange, sendOnce)) };
}
