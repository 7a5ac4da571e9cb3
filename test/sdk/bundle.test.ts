import { createContext, runInContext } from "node:vm";
import { expect } from "chai";
import { build } from "esbuild";

describe("The SDK's entry point", () => {
  it("bundles for a browser without polyfills, and runs without Node's globals", async () => {
    const options = {
      entryPoints: ["sdk/index.ts"],
      platform: "browser",
      globalName: "tickwork",
      logLevel: "silent",
    } as const;
    const { warnings, metafile, outputFiles } = await build({ ...options, bundle: true, write: false, metafile: true });
    const [output] = Object.values(metafile.outputs);
    expect([warnings, output.imports]).to.deep.equal([[], []]);
    expect(Object.keys(metafile.inputs).filter((path) => /hardhat|node:/.test(path))).to.deep.equal([]);

    // A page has these, and no process, Buffer or require.
    const page = createContext({ TextEncoder, TextDecoder });
    runInContext(`var self = globalThis; ${outputFiles[0].text}`, page);
    expect(runInContext('tickwork.formatAmount(tickwork.parseAmount("1.5", 6), 6)', page)).to.equal("1.500000");
    const refusal = "try { tickwork.findRoute({ pools: [] }, { tokenIn: 1 }) } catch (error) { error.message }";
    expect(runInContext(refusal, page)).to.include("tokenIn must be an address");
  });
});
