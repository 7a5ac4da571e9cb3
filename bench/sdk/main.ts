import { constants } from "node:os";
import { runCommand } from "../command";
import { installPeers } from "../peers";
import { Chain } from "./chain";
import { giveHoldings } from "./holdings";
import { denseMarket, hubMarket } from "./markets";
import { measureQuotes } from "./quotes";
import { describeMachine, reportQuotes, reportRequests, reportRouting, reportWaiting, type Section } from "./report";
import { RequestMeter } from "./requests";
import { measureRouting, routingCases, type RoutingCase } from "./routing";
import { MarketFixture } from "./fixture";
import { measureMarket, measureSandbox } from "./waiting";

const SIZES = [10, 100, 1_000];
const LARGEST = Math.max(...SIZES);
const SMALLEST_ROUTED = 100;

async function main(): Promise<void> {
  const [part, ...rest] = process.argv.slice(2);
  if ((part !== undefined && part !== "waiting") || rest.length > 0) {
    throw new Error('The only argument is "waiting", which measures that table alone.');
  }
  const sections = part ? [await measureWaitingAlone()] : await measureAll();
  progress("Done");
  console.log([describeMachine(), ...sections.map(({ text }) => text)].join("\n\n"));
  if (!sections.every(({ isMet }) => isMet)) throw new Error("A target was missed.");
}

async function measureWaitingAlone(): Promise<Section> {
  progress("Counting round trips in the sandbox");
  const waiting = await measureSandbox();
  for (const market of [hubMarket(LARGEST), denseMarket(LARGEST)]) {
    await Chain.with(async (chain) => {
      progress(`${market.name}: building ${LARGEST} pools`);
      const fixture = await MarketFixture.deploy(chain, market);
      await fixture.growTo(LARGEST);
      waiting.push(...(await measureMarket(fixture)));
    });
  }
  return reportWaiting(waiting);
}

async function measureAll(): Promise<Section[]> {
  installPeers(__dirname);
  progress("Timing quotes");
  const quotes = await measureQuotes();
  progress("Counting round trips in the sandbox");
  const waiting = await measureSandbox();

  const meter = new RequestMeter();
  const cases: RoutingCase[] = [];
  for (const [index, market] of [hubMarket(LARGEST), denseMarket(LARGEST)].entries()) {
    await Chain.with(async (chain) => {
      const fixture = await MarketFixture.deploy(chain, market);
      cases.push(...(await measurePools(fixture, meter)));
      waiting.push(...(await measureMarket(fixture)));
      if (index === 0) await measureHoldings(fixture, meter);
    });
  }

  progress("Timing routes");
  const routes = cases.map(measureRouting);
  return [reportQuotes(quotes), reportRouting(routes), reportRequests(meter.results), reportWaiting(waiting)];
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
