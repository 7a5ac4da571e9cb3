import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { ethers } from "hardhat";
import { curveOf, edge, MAX_EDGE, swapStep, W } from "../../support/bins/curve";
import { refuses, span } from "../../support/bins/market";
import { describeInFullRun } from "../../support/full-run";
import { ceilDiv, FINE, MAX_UINT128, truePrice } from "../../support/exact";
import { releaseTraces } from "../../support/memory";

const deployHarness = () => ethers.deployContract("BinMathHarness");

const BLANK_TRADE = { paid: 0, received: 0, protocolFee: 0, farEdge: 0, fraction: 0 };

/** Every size alike, with the limits of the magnification and of a reserve among them. */
const anyReserve = fc.oneof(
  fc.constantFrom(0n, 1n, 2n, 2n ** 78n - 1n, 2n ** 78n, MAX_UINT128),
  fc.integer({ min: 1, max: 128 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n)),
);

const anyTick = fc.constantFrom(1, 60, 2232, 10_000).chain((spacing) => {
  const last = Math.floor(MAX_EDGE / spacing);
  const tick = fc.oneof(fc.constantFrom(-last, -1, 0, last - 1), fc.integer({ min: -last, max: last - 1 }));
  return fc.record({ spacing: fc.constant(spacing), tick });
});

describe("The edges of a bin pool's ticks", () => {
  const powers = span(0, 18).flatMap((bit) => [2 ** bit, 2 ** bit - 1]);
  const edges = [...powers, MAX_EDGE].flatMap((distance) => [distance, 0 - distance]);

  it("use the factors that their formula gives", async () => {
    const harness = await loadFixture(deployHarness);
    expect(await harness.rootPrices(edges, 1)).to.deep.equal(edges.map((index) => edge(index, 1)));
    expect(await harness.rootPrices([-32, 32], 10_000)).to.deep.equal([edge(-320_000, 1), edge(320_000, 1)]);
  });

  it("are the roots of 1.0001^tick to one part in 10^10, and keep within 10^11 to 10^25", async () => {
    const prices = await (await loadFixture(deployHarness)).rootPrices(edges, 1);
    for (const [i, price] of prices.entries()) {
      const exact = truePrice(edges[i]);
      expect((price * price * FINE) / (W * W)).to.be.closeTo(exact, exact / 10n ** 10n);
      expect(price).to.be.within(10n ** 11n, 10n ** 25n);
    }
  });
});

describe("The count of bins", () => {
  it("stops at 2^32 - 1 [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    const statusWith = (count: bigint) => count << 160n;
    expect(await harness.countBin(statusWith(2n ** 32n - 2n), 3)).to.equal(2n ** 32n - 1n);
    await refuses(harness.countBin(statusWith(2n ** 32n - 1n), 3), "PoolValueExceedsBits", 2n ** 32n, 32);
  });
});

describe("A token's scale", () => {
  it("converts as unbounded arithmetic does, with any decimals and up to the largest amounts [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    for (const decimals of span(0, 30)) {
      const unit = 10n ** BigInt(decimals);
      for (const [inToken, inTicks] of [
        [0n, 0n],
        [1n, 1n],
        [unit, W],
        [MAX_UINT128, 2n ** 196n - 1n],
      ]) {
        expect(await harness.convert(decimals, inToken, inTicks), `${decimals} decimals`).to.deep.equal([
          ...[(inToken * W) / unit, ceilDiv(inToken * W, unit)],
          ...[(inTicks * unit) / W, ceilDiv(inTicks * unit, W)],
        ]);
      }
    }
  });
});

describe("A pair of reserves", () => {
  it("can be filled and emptied by a trade, and no further [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    for (const aIn of [true, false]) {
      const after = aIn ? [MAX_UINT128, 0n] : [0n, MAX_UINT128];
      expect(await harness.traded(5n, 5n, aIn, MAX_UINT128 - 5n, 5n)).to.deep.equal(after);
      await refuses(harness.traded(5n, 5n, aIn, MAX_UINT128 - 4n, 5n), "PoolReservesExceedMaximum", 2n ** 128n);
      for (const tooMuch of [6n, 2n ** 255n]) {
        await refuses(harness.traded(5n, 5n, aIn, 0n, tooMuch), "PoolReservesExceedMaximum", 2n ** 256n + 5n - tooMuch);
      }
    }
  });
});

describe("A tick of a few wei", () => {
  /** Buys all that a tick has to give, without a fee. */
  async function drain(a: bigint, b: bigint, tick: number, aIn: boolean) {
    const harness = await loadFixture(deployHarness);
    const order = { aIn, exactOutput: true, remainder: W, fee: 0, protocolFeeRatio: 0, tick, spacing: 10_000 };
    const [{ paid, received }] = await harness.step({ ...order, ...BLANK_TRADE }, a, b);
    return [paid, received];
  }

  it("has the price of unbounded arithmetic, though rounding may put its root far outside it [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    const rests = new Set();
    for (const spacing of [1, 10_000]) {
      const last = Math.floor(MAX_EDGE / spacing);
      for (const tick of [-last, -1, 0, last - 1]) {
        const lower = edge(tick, spacing);
        const upper = edge(tick + 1, spacing);
        for (const [a, b] of [1n, 3n, 10n ** 7n, 10n ** 36n].flatMap((a, _, sizes) => sizes.map((b) => [a, b]))) {
          const { liquidity, sqrtPrice } = curveOf(a, b, lower, upper);
          expect(await harness.solve(a, b, tick, spacing)).to.deep.equal([liquidity, sqrtPrice]);
          rests.add(sqrtPrice === lower ? "lower" : sqrtPrice === upper ? "upper" : "inside");
        }
      }
    }
    expect([...rests]).to.have.members(["lower", "inside", "upper"]);
  });

  it("can be drained though its liquidity rounds to zero [I7]", async () => {
    expect((await (await loadFixture(deployHarness)).solve(0, 5, -32, 10_000))[0]).to.equal(0n);
    expect(await drain(0n, 5n, -32, true)).to.deep.equal([1n, 5n]);
  });

  it("can be drained at the widest spacing, where liquidity is at its coarsest, for no less than its worth [I7, I8]", async () => {
    for (const tick of [-2, -1, 0, 1]) {
      const lowest = edge(tick, 10_000) ** 2n;
      const highest = edge(tick + 1, 10_000) ** 2n;
      for (const other of [0n, 1n, 2n]) {
        const [paidA, gotB] = await drain(other, 1n, tick, true);
        const [paidB, gotA] = await drain(1n, other, tick, false);
        expect([gotA, gotB]).to.deep.equal([1n, 1n]);
        expect(paidA * W * W).to.be.at.least(lowest);
        expect(paidB * highest).to.be.at.least(W * W);
      }
    }
  });
});

describeInFullRun("A tick's curve equals unbounded arithmetic [I7]", () => {
  it("in its liquidity and price", async () => {
    const harness = await loadFixture(deployHarness);
    for (const [a, b, { tick, spacing }] of fc.sample(fc.tuple(anyReserve, anyReserve, anyTick), {
      seed: 1,
      numRuns: 600,
    })) {
      const { liquidity, sqrtPrice } = curveOf(a, b, edge(tick, spacing), edge(tick + 1, spacing));
      expect(await harness.solve(a, b, tick, spacing), fc.stringify([a, b, tick, spacing])).to.deep.equal([
        liquidity,
        sqrtPrice,
      ]);
    }
    await releaseTraces();
  });

  it("in a step of a swap, or the step reverts by name", async () => {
    const harness = await loadFixture(deployHarness);
    const anyOrder = fc.record({
      remainder: fc.oneof(anyReserve, fc.constant(MAX_UINT128 * W)).map((amount) => amount || 1n),
      tokenAIn: fc.boolean(),
      exactOutput: fc.boolean(),
      fee: fc.constantFrom(0n, 1n, 3n * 10n ** 15n, (9n * W) / 10n),
      protocolFeeRatio: fc.constantFrom(0n, 1n, 250n),
    });
    const outcomes = { traded: 0, overflowed: 0 };
    for (const sample of fc.sample(fc.tuple(anyReserve, anyReserve, anyTick, anyOrder), { seed: 2, numRuns: 1_200 })) {
      const [a, b, { tick, spacing }, order] = sample;
      if ((order.tokenAIn ? b : a) === 0n) continue;
      const step = swapStep(a, b, edge(tick, spacing), edge(tick + 1, spacing), order);
      const reserves = order.tokenAIn ? [a + step.credit, b - step.output] : [a - step.output, b + step.credit];
      const call = harness.step({ ...order, ...BLANK_TRADE, aIn: order.tokenAIn, tick, spacing }, a, b);

      const tooLarge = reserves.find((reserve) => reserve > MAX_UINT128);
      outcomes[tooLarge ? "overflowed" : "traded"]++;
      if (tooLarge) {
        await refuses(call, "PoolReservesExceedMaximum", tooLarge);
        continue;
      }
      const [{ paid, received, protocolFee, remainder, fraction }, ...after] = await call;
      expect([paid, received, protocolFee, remainder, fraction, after], fc.stringify(sample)).to.deep.equal([
        ...[step.gross, step.output, step.protocolFee, step.remainder],
        step.remainder === 0n ? step.position : 0n,
        reserves,
      ]);
    }
    await releaseTraces();
    expect(Math.min(outcomes.traded, outcomes.overflowed)).to.be.above(50);
  });
});
