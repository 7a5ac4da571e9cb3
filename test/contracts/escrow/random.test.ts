import { expect } from "chai";
import fc from "fast-check";
import { describeUnlessCoverage } from "../../support/coverage";
import { earn, nextTime, OPERATIONS, unstakeBy } from "../../support/escrow/operations";
import { Simulation } from "../../support/escrow/simulation";
import { WEEK } from "../../support/escrow/votes";
import { releaseTraces } from "../../support/memory";
import { anyDice, pick, type Dice } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

/** Each season ends with every lockup withdrawn, so that weeks without votes come between the busy ones. */
const SEASON_STEPS = 75;

async function playSeason(run: Simulation, rolls: Dice[]) {
  for (const dice of rolls.slice(0, 3)) await run.block(nextTime(run, dice) + WEEK, () => earn(run, dice));

  for (let step = 0; step < rolls.length;) {
    const block = rolls.slice(step, step + pick([1, 1, 2, 3], rolls[step].a >> 8));
    await run.block(nextTime(run, block[0]), async () => {
      for (const dice of block) await pick(OPERATIONS, dice.a)(run, dice);
    });
    step += block.length;
    await releaseTraces();
  }

  const { model } = run;
  await run.block(Math.max(model.now + 1, ...model.lockups.flat().map(({ end }) => end)), async () => {
    for (const user of run.users.keys()) for (const id of model.liveIds(user)) await unstakeBy(run, user, id);
  });
  expect(await run.stage.token.balanceOf(run.stage.escrow)).to.equal(0);
}

describeUnlessCoverage("Random locking and fee sharing", () => {
  for (const seed of [FIRST_SEED, FIRST_SEED + 1, FIRST_SEED + 2]) {
    it(`keeps the votes, the history and the books with seed ${seed}`, async () => {
      const run = await Simulation.start();
      const rolls = fc.sample(anyDice, { seed, numRuns: STEPS });
      while (rolls.length > 0) await playSeason(run, rolls.splice(0, SEASON_STEPS));

      await run.block(run.model.now + WEEK, async () => {
        for (const user of run.users.keys()) await run.claim(user);
      });
      await run.checkHistory();
      const operations = ["stake", "unstake", "extendForAccount", "merge", "approveExtender", "delegate"];
      reportCounts(run.counts, [...operations, "record", "claim", "shared block", "weeks passed on"]);
    });
  }
});
