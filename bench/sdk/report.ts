import { availableParallelism, cpus } from "node:os";
import { groupBy } from "../../sdk/base/lists";
import { formatTable, grouped } from "../tables";
import { dependencies } from "./package.json";
import { ROUNDS, type QuoteResult } from "./quotes";
import type { RequestResult } from "./requests";
import { TRADES, type RoutingResult } from "./routing";
import { DELAY_MILLISECONDS, type WaitingResult } from "./waiting";

export interface Section {
  text: string;
  isMet: boolean;
}

/** A row with no target has no verdict. */
interface Line {
  cells: string[];
  isMet?: boolean;
}

const LEAST_SPEED_UP = 5;
const MOST_MILLISECONDS = 1_000;
const MOST_MEGABYTES = 300;
/** A reading that asked once for each entry would have 1. */
const LEAST_ENTRIES_PER_REQUEST = 10;

export function describeMachine(): string {
  const peer = `@uniswap/v3-sdk ${dependencies["@uniswap/v3-sdk"]}`;
  return `${cpus()[0]?.model ?? "Unknown CPU"}, ${availableParallelism()} cores, Node ${process.version}, ${peer}`;
}

export function reportQuotes(results: QuoteResult[]): Section {
  const lines = results.flatMap(({ ticksCrossed, own, peers }): Line[] => [
    { cells: [own.name, String(ticksCrossed), whole(own.perSecond), ""] },
    ...peers.map(({ name, perSecond }) => ({
      cells: [`  v3-sdk ${name}`, String(ticksCrossed), whole(perSecond), (own.perSecond / perSecond).toFixed(1)],
      isMet: own.perSecond >= LEAST_SPEED_UP * perSecond,
    })),
  ]);
  const differences = results
    .filter(({ peers }) => peers.length > 0)
    .map(({ disagreement, ticksCrossed }) => `${disagreement.toExponential(1)} across ${ticksCrossed} ticks`);
  return sectionOf(["Quotes", "Ticks crossed", "Per second", "Tickwork ÷ peer"], lines, [
    `Target: ${LEAST_SPEED_UP} times the peer's rate or more. Each rate is the median of ${ROUNDS} rounds.`,
    `The two SDKs' outputs differ by a fraction of at most ${differences.join(", and ")}.`,
  ]);
}

export function reportRouting(results: RoutingResult[]): Section {
  const lines = results.map((result) => ({
    cells: [
      result.title,
      ...[result.pools, result.tokens, result.crossing, result.mostTicks].map(grouped),
      ...[result.medianMilliseconds, result.worstMilliseconds].map((time) => time.toFixed(1)),
      whole(result.peakBytes / 1e6),
    ],
    isMet: result.worstMilliseconds < MOST_MILLISECONDS && result.peakBytes < MOST_MEGABYTES * 1e6,
  }));
  const headings = ["findRoute", "Pools", "Tokens", "Crossing", "Most ticks", "Median ms", "Worst ms", "Peak MB"];
  return sectionOf(headings, lines, [
    `Target: under ${grouped(MOST_MILLISECONDS)} ms at worst, and under ${MOST_MEGABYTES} MB.`,
    `Each row is ${TRADES} trades on a snapshot read from Anvil, in a new process that esbuild compiled.`,
    "Crossing is how many of the chosen routes cross a tick.",
  ]);
}

export function reportRequests(results: RequestResult[]): Section {
  const lines = [...groupBy(results, ({ reading }) => reading).values()].flatMap((series) =>
    series.map(({ reading, size, requests, calls, milliseconds }, index): Line => {
      const cells = [index === 0 ? reading : "", ...[size, requests, calls, milliseconds].map(whole)];
      const smaller = series[index - 1];
      if (!smaller) return { cells };
      return { cells, isMet: (requests - smaller.requests) * LEAST_ENTRIES_PER_REQUEST <= size - smaller.size };
    }),
  );
  return sectionOf(["RPC requests", "Entries", "Requests", "eth_call", "ms"], lines, [
    `Target: from one size to the next, at most one more request for every ${LEAST_ENTRIES_PER_REQUEST} more entries.`,
    "Requests counts every JSON-RPC call of a default ethers provider, with its checks of the chain's id.",
  ]);
}

export function reportWaiting(results: WaitingResult[]): Section {
  const lines = results.map(({ title, trips, bytes, target }) => ({
    cells: [title, ...[trips, target.trips, bytes / 1e3].map(whole), target.bytes ? whole(target.bytes / 1e3) : ""],
    isMet: trips <= target.trips && bytes <= (target.bytes ?? Infinity),
  }));
  return sectionOf(["Waiting", "Round trips", "At most", "KB", "At most"], lines, [
    `A relay delays each request by ${DELAY_MILLISECONDS} ms, and refuses the methods of development nodes.`,
    "Round trips are the longest chain of requests that waited for one another. KB is the JSON sent and received.",
  ]);
}

function sectionOf(headings: string[], lines: Line[], notes: string[]): Section {
  const rows = lines.map(({ cells, isMet }) => (isMet === undefined ? cells : [...cells, isMet ? "met" : "MISSED"]));
  return {
    text: `${formatTable([[...headings, "Target"], ...rows])}\n\n${notes.join("\n")}`,
    isMet: lines.every(({ isMet }) => isMet !== false),
  };
}

function whole(value: number): string {
  return grouped(Math.round(value));
}
