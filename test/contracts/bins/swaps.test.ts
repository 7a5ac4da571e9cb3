import { expect } from "chai";
import { MaxInt256, MaxUint256, ZeroAddress } from "ethers";
import { edge, W } from "../../support/bins/curve";
import {
  CALL_BACK,
  loadMarket,
  MAX_INT32,
  MIN_INT32,
  orderOf,
  poolEvents,
  refuses,
  span,
} from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { tradeInto } from "../../support/bins/walking";
import { itInFullRun } from "../../support/full-run";
import { MAX_UINT128 } from "../../support/exact";
import { E18, eventsOf, expectMoves } from "../../support/exchange";

async function seededMirror(plan = {}, shares = 10n * E18) {
  const mirror = await Mirror.open(await loadMarket(), plan);
  const ticks = span(mirror.activeTick - 2, mirror.activeTick + 2);
  await mirror.add(
    0,
    0,
    ticks,
    ticks.map(() => shares),
  );
  return mirror;
}

describe("A swap in a bin pool", () => {
  it("follows the constant product, pays the recipient first, and calls back for the input", async () => {
    const { pool, client, bob, A, B } = await loadMarket();
    // Ten shares from a price of 1 to 1.0001^60 are a liquidity of 10 / (1.0001^30 - 1) = 3,328.5022, and 0.997 of A
    // buys 0.997 × 3,328.5022 / 3,329.4992 = 0.99670145 of B.
    const order = orderOf(true, E18);
    const [amountIn, amountOut] = await pool.swap.staticCall(bob, order, "0x1234");
    expect(amountIn).to.equal(E18);
    expect(amountOut).to.be.closeTo(99_670_145n * 10n ** 10n, 10n ** 10n);

    await client.arm(B, [B.interface.encodeFunctionData("balanceOf", [bob.address])]);
    const sent = await pool.swap(bob, order, "0x1234");
    await expectMoves(sent, pool, [
      [A, E18],
      [B, -amountOut],
    ]);
    expect(await poolEvents(sent, "PoolSwap")).to.deep.equal([
      [client.target, bob.address, Object.values(order), E18, amountOut],
    ]);
    const callback = client.interface.encodeFunctionData("maverickV2SwapCallback", [
      A.target,
      E18,
      amountOut,
      "0x1234",
    ]);
    await expect(sent).to.emit(client, "CalledBack").withArgs(callback);
    const [{ result: heldInCallback }] = await eventsOf(sent, "Called", client.interface);
    expect(BigInt(heldInCallback)).to.equal(await B.balanceOf(bob));
    expect((await pool.getTick(0)).reserveA, "the fee stays in the tick").to.equal(E18);
  });

  it("can be prepaid, and leaves an excess to the next payer", async () => {
    const { pool, alice, bob, A } = await loadMarket();
    const prepaid = (amount: bigint) => pool.connect(bob).swap(bob, orderOf(true, amount), "0x");
    const { reserveA } = await pool.getState();
    await A.connect(alice).transfer(pool, 3n * E18);
    await prepaid(2n * E18);
    expect((await pool.getState()).reserveA).to.equal(reserveA + 2n * E18);
    await refuses(prepaid(E18 + 1n), "PoolTokenNotSolvent", reserveA + 3n * E18 + 1n, reserveA + 3n * E18, A);
    await expectMoves(prepaid(E18), bob, [[A, 0n]]);
  });

  it("reverts if the callback pays one unit short [I1, I10]", async () => {
    const { pool, client, sell, B } = await loadMarket();
    const { reserveB } = await pool.getState();
    await client.setShortfalls(1, 0);
    await refuses(sell(pool, false, E18), "PoolTokenNotSolvent", reserveB + E18, reserveB + E18 - 1n, B);
  });

  it("charges each direction its own fee, in both modes", async () => {
    const mirror = await seededMirror({ fee: W / 10n, feeBIn: W / 1000n });
    const amount = 10n ** 12n;
    const near = (value: bigint, wanted: bigint) => expect(value).to.be.closeTo(wanted, 1_000n);
    near((await mirror.swap(orderOf(true, amount))).amountOut, (amount * 9n) / 10n);
    near((await mirror.swap(orderOf(false, amount))).amountOut, (amount * 999n) / 1000n);
    near((await mirror.swap(orderOf(true, amount, { exactOutput: true }))).amountIn, (amount * 10n) / 9n);
    near((await mirror.swap(orderOf(false, amount, { exactOutput: true }))).amountIn, (amount * 1000n) / 999n);
  });

  for (const tokenAIn of [true, false]) {
    const [direction, paying] = tokenAIn ? [1, "paying A"] : [-1, "paying B"];

    for (const exactOutput of [false, true]) {
      const mode = `${paying} by exact ${exactOutput ? "output" : "input"}`;

      it(`drains the limit's tick and stops there without a revert, ${mode} [I4, I5]`, async () => {
        const mirror = await seededMirror();
        const { partial } = await mirror.swap(orderOf(tokenAIn, 1_000n * E18, { exactOutput, tickLimit: direction }));
        const { activeTick, lastLogPriceD8 } = await mirror.pool.getState();
        expect([partial, activeTick, lastLogPriceD8]).to.deep.equal([true, direction, tokenAIn ? 2e8 : -1e8]);
        expect((await mirror.pool.getTickReserves(direction))[tokenAIn ? 1 : 0]).to.equal(0n);
      });

      it(`stops in the last tick when the liquidity runs out, ${mode} [I1, I4]`, async () => {
        const mirror = await seededMirror();
        const held = (await mirror.balances())[tokenAIn ? 1 : 0];
        const { amountOut, partial } = await mirror.swap(orderOf(tokenAIn, MAX_UINT128, { exactOutput }));
        expect([amountOut, partial, mirror.activeTick]).to.deep.equal([held, true, 2 * direction]);
        expect((await mirror.swap(orderOf(tokenAIn, E18, { exactOutput }))).refused).to.equal("PoolInvalidInput");
      });

      itInFullRun(`crosses an edge only with something left over, within two wei of it, ${mode} [I4, I5]`, async () => {
        for (const nudge of [-2n, -1n, 0n, 1n, 2n]) {
          const mirror = await seededMirror();
          await mirror.swap(orderOf(true, 4n * E18));
          const drain = mirror.model.clone().swap(orderOf(tokenAIn, 100n * E18, { tickLimit: 0 }), 2 ** 40);
          await mirror.swap(
            orderOf(tokenAIn, (exactOutput ? drain.amountOut : drain.amountIn) + nudge, { exactOutput }),
          );
          expect((await mirror.pool.getState()).activeTick).to.equal(nudge > 0n ? direction : 0);
        }
      });
    }

    it(`refuses to start beyond its limit, ${paying}`, async () => {
      const { pool, sell } = await loadMarket();
      await refuses(sell(pool, tokenAIn, E18, { tickLimit: -direction }), "PoolCurrentTickBeyondSwapLimit", 0);
    });

    it(`prices each tick by its own edges, whether it follows a neighbour or a gap, ${paying} [I5]`, async () => {
      const mirror = await Mirror.open(await loadMarket(), {});
      const ticks = [1, 2, 5, 6].map((distance) => distance * direction).sort((a, b) => a - b);
      await mirror.add(0, 0, ticks, Array(4).fill(E18));
      await mirror.swap(orderOf(tokenAIn, (7n * E18) / 2n, { exactOutput: true }));
      expect(mirror.activeTick).to.equal(6 * direction);
    });

    it(`skips a gap unless its limit lies within it, ${paying} [I5]`, async () => {
      const mirror = await Mirror.open(await loadMarket(), { tickSpacing: 1 });
      const far = tokenAIn ? 322_377 : -322_378;
      const ticks = [300 * direction, far].sort((a, b) => a - b);
      await mirror.add(0, 0, ticks, [E18, E18]);
      const upTo = (tickLimit: number) => mirror.swap(orderOf(tokenAIn, 10n ** 30n, { tickLimit }));
      expect((await upTo(299 * direction)).refused).to.equal("PoolInvalidInput");
      await upTo(far - direction);
      expect(mirror.activeTick).to.equal(300 * direction);
      await upTo(far);
      expect(mirror.activeTick).to.equal(far);
      expect((await upTo(tokenAIn ? MAX_INT32 : MIN_INT32)).refused).to.equal("PoolInvalidInput");
    });
  }

  itInFullRun("pays no more for a gap of 300,000 ticks than five reads beyond one of 3", async () => {
    const { newPool, add, sell } = await loadMarket();
    const gasOver = async (gap: number) => {
      const pool = await newPool({ tickSpacing: 1, lookback: gap });
      await add(pool, [-1, gap], 10n ** 24n);
      return (await (await sell(pool, true, E18)).wait()).gasUsed;
    };
    expect((await gasOver(300_000)) - (await gasOver(3))).to.be.below(5n * 2_600n);
  });

  it("refuses nothing, too little to buy anything, and amounts beyond 128 bits [I7]", async () => {
    const { pool, sell } = await loadMarket();
    for (const exactOutput of [false, true]) {
      await refuses(sell(pool, true, 0n, { exactOutput }), "PoolInvalidInput");
      for (const amount of [MAX_UINT128 + 1n, MaxInt256, MaxUint256]) {
        await refuses(sell(pool, true, amount, { exactOutput }), "PoolValueExceedsBits", amount, 128);
      }
    }
    await refuses(sell(pool, true, 1n), "PoolInvalidInput");
  });

  it("refuses address zero and the pool as recipients [I24]", async () => {
    const { pool } = await loadMarket();
    for (const recipient of [ZeroAddress, pool])
      await refuses(pool.swap(recipient, orderOf(true, E18), CALL_BACK), "PoolInvalidInput");
  });

  it("moves only the amounts traded when the caller is the recipient [I24]", async () => {
    const { pool, client, bob, A, B } = await loadMarket();
    const [, dueToAnother] = await pool.swap.staticCall(bob, orderOf(true, E18), CALL_BACK);
    await expectMoves(pool.swap(client, orderOf(true, E18), CALL_BACK), client, [
      [A, -E18],
      [B, dueToAnother],
    ]);
  });

  for (const activeTick of [-5370, 5369]) {
    it(`gives no gain for a round trip in tick ${activeTick}, at a fee of 0.01% [I8]`, async () => {
      const mirror = await seededMirror({ activeTick, fee: W / 10_000n }, 10n ** 27n);
      await tradeInto(mirror, mirror.activeTick, 37n);
      for (const tokenAIn of [true, false]) {
        const held = (await mirror.pool.getTickReserves(mirror.activeTick))[Number(tokenAIn)];
        for (const amount of [held / 10n ** 9n, held / 7n]) {
          const bought = await mirror.swap(orderOf(tokenAIn, amount, { exactOutput: true }));
          expect((await mirror.swap(orderOf(!tokenAIn, amount))).amountOut).to.be.below(bought.amountIn);
        }
      }
    });
  }

  it("fills the pool's reserve to 2^128 - 1, and no further [I7]", async () => {
    const mirror = await Mirror.open(await loadMarket(), { activeTick: 1 });
    await mirror.add(0, 0, [0, 1], [MAX_UINT128 - E18, 10n * E18]);
    expect((await mirror.swap(orderOf(true, E18 + 1n))).refused).to.equal("PoolReservesExceedMaximum");
    await mirror.swap(orderOf(true, E18));
    expect((await mirror.pool.getState()).reserveA).to.equal(MAX_UINT128);
  });

  it("brings a pool that was opened at an absurd price to a fair one, for dust [I20]", async () => {
    const { newPool, add, sell, quoter, client, A, C } = await loadMarket();
    const pool = await newPool({ activeTick: 5_000 }, [A, C]);
    const before = await A.balanceOf(client);
    await add(pool, [-1], 10n ** 8n);
    await sell(pool, false, 1_000n);
    expect(await quoter.getSqrtPrice(pool)).to.be.within(edge(-1, 60), W);
    expect(before - (await A.balanceOf(client))).to.be.below(10n ** 8n);
  });
});

describe("Decimals in a bin pool", () => {
  it("round the input up and the output down, once for the whole swap [I8]", async () => {
    const coarse = { decimals: [6, 8] };
    const plain = {};
    const trade = async (plan, amount: bigint) =>
      (await seededMirror(plan)).swap(orderOf(true, amount, { exactOutput: true }));
    const exact = await trade(plain, 25n * E18);
    expect((await trade(coarse, 25n * 10n ** 8n)).amountIn).to.equal(exact.amountIn / 10n ** 12n + 1n);
  });

  it("pay exactly the output asked of a token that is finer than the ticks, and charge for the unit above [I8]", async () => {
    const mirror = await seededMirror({ decimals: [18, 24] });
    const { reserveB } = await mirror.pool.getTick(0);
    const { amountOut } = await mirror.swap(orderOf(true, 5_000_001n, { exactOutput: true }));
    expect([amountOut, reserveB - (await mirror.pool.getTick(0)).reserveB]).to.deep.equal([5_000_001n, 6n]);
  });

  for (const decimals of [
    [0, 18],
    [6, 8],
    [18, 24],
    [24, 6],
  ]) {
    itInFullRun(
      `leave a trader no gain from 100 dust swaps at a fee of 0.01%, with ${decimals.join(" and ")} [I8]`,
      async () => {
        const { seededPool, newPool, newTokens, add, sell } = await loadMarket();
        const tokens = await newTokens(...decimals);
        const pool = decimals[0]
          ? await seededPool({ fee: W / 10_000n }, tokens)
          : await newPool({ fee: W / 10_000n }, tokens);
        if (!decimals[0]) await add(pool, span(-3, 3), 10_000n * E18);
        await sell(pool, true, 3n * 10n ** BigInt(decimals[0]));

        const gain = [0n, 0n];
        const trade = async (tokenAIn: boolean, amount: bigint, exactOutput: boolean) => {
          const [{ amountIn, amountOut }] = await poolEvents(sell(pool, tokenAIn, amount, { exactOutput }), "PoolSwap");
          gain[Number(!tokenAIn)] -= amountIn;
          gain[Number(tokenAIn)] += amountOut;
        };
        // The smallest amount that both tokens can express.
        const dust = decimals.map((digits) => 10n ** BigInt(digits - Math.min(18, ...decimals)));
        for (let i = 0; i < 100; i++) {
          const tokenAIn = i % 3 === 0;
          const exactOutput = i % 2 === 0;
          await trade(
            tokenAIn,
            BigInt(3 + (i % 7)) * dust[Number(exactOutput === tokenAIn)] + BigInt(i % 2),
            exactOutput,
          );
        }
        // Close the circle by buying back all the A that was spent, or selling all that was gained.
        await trade(gain[0] > 0n, gain[0] > 0n ? gain[0] : -gain[0], gain[0] < 0n);
        expect(gain[0]).to.equal(0n);
        expect(gain[1]).to.be.at.most(0n);
      },
    );
  }
});
