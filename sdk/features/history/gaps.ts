import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";

const REMEDY = phrase`Set ${term.option("fromBlock")} at or before the deployment, and use a node that keeps every log since then. If the node is behind, try again.`;

export function incompleteHistory(sentence: string): TickworkError {
  return new TickworkError("IncompleteHistory", sentence, REMEDY);
}

/** Passes on something that an earlier log must have created. */
export function seen<T>(found: T | undefined, name: string): T {
  if (found === undefined) throw incompleteHistory(`The logs do not show the creation of ${name}.`);
  return found;
}

/** For an event that could not have happened in the state that the logs before it give. */
export function mismatch(event: string, poolId: string): TickworkError {
  return incompleteHistory(`A ${event} in pool ${poolId} does not follow from the logs before it.`);
}
