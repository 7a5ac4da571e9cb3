// Hardhat's chain, without a Hardhat project: no configuration, plugin or compiler of the user's is loaded.
// It has no public interface for that, so package.json pins the version whose internals these are.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { BrowserProvider } from "ethers";
import type { EthereumProvider } from "hardhat/types";
import { TickworkError } from "../../sdk";
import { lazily } from "../lazily";

export interface EmbeddedChain {
  provider: BrowserProvider;
  /** Answers JSON-RPC over HTTP on the loopback interface. Port 0 is any that is free. */
  serve(port: number): Promise<Served>;
}

interface Served {
  url: string;
  close(): Promise<void>;
}

type Internals = typeof import("hardhat/internal/core/config/config-resolution") &
  typeof import("hardhat/internal/core/providers/construction") &
  typeof import("hardhat/internal/hardhat-network/jsonrpc/handler");

const MODULES = ["core/config/config-resolution", "core/providers/construction", "hardhat-network/jsonrpc/handler"];
const LOOPBACK = "127.0.0.1";

/** A new chain that mines on demand, with Hardhat's twenty funded accounts. */
export async function openEmbeddedChain(): Promise<EmbeddedChain> {
  const { resolveConfig, createProvider } = loadHardhat();
  const config = resolveConfig(__filename, {});
  const chain = await createProvider(config, "hardhat");
  const options = { staticNetwork: true, cacheTimeout: -1 };
  const provider = new BrowserProvider(chain, config.networks.hardhat.chainId, options);
  return { provider, serve: (port) => serve(chain, port) };
}

async function serve(chain: EthereumProvider, port: number): Promise<Served> {
  const server = createServer(new (loadHardhat().JsonRpcHandler)(chain).handleHttp).listen(port, LOOPBACK);
  await once(server, "listening").catch((cause: NodeJS.ErrnoException) => {
    const fault =
      cause.code === "EADDRINUSE" ? "is taken, perhaps by another node" : `cannot be opened (${cause.code})`;
    throw new TickworkError("InvalidOption", `Port ${port} ${fault}.`, "Choose another with --port.", { cause });
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

function loadHardhat(): Internals {
  try {
    return Object.assign({}, ...MODULES.map((path) => lazily<object>(`hardhat/internal/${path}`)));
  } catch (cause) {
    if (!/MODULE_NOT_FOUND|NOT_EXPORTED/.test((cause as NodeJS.ErrnoException).code ?? "")) throw cause;
    const sentence = "This command needs Hardhat 2, an optional dependency that is not installed.";
    throw new TickworkError("NoNode", sentence, "Run `npm install --include=optional`.", { cause });
  }
}
