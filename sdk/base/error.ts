import { withoutBigints } from "./json";
import { replaceTerms, termsOf, textOf, type Phrase, type Term } from "./phrase";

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
  | "UnlistedHook"
  | "UnknownFarm"
  | "AmbiguousFarm"
  | "MissingBins"
  | "NoVotingPower"
  | "UnknownPosition"
  | "UnknownOrder"
  | "OrderNotFilled"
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
  | "MissingContract"
  | "NotSupported"
  | "MalformedRecord"
  | "StaleRecord"
  | "RecordNotSaved"
  | "UnreviewedProposals"
  | "Declined"
  | "Reverted"
  | "OverNodeCap"
  | "NodeFailed";

type ErrorCode = SdkErrorCode | (string & Record<never, never>);

/** A `TokenAmount` or a `Price`. */
interface Quantity {
  /** In whole tokens. */
  readonly value: string;
}

/** Amounts and prices as their classes, percentages as text such as "0.5%", times as dates, and gas as bigints. */
export type ErrorValues = Readonly<Record<string, Quantity | Date | string | bigint>>;

interface ErrorDetails {
  values?: ErrorValues;
  args?: readonly unknown[];
  contract?: string;
  reason?: string;
  cause?: unknown;
}

/**
 * Every error that the SDK throws. Its message is a sentence that names the cause, and then a remedy. The wording may
 * change, so a program reads the other fields.
 *
 * @example
 * if (error instanceof TickworkError && error.option === "minPrice") minPriceField.focus();
 */
export class TickworkError extends Error {
  override readonly name = "TickworkError";
  readonly sentence: string;
  readonly remedy: string;
  /** The figures in the sentence, by name, such as `needed` and `held`. It is empty if there are none. */
  readonly values: ErrorValues;
  /** The arguments of a contract's error, and otherwise empty. */
  readonly args: readonly unknown[];
  /** The option at fault, if the sentence names one. Of several, it is the first. */
  readonly option?: string;
  /** The name of the contract that a deployment lacks. */
  readonly contract?: string;
  /** The node's own words for a failed request, without anything private. */
  readonly reason?: string;
  readonly #phrases: [sentence: Phrase, remedy: Phrase];

  constructor(code: ErrorCode, sentence: string, remedy: string, details?: ErrorDetails);
  /** For a message that has terms. */
  constructor(code: ErrorCode, sentence: Phrase, remedy: Phrase, details?: ErrorDetails);
  constructor(
    readonly code: ErrorCode,
    sentence: Phrase,
    remedy: Phrase,
    { values = {}, args = [], contract, reason, cause }: ErrorDetails = {},
  ) {
    super(`${textOf(sentence)} ${textOf(remedy)}`, cause === undefined ? undefined : { cause });
    this.sentence = textOf(sentence);
    this.remedy = textOf(remedy);
    this.values = values;
    this.args = args;
    this.option = termsOf(sentence).find(({ kind }) => kind === "option")?.name;
    this.contract = contract;
    this.reason = reason;
    this.#phrases = [sentence, remedy];
  }

  /** The options and functions that the message names, and its other words that are meant for programs. */
  get terms(): Term[] {
    return this.#phrases.flatMap(termsOf);
  }

  /**
   * The same error, with your own words for any of its terms.
   *
   * @example
   * toast(error.reword(({ name }) => (name === "minPrice" ? "The lower price" : undefined)).message);
   */
  reword(wordsFor: (term: Term) => string | undefined): TickworkError {
    const [sentence, remedy] = this.#phrases;
    return this.#withWords(replaceTerms(sentence, wordsFor), replaceTerms(remedy, wordsFor));
  }

  /** The same error with another sentence, and the values in that. */
  restated(sentence: string, values: ErrorValues): TickworkError {
    return Object.assign(this.#withWords(sentence, this.#phrases[1]), { values });
  }

  /** The message and every field, but not the `cause`, which may hold the node's URL. */
  toJSON(): Record<string, unknown> {
    return withoutBigints({ ...this, message: this.message, cause: undefined }) as Record<string, unknown>;
  }

  #withWords(sentence: Phrase, remedy: Phrase): TickworkError {
    const copy = new TickworkError(this.code, sentence, remedy, this);
    return Object.assign(copy, this, { sentence: copy.sentence, remedy: copy.remedy });
  }
}

/** The remedy whenever a transaction may have taken effect. */
export const LOOK_IT_UP = "Look it up on the chain before you send it again.";
