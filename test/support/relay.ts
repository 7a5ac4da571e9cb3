// A bad network in front of a good node. The benchmark uses it too, so it needs nothing of Mocha's.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { id } from "ethers";
import { answerFromBehind } from "./relay/lag";
import { Upstream, type Answer, type Call } from "./relay/upstream";

/** How a relay behaves. Each share is from 0 to 1, and is 0 unless it is given. They may be changed at any time. */
export interface Conditions {
  /** The milliseconds that each request takes. */
  delay?: number;
  /** The share of reads that reach a node which is `lagBlocks` behind, by default two. */
  lag?: number;
  lagBlocks?: number;
  /** The shares of requests that get an error, that are cut off, and that meet a rate limit. */
  errors?: number;
  drops?: number;
  limits?: number;
  /** The share of requests before which the block of the last transaction is replaced. */
  reorganisations?: number;
  /** True to refuse the methods that only a development node has. */
  isPublic?: boolean;
  seed?: number;
  /** Sees each call first. One that it neither answers nor drops goes on as usual. */
  meddle?: (request: Intercepted) => unknown;
}

export interface Intercepted {
  id: number;
  method: string;
  params: string[];
  /** Hands the request to the node, and gives the text of its answer. */
  forward(): Promise<string>;
  response: ServerResponse;
}

export interface Traffic {
  /** The longest chain of requests of which each was sent after the one before had been answered. */
  trips: number;
  bytes: number;
  /** The methods asked for in each trip. */
  methods: string[][];
}

type Mishap = "lag" | "errors" | "drops" | "limits" | "reorganisations";

/** As Geth, Reth, Nethermind and a gateway with wording of its own say that they lack a block. */
const LAG_WORDS = ["header not found", "block not found", "Unknown block", "we do not have that one yet"];
const ERROR_WORDS = ["Internal error", "request timed out", "service temporarily unavailable"];
const TAKEN_WORDS = ["already known", "nonce too low"];

export class Relay {
  url = "";
  /** How often each mishap has happened. */
  readonly met: Record<Mishap, number> = { lag: 0, errors: 0, drops: 0, limits: 0, reorganisations: 0 };
  private readonly server = createServer((request, response) =>
    this.serve(request, response).catch(() => response.destroy()),
  );
  private traffic: Traffic = { trips: 0, bytes: 0, methods: [] };
  private rolls = 0;

  private constructor(
    private readonly node: Upstream,
    public conditions: Conditions,
  ) {}

  /** Listens on a free loopback port. */
  static async start(url: string, conditions: Conditions = {}): Promise<Relay> {
    const relay = new Relay(new Upstream(url), conditions);
    relay.server.keepAliveTimeout = 0;
    await once(relay.server.listen(0, "127.0.0.1"), "listening");
    relay.url = `http://127.0.0.1:${(relay.server.address() as AddressInfo).port}`;
    return relay;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  /** What has passed since this was last called. Requests made together count as one trip only if there is a delay. */
  takeTraffic(): Traffic {
    const { traffic } = this;
    this.traffic = { trips: 0, bytes: 0, methods: [] };
    return traffic;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { traffic } = this;
    const earlier = traffic.trips;
    const body = await text(request);
    const asked = JSON.parse(body) as Call | Call[];
    const calls = [asked].flat().map((call) => ({ ...call, params: call.params ?? [] }));
    (traffic.methods[earlier] ??= []).push(...calls.map(({ method }) => method));
    if (this.conditions.delay) await sleep(this.conditions.delay);

    const answers = await Promise.all(calls.map(async (call) => textOf(call, await this.answer(call, response))));
    const reply = Array.isArray(asked) ? `[${answers.join()}]` : answers.join();
    traffic.trips = Math.max(traffic.trips, earlier + 1);
    traffic.bytes += body.length + reply.length;
    if (!isOver(response)) response.setHeader("content-type", "application/json").end(reply);
  }

  private async answer(call: Call, response: ServerResponse): Promise<Answer | undefined> {
    const { node, conditions } = this;
    const forward = async (): Promise<string> => textOf(call, await node.ask(call));
    await conditions.meddle?.({ ...call, forward, response } as Intercepted);
    if (isOver(response)) return undefined;
    if (conditions.isPublic && /^(hardhat|anvil|evm)_/.test(call.method)) {
      return { error: { code: -32601, message: `the method ${call.method} does not exist/is not available` } };
    }
    if (this.roll() < (conditions.reorganisations ?? 0) && (await node.reorganise())) this.met.reorganisations++;

    // A transaction always reaches the node, so that what goes wrong is its answer.
    const isSend = /^eth_send/.test(call.method);
    const sent = isSend && (await (conditions.reorganisations ? node.sendUndoably(call) : node.ask(call)));
    if (this.meets("drops")) return void response.destroy();
    if (this.meets("limits")) return void response.writeHead(429).end();
    if (this.meets("errors")) {
      return { error: { code: -32000, message: this.pick(isSend ? [...ERROR_WORDS, ...TAKEN_WORDS] : ERROR_WORDS) } };
    }
    if (sent) return sent;
    return this.meets("lag")
      ? answerFromBehind(node, call, conditions.lagBlocks ?? 2, this.pick(LAG_WORDS))
      : node.ask(call);
  }

  private meets(mishap: Mishap): boolean {
    const isMet = this.roll() < (this.conditions[mishap] ?? 0);
    if (isMet) this.met[mishap]++;
    return isMet;
  }

  private pick(words: string[]): string {
    return words[Math.floor(this.roll() * words.length)] as string;
  }

  /** From 0 up to 1. */
  private roll(): number {
    return Number(id(`${this.conditions.seed} ${this.rolls++}`).slice(0, 10)) / 2 ** 32;
  }
}

function textOf({ id }: Call, answer: Answer | undefined): string {
  return JSON.stringify({ jsonrpc: "2.0", id, ...answer });
}

function isOver(response: ServerResponse): boolean {
  return response.writableEnded || response.destroyed;
}
