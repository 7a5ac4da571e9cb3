import { RANGE_POOLS } from "../../../checks/fuzz/operations";
import { describeInFullRun } from "../../support/full-run";
import { playEpisodes } from "../../support/fuzzing";
import { reportCounts, STEPS } from "../../support/random/runs";

describeInFullRun("Random sequences in range pools, ordinary and extreme, with and without a proxy", () => {
  it("match the model and the quotes, stay solvent and let everyone leave [I1, I2, I4, I5, I14]", async () => {
    const calls = [
      "swap",
      "swapRouteTo",
      "swapOne",
      "swapPath",
      "startClock",
      "createPosition",
      "createPositionByAmounts",
      "addLiquidityByAmounts",
      "changeLiquidity",
      "claimFee",
      "withdrawCredit",
      "multicall",
    ];
    const required = [
      ...calls.map((name) => `clamm.${name}`),
      ...["range ticks crossed", "ticks crossed without a clock", "swaps that end on a tick", "tiers converted"],
      ...["none", "one", "many"].map((length) => `positions added to a list of ${length}`),
      ...["one", "two", "many"].map((length) => `positions taken from a list of ${length}`),
    ];
    reportCounts(await playEpisodes(RANGE_POOLS, 4, STEPS), required);
  });
});
