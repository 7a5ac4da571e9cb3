/** An error, or an object that a provider has wrapped inside one. */
export type Cause = Partial<Record<string, unknown>>;

/** Where providers put what they wrap. The request is never among these, so its calldata cannot pass for a revert. */
const WRAPPERS = ["error", "info", "data", "originalError", "cause"];
const MAX_CAUSES = 24;

/** The error and all that it wraps, from the outside in. */
export function causesOf(error: unknown): Cause[] {
  const causes = new Set([error].filter(isCause));
  for (const cause of causes) {
    if (causes.size >= MAX_CAUSES) break;
    const wrapped = [...WRAPPERS.map((key) => cause[key]), parseBody(cause.responseBody)];
    for (const inner of wrapped.filter(isCause)) causes.add(inner);
  }
  return [...causes];
}

export function isCause(value: unknown): value is Cause {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

/** ethers does not read an answer that comes with an HTTP error status. */
function parseBody(body: unknown): unknown {
  try {
    return typeof body === "string" ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

/** What the node or the connection said. ethers' own messages, which quote the request, are left out. */
export function messagesOf(causes: Cause[]): string[] {
  return causes.flatMap(({ message, shortMessage }) => (typeof message === "string" && !shortMessage ? [message] : []));
}
