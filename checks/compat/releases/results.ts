import { Result } from "ethers";
import { Price, TokenAmount } from "../../../sdk";

/** What some readings or actions gave, as JSON, by their names. */
export type Results = Record<string, unknown>;

/** A value of the SDK or of a contract as JSON, with each amount, price and integer exact. */
export function toJson(value: unknown): unknown {
  if (typeof value === "bigint" || value instanceof TokenAmount) return String(value);
  if (value instanceof Price) return `${value.value} ${value.quote.symbol} per ${value.base.symbol}`;
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== "object" || value === null) return value ?? null;
  if (Array.isArray(value)) return value instanceof Result ? structToJson(value) : value.map(toJson);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, toJson(each)]));
}

/** A sentence for each recorded value that is now another. An object may have gained fields. */
export function differences(recorded: unknown, found: unknown, path: string): string[] {
  if (Array.isArray(recorded) && Array.isArray(found)) {
    if (recorded.length !== found.length) return [`${path} had ${recorded.length} entries, and has ${found.length}.`];
    return recorded.flatMap((each, index) => differences(each, found[index], `${path}[${index}]`));
  }
  if (isObject(recorded) && isObject(found)) {
    return Object.entries(recorded).flatMap(([name, each]) => differences(each, found[name], `${path}.${name}`));
  }
  if (recorded === found) return [];
  return [`${path} was ${JSON.stringify(recorded)}, and is ${JSON.stringify(found) ?? "gone"}.`];
}

/** ethers gives structs and arrays as one class, and only a struct has a name for every entry. */
function structToJson(result: Result): unknown {
  let fields: Results;
  try {
    fields = result.toObject();
  } catch {
    fields = {};
  }
  const isStruct = result.length > 0 && Object.keys(fields).length === result.length && !("_" in fields);
  return toJson(isStruct ? fields : [...result]);
}

function isObject(value: unknown): value is Results {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
