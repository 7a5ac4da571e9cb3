import { toQuantity, type Provider } from "ethers";
import { max } from "../common/integers";
import { TickworkError } from "../errors/error";

/** How long an ethers provider repeats an answer, and a little more. */
const CACHE_MILLISECONDS = 260;

export interface BlockStamp {
  number: number;
  timestamp: bigint;
}

/** Most providers also take bare requests, whose answers they never repeat. */
interface RpcProvider {
  send(method: string, params: unknown[]): Promise<{ number: string; timestamp: string } | null>;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A block by its number or, without one, the newest: never one from before a transaction that has just been mined. */
export async function readBlock(provider: Provider, number?: number): Promise<BlockStamp> {
  if (!takesRequests(provider) && number === undefined) await pause(CACHE_MILLISECONDS);
  const block = takesRequests(provider)
    ? await provider.send("eth_getBlockByNumber", [number === undefined ? "latest" : toQuantity(number), false])
    : await provider.getBlock(number ?? "latest");
  if (!block) {
    const sentence = `The node has no block ${number ?? "at all"}.`;
    throw new TickworkError("InvalidOption", sentence, "Name one that has been mined, or leave it out for the newest.");
  }
  return { number: Number(block.number), timestamp: BigInt(block.timestamp) };
}

/**
 * The time at which a transaction sent now would run. On a local node the last block can be hours old, and the chain
 * years ahead of the wall clock, so the pending block is asked first.
 */
export async function readNextTime(provider: Provider, latest: BlockStamp): Promise<bigint> {
  const pending = takesRequests(provider)
    ? await provider.send("eth_getBlockByNumber", ["pending", false]).catch(() => null)
    : null;
  return max(latest.timestamp, BigInt(pending?.timestamp ?? Math.floor(Date.now() / 1_000)));
}

function takesRequests(provider: Provider): provider is Provider & RpcProvider {
  return "send" in provider && typeof provider.send === "function";
}
