import { ESCROW } from "../../../checks/fuzz/operations";
import { describeInFullRun } from "../../support/full-run";
import { playEpisodes } from "../../support/fuzzing";
import { reportCounts, STEPS } from "../../support/random/runs";

describeInFullRun("Random locking, voting and fee sharing", () => {
  it("keep the votes, the history and the books, and let everyone leave [I1, I2, I25, I26, I27, I28]", async () => {
    const calls = ["stake", "unstake", "extendForAccount", "merge", "approveExtender", "delegate"];
    const required = [
      ...calls.map((name) => `escrow.${name}`),
      "distributor.record",
      "fee shares paid after an empty week",
    ];
    reportCounts(await playEpisodes(ESCROW, 2, 2 * STEPS), required);
  });
});
