import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { JsonRpcProvider } from "ethers";
import { NODE_KEY, startAnvil } from "../../bench/sdk/anvil";

const HARDHAT = require.resolve("hardhat/internal/cli/cli.js");

export { NODE_KEY };

/** A child runs as on a user's machine: without this run's Hardhat settings, or a key in the environment. */
export const cleanEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^(PATH|HOME|USERPROFILE|SYSTEMROOT|APPDATA|TEMP|TMPDIR)$/i.test(name),
    ),
  );

export function runHardhat(args: string[], env = {}) {
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [HARDHAT, ...args], { env: { ...cleanEnv(), ...env } }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    );
  });
}

export const runScript = (script: string, network: string, env = {}) =>
  runHardhat(["run", "--no-compile", "--network", network, script], env);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Runs `hardhat node` on a free loopback port for the length of the enclosing suite. */
export function useNode() {
  const node = { url: "" };
  let child;

  before(async () => {
    const port = await freePort();
    child = spawn(process.execPath, [HARDHAT, "node", "--hostname", "127.0.0.1", "--port", String(port)], {
      env: cleanEnv(),
    });
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (text) => String(text).includes("Started HTTP") && resolve(undefined));
      child.on("exit", (code) => reject(new Error(`hardhat node exited with ${code}`)));
    });
    node.url = `http://127.0.0.1:${port}`;
  });
  after(() => child?.kill());

  return node;
}

/** A provider that repeats no answer. */
export const providerAt = (url: string) =>
  new JsonRpcProvider(url, undefined, { staticNetwork: true, cacheTimeout: -1, pollingInterval: 100 });

/** Runs Anvil on a free loopback port for the length of the enclosing suite. */
export function useAnvil(...flags: string[]) {
  const node = { url: "", provider: undefined as JsonRpcProvider };
  let anvil;

  before(async () => {
    anvil = await startAnvil(...flags);
    Object.assign(node, { url: anvil.url, provider: providerAt(anvil.url) });
  });
  after(() => {
    node.provider?.destroy();
    anvil?.stop();
  });

  return node;
}

/** Undoes what each test of the enclosing suite does to a node's chain. */
export function revertAfterEach(node: { provider: JsonRpcProvider }) {
  let snapshot;
  beforeEach(async () => (snapshot = await node.provider.send("evm_snapshot", [])));
  afterEach(() => node.provider.send("evm_revert", [snapshot]));
}
