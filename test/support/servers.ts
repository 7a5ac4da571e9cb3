import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { afterThisTest } from "./cleanup";
import { Relay, type Conditions, type Intercepted } from "./relay";

/** Serves HTTP on a free loopback port until the test ends, and gives its URL. */
export async function serve(answer: (body: string, response: ServerResponse, request: IncomingMessage) => unknown) {
  const server = createServer((request, response) =>
    text(request)
      .then((body) => answer(body, response, request))
      .catch(() => response.destroy()),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterThisTest(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export type { Intercepted };

/** A bad network in front of a node, until the test ends. */
export async function relayTo(url: string, conditions: Conditions = {}) {
  const relay = await Relay.start(url, conditions);
  afterThisTest(() => relay.stop());
  return relay;
}

/** The URL of a relay whose only fault is what `meddle` does. */
export const proxyTo = async (url: string, meddle: Conditions["meddle"]) => (await relayTo(url, { meddle })).url;
