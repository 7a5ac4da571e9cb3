import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";

describe("The invariants of the security page", () => {
  const listed = readFileSync("docs/security.md", "utf8").match(/(?<=^\| )I\d+/gm);

  it("are numbered in order", () => {
    expect(listed).to.deep.equal(listed.map((_, i) => `I${i + 1}`));
  });

  it("are each cited by a test, and no test cites another", () => {
    const cited = readdirSync("test", { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".test.ts"))
      .flatMap((path) => readFileSync(join("test", path), "utf8").match(/\[I\d+(, I\d+)*\]/g) ?? [])
      .flatMap((citation) => citation.match(/I\d+/g));
    expect([...new Set(cited)]).to.have.members(listed);
  });
});
