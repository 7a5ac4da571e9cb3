import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { isBuilt, withStamp } from "../../config/build/stamp";
import { newFolder } from "../support/folders";

describe("A build", () => {
  let root: string;

  function write(file: string, text = "new") {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }

  beforeEach(async () => {
    root = newFolder();
    write("sdk/deep/a.ts", "old");
    expect(isBuilt(root)).to.equal(false);
    await withStamp(root, async () => write("dist/a.js", "old"));
  });

  it("is up to date after changes to what it does not read, or a save without a change", () => {
    for (const file of ["README.md", "test/a.test.ts", "cache/other"]) write(file);
    write("sdk/deep/a.ts", "old");
    expect(isBuilt(root)).to.equal(true);
  });

  for (const file of ["sdk/deep/a.ts", "contracts/A.sol", "package-lock.json", "tsconfig.esm.json", "dist/a.js"]) {
    it(`is out of date after a change to ${file}`, () => {
      write(file);
      expect(isBuilt(root)).to.equal(false);
    });
  }

  it("is out of date once a source is renamed", () => {
    renameSync(join(root, "sdk/deep/a.ts"), join(root, "sdk/deep/b.ts"));
    expect(isBuilt(root)).to.equal(false);
  });

  it("is out of date once its output is gone", () => {
    rmSync(join(root, "dist"), { recursive: true });
    expect(isBuilt(root)).to.equal(false);
  });

  it("is out of date if a source changed while it ran", async () => {
    await withStamp(root, async () => write("sdk/deep/a.ts"));
    expect(isBuilt(root)).to.equal(false);
  });

  it("is out of date if it failed", async () => {
    write("sdk/deep/a.ts");
    await expect(withStamp(root, () => Promise.reject(new Error("Failed")))).to.be.rejectedWith("Failed");
    expect(isBuilt(root)).to.equal(false);
  });
});
