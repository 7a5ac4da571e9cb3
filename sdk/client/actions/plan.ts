import type { BaseContract, Log, Signature, Signer } from "ethers";
import type { Units } from "../../abi/restating";
import type { Phrase } from "../../base/phrase";
import type { Movement } from "../../ledger/outcome";
import type { TokenAmount } from "../../values/amount";
import type { View } from "../view";

/** The chain as an action finds it, and who is acting. Times are in Unix seconds. */
export interface Context extends View {
  signer: Signer;
  account: string;
  /** When a transaction sent now would run. */
  now: bigint;
  deadline: bigint;
}

export interface Permit {
  token: string;
  amount: bigint;
  deadline: bigint;
  signature: Signature;
}

/** One transaction. */
export interface Call {
  contract: BaseContract;
  /** Encoded calls to the contract. Several go in its `multicall`. */
  steps: string[];
  /** With these, the steps run on a tab, in the range pools' `multicallNet`. They come last, and check that tab. */
  tabSteps?: string[];
  value?: bigint;
  /** Roughly what it costs, for a node that cannot say until its tokens have been approved, or if it is a sequel. */
  gas?: bigint;
  /** True if it builds on the call before it, and so cannot be tried until that is mined. */
  isSequel?: boolean;
  /** Gas to allow beyond the usual headroom. */
  extraHeadroom?: bigint;
  /**
   * With these, its revert does not end the action. Each is then sent alone, and passed over if it reverts too. The
   * action fails only if nothing at all goes through.
   */
  parts?: Call[];
  /** Encodes a step that submits a permit, if the call can take one. */
  permitStep?: (permit: Permit) => string;
}

/** What the first call takes from the sender, and the most that its limits let it take. */
export interface Spend {
  amount: TokenAmount;
  most: bigint;
}

export interface Report<Result> {
  result: Result;
  movements: Movement[];
  /** What the action does, as a sentence without its full stop. */
  message: string;
}

/** An action that has been worked out and not yet sent. */
export interface Plan<Result, Mined = Result> {
  /** None, if there is nothing to do. */
  calls: Call[];
  spends?: Spend[];
  /** The least that its limits let it pay the sender. Of a token that is left out, it pays at least what is expected. */
  leastPaid?: readonly TokenAmount[];
  warnings?: string[];
  /** What the numbers in a revert are of, so that it can be told in whole tokens and prices. */
  units?: Units;
  /** Added to the remedy if a call reverts once sending has begun. */
  advice?: Phrase;
  /** Added to the remedy of a revert with one of these codes, whenever it is found. */
  adviceOn?: Record<string, Phrase>;
  /** For a preview that is sent later: throws if it could no longer succeed, where a simulation might not say. */
  recheck?(later: Context): Promise<void>;
  /** True if its calls hold only for the present time or state, so that a preview must be worked out again to be sent. */
  countsFromNow?: boolean;
  /** True if `read` can take the logs of only some calls. What those moved is then in the outcome of a failure. */
  isPiecemeal?: boolean;
  expected: Report<Result>;
  /** What really happened, from the logs of the calls. Without it, nothing can differ from what was expected. */
  read?(logs: readonly Log[]): Report<Mined>;
}

/** A transaction as a node is asked about it. */
export interface CallFrom {
  from: string;
  to: string;
  data: string;
  value?: bigint;
}

export function requestOf({ account }: Context, call: Call, permits: string[] = []): CallFrom {
  const { contract, steps, tabSteps, value } = call;
  const all = [...permits, ...steps, ...(tabSteps ?? [])];
  const batch = tabSteps ? "multicallNet" : "multicall";
  const data = all.length > 1 || tabSteps ? contract.interface.encodeFunctionData(batch, [all]) : (all[0] as string);
  return { from: account, to: contract.target as string, data, value };
}

/** A new position's id is known only once it has been mined. */
export function withId<Result>(report: Report<Result>, id: bigint): Report<Result & { id: bigint }> {
  return { ...report, result: { id, ...report.result } };
}
