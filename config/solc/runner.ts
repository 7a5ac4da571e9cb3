import type { CompilerInput } from "hardhat/types";
import pLimit, { type Limit } from "p-limit";
import type { OutputCache } from "./cache";
import { joinOutputs, splitInput, type Output } from "./shards";
import { compileInThread } from "./threads";

/** Compiles the shards that the cache lacks, a few at a time, in the order in which they were asked for. */
export class SolcRunner {
  private readonly limit: Limit;

  constructor(
    threads: number,
    private readonly cache?: OutputCache,
    private readonly solc = compileInThread,
  ) {
    this.limit = pLimit(threads);
  }

  async compile(input: CompilerInput): Promise<Output> {
    return joinOutputs(await Promise.all(splitInput(input).map((shard) => this.compileShard(JSON.stringify(shard)))));
  }

  private async compileShard(input: string): Promise<Output> {
    const cached = this.cache?.get(input);
    if (cached) return JSON.parse(cached) as Output;

    const text = await this.limit(this.solc, input);
    const output = JSON.parse(text) as Output;
    // A failure may be the machine's, such as a lack of memory.
    if (!output.errors?.some(({ severity }) => severity === "error")) this.cache?.set(input, text);
    return output;
  }
}
