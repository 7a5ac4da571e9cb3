import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { afterThisTest } from "./cleanup";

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

export interface Intercepted {
  id: number;
  method: string;
  params: string[];
  /** Hands the request to the node, and gives the text of its answer. */
  forward(): Promise<string>;
  response: ServerResponse;
}

/** A node behind a server that can meddle. A request that `meddle` neither answers nor drops goes through. */
export function proxyTo(url: string, meddle: (request: Intercepted) => unknown) {
  return serve(async (body, response) => {
    const request = { method: "POST", headers: { "content-type": "application/json" }, body };
    const forward = async () => (await fetch(url, request)).text();
    await meddle({ ...JSON.parse(body), forward, response });
    if (!response.writableEnded && !response.destroyed) response.end(await forward());
  });
}
