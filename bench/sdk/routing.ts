import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serialize } from "node:v8";
import { buildSync } from "esbuild";
import type { FindRouteOptions, Snapshot } from "../../sdk";
import { assetsOf, unitsWorth } from "./markets";
import { median, range } from "../numbers";
import { Random } from "../random";
import type { JobResult, Job } from "./routing-process";
import type { MarketFixture } from "./fixture";

export interface RoutingCase extends Job {
  title: string;
  tokens: number;
}

export interface RoutingResult {
  title: string;
  pools: number;
  tokens: number;
  /** The most ticks that a chosen route crosses, and how many of the routes cross any. */
  mostTicks: number;
  crossing: number;
  medianMilliseconds: number;
  worstMilliseconds: number;
  peakBytes: number;
}

export const TRADES = 50;
const GAS_PRICE = 10n ** 9n;

/** The same trades between any two tokens, as exact inputs and as exact outputs. */
export function routingCases({ market, plans, addressOf }: MarketFixture, snapshot: Snapshot): RoutingCase[] {
  const assets = assetsOf(plans);
  return ["input", "output"].map((fixed) => {
    const random = new Random(`${market.name} ${plans.length}`);
    const trades = range(0, TRADES).map((): FindRouteOptions => {
      const [sold, bought] = random.pickTwo(assets);
      const worth = random.magnitude(...market.trades);
      const amount =
        fixed === "input" ? { amountIn: unitsWorth(sold, worth) } : { amountOut: unitsWorth(bought, worth) };
      return { tokenIn: addressOf(sold), tokenOut: addressOf(bought), gasPrice: GAS_PRICE, ...amount };
    });
    return { title: `${market.name}, exact ${fixed}`, tokens: assets.length, snapshot, trades };
  });
}

/** Nothing is warmed up, so the worst time counts the first search too. */
export function measureRouting({ title, tokens, snapshot, trades }: RoutingCase): RoutingResult {
  const { searches, peakBytes } = runAlone({ snapshot, trades });
  const crossing = searches.filter(({ ticksCrossed }) => ticksCrossed > 0).length;
  if (crossing === 0) throw new Error(`${title}: no route crosses a tick.`);
  if (!searches.every(({ countsGas }) => countsGas)) throw new Error(`${title}: a route was chosen without its gas.`);

  const times = searches.map(({ milliseconds }) => milliseconds);
  return {
    title,
    pools: snapshot.pools.length,
    tokens,
    mostTicks: Math.max(...searches.map(({ ticksCrossed }) => ticksCrossed)),
    crossing,
    medianMilliseconds: median(times),
    worstMilliseconds: Math.max(...times),
    peakBytes,
  };
}

/** The process is compiled beforehand, so it holds no compiler. It loads the whole SDK, as a user's process would. */
function runAlone(job: Job): JobResult {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-routing-"));
  const outfile = join(folder, "routing.cjs");
  const jobFile = join(folder, "job");
  try {
    const entryPoints = [join(__dirname, "routing-process.ts")];
    buildSync({ entryPoints, outfile, bundle: true, platform: "node", packages: "external", treeShaking: false });
    writeFileSync(jobFile, serialize(job));
    const env = { ...process.env, NODE_PATH: join(__dirname, "..", "..", "node_modules") };
    return JSON.parse(execFileSync(process.execPath, [outfile, jobFile], { env, encoding: "utf8" })) as JobResult;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
