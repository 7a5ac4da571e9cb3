import { spawn } from "node:child_process";

export interface Anvil {
  url: string;
  stop(): void;
}

/** The key of the first account of a development node, which Anvil and Hardhat both publish. */
export const NODE_KEY = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

/** Starts Anvil on a free loopback port. */
export function startAnvil(...flags: string[]): Promise<Anvil> {
  const args = [require.resolve("@foundry-rs/anvil/bin.mjs"), "--host", "127.0.0.1", "--port", "0", ...flags];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const [, address] = /Listening on (\S+)/.exec(String(text)) ?? [];
      if (address) resolve({ url: `http://${address}`, stop: () => child.kill() });
    });
    child.on("exit", (code) => reject(new Error(`Anvil exited with ${code}.`)));
  });
}
