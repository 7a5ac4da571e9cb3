import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** About twice what a thread needs, to leave room for Hardhat and for everything else. */
const BYTES_PER_THREAD = 1e9;

/** One for each core, as far as memory allows. */
export function threadCount(cores = availableParallelism(), bytes = memoryLimit()): number {
  return Math.max(1, Math.min(cores, Math.floor(bytes / BYTES_PER_THREAD)));
}

/** A container's limit, if there is one. */
function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/**
 * Runs solc on standard JSON. Threads share the machine code that V8 makes of the compiler, where each process would
 * make its own. A thread ends with its input, and so gives its memory back.
 */
export function compileInThread(input: string): Promise<string> {
  return new Promise((resolve, reject) => {
    new Worker(join(__dirname, "worker.mjs"), { workerData: input, execArgv: [] })
      .once("message", resolve)
      .once("error", reject)
      .once("exit", (code) => reject(new Error(`The compiler's thread ended with code ${code}, and no output.`)));
  });
}
