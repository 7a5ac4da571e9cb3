import DataLoader from "dataloader";
import type { ContractRunner, TransactionRequest } from "ethers";
import type { ViewCallStruct } from "../../typechain-types/contracts/interfaces/IBatchReader";
import { decodeRevert } from "../abi/reverts";
import { TickworkError } from "../base/error";
import { chunksOf } from "../base/lists";
import { askAt } from "../rpc/state";
import type { BlockStamp } from "../rpc/timeline";
import type { Exchange } from "./exchange";

const CALLS_PER_REQUEST = 500;
const REQUESTS_AT_ONCE = 16;
const WORD = 32;

export interface Runner extends Required<Pick<ContractRunner, "provider" | "call">> {
  /** Another at the same block, for a call that takes so much gas that it needs a request to itself. */
  apart(): Runner;
}

/**
 * A runner that answers every view at one block. It gathers the calls that are made together, as in a `Promise.all`,
 * into as few requests as the reader's pages allow, and asks nothing twice. A call with a `gasLimit` is untrusted.
 */
export function batchingRunner(exchange: Exchange, block: BlockStamp): Runner {
  const loader = new DataLoader<ViewCallStruct, string, string>(
    async (calls) => {
      const answers: (string | Error)[] = [];
      for (const chunks of chunksOf(chunksOf(calls, CALLS_PER_REQUEST), REQUESTS_AT_ONCE)) {
        answers.push(...(await Promise.all(chunks.map((chunk) => readAll(exchange, block, chunk)))).flat());
      }
      return answers;
    },
    {
      cacheKeyFn: ({ target, gasLimit, data }) => `${target} ${gasLimit} ${data}`,
      // A contract object takes several turns of the microtask queue to reach its runner.
      batchScheduleFn: (dispatch) => setTimeout(dispatch),
    },
  );
  return {
    provider: null,
    call: ({ to, gasLimit, data }: TransactionRequest) =>
      loader.load({ target: to as string, gasLimit: gasLimit ?? 0n, data: data ?? "0x" }),
    apart: () => batchingRunner(exchange, block),
  };
}

async function readAll(
  { provider, contracts, addresses }: Exchange,
  block: BlockStamp,
  calls: ViewCallStruct[],
): Promise<(string | Error)[]> {
  const answers: (string | Error)[] = [];
  while (answers.length < calls.length) {
    const data = contracts.reader.interface.encodeFunctionData("read", [calls.slice(answers.length)]);
    const page = decodePage(await askAt<string>(provider, block, "eth_call", { to: addresses.reader, data }));
    if (page.length === 0) throw noDeployment(`Tickwork is not at these addresses at block ${block.number}.`);
    answers.push(...page);
  }
  return answers;
}

/** Decodes `ViewAnswer[]`. Ethers would turn each answer into bytes and back, which takes longer than the node does. */
function decodePage(hex: string): (string | Error)[] {
  const bytesAt = (offset: number, length: number): string =>
    `0x${hex.slice(2 + 2 * offset, 2 + 2 * (offset + length))}`;
  const wordAt = (offset: number): number => Number(bytesAt(offset, WORD));
  const count = wordAt(WORD);
  const list = 2 * WORD;
  if (!(count <= CALLS_PER_REQUEST)) return [];
  return Array.from({ length: count }, (_, index) => {
    const answer = list + wordAt(list + index * WORD);
    const length = answer + wordAt(answer + WORD);
    const data = bytesAt(length + WORD, wordAt(length));
    return wordAt(answer) === 1 ? data : decodeRevert(data);
  });
}

export function noDeployment(sentence: string, cause?: unknown): TickworkError {
  const remedy = "Check the addresses, the block and the node. A local node forgets its contracts when it restarts.";
  return new TickworkError("NoDeployment", sentence, remedy, { cause });
}

/** Reads a list whose length is known, with all its pages in one batch. */
export async function readPages<T>(total: bigint, size: number, read: (start: number) => Promise<T[]>): Promise<T[]> {
  const starts = Array.from({ length: Math.ceil(Number(total) / size) }, (_, page) => page * size);
  return (await Promise.all(starts.map(read))).flatMap((page) => [...page]);
}
