import { getAddress, JsonRpcProvider, toQuantity, Wallet } from "ethers";
import { deployProtocol, type Protocol } from "../../sdk";
import { chunksOf } from "../../sdk/base/lists";
import { NODE_KEY, startAnvil } from "./anvil";

export interface Transaction {
  /** A deployment has none. */
  to?: string;
  data: string;
  value?: bigint;
}

interface Receipt {
  status: string;
  contractAddress: string | null;
}

const TRANSACTION_GAS = 8_000_000;
const TRANSACTIONS_PER_BLOCK = 500;
/** Anvil's default. It also bounds an `eth_call`, and so decides how much one page can hold. */
const USUAL_BLOCK_GAS = 30_000_000;

/** A deployment on an Anvil of its own, with one rich account that fills it. */
export class Chain {
  private constructor(
    readonly url: string,
    readonly account: string,
    readonly protocol: Protocol,
    private readonly provider: JsonRpcProvider,
  ) {}

  /** The node lasts as long as `use` does, and never outlives this process. */
  static async with<T>(use: (chain: Chain) => Promise<T>): Promise<T> {
    const { url, stop } = await startAnvil("--balance", "1000000000", "--order", "fifo");
    process.once("exit", stop);
    const provider = new JsonRpcProvider(url, undefined, { staticNetwork: true, cacheTimeout: -1, batchStallTime: 0 });
    provider.pollingInterval = 50;
    try {
      const wallet = new Wallet(NODE_KEY, provider);
      const protocol = await deployProtocol(wallet);
      await provider.send("evm_setAutomine", [false]);
      return await use(new Chain(url, wallet.address, protocol, provider));
    } finally {
      provider.destroy();
      process.off("exit", stop);
      stop();
    }
  }

  /** Mines transactions in order, in a few very large blocks. Returns the addresses of any new contracts. */
  async send(transactions: Transaction[]): Promise<string[]> {
    const receipts: Receipt[] = [];
    for (const block of chunksOf(transactions, TRANSACTIONS_PER_BLOCK)) receipts.push(...(await this.sendBlock(block)));
    await this.mine(USUAL_BLOCK_GAS);
    return receipts.flatMap(({ contractAddress }) => (contractAddress ? [getAddress(contractAddress)] : []));
  }

  private async sendBlock(transactions: Transaction[]): Promise<Receipt[]> {
    const from = this.account;
    const gas = toQuantity(TRANSACTION_GAS);
    let nonce = await this.provider.getTransactionCount(from);
    for (const { to, data, value = 0n } of transactions) {
      const request = { from, to, data, gas, value: toQuantity(value), nonce: toQuantity(nonce++) };
      await this.provider.send("eth_sendTransaction", [request]);
    }
    await this.mine(TRANSACTIONS_PER_BLOCK * TRANSACTION_GAS);

    const receipts: Receipt[] = await this.provider.send("eth_getBlockReceipts", ["latest"]);
    const failures = transactions.length - receipts.filter(({ status }) => Number(status) === 1).length;
    if (failures > 0) throw new Error(`${failures} of ${transactions.length} transactions of the setup failed.`);
    return receipts;
  }

  private async mine(gasLimit: number): Promise<void> {
    await this.provider.send("evm_setBlockGasLimit", [toQuantity(gasLimit)]);
    await this.provider.send("evm_mine", []);
  }
}
