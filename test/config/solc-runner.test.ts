import { setImmediate } from "node:timers/promises";
import { expect } from "chai";
import type { CompilerInput } from "hardhat/types";
import plainSolc from "solc";
import { OutputCache } from "../../config/solc/cache";
import { SolcRunner } from "../../config/solc/runner";
import { joinOutputs, splitInput, type Output } from "../../config/solc/shards";
import { compileInThread, threadCount } from "../../config/solc/threads";
import { newFolder } from "../support/folders";

function inputOf(files: Record<string, string>): CompilerInput {
  const sources = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, { content }]));
  const outputSelection = { "*": { "*": ["abi", "evm.bytecode", "metadata"], "": ["ast"] } };
  return { language: "Solidity", sources, settings: { viaIR: true, optimizer: { enabled: true }, outputSelection } };
}

const compile = async (input: CompilerInput): Promise<Output> =>
  JSON.parse(await compileInThread(JSON.stringify(input)));

describe("A compiler job in shards", () => {
  const files = {
    "A.sol": 'import "B.sol";\ncontract A { B public b = new B(); }',
    "B.sol": 'import "L.sol";\ncontract B { function f(uint x) external returns (uint) { return L.twice(x); } }',
    "L.sol": "library L { function twice(uint x) internal pure returns (uint) { return 2 * x; } }",
  };

  async function expectSameAsWhole(input: CompilerInput): Promise<Output> {
    const shards = splitInput(input, 1);
    expect(shards).to.have.length(2);
    const whole: Output = JSON.parse(plainSolc.compile(JSON.stringify(input)));
    expect(joinOutputs(await Promise.all(shards.map(compile)))).to.deep.equal({ contracts: {}, ...whole });
    return whole;
  }

  it("gives the bytecode, syntax trees and warnings that plain solc gives for the whole job", async () => {
    const { contracts, errors } = await expectSameAsWhole(inputOf(files));
    expect(contracts).to.have.keys(Object.keys(files));
    expect(errors).not.to.have.length(0);
  });

  it("reports an error once", async () => {
    const { errors } = await expectSameAsWhole(inputOf({ ...files, "L.sol": "library L {}" }));
    expect(errors.filter(({ severity }) => severity === "error")).to.have.length(1);
  });

  it("stays whole if it is small, or chooses its outputs by file", () => {
    const input = inputOf(files);
    expect(splitInput(input)).to.deep.equal([input]);
    input.settings.outputSelection["A.sol"] = { A: ["ir"] };
    expect(splitInput(input, 1)).to.deep.equal([input]);
  });
});

describe("The compiler's runner", () => {
  const job = (name: string) => inputOf({ [name]: "" });

  /** A compiler that finishes an input only when it is told to. */
  function heldCompiler() {
    const started: string[] = [];
    const finish: Record<string, (output: string) => void> = {};
    const solc = (input: string) => {
      const [name] = Object.keys(JSON.parse(input).sources);
      started.push(name);
      return new Promise<string>((resolve) => (finish[name] = resolve));
    };
    return { started, finish, solc };
  }

  it("keeps its threads busy, in the order of the jobs", async () => {
    const { started, finish, solc } = heldCompiler();
    const runner = new SolcRunner(2, undefined, solc);
    for (const name of ["a", "b", "c", "d"]) void runner.compile(job(name));
    await setImmediate();
    expect(started).to.deep.equal(["a", "b"]);
    finish.b("{}");
    await setImmediate();
    expect(started).to.deep.equal(["a", "b", "c"]);
  });

  for (const [severity, runs] of Object.entries({ warning: 1, error: 2 })) {
    it(`compiles ${runs === 1 ? "once" : "again"} what gave a diagnostic of severity "${severity}"`, async () => {
      let count = 0;
      const solc = async () => (count++, JSON.stringify({ errors: [{ severity }] }));
      const runner = new SolcRunner(1, new OutputCache(newFolder(), "1"), solc);
      for (let i = 0; i < 2; i++) expect((await runner.compile(job("a"))).errors).to.deep.equal([{ severity }]);
      expect(count).to.equal(runs);
    });
  }

  it("fails if a thread does", async () => {
    const runner = new SolcRunner(1, undefined, () => Promise.reject(new Error("Out of memory")));
    await expect(runner.compile(job("a"))).to.be.rejectedWith("Out of memory");
  });

  it("has a thread for each core, as far as memory allows, and never none", () => {
    expect([threadCount(2, 24e9), threadCount(16, 4e9), threadCount(4, 5e8)]).to.deep.equal([2, 4, 1]);
  });
});
