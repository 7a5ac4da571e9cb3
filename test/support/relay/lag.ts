import { toQuantity } from "ethers";
import type { Answer, Call, Upstream } from "./upstream";

/** Which parameter names the block. */
const BLOCK_PLACES: Partial<Record<string, number>> = {
  eth_getBlockByNumber: 0,
  eth_call: 1,
  eth_estimateGas: 1,
  eth_getBalance: 1,
  eth_getCode: 1,
  eth_getTransactionCount: 1,
  eth_getStorageAt: 2,
};

type Placed = { number?: string; blockNumber?: string | null } | null;

/** The answer of a node that lacks the newest `blocks` blocks, and refuses a question about one with `words`. */
export async function answerFromBehind(node: Upstream, call: Call, blocks: number, words: string): Promise<Answer> {
  const { method, params } = call;
  const head = Math.max(0, Number(await node.result("eth_blockNumber")) - blocks);
  const isAhead = (thing: Placed): boolean => Number(thing?.number ?? thing?.blockNumber) > head;
  if (method === "eth_blockNumber") return { result: toQuantity(head) };

  const place = BLOCK_PLACES[method];
  const block = params[place ?? 0] as string | { blockHash?: string } | undefined;
  const refusal = { error: { code: -32000, message: words } };
  if (typeof block === "object" && block?.blockHash) {
    if (isAhead(await node.result("eth_getBlockByHash", block.blockHash, false))) return refusal;
  } else if (place !== undefined) {
    const number = Number(block);
    if (Number.isNaN(number))
      return node.ask({ method, params: Object.assign([...params], { [place]: toQuantity(head) }) });
    if (number > head) return place === 0 ? { result: null } : refusal;
  }

  const answer = await node.ask(call);
  if (Array.isArray(answer.result)) return { result: answer.result.filter((log) => !isAhead(log)) };
  return isAhead(answer.result as Placed) ? { result: null } : answer;
}
