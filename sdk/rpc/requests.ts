// An ethers provider repeats an answer for 250 ms, which on a local node spans several transactions, and drops the
// fields that it does not know. So the SDK makes bare requests wherever a provider takes them.
import type { BlockTag, Provider, TransactionRequest } from "ethers";

const CACHE_MILLISECONDS = 260;

interface RpcProvider {
  send<Answer>(method: string, params: unknown[]): Promise<Answer>;
}

/** A number in an answer: hex from a node, and parsed already from a provider that takes no bare requests. */
export type Quantity = string | number | bigint;

type Call = TransactionRequest & { gas?: string };

/** The same questions, for a provider that takes no bare requests. */
const STAND_INS = {
  eth_chainId: async (provider: Provider) => (await provider.getNetwork()).chainId,
  eth_gasPrice: async (provider: Provider) => (await provider.getFeeData()).gasPrice,
  eth_call: (provider: Provider, { gas, ...call }: Call, blockTag: BlockTag) =>
    provider.call({ ...call, gasLimit: gas, blockTag }),
  eth_estimateGas: (provider: Provider, call: Call) => provider.estimateGas(call),
  eth_getBalance: (provider: Provider, holder: string, tag: BlockTag) => provider.getBalance(holder, tag),
  eth_getCode: (provider: Provider, address: string, tag: BlockTag) => provider.getCode(address, tag),
  eth_getStorageAt: (provider: Provider, address: string, slot: string, tag: BlockTag) =>
    provider.getStorage(address, slot, tag),
  eth_getTransactionCount: (provider: Provider, from: string, tag: BlockTag) => provider.getTransactionCount(from, tag),
  eth_getTransactionByHash: (provider: Provider, hash: string) => provider.getTransaction(hash),
  async eth_getBlockByNumber(provider: Provider, tag: BlockTag, inFull: boolean): Promise<object | null> {
    const block = await provider.getBlock(tag, inFull);
    return block && inFull ? { ...block, transactions: block.prefetchedTransactions } : block;
  },
};

export type Method = keyof typeof STAND_INS;

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export function takesRequests(provider: Provider): provider is Provider & RpcProvider {
  return "send" in provider && typeof provider.send === "function";
}

/** Asks the node itself, and never a provider's cache. */
export async function ask<Answer>(provider: Provider, method: Method, ...params: unknown[]): Promise<Answer> {
  if (takesRequests(provider)) return provider.send(method, params);
  await pause(CACHE_MILLISECONDS);
  return (STAND_INS[method] as (provider: Provider, ...params: unknown[]) => Promise<Answer>)(provider, ...params);
}

/** For what only some nodes can say. */
export async function askIfAble<Answer>(
  provider: Provider,
  method: string,
  ...params: unknown[]
): Promise<Answer | undefined> {
  if (!takesRequests(provider)) return undefined;
  return (await provider.send<Answer | null>(method, params).catch(() => null)) ?? undefined;
}

/** Whether the node is a local one that makes a block only for a transaction. */
export async function minesOnDemand(provider: Provider): Promise<boolean> {
  return (await askIfAble(provider, "hardhat_getAutomine")) === true;
}
