import type { ExecOutcome } from "../ledger/outcome";

/** The faults that the SDK finds by itself. Any other code is the name of a contract's error. */
export type SdkErrorCode =
  | "InvalidOption"
  | "InvalidAmount"
  | "InvalidPrice"
  | "MalformedLedger"
  | "LedgerOutOfRange"
  | "UnknownToken"
  | "AmbiguousToken"
  | "UnknownPool"
  | "AmbiguousPool"
  | "UnknownPosition"
  | "UnknownAccount"
  | "SnapshotTooShort"
  | "IncompleteHistory"
  | "NoRoute"
  | "PriceTooFar"
  | "BalanceTooLow"
  | "AllowanceTooLow"
  | "StaleDeadline"
  | "AlreadySent"
  | "NoSigner"
  | "NoNode"
  | "NoDeployment"
  | "MalformedRecord"
  | "StaleRecord"
  | "RecordNotSaved"
  | "UnreviewedProposals"
  | "Declined"
  | "Reverted"
  | "NodeFailed";

export interface ErrorDetails {
  /** The arguments of a contract's error. */
  args?: readonly unknown[];
  cause?: unknown;
}

/**
 * Every error that the SDK throws. Its message is a sentence that names the cause, and then a remedy.
 *
 * @example
 * if (error instanceof TickworkError && error.code === "NoRoute") console.log(error.remedy);
 */
export class TickworkError extends Error {
  override readonly name = "TickworkError";
  /** The arguments of a contract's error, and otherwise empty. */
  readonly args: readonly unknown[];
  /** What an action had paid for gas by the time it failed, if anything. Portfolios can apply it. */
  outcome?: ExecOutcome;

  constructor(
    readonly code: SdkErrorCode | (string & Record<never, never>),
    readonly sentence: string,
    readonly remedy: string,
    { args = [], cause }: ErrorDetails = {},
  ) {
    super(`${sentence} ${remedy}`, cause === undefined ? undefined : { cause });
    this.args = args;
  }
}
