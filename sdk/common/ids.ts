import * as z from "zod";

/** The id of a position or a lockup, or the thing itself as a list or an action gave it. */
export type Id = bigint | number | { id: bigint };

type Kind = "range position" | "bin position" | "lockup";

export const rangePositionId = idOf("range position");
export const binPositionId = idOf("bin position");
export const lockupId = idOf("lockup");

/** Each kind counts its own ids, so one of another kind would name something else. */
function idOf(kind: Kind): z.ZodType<bigint> {
  const isId = (value: unknown): boolean =>
    /^\d{1,77}$/.test(String(numberIn(value))) && (kindOf(value) ?? kind) === kind;
  return z.custom<Id>(isId, `a ${kind} or its id, such as 7n`).transform((value) => BigInt(numberIn(value) as bigint));
}

function numberIn(value: unknown): unknown {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value : undefined;
  return typeof value === "object" ? (value as { id?: unknown } | null)?.id : value;
}

function kindOf(value: unknown): Kind | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if ("end" in value) return "lockup";
  if ("bins" in value || "binCount" in value) return "bin position";
  return "liquidity" in value ? "range position" : undefined;
}
