import { Price, TokenAmount, type Token } from "../../sdk";

/** The SDK's values as plain JSON. No amount or id becomes a JSON number, which could lose digits. */
export function plain(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null || value instanceof Date) return value ?? null;
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof TokenAmount)
    return { value: value.value, units: String(value.units), token: plain(value.token) };
  if (value instanceof Price) return { value: value.value, base: plain(value.base), quote: plain(value.quote) };
  // A token's id is its key in a ledger, and lasts only as long as the command.
  if (isToken(value)) return { symbol: value.symbol, address: value.address, decimals: value.decimals };
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, plain(each)]));
}

function isToken(value: object): value is Token {
  return "symbol" in value && "decimals" in value;
}
