/** What went wrong and what to do about it. `reason` is data that a token gave back, to be explained in turn. */
export type Words = readonly [sentence: string, remedy: string, reason?: unknown];

/** Words for errors, by Solidity name. Their whole numbers may come as numbers or as bigints. */
export type Wording = Record<string, (...args: unknown[]) => Words>;

/** A whole number of either type, as a bigint. */
export function whole(value: unknown): bigint {
  return BigInt(value as bigint | number);
}

/** A number with its noun, which takes an "s" unless there is one. */
export function count(value: unknown, noun: string): string {
  return `${value} ${noun}${whole(value) === 1n ? "" : "s"}`;
}

/** An amount of a token. An error does not carry the token's decimals, but an action may pass a `TokenAmount`. */
export function units(amount: unknown): string {
  return typeof amount === "object" ? String(amount) : count(amount, "smallest unit");
}
