import { expect } from "chai";
import { checkWork, checkSameWork, findRises } from "../../bench/checks";

describe("The benchmark's checks", () => {
  const ours = { gas: 1, moved: [0n, -1_000_000n, 500_000n], ticksCrossed: 1 };
  const check = (v4) => () =>
    checkSameWork({ id: "S3", crosses: 1 }, { tickwork: ours, v3: ours, v4: { ...ours, ...v4 } });

  it("accept amounts within 0.01%, and no others", () => {
    expect(check({ moved: [0n, -1_000_100n, 499_950n] })).not.to.throw();
    expect(check({ moved: [0n, -1_000_101n, 500_000n] })).to.throw(
      "S3: v4 moved -1000101 where tickwork moved -1000000.",
    );
    expect(check({ moved: [1n, -1_000_000n, 500_000n] })).to.throw("v4 moved 1 where tickwork moved 0");
  });

  it("need the stated number of crossings", () => {
    expect(check({ ticksCrossed: 0 })).to.throw("S3: v4 crossed 0 ticks instead of 1.");
  });

  it("need a bin row to do its stated work, and no other", () => {
    const done = { ticksCrossed: 1, binsMoved: 1, binsOpened: 0 };
    const checkBins = (work) => () => checkWork({ id: "B5", work }, done);
    expect(checkBins({ ticksCrossed: 1, binsMoved: 1 })).not.to.throw();
    expect(checkBins({ ticksCrossed: 1 })).to.throw("B5: binsMoved is 1 instead of 0.");
    expect(checkBins({ ticksCrossed: 2, binsMoved: 1 })).to.throw("B5: ticksCrossed is 1 instead of 2.");
  });

  it("report a row that rose by more than 0.5%, or has no snapshot", () => {
    const snapshot = { S1: 100_000, S2: 100_000, S3: 100_000 };
    expect(findRises({ S1: 100_500, S2: 100_501, S3: 50_000, S4: 1 }, snapshot)).to.deep.equal([
      "S2 rose from 100000 to 100501.",
      "S4 is not in the snapshot.",
    ]);
  });
});
