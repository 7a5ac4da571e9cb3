import * as direct from "../../../checks/fuzz/bins/direct";
import * as factory from "../../../checks/fuzz/bins/factory";
import { OPEN_TO_ALL } from "../../../checks/fuzz/bins/pool";
import type { Operation } from "../../../checks/fuzz/call";
import { planEpisode } from "../../../checks/fuzz/episode";
import { Fuzzer } from "../../../checks/fuzz/fuzzer";
import { BIN_FARMS, REWARDS, type Mix } from "../../../checks/fuzz/operations";
import { W } from "../../support/bins/curve";
import { USUAL } from "../../support/bins/market";
import { describeInFullRun } from "../../support/full-run";
import { runEpisodes } from "../../support/fuzzing";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

interface PoolCase extends Partial<typeof USUAL> {
  /** The size of the largest deposit. */
  shares: bigint;
  feeBIn?: bigint;
  decimals?: [number, number];
  /** Whether ticks are made dear on purpose, and split. */
  inflates?: boolean;
}

const POOLS: Record<string, PoolCase> = {
  "an ordinary pool": { shares: 10n ** 21n, lookback: 12 },
  "6 and 24 decimals": { shares: 10n ** 21n, decimals: [6, 24], activeTick: -800, feeBIn: 10n ** 14n, lookback: 3 },
  "0 and 30 decimals, in the widest ticks": { shares: 10n ** 23n, decimals: [30, 0], tickSpacing: 10_000, lookback: 1 },
  "nothing but dust, at a 90% fee": { shares: 10n ** 9n, fee: (9n * W) / 10n, lookback: 1 },
  "the lowest prices": { shares: 10n ** 27n, activeTick: -5369, lookback: 2 },
  "the highest prices": { shares: 10n ** 24n, activeTick: 322_373, tickSpacing: 1, fee: 0n, lookback: 2 },
  "reserves near 2^128": { shares: 2n ** 125n, fee: W / 10n, lookback: 1 },
  "ticks that fees have made dear": { shares: 10n ** 13n, fee: (9n * W) / 10n, lookback: 1, inflates: true },
};

/** Everyone has more than any pool can hold. */
const TOKENS = { decimals: [6, 24, 30, 0], initialBalance: 2n ** 140n };

/** Direct calls to one pool, which an episode creates as it starts. */
function mixFor(pool: PoolCase): Mix {
  const { shares, fee, feeBIn = fee, decimals = [18, 18], tickSpacing, lookback, activeTick } = { ...USUAL, ...pool };
  const settings = { feeAIn: fee, feeBIn, spacing: tickSpacing, lookback, activeTick, kinds: 15 };
  const createPool: Operation = (world) => {
    if (world.factory.pools.length > 0) return undefined;
    const addresses = [...world.deployment.tokens.keys()].sort();
    const tokenA = addresses.find((token) => world.decimalsOf(token) === decimals[0]);
    const tokenB = addresses.findLast((token) => world.decimalsOf(token) === decimals[1]);
    const newPool = { settings, tokens: [tokenA, tokenB] as const, access: OPEN_TO_ALL, depth: shares };
    return factory.poolCreation(world, world.deployment.deployer, newPool);
  };
  return {
    "bins.createPool": [createPool, 0],
    "bins.seed": [direct.seed, 2],
    "bins.deposit": [direct.deposit, 16],
    "bins.swap": [direct.swap, 32],
    "bins.withdraw": [direct.withdraw, 6],
    "bins.migrate": [direct.migrate, 4],
    "bins.borrow": [direct.borrow, 2],
    "bins.setRatio": [factory.setRatio, 1],
    "bins.setLendingRate": [factory.setLendingRate, 1],
    "bins.updatePool": [factory.updatePool, 2],
    "bins.takeProtocolFee": [factory.takeProtocolFee, 2],
    ...(pool.inflates && { "bins.inflate": [direct.inflate, 8], "bins.split": [direct.split, 4] }),
  };
}

describeInFullRun("Random sequences in bin pools", () => {
  const fuzzer = new Fuzzer(TOKENS);
  const totals: Record<string, number> = {};
  after(() => fuzzer.stop());

  for (const [index, [name, pool]] of Object.entries(POOLS).entries()) {
    it(`match the model and the quotes, stay solvent and let everyone leave, with ${name} [I1, I2, I4, I5, I23]`, async () => {
      const mix = mixFor(pool);
      const seed = FIRST_SEED * Object.keys(POOLS).length + index;
      const counts = await runEpisodes(fuzzer, mix, [planEpisode(mix, seed, 0, 2 * STEPS)]);

      const calls = ["swap", "addLiquidity", "removeLiquidity"].map((method) => `binPool.${method}`);
      const splits = pool.inflates ? ["ticks split on request", "ticks split by movement"] : [];
      reportCounts(counts, [...calls, "bins moved", "bins merged", ...splits]);
      for (const [what, times] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + times;
    });
  }

  it("back a farm's units through moves and merges, and pay whoever held them [I2, I39, I40, I43]", async () => {
    const rewards = ["fund", "claim", "wait"].map((name) => [`rewards.${name}`, REWARDS[`rewards.${name}`].with(1, 5)]);
    const pool = Object.entries(mixFor({ shares: 10n ** 21n, lookback: 1 })).map(([name, entry]) => [
      name,
      entry.with(1, 2 * entry[1]),
    ]);
    const mix = { ...BIN_FARMS, ...Object.fromEntries([...pool, ...rewards]) };
    const counts = await runEpisodes(fuzzer, mix, [planEpisode(mix, FIRST_SEED, 0, 3 * STEPS)]);

    const calls = ["createFarm", "deposit", "withdraw", "multicall", "extendMeter"];
    reportCounts(counts, [
      ...[...calls, "transfer", "transferFrom", "approve", "setOperator"].map((name) => `binFarms.${name}`),
      ...["deposits", "withdrawals"].map((what) => `${what} of coin through binFarms`),
      ...["layers added after a merge", "withdrawals from several layers", "claims for units"],
      ...["units moved by an operator", "units moved by allowance"],
    ]);
  });

  after("moved, merged and migrated bins", () => {
    const { "bins moved": moves, "bins merged": merges, "bins migrated": migrations } = totals;
    reportCounts({ moves, merges, migrations }, ["moves", "merges", "migrations"]);
  });
});
