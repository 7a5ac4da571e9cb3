import { expect } from "chai";
import { edgeOf, MAX_TICK, principal, sum } from "../exact";
import { poolStorage } from "../storage";
import type { SimulatedPool, Simulation } from "./simulation";

const bitsOf = (members: number[]) => sum([...new Set(members)].map((member) => 1n << BigInt(member & 255)));

/** Everything that must hold after every step. */
export async function checkProperties(sim: Simulation) {
  const { clamm } = sim.exchange;
  const owed = new Map(sim.pools.map((pool) => [pool, [0n, 0n]]));

  for (const [user, list] of sim.lists.entries()) {
    const shown = await clamm.getAllPositions(sim.users[user]);
    expect(
      shown.map((p) => [
        p.poolKey.feeTier.fee,
        p.lowerTickIndex,
        p.upperTickIndex,
        p.liquidity,
        p.tokensOwedX,
        p.tokensOwedY,
      ]),
    ).to.deep.equal(
      list.map(({ pool, position }) => [
        pool.model.feeRate,
        position.lower,
        position.upper,
        position.liquidity,
        ...pool.model.owed(position),
      ]),
    );
    list.forEach(({ pool, position: { lower, upper } }, i) => {
      const { priceAt, price } = pool.model;
      const [x, y] = principal(price, priceAt(lower), priceAt(upper), shown[i].liquidity, "down");
      owed.get(pool)[0] += x + shown[i].tokensOwedX;
      owed.get(pool)[1] += y + shown[i].tokensOwedY;
    });
  }

  for (const pool of sim.pools) {
    const { feeProtocolTokenX, feeProtocolTokenY } = await checkPool(sim, pool);
    await checkTicks(sim, pool);
    // Solvency of each pool on its own.
    expect(pool.net[0], "X held").to.be.at.least(owed.get(pool)[0] + feeProtocolTokenX);
    expect(pool.net[1], "Y held").to.be.at.least(owed.get(pool)[1] + feeProtocolTokenY);
  }

  // The real balances are what the pools hold plus the credits, so they cover all that is owed.
  for (const token of sim.tokens) {
    const credits = await Promise.all(sim.users.map((user) => clamm.getCredit(user, token)));
    expect(credits).to.deep.equal(sim.credits.map((credit) => credit[token] ?? 0n));
    const held = sim.pools.map(
      ({ key, net }) => (key.tokenX === token ? net[0] : 0n) + (key.tokenY === token ? net[1] : 0n),
    );
    expect(await sim.balanceOf(token, clamm)).to.equal(sum([...held, ...credits]));
  }
}

async function checkPool(sim: Simulation, { key, model }: SimulatedPool) {
  const pool = await sim.exchange.pool(key);
  const { growth, protocol } = model.pending();
  expect([pool.sqrtPrice, pool.protocolFee]).to.deep.equal([model.price, model.share]);
  expect([pool.feeGrowthGlobalX, pool.feeGrowthGlobalY]).to.deep.equal(
    growth.map((gain, i) => BigInt.asUintN(128, model.growth[i] + gain) * 10n ** 4n),
  );
  expect([pool.feeProtocolTokenX, pool.feeProtocolTokenY]).to.deep.equal(
    protocol.map((cut, i) => model.protocolFees[i] + cut),
  );
  expect(pool.secondsPerLiquidityGlobal).to.equal(
    BigInt.asUintN(104, model.seconds + model.pendingSeconds(sim.now)) >> 27n,
  );

  // Active liquidity is the sum over the positions that contain the current tick, and that tick contains the price.
  const tick = Number(pool.currentTickIndex);
  const active = model.positions.filter(({ lower, upper }) => lower <= tick && tick < upper);
  expect(pool.liquidity)
    .to.equal(sum(active.map(({ liquidity }) => liquidity)))
    .and.equal(model.liquidity);
  const next = tick + model.spacing;
  for (const index of [tick, next]) if (index <= MAX_TICK) await sim.learnPrice(index);
  expect([
    Math.abs(tick % model.spacing),
    model.hasPassed(tick),
    next <= MAX_TICK && model.hasPassed(next),
  ]).to.deep.equal([0, true, false]);
  return pool;
}

/** The ticks, the tickmap, its two summaries and the cached neighbours all agree with the positions. */
async function checkTicks({ exchange: { clamm } }: Simulation, { key, model }: SimulatedPool) {
  const netAt = (tick: number) =>
    sum(model.positions.map((p) => (BigInt(p.lower === tick) - BigInt(p.upper === tick)) * p.liquidity));
  const ticks = await clamm.getLiquidityTicks(key, model.ticks);
  expect(ticks.map(({ sign, liquidityChange }) => (sign ? liquidityChange : -liquidityChange))).to.deep.equal(
    model.ticks.map(netAt),
  );

  const bits = model.ticks.map((tick) => (tick + edgeOf(model.spacing)) / model.spacing);
  const chunks = [...new Set(bits.map((bit) => bit >> 8))];
  const groups = [...new Set(chunks.map((chunk) => chunk >> 8))];
  const expected = chunks.map((chunk) => [chunk, bitsOf(bits.filter((bit) => bit >> 8 === chunk))]);
  expect(await clamm.getTickmap(key, -MAX_TICK, MAX_TICK, false)).to.deep.equal(expected);

  const storage = poolStorage(clamm, key);
  expect(await storage.tickmapRoot()).to.equal(bitsOf(groups));
  for (const group of groups)
    expect(await storage.tickmapGroup(group)).to.equal(bitsOf(chunks.filter((chunk) => chunk >> 8 === group)));
  expect(await storage.neighbours()).to.deep.equal([model.nextTick(true), model.nextTick(false)]);
}
