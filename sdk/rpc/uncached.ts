// An ethers provider repeats an answer for 250 ms, which on a local node spans several transactions. These questions
// are about the chain as it is now, so they go round that cache or, if they cannot, wait it out.
import { toQuantity, type Provider, type TransactionRequest } from "ethers";
import { TickworkError } from "../base/error";
import { max } from "../base/integers";

const CACHE_MILLISECONDS = 260;

export interface BlockStamp {
  number: number;
  timestamp: bigint;
}

/** A transaction to simulate, or to estimate. */
export type CallRequest = Pick<TransactionRequest, "from" | "to" | "data" | "value" | "gasLimit">;

/** Most providers also take bare requests, whose answers they never repeat. */
interface RpcProvider {
  send<Answer>(method: string, params: unknown[]): Promise<Answer>;
}

type RawBlock = { number: string | number; timestamp: string | number } | null;

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A block by its number or, without one, the newest. */
export async function readBlock(provider: Provider, number?: number): Promise<BlockStamp> {
  const tag = number === undefined ? "latest" : toQuantity(number);
  const block = await ask<RawBlock>(provider, "eth_getBlockByNumber", [tag, false], () => provider.getBlock(tag));
  if (block) return { number: Number(block.number), timestamp: BigInt(block.timestamp) };
  const remedy = "Name one that has been mined, or leave it out for the newest.";
  throw new TickworkError("InvalidOption", `The node has no block ${number ?? "at all"}.`, remedy);
}

/**
 * The time at which a transaction sent now would run. On a local node the last block can be hours old, and the chain
 * years ahead of the wall clock, so the pending block is asked first.
 */
export async function readNextTime(provider: Provider, latest: BlockStamp): Promise<bigint> {
  const pending = takesRequests(provider)
    ? await provider.send<RawBlock>("eth_getBlockByNumber", ["pending", false]).catch(() => null)
    : null;
  return max(latest.timestamp, BigInt(pending?.timestamp ?? Math.floor(Date.now() / 1_000)));
}

/** `getNetwork` can give the chain that a wallet has just left. */
export async function readChainId(provider: Provider): Promise<number> {
  return Number(
    takesRequests(provider) ? await provider.send("eth_chainId", []) : (await provider.getNetwork()).chainId,
  );
}

/** Whether the node is a local one that makes a block only for a transaction. */
export async function minesOnDemand(provider: Provider): Promise<boolean> {
  return takesRequests(provider) && (await provider.send("hardhat_getAutomine", []).catch(() => false)) === true;
}

export function simulateCall(provider: Provider, request: CallRequest): Promise<string> {
  return ask(provider, "eth_call", [rawRequest(request), "latest"], () => provider.call(request));
}

/** An answer about one block cannot be stale, but a bare request also spares a check of the chain's id. */
export function callAt(provider: Provider, call: { to: string; data: string }, block: number): Promise<string> {
  if (takesRequests(provider)) return provider.send("eth_call", [call, toQuantity(block)]);
  return provider.call({ ...call, blockTag: block });
}

export async function requestGasEstimate(provider: Provider, request: CallRequest): Promise<bigint> {
  return BigInt(
    await ask<string | bigint>(provider, "eth_estimateGas", [rawRequest(request)], () => provider.estimateGas(request)),
  );
}

async function ask<Answer>(
  provider: Provider,
  method: string,
  params: unknown[],
  otherwise: () => Promise<Answer>,
): Promise<Answer> {
  if (takesRequests(provider)) return provider.send(method, params);
  await pause(CACHE_MILLISECONDS);
  return otherwise();
}

function takesRequests(provider: Provider): provider is Provider & RpcProvider {
  return "send" in provider && typeof provider.send === "function";
}

function rawRequest({ value, gasLimit, ...rest }: CallRequest): object {
  return { ...rest, value: toQuantity(value ?? 0n), ...(gasLimit ? { gas: toQuantity(gasLimit) } : {}) };
}
