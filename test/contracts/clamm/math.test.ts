import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { ethers } from "hardhat";
import { MathHarness__factory } from "../../../typechain-types";
import {
  ceilDiv,
  deltaX,
  deltaY,
  FINE,
  max,
  MAX_TICK,
  MAX_UINT128,
  min,
  PERCENT_100,
  S,
  step,
  truePrice,
} from "../../support/exact";
import { describeInFullRun, itInFullRun } from "../../support/full-run";
import { releaseTraces } from "../../support/memory";
import { useAnvil } from "../../support/processes";
import { anySize } from "../../support/sizes";

const deployHarness = () => ethers.deployContract("MathHarness");

const MIN_PRICE = 3_552_636_207n;
const MAX_PRICE = 281_481_114_768_267_675_000_000_000_000_000_000_000n;
const MAX_ACTIVE_LIQUIDITY = 2n ** 148n - 1n;

const twoPrices = fc
  .tuple(anySize(MIN_PRICE, MAX_PRICE), anySize(0n, MAX_PRICE))
  .map(([low, gap]) => [low, min(low + gap, MAX_PRICE)]);

describe("Tick prices", () => {
  /** Within one unit plus one part in 10^22, compared as squares. */
  function expectAccurate(tick: number, price: bigint) {
    const fine = 10n ** 22n;
    const relative = truePrice(tick) * S * S;
    const isHighEnough = ((price + 1n) * fine) ** 2n * FINE >= relative * (fine - 1n) ** 2n;
    const isLowEnough = ((price - 1n) * fine) ** 2n * FINE <= relative * (fine + 1n) ** 2n;
    expect(isHighEnough && isLowEnough, `P(${tick}) = ${price}`).to.equal(true);
  }

  it("is exactly 10^24 at tick zero", async () => {
    expect(await (await loadFixture(deployHarness)).prices(0, 1, 1)).to.deep.equal([S]);
  });

  it("is right to the last digit at minus each power of two", async () => {
    const harness = await loadFixture(deployHarness);
    for (let bit = 0; bit < 20; bit++) {
      const [price] = await harness.prices(-(2 ** bit), 1, 1);
      const square = (truePrice(-(2 ** bit)) * S * S) / FINE;
      expect(square, `bit ${bit}`).to.be.within(price ** 2n, (price + 1n) ** 2n);
    }
  });

  itInFullRun(
    "matches exact arithmetic across the whole range, and at every tick near its ends and middle",
    async () => {
      const harness = await loadFixture(deployHarness);
      const runs = [-MAX_TICK, -250, MAX_TICK - 499].map((first) => [first, 1]);
      for (let first = -MAX_TICK; first + 499 * 61 <= MAX_TICK; first += 500 * 61) runs.push([first, 61]);
      runs.push([MAX_TICK, -61]);
      for (const [first, stride] of runs) {
        (await harness.prices(first, stride, 500)).forEach((price, i) => expectAccurate(first + i * stride, price));
        await releaseTraces();
      }
    },
  );
});

describe("The tick of a price", () => {
  itInFullRun("changes exactly at a tick's own price, near the ends, near zero and across the range [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    for (const [first, stride] of [
      [1 - MAX_TICK, 1],
      [-250, 1],
      [MAX_TICK, -1],
      [1 - MAX_TICK, 2_663],
    ]) {
      expect(await harness.countFound(first, stride, 500)).to.equal(500);
      await releaseTraces();
    }
  });

  it("is the tick below at any part of the way to the next [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    for (const tick of [-MAX_TICK, -1, 0, 203_000, MAX_TICK - 1]) {
      const [low, high] = await harness.prices(tick, 1, 2);
      for (const part of [5n, 10n, 20n, 5_000n, 9_980n, 9_990n, 9_995n]) {
        expect(await harness.tickAt(low + ((high - low) * part) / 10_000n)).to.equal(tick);
      }
    }
  });
});

describeInFullRun("The price", () => {
  // Anvil keeps no traces, which makes it several times quicker at this.
  const anvil = useAnvil();

  it("rises at every one of the 1,330,910 steps from the lowest tick to the highest", async () => {
    const harness = await new MathHarness__factory(await anvil.provider.getSigner()).deploy();
    await harness.waitForDeployment();
    let rises = 0n;
    for (let first = -MAX_TICK; first < MAX_TICK; first += 5_000) {
      rises += await harness.countRises(first, Math.min(first + 5_000, MAX_TICK));
    }
    expect(rises).to.equal(1_330_910n);
  });
});

describe("Curve arithmetic", () => {
  const liquidity = anySize(0n, MAX_ACTIVE_LIQUIDITY);
  const feeRate = fc.oneof(fc.constantFrom(0n, 3n * 10n ** 9n, PERCENT_100 - 1n), anySize(0n, PERCENT_100 - 1n));

  async function expectStep(harness, ...args: Parameters<typeof step>) {
    const [price, goal, , remainder, , byAmountIn] = args;
    const { next, amountIn, amountOut, fee } = step(...args);
    expect(await harness.step(...args)).to.deep.equal([next, amountIn + fee, amountOut, fee]);
    expect(next).to.be.within(min(price, goal), max(price, goal));
    expect(byAmountIn ? amountIn + fee : amountOut).to.be.at.most(remainder);
  }

  it("gives amounts equal to unbounded arithmetic, at every size up to the limits [I7, I8]", async () => {
    const harness = await loadFixture(deployHarness);
    const property = fc.asyncProperty(twoPrices, liquidity, async ([low, high], size) => {
      const expected = [deltaX, deltaY].flatMap((delta) => [
        delta(low, high, size, "up"),
        delta(low, high, size, "down"),
      ]);
      expect(await harness.deltas(low, high, size)).to.deep.equal(expected);
    });
    await fc.assert(property, { seed: 3, numRuns: 600, examples: [[[MIN_PRICE, MAX_PRICE], MAX_ACTIVE_LIQUIDITY]] });
  });

  it("steps as unbounded arithmetic does, never past the goal or the remainder [I5, I7]", async () => {
    const harness = await loadFixture(deployHarness);
    const order = fc.tuple(anySize(1n, MAX_UINT128), fc.boolean(), fc.boolean(), feeRate);
    const property = fc.asyncProperty(twoPrices, liquidity, order, ([low, high], size, [amount, xToY, ...rest]) =>
      expectStep(harness, xToY ? high : low, xToY ? low : high, size, amount, xToY, ...rest),
    );
    await fc.assert(property, { seed: 4, numRuns: 1_200 });
  });

  it("agrees within two wei either side of the amount that just reaches the goal [I5]", async () => {
    const harness = await loadFixture(deployHarness);
    const order = fc.tuple(fc.boolean(), fc.boolean(), feeRate);
    const property = fc.asyncProperty(twoPrices, liquidity, order, async ([low, high], size, [xToY, exactIn, rate]) => {
      const [price, goal] = xToY ? [high, low] : [low, high];
      const whole = step(price, goal, size, 2n ** 255n, xToY, exactIn, rate);
      const amount = exactIn ? ceilDiv(whole.amountIn * PERCENT_100, PERCENT_100 - rate) : whole.amountOut;
      fc.pre(amount > 2n && amount < MAX_UINT128 - 2n);
      for (const offset of [-2n, -1n, 0n, 1n, 2n]) {
        await expectStep(harness, price, goal, size, amount + offset, xToY, exactIn, rate);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 250 });
  });
});

describe("Tick lists", () => {
  it("keep every tick, whether they grow in place or have to move", async () => {
    const harness = await loadFixture(deployHarness);
    for (const ticks of [[], [-1], [MAX_TICK, -MAX_TICK, 0, 7, -7]]) {
      expect(await harness.append(ticks)).to.deep.equal([ticks, ticks, ticks]);
    }
  });
});
