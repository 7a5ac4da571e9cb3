import DataLoader from "dataloader";
import { toQuantity, WebSocketProvider, ZeroAddress, type JsonRpcError, type JsonRpcResult } from "ethers";
import { startAnvil, type Anvil } from "../../../bench/sdk/anvil";
import { decodeRevert } from "../../../sdk/errors/reverts";
import { BatchReader__factory } from "../../../typechain-types";
import { Remote, type Log } from "./remote";

export interface Transaction {
  from: string;
  to: string;
  data: string;
  value: bigint;
}

/** Years ahead of the wall clock, which so has no part in a run. */
const GENESIS = 4_000_000_000;
/** The most gas that a transaction may have on Ethereum. */
const GAS = toQuantity(2 ** 24);
const READING_GAS = toQuantity(10 ** 9);

/** Code that returns the coin balance of the address in its input, so that the reader can fetch that too. */
const PURSE = { address: `0x${"ba1a".repeat(10)}`, code: "0x5f35315f5260205ff3" };

export class Reverted extends Error {
  /** The Solidity error's name. */
  readonly code: string;

  constructor(data: string) {
    const { code, args } = decodeRevert(data);
    super(`${code}(${args.join(", ")})`);
    this.code = code;
  }
}

/** An Anvil of its own, on which anyone can send and gas is free. It has no clock: every request runs at `now`. */
export class Chain {
  private requests = 1e6;
  private minedAt = 0;
  private reader: Remote;
  private readonly readings = new DataLoader((calls: object[]) => this.readAll(calls), { cache: false });
  now = GENESIS;

  private constructor(
    private readonly anvil: Anvil,
    readonly provider: WebSocketProvider,
  ) {}

  static async start() {
    const anvil = await startAnvil(
      ...["--auto-impersonate", "--prune-history", "--base-fee", "0", "--disable-min-priority-fee"],
      ...["--timestamp", String(GENESIS), "--gas-limit", String(Number(READING_GAS))],
    );
    process.once("exit", anvil.stop);
    const options = { staticNetwork: true, cacheTimeout: -1, pollingInterval: 10 };
    const chain = new Chain(anvil, new WebSocketProvider(anvil.url.replace("http", "ws"), 31_337, options));
    await chain.request("anvil_setLoggingEnabled", false);
    await chain.request("anvil_setBlockTimestampInterval", 0);
    await chain.request("anvil_setCode", PURSE.address, PURSE.code);
    return chain;
  }

  async stop() {
    await this.provider.destroy();
    process.off("exit", this.anvil.stop);
    this.anvil.stop();
  }

  readThrough(reader: string) {
    this.reader = new Remote(this, "reader", reader, BatchReader__factory.createInterface());
  }

  /** This goes round the provider's queue, which holds each request for a timer's tick. */
  async request(method: string, ...params: unknown[]) {
    const [answer] = await this.provider._send({ jsonrpc: "2.0", id: this.requests++, method, params });
    const { error, result } = answer as JsonRpcError & JsonRpcResult;
    if (error?.message.startsWith("execution reverted")) throw new Reverted(error.data ?? "0x");
    if (error) throw new Error(`${method} failed: ${error.message}`);
    return result;
  }

  /** Returns a function that puts the chain back as it is now. */
  async snapshot() {
    const [id, now] = [await this.request("evm_snapshot"), this.now];
    return async () => {
      await this.request("evm_revert", id);
      [this.now, this.minedAt] = [now, 0];
    };
  }

  /** What a transaction would return. */
  call({ value, ...rest }: Transaction, gas = GAS): Promise<string> {
    const time = toQuantity(this.now);
    return this.request("eth_call", { ...rest, value: toQuantity(value), gas }, "latest", {}, { time });
  }

  async send(transaction: Transaction): Promise<Log[]> {
    if (this.now !== this.minedAt) await this.request("evm_setNextBlockTimestamp", (this.minedAt = this.now));
    const value = toQuantity(transaction.value);
    const receipt = await this.request("eth_sendTransactionSync", { ...transaction, value, gas: GAS, gasPrice: "0x0" });
    if (receipt.status === "0x1") return receipt.logs;
    await this.call(transaction);
    throw new Error("The transaction failed, but succeeds as a call.");
  }

  async read(target: string, data: string): Promise<string> {
    const answer = await this.readings.load({ target, data, gasLimit: 0 });
    if (!answer.success) throw new Reverted(answer.data);
    return answer.data;
  }

  async coinOf(account: string) {
    return BigInt(await this.read(PURSE.address, `0x${account.slice(2).padStart(64, "0")}`));
  }

  async storageAt(contract: string, slot: bigint) {
    return BigInt(await this.request("eth_getStorageAt", contract, toQuantity(slot), "latest"));
  }

  /** The reader ends a page early after a failure, or when it is long. */
  private async readAll(calls: object[]): Promise<{ success: boolean; data: string }[]> {
    const answers = [];
    while (answers.length < calls.length) {
      const data = this.reader.encode("read", [calls.slice(answers.length)]);
      const page = await this.call({ from: ZeroAddress, to: this.reader.address, data, value: 0n }, READING_GAS);
      answers.push(...this.reader.decode("read", page));
    }
    return answers;
  }
}
