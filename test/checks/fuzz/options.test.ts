import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parseOptions } from "../../../checks/fuzz/options";
import { newFolder } from "../../support/folders";

describe("The fuzzer's flags", () => {
  const parse = (line: string) => parseOptions(line.split(" "));

  it("run for a minute, unless there is a count of operations to reach", () => {
    expect(parse("--seed 7")).to.include({ seed: 7, seconds: 60, operations: Infinity, from: 0 });
    expect(parse("--operations 500")).to.include({ seconds: Infinity, operations: 500 });
    expect(parse("--operations 500 --seconds 9 --from 3")).to.include({ seconds: 9, operations: 500, from: 3 });
  });

  it("say what is wrong with one", () => {
    const refusals = {
      "--seed 1.5": '--seed must be a whole number of at least 0, but is "1.5".',
      "--seconds 0": '--seconds must be a whole number of at least 1, but is "0".',
      "--operations many": '--operations must be a whole number of at least 1, but is "many".',
      "--steps 2001": '--steps must be a whole number from 1 to 2000, but is "2001".',
      "--sead 1": /Unknown option '--sead'[^]*Usage: npm run fuzz/,
      "--seed": /argument missing/,
      "--replay a.json --seed 1": "--replay takes no other flag.",
      "--replay missing.json": "--replay: missing.json cannot be read (ENOENT).",
    };
    for (const [line, message] of Object.entries(refusals)) expect(() => parse(line), line).to.throw(message);
  });

  it("replay only a sequence of known operations", () => {
    const file = join(newFolder(), "failure.json");
    function replay(text: string) {
      writeFileSync(file, text);
      return parseOptions(["--replay", file]).replay;
    }
    const episode = { upgradeable: true, extreme: false, steps: [["range.swap", 5]] };
    for (const mark of ["", "\ufeff"]) expect(replay(mark + JSON.stringify(episode))).to.deep.equal(episode);
    expect(() => replay(JSON.stringify({ ...episode, steps: [["fly", 5]] }))).to.throw('unknown operation "fly"');
    for (const text of ["{", "{}"]) expect(() => replay(text)).to.throw("is not a sequence that the fuzzer saved");
  });
});
