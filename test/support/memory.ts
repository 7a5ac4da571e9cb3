import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** How far the process may grow before a full collection, which is too slow to run every time. */
const SLACK_BYTES = 300e6;
let sizeAtFullCollection = 0;

/**
 * The in-process chain keeps a trace of each call, over 100 bytes for each unit of gas spent on computation, until V8
 * collects the response. V8 cannot see that memory and does not hurry, so this runs after each test, and a long sweep
 * calls it between calls.
 */
export async function releaseTraces() {
  const hasGrown = process.memoryUsage.rss() > sizeAtFullCollection + SLACK_BYTES;
  if (hasGrown) collectGarbage();
  else collectGarbage({ type: "minor" });
  await setImmediate();
  if (hasGrown) sizeAtFullCollection = process.memoryUsage.rss();
}
