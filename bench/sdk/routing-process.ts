// A process that only finds routes, so that its memory is theirs. It reads a job, and writes the figures as JSON.
import { existsSync, readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { findRoute, type FindRouteOptions, type Snapshot } from "../../sdk";
import { sum } from "../numbers";

export interface Job {
  snapshot: Snapshot;
  trades: FindRouteOptions[];
}

export interface JobResult {
  searches: { milliseconds: number; ticksCrossed: number; countsGas: boolean }[];
  peakBytes: number;
}

const STATUS = "/proc/self/status";

/** On Linux, `maxRSS` starts at the size of the parent process, so the kernel's own figure for this one comes first. */
function peakBytes(): number {
  const kibibytes = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  return Number(kibibytes ?? process.resourceUsage().maxRSS) * 1_024;
}

const { snapshot, trades } = deserialize(readFileSync(process.argv[2] as string)) as Job;
const searches = trades.map((trade) => {
  const start = performance.now();
  const { hops, gasCost } = findRoute(snapshot, trade);
  const milliseconds = performance.now() - start;
  const ticksCrossed = sum(hops.map((hop) => hop.ticksCrossed));
  return { milliseconds, ticksCrossed, countsGas: gasCost !== undefined };
});
console.log(JSON.stringify({ searches, peakBytes: peakBytes() } satisfies JobResult));
