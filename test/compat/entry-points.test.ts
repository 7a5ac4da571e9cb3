import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { compareExports } from "../../checks/compat/sdk/compare";
import { describeExports } from "../../checks/compat/sdk/describe";
import { readEntryPoints } from "../../checks/compat/sdk/entry-points";
import { edited } from "../support/compat";
import { newFolder } from "../support/folders";

const FILES = {
  parts: `
    export interface Pool { price: bigint }
    export interface Tick { index: number }
    export class Curve {}
    export declare function readPool(): Pool;
    export declare function readTick(): Tick;
    export declare function quote(pool: Pool, depth?: number): bigint;`,
  index: 'export { Curve, readPool, readTick, type Pool } from "./parts";',
  engine: 'export { Curve, quote, type Pool, type Tick } from "./parts";',
};

function describeFiles(files: typeof FILES) {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, `${name}.ts`), text);
  return describeExports(join(folder, "index.ts"), files.engine ? { "shop/engine": join(folder, "engine.ts") } : {});
}

describe("The guard of the SDK's narrower entry points", () => {
  let baseline;
  const after = (name: keyof typeof FILES, from: string, to: string) =>
    compareExports(baseline, describeFiles({ ...FILES, [name]: edited(FILES[name], [from, to]) }));

  before(() => (baseline = describeFiles(FILES)));

  it("only lists what the root describes, and describes the rest", () => {
    expect(baseline["shop/engine"]).to.deep.equal({ Curve: "as in the root", Pool: "as in the root" });
    expect(baseline).not.to.have.property("shop/engine Pool");
    expect(baseline["shop/engine quote"]).to.include({ "value(1)": "in Pool", "value()": "out bigint" });
  });

  it("accepts a new entry point, even one that names a type which the root does not", () => {
    const { breaks, additions } = compareExports(describeFiles({ ...FILES, engine: "" }), baseline);
    expect(breaks).to.deep.equal([]);
    expect(additions).to.include.members(["shop/engine is new.", "shop/engine quote is new."]);
  });

  it("accepts that the root gains one of its exports", () => {
    expect(after("index", "Curve,", "Curve, quote,")).to.deep.equal({ breaks: [], additions: ["quote is new."] });
  });

  it("refuses an entry point removed", () => {
    const { breaks } = compareExports(baseline, describeFiles({ ...FILES, engine: "" }));
    expect(breaks).to.include("shop/engine is gone.");
  });

  for (const [change, name, from, to, sentence] of [
    ["an export removed that the root keeps", "engine", "Curve, ", "", "shop/engine Curve is gone."],
    ["a class left as a type", "engine", "Curve", "type Curve", "In shop/engine Curve, value is gone."],
    ["an export of its own changed", "parts", "depth?", "depth", "In shop/engine quote, value(2) was"],
    ["a new field in what the root gives and it takes", "parts", "price:", "fee: 1; price:", "type.fee is new"],
  ] as const) {
    it(`refuses ${change}`, () => expect(after(name, from, to).breaks.join("\n")).to.include(sentence));
  }
});

describe("The entry points to guard", () => {
  const built = (path: string) => ({ import: `./dist/esm/${path}.js`, default: `./dist/${path}.js` });

  function entryPointsOf(exports: object, folder = newFolder()) {
    const manifest = { name: "shop", exports: { ".": built("sdk/index"), ...exports } };
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    return readEntryPoints(folder);
  }

  it("are those of package.json, less the bindings", () => {
    const folder = newFolder();
    const exports = { "./engine": built("sdk/engine/index"), "./typechain": built("typechain-types/index") };
    expect(entryPointsOf(exports, folder)).to.deep.equal({
      root: join(folder, "sdk/index.ts"),
      narrower: { "shop/engine": join(folder, "sdk/engine/index.ts") },
    });
  });

  it("must each lead to one file of the SDK", () => {
    for (const target of [built("app/index"), { ...built("sdk/engine/index"), import: "./dist/esm/sdk/index.js" }]) {
      expect(() => entryPointsOf({ "./engine": target })).to.throw('The export "./engine" of package.json must');
    }
  });
});
