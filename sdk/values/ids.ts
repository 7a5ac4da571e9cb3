import * as v from "valibot";
import type { Schema } from "./schemas";

/** The id of a position, an order or a lockup, or the thing itself as a list or an action gave it, or as JSON has it. */
export type Id = bigint | number | string | { id: bigint | string };

type Entity = "range position" | "bin position" | "lockup";

export const rangePositionId = idOf("range position");
/** Orders share the range positions' ids, so the chain can say which of the two an id names. */
export const orderId = idOf("range position", "an order");
export const binPositionId = idOf("bin position");
export const lockupId = idOf("lockup");

/** Each entity counts its own ids, so that of another would name something else. */
function idOf(entity: Entity, noun: string = `a ${entity}`): Schema<bigint> {
  const isId = (value: unknown): boolean =>
    /^\d{1,77}$/.test(String(numberIn(value))) && (entityOf(value) ?? entity) === entity;
  return v.pipe(
    v.custom<Id>(isId, `${noun} or its id, such as 7n`),
    v.transform((value) => BigInt(numberIn(value) as bigint)),
  );
}

function numberIn(value: unknown): unknown {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value : undefined;
  return typeof value === "object" ? (value as { id?: unknown } | null)?.id : value;
}

function entityOf(value: unknown): Entity | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if ("end" in value) return "lockup";
  if ("bins" in value || "binCount" in value) return "bin position";
  return "liquidity" in value ? "range position" : undefined;
}
