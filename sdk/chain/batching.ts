import DataLoader from "dataloader";
import type { ContractRunner, TransactionRequest } from "ethers";
import type { ViewCallStruct } from "../../typechain-types/contracts/interfaces/IBatchReader";
import { chunksOf } from "../common/lists";
import { decodeRevert } from "../errors/reverts";
import type { BatchReader } from "./types";

const CALLS_PER_REQUEST = 500;

/**
 * A runner that answers every view at one block. It gathers the calls that are made together, as in a `Promise.all`,
 * into as few requests as the reader's pages allow, and asks nothing twice. A call with a `gasLimit` is untrusted.
 */
export function batchingRunner(
  reader: BatchReader,
  block: number,
): Required<Pick<ContractRunner, "provider" | "call">> {
  const loader = new DataLoader<ViewCallStruct, string, string>(
    async (calls) => {
      const answers: (string | Error)[] = [];
      for (const chunk of chunksOf(calls, CALLS_PER_REQUEST)) answers.push(...(await readAll(reader, block, chunk)));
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
  };
}

async function readAll(reader: BatchReader, block: number, calls: ViewCallStruct[]): Promise<(string | Error)[]> {
  const answers: (string | Error)[] = [];
  while (answers.length < calls.length) {
    const page = await reader.read(calls.slice(answers.length), { blockTag: block });
    if (page.length === 0) throw decodeRevert("0x");
    for (const [success, data] of page) answers.push(success ? data : decodeRevert(data));
  }
  return answers;
}

/** Reads a list whose length is known, with all its pages in one batch. */
export async function readPages<T>(total: bigint, size: number, read: (start: number) => Promise<T[]>): Promise<T[]> {
  const starts = Array.from({ length: Math.ceil(Number(total) / size) }, (_, page) => page * size);
  return (await Promise.all(starts.map(read))).flatMap((page) => [...page]);
}
