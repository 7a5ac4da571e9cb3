import { reset, time } from "@nomicfoundation/hardhat-network-helpers";
import { cleanUpAfter } from "./cleanup";
import { releaseTraces } from "./memory";

// A worker reports in JSON, and would lose a whole file's results over a bigint in one failure.
const send = process.send?.bind(process);
if (send) {
  const asText = (_key: string, value: unknown) => (typeof value === "bigint" ? `${value}n` : value);
  process.send = (message, ...rest) => send(JSON.parse(JSON.stringify(message, asText)), ...rest);
}

/** What runs around every test. In a parallel run, `beforeAll` and `afterAll` run for each file. */
export const mochaHooks = {
  // Addresses follow nonces, so on a used chain a file's tokens would depend on which files its worker had run.
  async beforeAll() {
    if ((await time.latestBlock()) > 0) await reset();
  },
  async afterEach() {
    await cleanUpAfter("test");
    await releaseTraces();
  },
  afterAll: () => cleanUpAfter("file"),
};
