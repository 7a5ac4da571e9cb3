import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/**
 * The in-process chain keeps a trace of each call, over 100 bytes for each unit of gas spent on computation, until V8
 * collects the response. V8 cannot see that memory and does not hurry, so a long sweep calls this between calls.
 */
export async function releaseTraces() {
  collectGarbage({ type: "minor" });
  await setImmediate();
}
