// How long the SDK waits for a node: the round trips that follow one another, and their bytes.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { Wallet } from "ethers";
import { run } from "../../cli/program";
import * as sdk from "../../sdk";
import { Relay, type Traffic } from "../../test/support/relay";
import { grouped } from "../tables";
import { NODE_KEY, startAnvil } from "./anvil";
import { hubTradeOf, type MarketFixture } from "./fixture";

export interface WaitingResult extends Pick<Traffic, "trips" | "bytes"> {
  title: string;
  target: { trips: number; bytes?: number };
}

export const DELAY_MILLISECONDS = 100;

const BLOCKS = 1_000_000;
const TRADE = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };
const QUIET = { onWarning: (): void => undefined };

/** The rows that need only the sandbox, which has five pools. It is deployed after a million empty blocks. */
export async function measureSandbox(): Promise<WaitingResult[]> {
  const { url, stop } = await startAnvil("--number", String(BLOCKS));
  process.once("exit", stop);
  try {
    const node = await sdk.connectNode(url);
    const job = await sdk.prepareDeployment(new Wallet(NODE_KEY, node), { sandbox: true, save: () => undefined });
    const record = await job.send();
    return await throughRelay(url, async (relay, measure) => {
      const signer = new Wallet(NODE_KEY, await sdk.connectNode(relay.url));
      const connect = (): Promise<sdk.SignerExchange> => sdk.connectRecord(signer, record, QUIET);
      await measure("connectRecord", { trips: 2 }, connect);

      const exchange = await connect();
      const quote = (): Promise<unknown> => sdk.quoteSwap(exchange, TRADE);
      await measure("quoteSwap, among 5 pools", { trips: 3 }, quote);
      await measure("  if no block has come since", { trips: 1 }, quote);
      await measure("tickwork quote", { trips: 6 }, () => quoteByCommand(relay.url, record));

      const trader = await connect();
      await node.send("evm_mine", []);
      await measure("swap, until it is signed", { trips: 5 }, (end) => {
        const sign = signer.signTransaction.bind(signer);
        signer.signTransaction = (request): Promise<string> => {
          end();
          return sign(request);
        };
        return sdk.swap(trader, TRADE);
      });
      await measure("replayLogs, a million blocks", { trips: 20 }, () => sdk.replayLogs(exchange, { fromBlock: 0 }));
    });
  } finally {
    process.off("exit", stop);
    stop();
  }
}

export function measureMarket(fixture: MarketFixture): Promise<WaitingResult[]> {
  const { chain, market, plans } = fixture;
  return throughRelay(chain.url, async (relay, measure) => {
    const exchange = await sdk.connectExchange(await sdk.connectNode(relay.url), chain.protocol, QUIET);
    const quote = (): Promise<unknown> => sdk.quoteSwap(exchange, hubTradeOf(fixture));
    const title = `quoteSwap, among ${grouped(plans.length)} pools (${market.name.toLowerCase()})`;
    await measure(`${title}, the first time`, { trips: 5, bytes: 2_000_000 }, quote);
    await chain.send([]);
    await measure("  in a later block", { trips: 3, bytes: 300_000 }, quote);
  });
}

/** The count ends with the work, or when that calls `end`. */
type Measure = (
  title: string,
  target: WaitingResult["target"],
  work: (end: () => void) => Promise<unknown>,
) => Promise<void>;

async function throughRelay(
  url: string,
  use: (relay: Relay, measure: Measure) => Promise<void>,
): Promise<WaitingResult[]> {
  const relay = await Relay.start(url, { delay: DELAY_MILLISECONDS, isPublic: true });
  const results: WaitingResult[] = [];
  try {
    await use(relay, async (title, target, work) => {
      relay.takeTraffic();
      let traffic: Traffic | undefined;
      await work(() => (traffic ??= relay.takeTraffic()));
      const { trips, bytes } = traffic ?? relay.takeTraffic();
      results.push({ title, target, trips, bytes });
    });
    return results;
  } finally {
    relay.stop();
  }
}

async function quoteByCommand(url: string, record: sdk.DeploymentRecord): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-bench-"));
  try {
    mkdirSync(join(folder, "deployments"));
    writeFileSync(join(folder, "deployments", `${record.chainId}.json`), JSON.stringify(record));
    const streams = { stdin: Readable.from([]), stdout: { write: (): void => undefined }, stderr: process.stderr };
    const words = ["quote", TRADE.amountIn, TRADE.tokenIn, TRADE.tokenOut, "--rpc", url];
    if ((await run(words, { folder, env: {}, ...streams })) !== 0) throw new Error("tickwork quote failed.");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
