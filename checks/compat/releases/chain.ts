import { id, Transaction, Wallet, type JsonRpcApiProvider, type JsonRpcProvider } from "ethers";
import { NODE_KEY, startAnvil } from "../../../bench/sdk/anvil";
import { connectNode } from "../../../sdk";

export interface StoredBlock {
  timestamp: number;
  /** Signed and serialised. A block without one only moves the clock. */
  transaction?: string;
}

/** A local chain whose clock moves only when told to, so that the same calls always have the same results. */
export interface Chain {
  provider: JsonRpcProvider;
  /** The deployer. */
  admin: Wallet;
  trader: Wallet;
}

/** Every fixture is replayed from this genesis, so none of it may change. */
const GENESIS = {
  "--chain-id": 31_337,
  "--hardfork": "cancun",
  "--timestamp": Date.UTC(2026, 0, 1) / 1_000,
  "--gas-limit": 30_000_000,
  "--base-fee": 1_000_000_000,
  "--balance": 10_000,
};
export const TRADER_KEY = id("trader");

export async function withChain<Result>(work: (chain: Chain) => Promise<Result>): Promise<Result> {
  const anvil = await startAnvil(...Object.entries(GENESIS).flat().map(String));
  try {
    const provider = await connectNode(anvil.url);
    await provider.send("anvil_setBlockTimestampInterval", [0]);
    return await work({ provider, admin: new Wallet(NODE_KEY, provider), trader: new Wallet(TRADER_KEY, provider) });
  } finally {
    anvil.stop();
  }
}

export async function passTime({ provider }: Chain, seconds: number): Promise<void> {
  const latest = await provider.getBlock("latest");
  await provider.send("evm_mine", [Number(latest?.timestamp) + seconds]);
}

/** Every block since genesis. */
export async function exportBlocks({ provider }: Chain): Promise<StoredBlock[]> {
  const blocks: StoredBlock[] = [];
  const last = await provider.getBlockNumber();
  for (let number = 1; number <= last; number++) {
    const block = await provider.getBlock(number, true);
    if (!block || block.length > 1) throw new Error(`Block ${number} cannot be replayed as one transaction.`);
    const [transaction] = block.prefetchedTransactions;
    blocks.push({ timestamp: block.timestamp, transaction: transaction && Transaction.from(transaction).serialized });
  }
  return blocks;
}

export async function replayBlocks(
  { provider }: { provider: JsonRpcApiProvider },
  blocks: StoredBlock[],
): Promise<void> {
  for (const [index, { timestamp, transaction }] of blocks.entries()) {
    await provider.send("evm_setNextBlockTimestamp", [timestamp]);
    if (!transaction) await provider.send("evm_mine", []);
    else if ((await provider.send("eth_sendRawTransactionSync", [transaction])).status !== "0x1") {
      throw new Error(`The transaction of block ${index + 1} reverted.`);
    }
  }
}
