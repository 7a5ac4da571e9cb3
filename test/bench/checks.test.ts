import { expect } from "chai";
import { SEPARATE_ROWS } from "../../bench/benchmark";
import { checkSameWork, findMisses, findRises } from "../../bench/checks";
import { addUp } from "../../bench/measurement";
import { figureNamed } from "../../bench/profile/names";
import snapshot from "../../bench/snapshot.json";
import { TARGETS } from "../../bench/targets";
import { figuresOf } from "../../bench/variants";

describe("The benchmark's checks", () => {
  const ours = { moved: [0n, -1_000_000n, 500_000n], work: { ticksCrossed: 1, binsMoved: 0 } };
  const check = (venue: string, changes) => () =>
    checkSameWork({ id: "S3", work: { ticksCrossed: 1 } }, { tickwork: ours, [venue]: { ...ours, ...changes } });

  it("accept a peer's amounts within 0.01%, and no others", () => {
    expect(check("v4", { moved: [0n, -1_000_100n, 499_950n] })).not.to.throw();
    expect(check("v4", { moved: [0n, -1_000_101n, 500_000n] })).to.throw(
      "S3: v4 moved -1000101 where tickwork moved -1000000.",
    );
    expect(check("v4", { moved: [1n, -1_000_000n, 500_000n] })).to.throw("v4 moved 1 where tickwork moved 0");
  });

  it("need each of our variants to move exactly the same amounts", () => {
    for (const variant of ["untimed", "released"]) {
      expect(check(variant, {})).not.to.throw();
      expect(check(variant, { moved: [0n, -1_000_000n, 500_001n] })).to.throw(`${variant} moved 500001`);
    }
  });

  it("need the stated work on every venue, and no other", () => {
    for (const venue of ["tickwork", "untimed", "released", "v3", "v4"]) {
      expect(check(venue, { work: { ticksCrossed: 0 } })).to.throw(`S3: on ${venue}, ticksCrossed is 0 instead of 1.`);
      expect(check(venue, { work: { ticksCrossed: 1, binsMoved: 1 } })).to.throw("binsMoved is 1 instead of 0.");
    }
  });

  it("report a figure that rose by more than 0.5%, or has no snapshot", () => {
    const before = { S1: 100_000, "S1.untimed": 100_000, S3: 100_000 };
    expect(findRises({ S1: 100_500, "S1.untimed": 100_501, S3: 50_000, S4: 1 }, before)).to.deep.equal([
      "S1.untimed rose from 100000 to 100501.",
      "S4 is not in the snapshot.",
    ]);
  });

  it("report a target that is missed by one gas, or was not measured", () => {
    const targets = figuresOf({ S1: { tickwork: 100, untimed: 90, released: 110 } });
    const gas = figuresOf({ S1: { tickwork: 100, untimed: 91, v4: 500 }, S2: { tickwork: 999 } });
    expect(findMisses(gas, targets)).to.deep.equal([
      "S1.untimed costs 91, which is 1 over its target of 90.",
      "S1.released has a target, and was not measured.",
    ]);
  });

  it("have a target only for what is measured", () => {
    expect(snapshot).to.include.all.keys(Object.keys(figuresOf(TARGETS)));
  });
});

describe("The benchmark's figures", () => {
  it("are named by their row, with a suffix for any variant but the headline, and leave out the peers", () => {
    const figures = figuresOf({ S1: { tickwork: 1, untimed: 2, released: 3, v3: 4, v4: 5 } });
    expect(figures).to.deep.equal({ S1: 1, "S1.untimed": 2, "S1.released": 3 });
  });

  it("add up over a position's life", () => {
    const open = { hashes: ["a"], gas: 200, bytes: 68, moved: [-7n, 0n], work: { ticksCrossed: 0, binsOpened: 2 } };
    const close = { hashes: ["b"], gas: 90, bytes: 36, moved: [8n, 3n], work: { ticksCrossed: 1, binsOpened: 1 } };
    expect(addUp([open, close])).to.deep.equal({
      hashes: ["a", "b"],
      gas: 290,
      bytes: 104,
      moved: [1n, 3n],
      work: { ticksCrossed: 1, binsOpened: 3 },
    });
  });

  it("can each be named to the profiler, but for the day's", () => {
    const named = (text: string) => figureNamed(text, SEPARATE_ROWS);
    for (const name of Object.keys(snapshot).filter((id) => !id.startsWith("D")))
      expect(named(name).name).to.equal(name);
    expect(named("s1P")).to.include({ name: "S1p", variant: "tickwork" });
    expect(named("s3.Untimed")).to.include({ name: "S3.untimed", variant: "untimed" });
    expect(() => named("D1")).to.throw('"D1" is not a row that can be profiled.');
    expect(() => named("B1.untimed")).to.throw('"B1.untimed" is not measured. That row has only B1, B1.released.');
    expect(() => named("S1.v4")).to.throw("That row has only S1, S1.untimed, S1.released.");
  });
});
