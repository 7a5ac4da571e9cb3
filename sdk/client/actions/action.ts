import type { Provider, Signer } from "ethers";
import * as v from "valibot";
import { dateOf, writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { serialisable } from "../../base/json";
import type { ExecOutcome } from "../../ledger/outcome";
import { explained, explainError } from "../../rpc/explain";
import { nextTimeAfter, readChainId, readPendingBlock } from "../../rpc/timeline";
import { flag, group, parseOptions, word, type Parsed } from "../../values/options";
import type { Schema } from "../../values/schemas";
import { deadline, type Moment } from "../../values/time";
import { checkExchange, type Exchange } from "../exchange";
import { withView } from "../view";
import type { ApprovalMode } from "./funding";
import { inUnits, prepare, previewOutcome, send, type Sent } from "./outcomes";
import { requestOf, type Context, type Plan } from "./plan";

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

const COMMON = { preview: flag, deadline, approval: v.optional(word("auto", "transaction", "none"), "auto") };

/** The action that each account began last, through each provider. */
const queues = new WeakMap<Provider, Map<string | undefined, Promise<unknown>>>();

/** What an action was made from. */
export interface Definition {
  shape: v.ObjectEntries;
  planner(context: Context, options: object): Promise<Plan<unknown>>;
}

/** By action, for a batch, which plans several and sends them as one. */
export const definitions = new WeakMap<object, Definition>();

/** Makes a public function of a planner: one that checks its options, previews or sends, and explains its failures. */
export function defineAction<Shape extends v.ObjectEntries, Result, Mined extends Result = Result>(
  shape: Shape,
  planner: (context: Context, options: Parsed<Shape>) => Promise<Plan<Result, Mined>>,
): Action<object, Result, Mined> {
  const schema = group({ ...shape, ...COMMON }) as unknown as Schema<Parsed<Shape> & Parsed<typeof COMMON>>;
  const action = (exchange: Exchange, options?: object): Promise<Preview<Result> | Sent<Result>> =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(schema, options);
      const planAt = (context: Context): Promise<Plan<Result>> => planner(context, parsed);
      // A preview signs nothing, so it has no need to wait its turn.
      if (parsed.preview) {
        return withContext(exchange, parsed.deadline, (context) => preview(context, planAt, parsed.approval));
      }
      return inTurn(exchange, async () =>
        send(
          await withContext(exchange, parsed.deadline, async (context) =>
            prepare(context, await planAt(context), parsed.approval),
          ),
        ),
      );
    });
  definitions.set(action, { shape, planner });
  return action as Action<object, Result, Mined>;
}

/** One account's actions run one after another, so that none takes another's nonce or allowance. */
function inTurn<T>(exchange: Exchange, work: () => Promise<T>): Promise<T> {
  const { provider, account } = exchange;
  const last = queues.get(provider) ?? new Map<string | undefined, Promise<unknown>>();
  const result = (last.get(account) ?? Promise.resolve()).then(work, work);
  queues.set(provider, last.set(account, result));
  return result;
}

export function signerOf(exchange: Exchange): Signer {
  if (exchange.signer) return exchange.signer;
  const sentence = "The exchange was connected with a provider, which can only read.";
  throw new TickworkError("NoSigner", sentence, "Connect with a signer. For a preview, ethers' VoidSigner will do.");
}

/** Does the part of an action that only reads, which starts again if its block is replaced. */
function withContext<T>(
  exchange: Exchange,
  deadlineFrom: (now: bigint) => bigint,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const signer = signerOf(exchange);
  const early = Promise.all([readPendingBlock(exchange.provider), checkChain(exchange)]);
  const read = withView(exchange, { prices: true }, async (view) => {
    const now = nextTimeAfter(view.block, (await early)[0]);
    const deadline = deadlineFrom(now);
    if (deadline < now) throw staleDeadline(deadline, now);
    return work({ ...view, signer, account: exchange.account as string, now, deadline });
  });
  return Promise.all([early, read]).then(([, result]) => result);
}

function staleDeadline(deadline: bigint, now: bigint): TickworkError {
  const sentence = `The deadline is ${writeTime(deadline)}, and the chain's time is already ${writeTime(now)}.`;
  return new TickworkError("StaleDeadline", sentence, 'Start again, with a later one or one such as "20 minutes".', {
    values: { deadline: dateOf(deadline), now: dateOf(now) },
  });
}

/** A wallet can switch chains at any time, and coin sent to the same address on another would be lost. */
export async function checkChain({ provider, chainId }: Exchange): Promise<void> {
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
    const prepared = await withContext(
      exchange,
      () => context.deadline,
      async (later) => {
        await inUnits(later, plan, async () => plan.recheck?.(later));
        return prepare(later, plan.countsFromNow ? await planAt(later) : plan, mode);
      },
    );
    try {
      return await send(prepared, () => (isSpent = true));
    } catch (error) {
      // After a revert or a refusal it is known that the action did not go through, and never will.
      isSpent &&= explainError(error).code === "NodeFailed";
      throw error;
    }
  };
  const calls = plan.calls
    .map((call) => requestOf(context, call))
    .map(({ to, data, value = 0n }) => ({ to, data, value }) as PlannedCall);
  return serialisable({ ...outcome, calls, send: () => explained(() => inTurn(exchange, sendOnce)) });
}
