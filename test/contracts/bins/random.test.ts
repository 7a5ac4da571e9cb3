import { expect } from "chai";
import fc from "fast-check";
import { W } from "../../support/bins/curve";
import { loadMarket } from "../../support/bins/market";
import { Mirror, type MirrorPlan } from "../../support/bins/mirror";
import { anyOperation, type Scale, seed as seedPool } from "../../support/bins/operations";
import { checkDust } from "../../support/bins/properties";
import { describeUnlessCoverage } from "../../support/coverage";
import { releaseTraces } from "../../support/memory";
import { anyDice } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const POOLS: Record<string, MirrorPlan & Scale> = {
  "an ordinary pool": { shares: 10n ** 21n, lookback: 12 },
  "6 and 24 decimals": { shares: 10n ** 21n, decimals: [6, 24], activeTick: -800, feeBIn: 10n ** 14n, lookback: 3 },
  "0 and 30 decimals, in the widest ticks": { shares: 10n ** 23n, decimals: [30, 0], tickSpacing: 10_000, lookback: 1 },
  "nothing but dust, at a 90% fee": { shares: 10n ** 9n, fee: (9n * W) / 10n, lookback: 1 },
  "the lowest prices": { shares: 10n ** 27n, activeTick: -5369, lookback: 2 },
  "the highest prices": { shares: 10n ** 24n, activeTick: 322_373, tickSpacing: 1, fee: 0n, lookback: 2 },
  "reserves near 2^128": { shares: 2n ** 125n, fee: W / 10n, lookback: 1 },
};

describeUnlessCoverage("Random sequences in bin pools", () => {
  const totals: Record<string, number> = {};

  for (const [index, [name, plan]] of Object.entries(POOLS).entries()) {
    it(`match the model and the quotes, stay solvent and let everyone leave, with ${name} [I1, I2, I4, I5, I23]`, async () => {
      const mirror = await Mirror.open(await loadMarket(), plan);
      const { model } = mirror;
      const seed = FIRST_SEED * Object.keys(POOLS).length + index;
      const steps = fc.sample(fc.tuple(anyOperation, anyDice), { seed, numRuns: STEPS });

      await seedPool(mirror, steps[0][1], plan);
      for (const [operation, dice] of steps) {
        mirror.wait = dice.wait;
        await operation(mirror, dice, plan).catch((error) => {
          error.message = `${operation.name} with ${fc.stringify(dice)}: ${error.message}`;
          throw error;
        });
        await releaseTraces();
      }

      const holdings = [...model.bins.keys()].flatMap((id) => [...mirror.accounts].map((account) => [account, id]));
      const everyOrder = fc.shuffledSubarray(holdings, { minLength: holdings.length });
      for (const [account, id] of fc.sample(everyOrder, { seed, numRuns: 1 })[0]) {
        if (model.balanceOf(String(account), id) > 0n)
          expect((await mirror.leave(account, id)).refused).to.be.an("undefined");
      }
      for (const isTokenA of [true, false]) await mirror.claimProtocolFee(isTokenA);

      const { swap, deposit, withdrawal } = mirror.counts;
      checkDust(model, 2 * swap + deposit + withdrawal);
      for (const [account, id] of holdings)
        expect(await mirror.pool.balanceOf(mirror.market.client, account, id)).to.equal(0n);

      reportCounts(mirror.counts, ["swap", "deposit", "withdrawal", "moves", "merges"]);
      for (const [what, times] of Object.entries(mirror.counts)) totals[what] = (totals[what] ?? 0) + times;
    });
  }

  after("moved, merged and migrated bins", () => {
    const { moves, merges, migrations } = totals;
    reportCounts({ moves, merges, migrations }, ["moves", "merges", "migrations"]);
  });
});
