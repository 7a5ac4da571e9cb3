import { TickworkError } from "../../base/error";
import { MAX_UINT128 } from "../../base/integers";
import { phrase, term, type Term } from "../../base/phrase";
import { showValue } from "../../base/text";

/** The most ticks that a snapshot lists on each side of a price. A swap across as many takes half a block's gas. */
export const MAX_DEPTH = 500;

/** The pure quotes check their orders by hand, because a schema would cost more than the arithmetic. */
export function checkUnits(option: Term, value: unknown): void {
  if (typeof value === "bigint" && value >= 0n && value <= MAX_UINT128) return;
  const sentence = phrase`${option} must be a bigint from 0 to 2^128 - 1, but is ${showValue(value)}.`;
  throw new TickworkError("InvalidAmount", sentence, "Give it in the smallest units, as parseAmount returns them.");
}

/** Catches another engine's pool, a pool from a list, and a snapshot whose bigints JSON has turned into text. */
export function checkSnapshot(pool: unknown, engine: "range" | "bins"): void {
  const { engine: found, ticks, sqrtPrice, reserveA } = (pool ?? {}) as Record<string, unknown>;
  if (found === engine && Array.isArray(ticks) && typeof (sqrtPrice ?? reserveA) === "bigint") return;
  const sentence = `The pool must be the snapshot of a ${engine === "range" ? "range" : "bin"} pool, with its bigints.`;
  throw new TickworkError("InvalidOption", sentence, "Take it from the pools of readSnapshot or replayLogs.");
}

export function checkFlags(flags: Record<string, unknown>): void {
  for (const name in flags) {
    if (typeof flags[name] === "boolean") continue;
    const sentence = phrase`${term.option(name)} must be true or false, but is ${showValue(flags[name])}.`;
    throw new TickworkError("InvalidOption", sentence, "Say which way the swap goes, and which end of it is exact.");
  }
}

export function snapshotTooShort(pool: string): TickworkError {
  const deeper = `, or use a snapshot with more ticks: readSnapshot gives up to ${MAX_DEPTH} a side, and replayLogs all`;
  return new TickworkError(
    "SnapshotTooShort",
    `The swap goes beyond the last tick in the snapshot of pool ${pool}.`,
    phrase`Trade less${term.hint("deeperSnapshot", deeper)}.`,
  );
}
