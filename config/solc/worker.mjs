// Compiles one input. It is JavaScript, so that a thread need not start ts-node.
import { parentPort, workerData } from "node:worker_threads";
import solc from "solc";

/**
 * Each call in solc that may throw goes through JavaScript, which looks the function up in a WebAssembly table. That is
 * a quarter of a compilation, and solc keeps no entry that it has found. It changes its table only through `set` and
 * `grow`, and growing leaves the old entries as they are. The change holds for this thread alone.
 */
function cacheTableEntries(prototype) {
  const { get, set } = prototype;
  prototype.get = function (index) {
    this.cached ??= new Array(this.length);
    return (this.cached[index] ??= get.call(this, index));
  };
  prototype.set = function (index, entry) {
    this.cached = undefined;
    set.call(this, index, entry);
  };
}

cacheTableEntries(globalThis.WebAssembly.Table.prototype);
parentPort.postMessage(solc.compile(workerData));
