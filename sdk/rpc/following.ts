// Following a transaction to its end, whatever the node says on the way.
import type { Log, Provider } from "ethers";
import { LOOK_IT_UP, TickworkError } from "../base/error";
import type { Attempt, Payload } from "./attempts";
import { Backoff } from "./backoff";
import type { Refusal } from "./broadcast";
import { reasonIn } from "./explain";
import { statusOf, type Displaced, type Mined, type Status } from "./status";
import { timelineOf } from "./timeline";
import { innerLogsOf } from "./wrappers";

/** How a transaction that was signed can end, other than as done. A pending one may yet be mined. */
export type TransactionState = "reverted" | "replaced" | "cancelled" | "pending";

declare module "../base/error" {
  interface TickworkError {
    /** What became of a transaction that was signed. Without it, the step that failed had sent nothing. */
    state?: TransactionState;
    /** That transaction's hash, if it is known. A call in a Safe's queue has the Safe's own. */
    hash?: string;
    /** The hash of the one that was mined under its nonce, if it was replaced or cancelled. */
    replacedBy?: string;
  }
}

/** "lost" means that the node has stopped answering. */
export type End = Mined | Displaced | { state: "pending" | "absent" } | { state: "lost"; error: unknown };

/** In seconds. */
export interface Timeouts {
  /** In all. */
  pending: number;
  /** While the node does not have it. */
  absent: number;
}

/** The seconds for which a transaction that the node does not show is looked for, by what came of sending it. */
export const ABSENCES: Record<Refusal["kind"], number> = { taken: 60, doubtful: 10, reasoned: 2 };

/** ethers' own `wait` never gives up, and a node's failure meanwhile is an unhandled rejection that quotes its URL. */
export async function follow(provider: Provider, attempt: Attempt, timeouts: Timeouts): Promise<End> {
  const { patience } = timelineOf(provider);
  const backoff = new Backoff(timeouts.pending);
  let absence = new Backoff(timeouts.absent);
  for (let silence = new Backoff(patience); ; await backoff.wait()) {
    let status: Status;
    try {
      status = await statusOf(provider, attempt);
    } catch (error) {
      if (silence.isOver || backoff.isOver) return { state: "lost", error };
      continue;
    }
    silence = new Backoff(patience);
    if (status.state === "pending") absence = new Backoff(Math.max(timeouts.absent, ABSENCES.taken));
    else if (status.state !== "absent" || absence.isOver) return status;
    if (backoff.isOver) return status;
  }
}

/** A call, and what shows that it has taken effect if a wallet has wrapped it. */
export interface Expectation extends Payload {
  /** By default, the logs must have an event of the contract that was called. */
  hasEffect?(logs: readonly Log[]): boolean;
  /** True if the user may change the call in their wallet, as they may the amount of an approval. */
  isEditable?: boolean;
}

/** The logs of a call that was mined, or how it has failed. */
export function resultOf(
  { receipt, wrapper }: Mined,
  from: string,
  call: Expectation,
): readonly Log[] | TransactionState {
  if (receipt.status === 0) return "reverted";
  if (wrapper === undefined) return receipt.logs;
  // A wallet may put a tag of its own after the data.
  const isSame = wrapper.data.startsWith(call.data) && BigInt(wrapper.value ?? 0) === BigInt(call.value ?? 0);
  if (!call.to) return receipt.contractAddress ? receipt.logs : "replaced";
  if (wrapper.to === call.to && !isSame && !call.isEditable) return "replaced";
  const logs = innerLogsOf(receipt, from);
  if (!logs) return "reverted";
  if (call.hasEffect?.(logs) ?? logs.some(({ address }) => address === call.to)) return logs;
  return wrapper.data.includes(call.data.slice(2), "0x".length + 1) ? "reverted" : "replaced";
}

/** Words for any end but a mined one. `name` starts the sentence. */
export function unmined(name: string, end: Exclude<End, Mined>, attempt: Attempt, how: Unmined): TickworkError {
  const isDisplaced = end.state === "replaced" || end.state === "cancelled";
  const remedy = how.remedy ?? (isDisplaced ? "Check what that one did before you send this again." : LOOK_IT_UP);
  const cause = end.state === "lost" ? end.error : how.refusal?.error;
  const error = new TickworkError("NodeFailed", `${name} ${fateIn(end, attempt, how)}`, remedy, { cause });
  if (!isDisplaced) return inState(error, "pending", attempt.hash);
  return Object.assign(inState(error, end.state, attempt.hash), { replacedBy: end.by });
}

interface Unmined {
  /** How long it was waited for, in words. */
  waited: string;
  refusal?: Refusal;
  remedy?: string;
}

export function inState(error: TickworkError, state: TransactionState, hash: string | undefined): TickworkError {
  return Object.assign(error, { state }, hash && { hash });
}

function fateIn(end: Exclude<End, Mined>, { via }: Attempt, { waited, refusal }: Unmined): string {
  switch (end.state) {
    case "replaced":
      return `was replaced by another, ${end.by}.`;
    case "cancelled":
      return `was cancelled: it was replaced by another that does nothing, ${end.by}.`;
    case "lost":
      return `could not be followed: ${reasonIn(end.error)}`;
    case "pending":
      return `is not mined after ${waited}, but may yet be.`;
    case "absent":
      if (refusal) return `seems not to have reached the node: ${reasonIn(refusal.error)}`;
      if (via === "contract") return "is waiting in the account's own queue, and runs once its owners execute it.";
      return via
        ? "has not been passed on to the node by the wallet, but may yet be."
        : "has been dropped by the node.";
  }
}
