import { expect } from "chai";
import fc from "fast-check";
import { itUnlessCoverage } from "../../support/coverage";
import { describeOnBoth } from "../../support/exchange";
import { anyDice } from "../../support/random/dice";
import { anyOperation } from "../../support/random/operations";
import { checkProperties } from "../../support/random/properties";
import { withdrawProtocolFee } from "../../support/random/protocol";
import { close, withdrawCredit } from "../../support/random/providing";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";
import { Simulation, type PoolPlan } from "../../support/random/simulation";

/** Token 0 is the native coin. Every token is in two pools, so that any pool can start a route. */
const MARKETS: Record<string, PoolPlan[]> = {
  ordinary: [
    { tokens: [0, 1], feeTier: { fee: 5n * 10n ** 8n, tickSpacing: 5 }, tick: 0, stride: 1 },
    { tokens: [1, 2], feeTier: { fee: 10n ** 10n, tickSpacing: 100 }, tick: -196_300, stride: 3 },
    { tokens: [0, 2], feeTier: { fee: 0n, tickSpacing: 1 }, tick: 255, stride: 200 },
  ],
  extreme: [
    { tokens: [1, 2], feeTier: { fee: 1n, tickSpacing: 1 }, tick: 400_000, stride: 60_000 },
    { tokens: [2, 3], feeTier: { fee: 5n * 10n ** 11n, tickSpacing: 7 }, tick: -552_580, stride: 1 },
    { tokens: [1, 3], feeTier: { fee: 10n ** 8n, tickSpacing: 100 }, tick: 665_400, stride: 1_500 },
  ],
};

describeOnBoth("Random sequences", (load) => {
  for (const [name, plans] of Object.entries(MARKETS)) {
    itUnlessCoverage(`match the model, stay solvent and let everyone leave, in ${name} pools`, async () => {
      const exchange = await load();
      const sim = new Simulation(exchange);
      await sim.start(plans);
      const seed = 2 * FIRST_SEED + Number(exchange.upgradeable);

      async function play(operation, dice) {
        sim.now += dice.wait;
        await operation(sim, dice)
          .then(() => sim.catchUp())
          .then(() => checkProperties(sim))
          .catch((error) => {
            error.message = `${operation.name} with ${fc.stringify(dice)}: ${error.message}`;
            throw error;
          });
      }
      for (const [operation, dice] of fc.sample(fc.tuple(anyOperation, anyDice), { seed, numRuns: STEPS })) {
        await play(operation, dice);
      }

      // Everyone leaves, in a random order.
      const hasCredit = () => sim.credits.flatMap(Object.values).some((amount) => amount > 0n);
      for (const dice of fc.sample(anyDice, { seed, numRuns: STEPS })) {
        if (sim.lists[dice.user].length > 0) await play(close, dice);
        else if (hasCredit()) await play(withdrawCredit, { ...dice, flag: true });
      }
      const [dice] = fc.sample(anyDice, { seed, numRuns: 1 });
      for (const a of plans.keys()) await play(withdrawProtocolFee, { ...dice, a });
      expect([sim.lists.flat().length, hasCredit()]).to.deep.equal([0, false]);
      for (const { net, model } of sim.pools) for (const dust of net) expect(dust).to.be.within(0n, model.dustBound);

      const required = ["swap", "route", "open", "add", "reduce", "close", "ticks crossed", "swaps that end on a tick"];
      reportCounts(sim.counts, required);
    });
  }
});
