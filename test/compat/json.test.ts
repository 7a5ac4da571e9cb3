import { rejects } from "node:assert/strict";
import { expect } from "chai";
import baseline from "../../checks/compat/baselines/json.json";
import commands from "../../checks/compat/baselines/commands.json";
import { Sampler } from "../../checks/compat/json/sampler";
import { compareJson, describeJson } from "../../checks/compat/json/shapes";
import { useSandbox } from "../support/cli/node";
import { edited } from "../support/compat";

const TOKEN = '{ "symbol": "DAI", "address": "0x1", "decimals": 18 }';
const OUTPUT = `{
  "id": "7",
  "delegate": null,
  "paid": { "value": "1", "units": "10", "token": ${TOKEN} },
  "hops": [{ "fee": "1%", "note": "first" }, { "fee": "2%" }],
  "held": { "DAI": { "free": true }, "0xAb": { "free": false } }
}`;

describe("The guard of the commands' JSON", () => {
  const shapeOf = (text: string) => describeJson({ swap: JSON.parse(text) });
  const after = (...edits: [string, string][]) => compareJson(shapeOf(OUTPUT), shapeOf(edited(OUTPUT, ...edits)));

  it("describes fields, arrays and maps, and each shared type once", () => {
    expect(shapeOf(OUTPUT)).to.deep.equal({
      swap: {
        $: "object",
        "$.id": "string",
        "$.delegate": "null",
        "$.paid": "Amount",
        "$.hops": "array",
        "$.hops[]": "object",
        "$.hops[].fee": "string",
        "$.hops[].note": "optional string",
        "$.held": "object",
        "$.held.*": "object",
        "$.held.*.free": "boolean",
      },
      Amount: { "$.value": "string", "$.units": "string", "$.token": "Token" },
      Token: { "$.symbol": "string", "$.address": "string", "$.decimals": "number" },
    });
  });

  for (const [change, from, to, sentence] of [
    ["a field renamed", '"id"', '"key"', "In swap, $.id is gone."],
    ["a string made a number", '"7"', "7", "$.id was `string`, and is now `number`."],
    ["a null left out", '"delegate": null,', "", "$.delegate is gone."],
    ["a field that one element loses", '{ "fee": "2%" }', "{}", "is now `optional string`"],
    ["a field that is null in one element", '"2%"', "null", "is now `null | string`"],
    ["a list that no longer shows its elements", '{ "fee": "1%", "note": "first" }, { "fee": "2%" }', "", "[] is gone"],
    ["another type in a map", "false", '"no"', "$.held.*.free was `boolean`"],
    ["a field of a shared type removed", '"units": "10", ', "", "$.paid was `Amount`, and is now `object`."],
    ["a field of a shared type changed", "18", '"18"', "In Token, $.decimals was `number`"],
  ]) {
    it(`refuses ${change}`, () => expect(after([from, to]).breaks.join("\n")).to.include(sentence));
  }

  it("refuses a sample removed", () => {
    expect(compareJson(shapeOf("1"), {}).breaks).to.deep.equal(["swap is gone."]);
  });

  it("accepts new fields, and one that is now always there", () => {
    expect(after(['"id"', '"at": 1, "id"'], ['"2%"', '"2%", "note": ""'], ["18", '18, "name": ""'])).to.deep.equal({
      breaks: [],
      additions: [
        "In Token, $.name is new, as `string`.",
        "In swap, $.hops[].note was `optional string`, and is now `string`.",
        "In swap, $.at is new, as `number`.",
      ],
    });
  });

  it("ignores values, the length of lists and the keys of maps", () => {
    const findings = after(['"7"', '"8"'], ['"2%" }', '"2%" }, { "fee": "3%" }'], ['"0xAb"', '"WETH"']);
    expect(findings).to.deep.equal({ breaks: [], additions: [] });
  });
});

describe("The samples of the commands", () => {
  const sandbox = useSandbox();
  const samplerOf = (...names: string[]) =>
    new Sampler(["tickwork", ...names.map((name) => `tickwork ${name}`)], sandbox.place);

  it("are what a command really prints, as the baseline has it", async () => {
    const cli = samplerOf("wrap");
    await cli.sampleWithDryRun("wrap 1");
    const shapes = describeJson(cli.finish());
    expect(shapes).to.have.all.keys("tickwork wrap", "tickwork wrap (dry run)", "Amount", "Token");
    expect(baseline).to.deep.include(shapes);
  });

  it("fail the check if a command has none, even one that was run", async () => {
    const cli = samplerOf("pools", "admin", "admin show");
    await cli.sample("pools");
    await cli.run("admin show");
    expect(() => cli.finish()).to.throw("Nothing guards the --json of tickwork admin show. Add a sample");
  });

  it("fail the check if a command fails, or prints no JSON", async () => {
    const cli = new Sampler(Object.keys(commands), sandbox.place);
    await rejects(cli.sample("pools NOPE"), /^Error: `tickwork pools NOPE --json` failed\.\nError: .*NOPE/);
    await rejects(cli.sample("pools --help"), /printed something other than one JSON value/);
    await rejects(
      cli.sampleWhile("node --port 99999", () => Promise.reject(new Error("It ran."))),
      /failed\.\nError: --port is 99999/,
    );
  });

  it("cannot replace one another", async () => {
    const cli = samplerOf("pools");
    await cli.sample("pools");
    await rejects(cli.sample("pools WETH"), /Two samples are named tickwork pools\./);
  });
});
