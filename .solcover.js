const { readFileSync } = require("node:fs");

const LEAST_PERCENT = { lines: 98, branches: 95 };

module.exports = {
  skipFiles: ["mocks"],
  // Every opcode of a probe is traced, so these would triple the time.
  measureStatementCoverage: false,
  measureFunctionCoverage: false,
  istanbulFolder: "coverage/contracts",
  istanbulReporter: ["text", "html", "json-summary"],
  onIstanbulComplete() {
    const { total } = JSON.parse(readFileSync("coverage/contracts/coverage-summary.json", "utf8"));
    for (const [kind, least] of Object.entries(LEAST_PERCENT)) {
      if (total[kind].pct < least)
        throw new Error(`The tests cover ${total[kind].pct}% of ${kind}, and not ${least}%.`);
    }
  },
};
