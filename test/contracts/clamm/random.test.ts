import { RANGE_POOLS } from "../../../checks/fuzz/operations";
import { describeInFullRun } from "../../support/full-run";
import { playEpisodes } from "../../support/fuzzing";
import { reportCounts, STEPS } from "../../support/random/runs";

describeInFullRun("Random sequences in range pools, ordinary and extreme, with and without a proxy", () => {
  it("match the model and the quotes, stay solvent and let everyone leave [I1, I2, I4, I5, I14]", async () => {
    const calls = [
      "swap",
      "swapRouteTo",
      "createPosition",
      "createPositionByAmounts",
      "addLiquidityByAmounts",
      "changeLiquidity",
      "claimFee",
      "withdrawCredit",
      "multicall",
    ];
    const required = [...calls.map((name) => `clamm.${name}`), "range ticks crossed", "swaps that end on a tick"];
    reportCounts(await playEpisodes(RANGE_POOLS, 4, STEPS), required);
  });
});
