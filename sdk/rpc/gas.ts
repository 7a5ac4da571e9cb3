// How much gas a transaction is given.
import type { Provider } from "ethers";
import { max, min } from "../base/integers";
import { explainError, isRevert } from "./explain";
import { ask, minesOnDemand, type Quantity } from "./requests";
import { askAt, rawRequest, simulateCall, type CallRequest } from "./state";
import { atBlock, type BlockStamp } from "./timeline";

/** EIP-7825's limit for one transaction. */
export const MAX_GAS = 2n ** 24n;
/** Two ticks crossed, or three slots written for the first time, that the estimate did not see. */
const HEADROOM = 70_000n;
/** A block that is this old has reached every node. */
const QUIET_SECONDS = 60n;

/** The node's estimate at a block, by default the newest. */
export function estimateGas(provider: Provider, request: CallRequest, block?: BlockStamp): Promise<bigint> {
  const estimate = (at: BlockStamp): Promise<bigint> =>
    withinCap(askAt(provider, at, "eth_estimateGas", rawRequest(request)), provider, request, at);
  return block ? estimate(block) : atBlock(provider, estimate);
}

/**
 * The same for a call whose work depends on the time. A development node runs a request without a block in its next
 * one, which costs more if it opens a checkpoint, and may be days later. But a node that is behind would answer that
 * request too, so it overrules the block's own answer only on such a node, and with a revert only after a quiet spell.
 */
export async function estimateTimedGas(
  provider: Provider,
  request: CallRequest,
  block: BlockStamp,
  nextTime: bigint = block.timestamp,
): Promise<bigint> {
  const [now, next] = await Promise.allSettled([
    estimateGas(provider, request, block),
    withinCap(ask(provider, "eth_estimateGas", rawRequest(request)), provider, request, block),
  ]);
  if (now.status === "fulfilled" && next.status === "fulfilled") return max(now.value, next.value);
  const overrules =
    next.status === "fulfilled"
      ? now.status === "rejected" && isRevert(now.reason)
      : isRevert(next.reason) && nextTime - block.timestamp > QUIET_SECONDS;
  const decisive = overrules && (await minesOnDemand(provider)) ? next : now;
  if (decisive.status === "rejected") throw decisive.reason;
  return decisive.value;
}

/** An estimate holds only for the state and the second that it was made in. Gas that is not used is not paid for. */
export function withHeadroom(estimate: bigint, extra: bigint = 0n): bigint {
  return max(estimate, min(estimate + estimate / 4n + HEADROOM + extra, MAX_GAS));
}

/** Hardhat's search for the gas of a large call can overshoot the limit and fail. Such a call is given all there is. */
async function withinCap(
  estimate: Promise<Quantity>,
  provider: Provider,
  request: CallRequest,
  block: BlockStamp,
): Promise<bigint> {
  try {
    return BigInt(await estimate);
  } catch (error) {
    if (!/greater than the cap/.test(explainError(error).reason ?? "")) throw error;
    await simulateCall(provider, { ...request, gasLimit: MAX_GAS }, block);
    return MAX_GAS;
  }
}
