#!/usr/bin/env node
import { thisProcess } from "./host";
import { describeFailure } from "./output/failures";
import { Terminal } from "./output/terminal";
import { run } from "./program";

// A reader such as `head` may leave early, and that must not stop a command between two transactions.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

// Node's own report would have a stack trace, and perhaps the node's URL.
process.on("uncaughtException", (error) => {
  new Terminal(thisProcess()).fail(describeFailure(error));
  process.exit(1);
});

void run(process.argv.slice(2), thisProcess()).then((code) => {
  // A request that timed out keeps its socket, and so would keep the process.
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
});
