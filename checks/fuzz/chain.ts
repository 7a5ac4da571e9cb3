import DataLoader from "dataloader";
import { toQuantity, WebSocketProvider, ZeroAddress } from "ethers";
import { startAnvil, type Anvil } from "../../bench/sdk/anvil";
import { decodeRevert } from "../../sdk/abi/reverts";
import { BatchReader__factory } from "../../typechain-types";
import { calldataOf, Contract } from "./contract";
import { defined } from "./lists";

export interface Transaction {
  from: string;
  to: string;
  data: string;
  value: bigint;
}

export interface Log {
  address: string;
  topics: string[];
  data: string;
}

interface Receipt {
  status: string;
  logs: Log[];
}

interface ReadRequest {
  target: string;
  data: string;
  gasLimit: number;
}

interface ReadResult {
  success: boolean;
  data: string;
}

/** Years ahead of the wall clock, which so has no part in a run. */
const GENESIS = 4_000_000_000;
/** The most gas that a transaction may have on Ethereum. */
const GAS = toQuantity(2 ** 24);
const READING_GAS = toQuantity(10 ** 9);

/** Code that returns the coin balance of the address in its input, so that the reader can fetch that too. */
const BALANCE_READER = { address: `0x${"ba1a".repeat(10)}`, code: "0x5f35315f5260205ff3" };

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
  private reader?: Contract<typeof BatchReader__factory.abi>;
  private readonly readings = new DataLoader((calls: readonly ReadRequest[]) => this.readAll(calls), { cache: false });

  private constructor(
    private readonly anvil: Anvil,
    readonly provider: WebSocketProvider,
    public now: number,
  ) {}

  static async start(genesis = GENESIS): Promise<Chain> {
    const anvil = await startAnvil(
      ...["--auto-impersonate", "--prune-history", "--base-fee", "0", "--disable-min-priority-fee"],
      ...["--timestamp", String(genesis), "--gas-limit", String(Number(READING_GAS))],
    );
    process.once("exit", anvil.stop);
    const options = { staticNetwork: true, cacheTimeout: -1, pollingInterval: 10 };
    const chain = new Chain(anvil, new WebSocketProvider(anvil.url.replace("http", "ws"), 31_337, options), genesis);
    await chain.request("anvil_setLoggingEnabled", false);
    await chain.request("anvil_setBlockTimestampInterval", 0);
    await chain.request("anvil_setCode", BALANCE_READER.address, BALANCE_READER.code);
    return chain;
  }

  async stop(): Promise<void> {
    await this.provider.destroy();
    process.off("exit", this.anvil.stop);
    this.anvil.stop();
  }

  readThrough(reader: string): void {
    this.reader = new Contract(this, "reader", reader, BatchReader__factory.abi);
  }

  /** This goes round the provider's queue, which holds each request for a timer's tick. */
  async request<Answer = string>(method: string, ...params: unknown[]): Promise<Answer> {
    const answers = await this.provider._send({ jsonrpc: "2.0", id: this.requests++, method, params });
    const answer = defined(answers[0]);
    if (!("error" in answer)) return answer.result;
    const { message, data } = answer.error;
    throw message?.startsWith("execution reverted")
      ? new Reverted(data ?? "0x")
      : new Error(`${method} failed: ${message}`);
  }

  /** Returns a function that puts the chain back as it is now. */
  async snapshot(): Promise<() => Promise<void>> {
    const id = await this.request("evm_snapshot");
    const { now } = this;
    return async () => {
      await this.request("evm_revert", id);
      this.now = now;
      this.minedAt = 0;
    };
  }

  /** What a transaction would return. */
  call({ value, ...rest }: Transaction, gas = GAS): Promise<string> {
    const time = toQuantity(this.now);
    return this.request("eth_call", { ...rest, value: toQuantity(value), gas }, "latest", {}, { time });
  }

  async send(transaction: Transaction): Promise<Log[]> {
    if (this.now !== this.minedAt) await this.request("evm_setNextBlockTimestamp", (this.minedAt = this.now));
    const sent = { ...transaction, value: toQuantity(transaction.value), gas: GAS, gasPrice: "0x0" };
    const receipt = await this.request<Receipt>("eth_sendTransactionSync", sent);
    if (receipt.status === "0x1") return receipt.logs;
    await this.call(transaction);
    throw new Error("The transaction failed, but succeeds as a call.");
  }

  async read(target: string, data: string): Promise<string> {
    const answer = await this.readings.load({ target, data, gasLimit: 0 });
    if (!answer.success) throw new Reverted(answer.data);
    return answer.data;
  }

  async balanceOf(account: string): Promise<bigint> {
    return BigInt(await this.read(BALANCE_READER.address, `0x${account.slice(2).padStart(64, "0")}`));
  }

  async storageAt(contract: string, slot: bigint): Promise<bigint> {
    return BigInt(await this.request<string>("eth_getStorageAt", contract, toQuantity(slot), "latest"));
  }

  /** The reader ends a page early after a failure, or when it is long. */
  private async readAll(calls: readonly ReadRequest[]): Promise<ReadResult[]> {
    const answers: ReadResult[] = [];
    while (answers.length < calls.length) {
      const page = defined(this.reader).prepare("read", calls.slice(answers.length));
      const transaction = { from: ZeroAddress, to: page.to.address, data: calldataOf(page), value: 0n };
      answers.push(...page.decode(await this.call(transaction, READING_GAS)));
    }
    return answers;
  }
}
