import { isError } from "ethers";
import { explainError, reasonIn } from "./explain";
import { pause } from "./uncached";

const SHORTEST_WAIT = 100;
const LONGEST_WAIT = 4_000;

const LOST_CONNECTION = /^(ECONN(REFUSED|RESET|ABORTED)|E(PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/;

/** How nodes say that they are busy, or behind another node of the same service. */
const BUSY =
  /rate.?limit|too many requests|request (limit|rate)|^limit exceeded|per second|try again|temporar|unavailable|header not found|unknown block/i;

/** Waits that grow longer, within a number of seconds from now. */
export class Backoff {
  private readonly start = Date.now();

  constructor(private readonly seconds: number) {}

  get isOver(): boolean {
    return Date.now() - this.start >= this.seconds * 1_000;
  }

  wait(): Promise<void> {
    return pause(Math.min(SHORTEST_WAIT + (Date.now() - this.start) / 4, LONGEST_WAIT));
  }
}

/** Whether a request to a node failed in a way that may pass by itself. */
export function isTransient(error: unknown): boolean {
  if (explainError(error).code !== "NodeFailed") return false;
  if (isError(error, "SERVER_ERROR")) {
    const status = error.response?.statusCode ?? 500;
    if (status === 408 || status === 429 || status >= 500) return true;
  }
  const isGarbled =
    isError(error, "BAD_DATA") || (isError(error, "UNSUPPORTED_OPERATION") && /body/.test(error.operation));
  const isLost = isError(error, "TIMEOUT") || LOST_CONNECTION.test(String((error as { code?: unknown })?.code));
  return isGarbled || isLost || BUSY.test(reasonIn(error));
}
