import { TickworkError } from "../base/error";
import { clamp, MAX_UINT128 } from "../base/integers";
import type { Saved } from "../base/json";
import { showValue } from "../base/text";
import { checkBigint } from "../values/units";
import { checkTokenId, readEntries, readInteger, type AmountsJSON } from "./json";

type Entries = Iterable<readonly [tokenId: number, amount: bigint]>;

export const MAX_DELTA = 2n ** 127n - 1n;
const MIN_DELTA = -(2n ** 127n);

/** Amounts with 18 decimals by token id, in the order in which each was first set. */
abstract class Amounts implements Iterable<[number, bigint]> {
  private readonly amounts = new Map<number, bigint>();

  constructor(entries: Entries = []) {
    if (typeof entries?.[Symbol.iterator] !== "function" || typeof entries === "string") {
      const sentence = `The entries must be a list of [token id, amount] pairs, but are ${showValue(entries)}.`;
      throw new TickworkError("InvalidOption", sentence, "To load JSON, use fromJSON.");
    }
    for (const [tokenId, amount] of entries) this.set(tokenId, amount);
  }

  /** Zero for a token that is absent. */
  get(tokenId: number): bigint {
    checkTokenId(tokenId);
    return this.amounts.get(tokenId) ?? 0n;
  }

  set(tokenId: number, amount: bigint): void {
    checkTokenId(tokenId);
    checkBigint("amount", amount);
    this.checkRange(tokenId, amount);
    this.amounts.set(tokenId, amount);
  }

  [Symbol.iterator](): IterableIterator<[number, bigint]> {
    return this.amounts.entries();
  }

  /** JavaScript orders numeric keys by value, so the order of insertion does not survive JSON. */
  toJSON(): AmountsJSON {
    return Object.fromEntries([...this].map(([tokenId, amount]) => [tokenId, String(amount)]));
  }

  protected abstract checkRange(tokenId: number, amount: bigint): void;
}

/**
 * Changes to balances, as signed 128-bit amounts with 18 decimals. A negative one is a payment.
 *
 * @example
 * const delta = new BalancesDelta([[1, -(10n ** 18n)], [2, 3_000n * 10n ** 18n]]);
 */
export class BalancesDelta extends Amounts {
  static fromJSON(json: Saved<AmountsJSON>): BalancesDelta {
    return new BalancesDelta(readEntries(json).map(([id, text]) => [id, readInteger(id, text, MIN_DELTA, MAX_DELTA)]));
  }

  protected checkRange(tokenId: number, amount: bigint): void {
    if (amount < MIN_DELTA || amount > MAX_DELTA) throw outOfRange("change", tokenId, amount, "-2^127 to 2^127 - 1");
  }
}

/**
 * What one account holds, as amounts from 0 to 2^128 − 1 with 18 decimals.
 *
 * @example
 * const wallet = Balances.fromJSON({ 1: "10000000000000000000" });
 * wallet.applyDeltaStrict(outcome.delta);
 */
export class Balances extends Amounts {
  static fromJSON(json: Saved<AmountsJSON>): Balances {
    return new Balances(readEntries(json).map(([id, text]) => [id, readInteger(id, text, 0n, MAX_UINT128)]));
  }

  /** Works in place, and stops at 0 and at 2^128 − 1. That can hide an overdraft, which the strict twin reports. */
  applyDelta(delta: BalancesDelta): void {
    for (const [tokenId, amount] of this.sumsWith(delta)) this.set(tokenId, clamp(amount, 0n, MAX_UINT128));
  }

  /** Works in place. If any balance would leave its range, it throws and changes none. */
  applyDeltaStrict(delta: BalancesDelta): void {
    const sums = this.sumsWith(delta);
    for (const [tokenId, amount] of sums) this.checkRange(tokenId, amount);
    for (const [tokenId, amount] of sums) this.set(tokenId, amount);
  }

  protected checkRange(tokenId: number, amount: bigint): void {
    if (amount < 0n || amount > MAX_UINT128) throw outOfRange("balance", tokenId, amount, "0 to 2^128 - 1");
  }

  private sumsWith(delta: BalancesDelta): [number, bigint][] {
    if (!(delta instanceof BalancesDelta)) {
      const sentence = `The delta must be a BalancesDelta, but is ${showValue(delta)}.`;
      throw new TickworkError("InvalidOption", sentence, "Pass an outcome's delta, or use BalancesDelta.fromJSON.");
    }
    return [...delta].map(([tokenId, change]) => [tokenId, this.get(tokenId) + change]);
  }
}

function outOfRange(what: string, tokenId: number, amount: bigint, range: string): TickworkError {
  const sentence = `The ${what} of token ${tokenId} would be ${showValue(amount)}, and the ledger holds ${range}.`;
  const isOverdraft = what === "balance" && amount < 0n;
  const remedy = isOverdraft ? "Read the balance again, or spend less." : "Leave this token out of the ledger.";
  return new TickworkError("LedgerOutOfRange", sentence, remedy);
}
