import { constants } from "node:os";
import { runCommand } from "../command";
import { installPeers } from "../peers";
import { Chain } from "./chain";
import { giveHoldings } from "./holdings";
import { denseMarket, hubMarket } from "./markets";
import { measureQuotes } from "./quotes";
import { describeMachine, reportQuotes, reportRequests, reportRouting } from "./report";
import { RequestMeter } from "./requests";
import { measureRouting, routingCases, type RoutingCase } from "./routing";
import { MarketFixture } from "./fixture";

const SIZES = [10, 100, 1_000];
const LARGEST = Math.max(...SIZES);
const SMALLEST_ROUTED = 100;

async function main(): Promise<void> {
  installPeers(__dirname);
  progress("Timing quotes");
  const quotes = await measureQuotes();

  const meter = new RequestMeter();
  const hubCases = await Chain.with(async (chain) => {
    const fixture = await MarketFixture.deploy(chain, hubMarket(LARGEST));
    const cases = await measurePools(fixture, meter);
    await measureHoldings(fixture, meter);
    return cases;
  });
  const denseCases = await Chain.with(async (chain) =>
    measurePools(await MarketFixture.deploy(chain, denseMarket(LARGEST)), meter),
  );

  progress("Timing routes");
  const routes = [...hubCases, ...denseCases].map(measureRouting);
  progress("Done");

  const sections = [reportQuotes(quotes), reportRouting(routes), reportRequests(meter.results)];
  console.log([describeMachine(), ...sections.map(({ text }) => text)].join("\n\n"));
  if (!sections.every(({ isMet }) => isMet)) throw new Error("A target was missed.");
}

/** Reads a market at each size, and keeps its snapshots to route over once the node has stopped. */
async function measurePools(fixture: MarketFixture, meter: RequestMeter): Promise<RoutingCase[]> {
  const cases: RoutingCase[] = [];
  for (const size of SIZES) {
    progress(`${fixture.market.name}: building ${size} pools`);
    await fixture.growTo(size);
    progress(`${fixture.market.name}: reading ${size} pools`);
    const snapshot = await meter.readSnapshot(fixture);
    await meter.listPools(fixture);
    await meter.quoteSwap(fixture);
    if (size >= SMALLEST_ROUTED) cases.push(...routingCases(fixture, snapshot));
  }
  return cases;
}

async function measureHoldings(fixture: MarketFixture, meter: RequestMeter): Promise<void> {
  for (const [index, size] of SIZES.entries()) {
    progress(`Making and listing ${size} positions of each engine, and as many lockups`);
    await giveHoldings(fixture, SIZES[index - 1] ?? 0, size);
    await meter.listHoldings(fixture, size);
  }
}

function progress(message: string): void {
  console.error(`${process.uptime().toFixed(0).padStart(4)} s  ${message}`);
}

// A signal's default action would skip the exit handler that stops Anvil.
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.once(signal, () => process.exit(128 + constants.signals[signal]));
}

runCommand(main);
