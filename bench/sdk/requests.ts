import { JsonRpcProvider, type JsonRpcPayload, type JsonRpcResult } from "ethers";
import {
  connectExchange,
  listBinPositions,
  listLockups,
  listPools,
  listRangePositions,
  quoteSwap,
  readSnapshot,
  type Exchange,
  type Snapshot,
} from "../../sdk";
import { pause } from "../../sdk/rpc/requests";
import { HOLDER } from "./holdings";
import { hubTradeOf, type MarketFixture } from "./fixture";

export interface RequestResult {
  reading: string;
  /** How many pools, positions or lockups there are. */
  size: number;
  requests: number;
  /** The requests that are an `eth_call`. */
  calls: number;
  milliseconds: number;
}

/** Longer than ethers repeats an answer for, so that connecting saves a reading no request. */
const CACHE_MILLISECONDS = 300;

/** A provider with ethers' default settings, which notes each JSON-RPC request, even within a batch. */
class CountingProvider extends JsonRpcProvider {
  methods: string[] = [];

  override _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    this.methods.push(...[payload].flat().map(({ method }) => method));
    return super._send(payload);
  }
}

/** Counts what each reading asks of the node. Each has a new connection, which knows no token yet. */
export class RequestMeter {
  readonly results: RequestResult[] = [];

  async readSnapshot(fixture: MarketFixture): Promise<Snapshot> {
    const size = fixture.plans.length;
    const snapshot = await this.count(fixture, `readSnapshot, ${nameOf(fixture)}`, size, readSnapshot);
    checkLength("readSnapshot", snapshot.pools, size);
    return snapshot;
  }

  async listPools(fixture: MarketFixture): Promise<void> {
    await this.countList(fixture, `listPools, ${nameOf(fixture)}`, fixture.plans.length, listPools);
  }

  async quoteSwap(fixture: MarketFixture): Promise<void> {
    await this.count(fixture, `quoteSwap, ${nameOf(fixture)}`, fixture.plans.length, (exchange) =>
      quoteSwap(exchange, hubTradeOf(fixture)),
    );
  }

  async listHoldings(fixture: MarketFixture, size: number): Promise<void> {
    for (const [name, list] of Object.entries({ listRangePositions, listBinPositions, listLockups })) {
      await this.countList(fixture, name, size, (exchange) => list(exchange, { owner: HOLDER }));
    }
  }

  private async countList(
    fixture: MarketFixture,
    reading: string,
    size: number,
    list: (exchange: Exchange) => Promise<unknown[]>,
  ): Promise<void> {
    checkLength(reading, await this.count(fixture, reading, size, list), size);
  }

  private async count<T>(
    { chain }: MarketFixture,
    reading: string,
    size: number,
    read: (exchange: Exchange) => Promise<T>,
  ): Promise<T> {
    const provider = new CountingProvider(chain.url);
    try {
      const exchange = await connectExchange(provider, chain.protocol);
      await pause(CACHE_MILLISECONDS);
      provider.methods = [];
      const start = performance.now();
      const answer = await read(exchange);
      const milliseconds = performance.now() - start;
      const calls = provider.methods.filter((method) => method === "eth_call").length;
      this.results.push({ reading, size, requests: provider.methods.length, calls, milliseconds });
      return answer;
    } finally {
      provider.destroy();
    }
  }
}

function nameOf({ market }: MarketFixture): string {
  return market.name.toLowerCase();
}

function checkLength(reading: string, list: unknown[], size: number): void {
  if (list.length !== size) throw new Error(`${reading} gives ${list.length} entries, not ${size}.`);
}
