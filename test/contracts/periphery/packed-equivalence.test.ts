import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { ethers } from "hardhat";
import { binHop, BinKind } from "../../../sdk";
import { errorAbi, loadMarket, poolAbi, span } from "../../support/bins/market";
import { byAddress, E18, NATIVE } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";
import { releaseTraces } from "../../support/memory";
import { binLegOf, sizeOf } from "../../support/packed";
import { anyDice, type Dice, pick, sizeUpTo } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

/** A pool for each pair of the wrapped coin and tokens of 6, 18 and 24 decimals, with bins of every kind. */
async function openPools() {
  const market = await loadMarket();
  const { A, wrapped, factory, newTokens, newPool, add } = market;
  await factory.setProtocolFeeRatio(100);
  const tokens = [A, wrapped, ...(await newTokens(6, 24))].sort(byAddress);
  const pools = [];
  for (const [i, a] of tokens.entries()) {
    for (const b of tokens.slice(i + 1)) {
      const pool = await newPool({}, [a, b]);
      await add(pool, span(-6, 6), 2n * E18);
      for (const kind of [BinKind.Right, BinKind.Left, BinKind.Both]) await add(pool, span(-2, 2), E18, kind);
      pools.push({ address: pool.target, a, b });
    }
  }
  return { ...market, tokens, pools };
}

type Pools = Awaited<ReturnType<typeof openPools>>;

/** A walk from pool to pool, with at most one deliberate fault. It may also be too small or too large to trade. */
async function drawSale({ tokens, pools, wrapped, carol, bob }: Pools, dice: Dice, now: number) {
  const fault = ["late", "long", "repeat", "stranger", "gap", "greedy", "short", "poor", "zero"][dice.b % 27];
  const first = pick(tokens, dice.a);
  const steps = [];
  let token = first;
  for (let hop = 0; hop < (fault === "long" ? 5 : 1 + ((dice.a >> 2) % 4)); hop++) {
    if (fault === "gap" && hop > 0) token = pick(tokens, dice.c + hop);
    const held = pools.filter(({ a, b }) => a === token || b === token);
    const fresh = held.filter(({ address }) => fault === "repeat" || steps.every(({ pool }) => pool !== address));
    const { address, a, b } = pick(fresh.length > 0 ? fresh : held, dice.a >> (4 + 3 * hop));
    const aIn = a === token;
    token = aIn ? b : a;
    steps.push({ pool: address, aIn, tokenOut: token.target });
  }
  if (fault === "stranger") pick(steps, dice.c).pool = carol.address;

  const unit = 10n ** (await first.decimals());
  const size = dice.flag ? sizeUpTo(100n * unit, dice) : 1n + (dice.digits % (12n * unit));
  const amount = fault === "zero" ? 0n : size;
  const paysCoin = first === wrapped && dice.otherFlag && amount > 1n;
  return {
    ...{ steps, amount },
    sender: fault === "poor" ? carol : bob,
    tokenIn: paysCoin ? NATIVE : first.target,
    value: paysCoin ? amount - (fault === "short" ? 1n : 0n) : 0n,
    limit: fault === "greedy" ? 2n ** 128n - 1n : 0n,
    deadline: fault === "late" ? now - 1 : now,
  };
}

type Sale = Awaited<ReturnType<typeof drawSale>>;

function releasedCall({ steps, tokenIn, amount, limit, sender, deadline }: Sale): [string, unknown[]] {
  const hops = steps.map(({ pool, tokenOut }) => binHop(pool, tokenOut));
  return ["swapExactInput", [tokenIn, hops, amount, limit, sender, deadline]];
}

function packedCalls({ steps, amount, limit, deadline }: Sale): [string, unknown[]][] {
  const legs = steps.map(({ pool, aIn }, hop) => binLegOf(pool, aIn, hop === 0 ? deadline : 0));
  const size = sizeOf(amount, limit);
  const along: [string, unknown[]] = ["sellAlongBins", [legs, size]];
  return legs.length === 1 ? [["sellInBins", [legs[0], size]], along] : [along];
}

/** All that a call shows at a given second: its revert, or its answer, its logs and the coin that it spends. */
async function outcomeOf({ router }: Pools, { sender, value }: Sale, [name, args]: [string, unknown[]], now: number) {
  const entry = router.connect(sender)[name];
  await time.setNextBlockTimestamp(now);
  let amountOut: bigint;
  try {
    amountOut = await entry.staticCall(...args, { value, blockTag: "pending" });
  } catch (error) {
    // Hardhat nests the revert's data in an object when it cannot trace the error to its source.
    const { name, args } = errorAbi.parseError(error.data.data ?? error.data);
    return { error: name, args: [...args] };
  }
  const before = await ethers.provider.getBalance(sender);
  const { logs, fee } = await (await entry(...args, { value })).wait();
  return {
    amountOut,
    coinSpent: before - fee - (await ethers.provider.getBalance(sender)),
    logs: logs.map(({ address, topics, data }) => ({ address, topics, data })),
  };
}

describeInFullRun("The router's packed entries", () => {
  it("give the amounts, logs and errors of swapExactInput on random routes [I14, I15, I24]", async () => {
    const market = await openPools();
    const counts: Record<string, number> = {};
    const count = (what: string) => (counts[what] = (counts[what] ?? 0) + 1);

    for (const [step, dice] of fc.sample(anyDice, { seed: FIRST_SEED, numRuns: 4 * STEPS }).entries()) {
      const now = (await time.latest()) + 1 + dice.wait;
      const sale = await drawSale(market, dice, now);
      const start = await takeSnapshot();
      const expected = await outcomeOf(market, sale, releasedCall(sale), now);
      for (const call of packedCalls(sale)) {
        await start.restore();
        expect(await outcomeOf(market, sale, call, now), `${call[0]} at step ${step}`).to.deep.equal(expected);
      }

      count(expected.error ?? `${sale.steps.length}-leg sales`);
      if (expected.coinSpent) count("sales of coin");
      for (const event of ["PoolBinMoved", "PoolBinMerged"] as const) {
        if (expected.logs?.some(({ topics }) => topics[0] === poolAbi.getEvent(event).topicHash)) count(event);
      }
    }
    await releaseTraces();
    reportCounts(counts, [
      ...[1, 2, 3, 4].map((length) => `${length}-leg sales`),
      ...["sales of coin", "PoolBinMoved", "PoolBinMerged"],
      ...["DeadlinePassed", "InvalidRouteLength", "RouteRepeatsPool", "NotAFactoryPool", "RouteTokensMismatch"],
      ...["RouteNotFilled", "AmountUnderMinimumAmountOut", "InsufficientNative", "TransferError", "PoolInvalidInput"],
    ]);
  });
});
