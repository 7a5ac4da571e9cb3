#!/usr/bin/env node
import { thisProcess } from "./host";
import { run } from "./program";

// A reader such as `head` may leave early, and that must not stop a command between two transactions.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

void run(process.argv.slice(2), thisProcess()).then((code) => {
  // A request that timed out keeps its socket, and so would keep the process.
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
});
