import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { expect } from "chai";
import { cacheFolder, OutputCache } from "../../config/solc/cache";
import { newFolder } from "../support/folders";

describe("The compiler's cache", () => {
  let folder: string;
  let cache: OutputCache;
  beforeEach(() => {
    folder = join(newFolder(), "not", "yet");
    cache = new OutputCache(folder, "1");
  });

  const files = () => readdirSync(folder).map((name) => join(folder, name));

  it("gives another build the output of the same input and version, and of no other", () => {
    cache.set("input", "output é");
    expect(new OutputCache(folder, "1").get("input")).to.equal("output é");
    expect(new OutputCache(folder, "2").get("input")).to.equal(undefined);
    expect(cache.get("input ")).to.equal(undefined);
  });

  const damage: Record<string, (entry: Buffer) => Uint8Array> = {
    empty: () => Buffer.alloc(0),
    "cut short": (entry) => entry.subarray(0, -1),
    "wrong in one bit": (entry) => entry.map((byte, i) => (i === 100 ? byte ^ 1 : byte)),
    "all zeros": (entry) => entry.fill(0),
    "not compressed": () => Buffer.from("{}"),
  };
  for (const [name, spoil] of Object.entries(damage)) {
    it(`ignores an entry that is ${name}, and then replaces it`, () => {
      const output = Array.from({ length: 200 }, (_, i) => i * i).join();
      cache.set("input", output);
      for (const file of files()) writeFileSync(file, spoil(readFileSync(file)));
      expect(cache.get("input")).to.equal(undefined);
      cache.set("input", output);
      expect(cache.get("input")).to.equal(output);
    });
  }

  it("does without a folder that cannot be made, or an entry that cannot be written", () => {
    cache.set("input", "output");
    const [entry] = files();
    const underFile = new OutputCache(join(entry, "folder"), "1");
    underFile.set("input", "output");
    expect(underFile.get("input")).to.equal(undefined);

    rmSync(entry);
    mkdirSync(entry);
    cache.set("input", "output");
    expect(cache.get("input")).to.equal(undefined);
    expect(files()).to.deep.equal([entry]);
  });

  it("drops what was used longest ago, with a killed build's leavings, and no file but its own", () => {
    // Each takes a little over 1,000 bytes.
    const output = randomBytes(1_000).toString("base64");
    const small = new OutputCache(folder, "1", 2_500);
    small.set("first", output);
    small.set("second", output);
    const notes = join(folder, "notes.json.gz");
    for (const file of [notes, `${files()[0]}.12345`]) writeFileSync(file, randomBytes(1_000));
    for (const file of files()) utimesSync(file, 1, 1);

    small.get("first");
    small.set("third", output);
    expect(["first", "second", "third"].map((input) => small.get(input))).to.deep.equal([output, undefined, output]);
    expect(files()).to.have.length(3).and.include(notes);
  });

  it("lives outside the project, unless it is moved or turned off", () => {
    expect(cacheFolder(undefined)).to.satisfy(isAbsolute).and.not.include(resolve("cache"));
    expect(cacheFolder("elsewhere")).to.equal(resolve("elsewhere"));
    expect(["off", "OFF"].map(cacheFolder)).to.deep.equal([undefined, undefined]);
  });
});
