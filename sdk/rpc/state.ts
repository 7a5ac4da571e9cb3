// Questions about the chain's state. Each names its block by hash, which a node that is behind cannot answer wrongly.
import { toQuantity, type Provider, type TransactionRequest } from "ethers";
import { Backoff } from "./backoff";
import { explainError } from "./explain";
import { hasRpcCode, isBehind, isTransient, isTurnedAway } from "./failures";
import { ask, takesRequests, type Method, type Quantity } from "./requests";
import { atBlock, BlockLost, fateOf, timelineOf, type BlockStamp } from "./timeline";

/** A transaction to simulate, or to estimate. */
export type CallRequest = Pick<TransactionRequest, "from" | "to" | "data" | "value" | "gasLimit">;

/** The seconds for which a failure in unknown words is taken for lag. */
const BENEFIT_OF_DOUBT = 10;
/** No node of a service lacks a block that is this much older than the newest. */
export const MAX_LAG_BLOCKS = 256;
const INVALID_PARAMS = -32602;

/** Those whose nodes do not take a block's hash, as EIP-1898 has it. */
const byNumber = new WeakSet<Provider>();

/** Asks a method whose last parameter is a block, by default the newest. A node that is behind is waited for. */
export async function askAt<Answer>(
  provider: Provider,
  block: BlockStamp | undefined,
  method: Method,
  ...params: unknown[]
): Promise<Answer> {
  if (!block) return atBlock(provider, (newest) => askAt<Answer>(provider, newest, method, ...params));
  const timeline = timelineOf(provider);
  for (const backoff = new Backoff(timeline.patience); ; await backoff.wait()) {
    try {
      return await askOnce(provider, block, method, params);
    } catch (error) {
      if (error instanceof BlockLost || explainError(error).code !== "NodeFailed" || isTurnedAway(error)) throw error;
      const fate = await fateOf(provider, block);
      if (fate === "lost") throw new BlockLost(block);
      const isLag = fate === "unknown" || isBehind(error) || !backoff.hasLasted(BENEFIT_OF_DOUBT);
      if (!isLag || block.number < timeline.floor - MAX_LAG_BLOCKS || backoff.isOver) throw error;
    }
  }
}

/** Runs a transaction without sending it, by default on the newest block. */
export function simulateCall(provider: Provider, request: CallRequest, block?: BlockStamp): Promise<string> {
  return askAt(provider, block, "eth_call", rawRequest(request));
}

/** The same as if its sender had some code. It gives `undefined` for any failure, since not every node can do that. */
export async function simulateWithCode(
  provider: Provider,
  request: CallRequest & { from: string },
  code: string,
  block: BlockStamp,
): Promise<string | undefined> {
  if (!takesRequests(provider)) return undefined;
  const params = [rawRequest(request), toQuantity(block.number), { [request.from]: { code } }];
  return provider.send<string>("eth_call", params).catch(() => undefined);
}

export async function readBalance(provider: Provider, holder: string, block?: BlockStamp): Promise<bigint> {
  return BigInt(await askAt<Quantity>(provider, block, "eth_getBalance", holder));
}

export function readCode(provider: Provider, address: string, block?: BlockStamp): Promise<string> {
  return askAt(provider, block, "eth_getCode", address);
}

export async function readNonce(provider: Provider, account: string, block: BlockStamp): Promise<number> {
  return Number(await askAt<Quantity>(provider, block, "eth_getTransactionCount", account));
}

export function rawRequest({ value, gasLimit, ...rest }: CallRequest): object {
  return { ...rest, value: toQuantity(value ?? 0n), ...(gasLimit ? { gas: toQuantity(gasLimit) } : {}) };
}

async function askOnce<Answer>(
  provider: Provider,
  block: BlockStamp,
  method: Method,
  params: unknown[],
): Promise<Answer> {
  let refusesHashes = false;
  if (takesRequests(provider) && !byNumber.has(provider)) {
    try {
      return await ask(provider, method, ...params, { blockHash: block.hash, requireCanonical: true });
    } catch (error) {
      if (explainError(error).code !== "NodeFailed" || isTransient(error) || isTurnedAway(error)) throw error;
      refusesHashes = hasRpcCode(error, INVALID_PARAMS);
    }
  }
  const answer = await ask<Answer>(provider, method, ...params, toQuantity(block.number)).catch(
    async (error: unknown) => {
      // Some nodes estimate only at their newest block, which must then be late enough.
      const takesNoBlock = method === "eth_estimateGas" && hasRpcCode(error, INVALID_PARAMS) && !isBehind(error);
      refusesHashes = false;
      if (takesNoBlock && (await fateOf(provider, block)) === "kept") return ask<Answer>(provider, method, ...params);
      throw error;
    },
  );
  if ((await fateOf(provider, block)) === "lost") throw new BlockLost(block);
  if (refusesHashes) byNumber.add(provider);
  return answer;
}
