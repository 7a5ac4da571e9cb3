import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonRpcProvider } from "ethers";
import { TestToken__factory } from "../../../typechain-types";
import { afterThisFile } from "../cleanup";
import { newFolder } from "../folders";
import { providerAt, revertAfterEach } from "../processes";
import { expectRefusal, jsonOf, start, textOf, tickwork, type Place } from "./shell";

/** The first three accounts of a development node. */
export const ADMIN = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";
export const BOB = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
export const CAROL = "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC";
export const BOB_KEY = "0x59c6995e998f97a5a0044966f0945389dc9e86dae88c7a8412f4603b6b78690d";

export const recordIn = (folder: string, chainId = 31_337) => join(folder, "deployments", `${chainId}.json`);

export function addressesIn(folder: string, chainId?: number): Record<string, string> {
  const { contracts } = JSON.parse(readFileSync(recordIn(folder, chainId), "utf8"));
  return Object.fromEntries(Object.keys(contracts).map((name) => [name, contracts[name].address]));
}

/** Starts `tickwork node` on a free loopback port. */
export async function startNode(folder: string, line = "node") {
  const running = start(`${line} --port 0`, { folder });
  const exited = running.ended.then(({ stderr }) => Promise.reject(new Error(`The node stopped: ${stderr}`)));
  exited.catch(() => undefined);
  while (!running.printed.stdout.includes("Ctrl-C")) await Promise.race([once(running.child.stdout, "data"), exited]);
  return { ...running, folder, url: /http:\S+/.exec(running.printed.stdout)[0] };
}

let shared: Awaited<ReturnType<typeof startNode>>;

async function startShared() {
  shared = await startNode(newFolder());
  afterThisFile(() => {
    shared.child.kill();
    shared = undefined;
  });
  return shared;
}

/** One `tickwork node` serves a file's suites. Each test finds the chain as it started, and has a folder of its own. */
export function useSandbox() {
  const sandbox = {
    url: "",
    provider: undefined as JsonRpcProvider,
    place: undefined as Place,
    addresses: {} as Record<string, string>,
    json: (line: string) => jsonOf(line, sandbox.place),
    text: (line: string) => textOf(line, sandbox.place),
    refuses: async (line: string, cause: string) => expectRefusal(await tickwork(line, sandbox.place), cause),
    balance: (token: string, owner = ADMIN) =>
      TestToken__factory.connect(sandbox.addresses[token], sandbox.provider).balanceOf(owner),
    /** Runs a command, and gives what it did to the admin's balances of some tokens. */
    moves: async (line: string, ...tokens: string[]) => {
      const before = await Promise.all(tokens.map((token) => sandbox.balance(token)));
      await textOf(line, sandbox.place);
      return Promise.all(tokens.map(async (token, index) => (await sandbox.balance(token)) - before[index]));
    },
    /** Trades WETH and USDC through their range pool alone, whose fee is 0.3%. */
    swapInRange: async (trade: string) => {
      const [{ id }] = await jsonOf("pools WETH USDC", sandbox.place);
      return jsonOf(`swap ${trade} --pool ${id}`, sandbox.place);
    },
    wait: async (seconds: number) => {
      await sandbox.provider.send("evm_increaseTime", [seconds]);
      await sandbox.provider.send("evm_mine", []);
    },
  };
  before(async () => {
    const { url, folder } = shared ?? (await startShared());
    Object.assign(sandbox, { url, provider: providerAt(url), addresses: addressesIn(folder) });
  });
  beforeEach(() => {
    sandbox.place = { folder: newFolder(), env: { RPC_URL: sandbox.url } };
    cpSync(shared.folder, sandbox.place.folder, { recursive: true });
  });
  revertAfterEach(sandbox);
  after(() => sandbox.provider?.destroy());
  return sandbox;
}
