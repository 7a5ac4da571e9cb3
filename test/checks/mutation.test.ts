import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { CATALOGUE, select } from "../../checks/mutation/catalogue";
import { locate, mutate, sourceOf, type Mutant } from "../../checks/mutation/mutant";
import { isAcceptable, judge } from "../../checks/mutation/verdict";

const inProject = (file: string) => join(__dirname, "../..", file);

const MUTANT: Mutant = { name: "bins/sample", file: "bins/Pool.sol", find: "a < b", replace: "$&", test: "bins/near" };

describe("The catalogue of mutants", () => {
  it("changes one place in a contract with each entry, and names a test file that exists", () => {
    for (const mutant of CATALOGUE) {
      const source = readFileSync(inProject(sourceOf(mutant)), "utf8");
      expect(mutate(mutant, source) !== source, `${mutant.name} changes its file`).to.equal(true);
      expect(existsSync(inProject(`test/contracts/${mutant.test}.test.ts`)), mutant.test).to.equal(true);
    }
  });

  it("picks out one entry by its name, an area by its prefix, and refuses a name that it lacks", () => {
    for (const mutant of CATALOGUE) expect(select([mutant.name])).to.deep.equal([mutant]);
    expect(select(["bins/"])).to.deep.equal(CATALOGUE.filter(({ file }) => file.startsWith("bins/")));
    expect(select([])).to.have.lengthOf.at.least(60);
    expect(() => select(["bins/", "bons/"])).to.throw(`No mutant's name begins with "bons/"`);
  });
});

describe("A mutant", () => {
  it("replaces its text literally, and finds it by bytes", () => {
    expect(mutate(MUTANT, "if (a < b) {}")).to.equal("if ($&) {}");
    expect(locate(MUTANT, "/* ≤ */ a < b")).to.deep.equal({ start: 10, end: 15 });
  });

  it("is refused if its text is missing or repeated", () => {
    expect(() => mutate(MUTANT, "a <= b")).to.throw("occurs 0 times in contracts/bins/Pool.sol");
    expect(() => mutate(MUTANT, "a < b || a < b")).to.throw("occurs 2 times");
  });
});

describe("The verdict on a mutant", () => {
  const compiler = { build: () => [] };
  const failingIn = (failing?: string) => ({
    filesFor: () => ["bins/near", "bins/far"],
    firstFailure: async (file: string) =>
      file === failing ? { title: "A pool pays", message: "expected 1", isCrash: false } : undefined,
  });
  const outcomeOf = async (...args: Parameters<typeof judge>) => {
    const verdict = await judge(...args);
    return [verdict.outcome, isAcceptable(verdict)];
  };

  it("names the test that killed it, in whichever file of its area", async () => {
    expect(await judge(MUTANT, compiler, failingIn("bins/far"), true)).to.deep.equal({
      outcome: "killed",
      detail: "bins/far: A pool pays\nexpected 1",
    });
    expect(await outcomeOf(MUTANT, compiler, failingIn("bins/far"), false)).to.deep.equal(["survived", false]);
  });

  it("accepts a survivor only with a reason, and no reason that a test refutes", async () => {
    const explained = { ...MUTANT, equivalent: "Both give the same." };
    expect(await outcomeOf(MUTANT, compiler, failingIn(), true)).to.deep.equal(["survived", false]);
    expect(await outcomeOf(explained, compiler, failingIn(), true)).to.deep.equal(["equivalent", true]);
    expect(await outcomeOf(explained, compiler, failingIn("bins/near"), true)).to.deep.equal(["error", false]);
  });

  it("is no kill when the build or the run breaks", async () => {
    const broken = () => {
      throw new Error("Broken");
    };
    expect(await outcomeOf(MUTANT, { build: broken }, failingIn("bins/near"), true)).to.deep.equal(["error", false]);
    const crashing = { ...failingIn(), firstFailure: broken };
    expect(await outcomeOf(MUTANT, compiler, crashing, true)).to.deep.equal(["error", false]);
  });
});
