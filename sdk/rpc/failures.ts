// Which failures of a request may pass by themselves. Nodes share no codes for these, so their words decide.
import { isError } from "ethers";
import { causesOf, messagesOf } from "./causes";
import { explainError } from "./explain";

const LOST_CONNECTION = /^(ECONN(REFUSED|RESET|ABORTED)|E(PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/;

const RATE_LIMITED = /rate.?limit|too many requests|request (limit|rate)|per second|compute units|throttl/i;
const BUSY =
  /^limit exceeded|try again|temporar|unavailable|internal (server )?error|timed? ?out|deadline exceeded|indexing|busy|overloaded|capacity|upstream|gateway|\bEOF\b|connection (re|closed|lost)|network ?error|(load|fetch) failed|failed to fetch|no (healthy )?backend/i;
const BEHIND =
  /(header|block|resource)\b.*\b(not found|not available|not yet|does not exist)|(unknown|missing|no such) block|beyond .*(head|latest)|(from|in) the future|not synced|syncing/i;
const NO_SUCH_METHOD = /\bmethod\b.*(not (found|exist|available|support)|unavailable)/i;

export function isRateLimit(error: unknown): boolean {
  return httpStatusOf(error) === 429 || says(error, RATE_LIMITED);
}

/** Whether a node says, in words that are known, that it lacks a block. */
export function isBehind(error: unknown): boolean {
  return says(error, BEHIND);
}

/** Whether a request to a node failed in a way that may pass by itself. */
export function isTransient(error: unknown): boolean {
  if (explainError(error).code !== "NodeFailed") return false;
  const status = httpStatusOf(error) ?? 0;
  const isGarbled =
    isError(error, "BAD_DATA") || (isError(error, "UNSUPPORTED_OPERATION") && /body/.test(error.operation));
  const isLost = isError(error, "TIMEOUT") || LOST_CONNECTION.test(String((error as { code?: unknown })?.code));
  const isAway = status === 408 || status >= 500;
  return isAway || isGarbled || isLost || isRateLimit(error) || says(error, BUSY) || isBehind(error);
}

/** Whether a service has turned the caller away, as for a wrong key, or for asking too much. */
export function isTurnedAway(error: unknown): boolean {
  return isRateLimit(error) || [401, 402, 403].includes(httpStatusOf(error) ?? 0);
}

/** Whether the node itself has answered, with one of JSON-RPC's codes, and has any of those given. */
export function hasRpcCode(error: unknown, ...codes: number[]): boolean {
  return causesOf(error).some(({ code }) => typeof code === "number" && (codes.length === 0 || codes.includes(code)));
}

/** The milliseconds for which a `Retry-After` header asks to be left alone. It has seconds, or a date. */
export function retryAfter(error: unknown): number {
  const header = (isError(error, "SERVER_ERROR") && error.response?.headers["retry-after"]) || "";
  const milliseconds = /^[\d.\s]+$/.test(header) ? Number(header) * 1_000 : Date.parse(header) - Date.now();
  return Math.max(milliseconds || 0, 0);
}

/** Whether the node failed with such words. Those of a revert are a contract's, and do not count. */
export function says(error: unknown, words: RegExp): boolean {
  if (explainError(error).code !== "NodeFailed") return false;
  return messagesOf(causesOf(error)).some((message) => {
    const start = message.slice(0, 400);
    return words.test(start) && !NO_SUCH_METHOD.test(start);
  });
}

function httpStatusOf(error: unknown): number | undefined {
  return isError(error, "SERVER_ERROR") ? (error.response?.statusCode ?? 500) : undefined;
}
