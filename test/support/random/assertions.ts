// Assertions that are quick enough to make by the million, and that work outside Mocha.
import { inspect } from "node:util";

/** A property that does not hold. */
export class Violation extends Error {
  constructor(
    readonly property: string,
    detail: string,
  ) {
    super(`${property}: ${detail}`);
  }
}

const show = (value: unknown) => inspect(value, { depth: 6, breakLength: Infinity, compact: true });

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** Where two values first differ, as a path with both sides. */
function difference(actual: unknown, expected: unknown): string | undefined {
  if (!isObject(expected) || !isObject(actual) || (Array.isArray(expected) && actual.length !== expected.length)) {
    const [left, right] = [actual, expected].map((value) => (typeof value === "number" ? BigInt(value) : value));
    return left === right && left !== undefined ? undefined : ` is ${show(actual)}, but should be ${show(expected)}`;
  }
  for (const key of Object.keys(expected)) {
    const found = difference(actual[key], expected[key]);
    if (found) return `.${key}${found}`;
  }
  return undefined;
}

/** Numbers match bigints. An object may have more fields than are expected of it, but a list may not be longer. */
export function expectSame(property: string, actual: unknown, expected: unknown) {
  const found = difference(actual, expected);
  if (found) throw new Violation(property, `the value${found}`);
}

export function expectAtMost(property: string, value: bigint, most: bigint) {
  if (!(value <= most)) throw new Violation(property, `${value} is more than ${most}`);
}
