import { resolve } from "node:path";
import { expect } from "chai";
import { isQuickFile } from "../../config/quick";

describe("The quick run", () => {
  it("takes the tests of the contracts and the SDK that stay in their process", () => {
    const files = ["test/contracts/clamm/swaps.test.ts", "test/sdk/swaps.test.ts", resolve("test/sdk/errors.test.ts")];
    expect(files.filter(isQuickFile)).to.deep.equal(files);
  });

  it("leaves out the fuzzer's runs, and tests that start a node or the command line", () => {
    const files = ["test/contracts/clamm/random.test.ts", "test/sdk/http.test.ts", "test/cli/commands.test.ts"];
    expect(files.filter(isQuickFile)).to.deep.equal([]);
  });

  it("leaves out files that draw random inputs", () => {
    expect(["test/sdk/parsers.test.ts", "test/sdk/routing.test.ts"].filter(isQuickFile)).to.deep.equal([]);
  });

  it("leaves out the tests of the project's own tools", () => {
    expect(["test/compat/releases.test.ts", "test/bench/profile.test.ts"].filter(isQuickFile)).to.deep.equal([]);
  });
});
