import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";

const HARDHAT = require.resolve("hardhat/internal/cli/cli.js");

export { NODE_KEY } from "../../bench/sdk/anvil";

/** A child runs as on a user's machine: without this run's Hardhat settings, or a key in the environment. */
const cleanEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^(PATH|HOME|USERPROFILE|SYSTEMROOT|APPDATA|TEMP|TMPDIR)$/i.test(name),
    ),
  );

export function runScript(script: string, network: string, env = {}) {
  const args = [HARDHAT, "run", "--no-compile", "--network", network, script];
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, args, { env: { ...cleanEnv(), ...env } }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    );
  });
}

async function freePort() {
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
