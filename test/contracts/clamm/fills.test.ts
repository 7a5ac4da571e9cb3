import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { dataSlice, MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { ceilDiv, MAX_UINT128, PERCENT_100, S, step } from "../../support/exact";
import {
  describeOnBoth,
  encode,
  eventsOf,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  noLimit,
  refuses,
  SHARE,
  TIER,
  type Exchange,
} from "../../support/exchange";
import { itInFullRun } from "../../support/full-run";
import { ModelPool, type ModelPosition } from "../../support/model";
import { eventNames, worthOf } from "../../support/nfts";
import { placeOrder } from "../../support/orders";
import { legOf, sizeOf, startOf } from "../../support/packed";

const SIZE = 10n ** 15n;

/** The exchange, with a pool that charges no fee in the place of the fixture's. */
async function withoutFee(exchange: Exchange) {
  return { ...exchange, key: await exchange.createPool(exchange.X, exchange.Y, { ...TIER, fee: 0n }) };
}

/** Plays positions, orders and swaps on a pool and on a model, in which an order is a plain position. */
async function mirrored(exchange: Exchange, liquidity = LIQUIDITY) {
  const { asBob, key, open, priceAt } = exchange;
  const ticks = [-665_450, -1_000, ...Array.from({ length: 13 }, (_, i) => 10 * i - 60), 1_000, 665_450];
  const prices = new Map(await Promise.all(ticks.map(async (tick) => [tick, await priceAt(tick)] as const)));
  const model = new ModelPool(key.feeTier.fee, TIER.tickSpacing, S, SHARE, (tick) => prices.get(tick));
  function add(lower: number, upper: number, size: bigint) {
    const position: ModelPosition = { lower, upper, liquidity: 0n, earned: [0n, 0n], seconds: 0n };
    model.resize(position, size, 0);
    return position;
  }
  await open(-1_000, 1_000, liquidity, key);
  add(-1_000, 1_000, liquidity);

  const orders = [];
  return {
    model,
    async place(xToY: boolean, amount: bigint, near: number) {
      const order = await placeOrder(exchange, xToY, amount, near);
      orders.push({ ...order, position: add(order.lower, order.upper, order.liquidity) });
      return orders.at(-1);
    },
    async swap(xToY: boolean, amount: bigint, byAmountIn = true) {
      const { ticks: crossed } = model.swap(xToY, amount, byAmountIn, noLimit(xToY), 0);
      for (const order of orders.filter(({ trigger, fees }) => !fees && crossed.includes(BigInt(trigger)))) {
        order.fees = model.resize(order.position, 0n, 0);
      }
      return asBob.swap(key, xToY, amount, byAmountIn, noLimit(xToY));
    },
    /** The pool and every order are as the model has them. */
    async expectAgreement() {
      expect((await exchange.pool(key)).slice(0, 2)).to.deep.equal([model.liquidity, model.price]);
      for (const { id, position, fees, proceeds } of orders) {
        const expected = fees
          ? [true, ...proceeds(), ...fees]
          : [false, ...model.principal(position, position.liquidity, "down"), ...model.owed(position)];
        expect((await asBob.getNft(id)).slice(7), `order ${id}`).to.deep.equal(expected);
      }
    },
  };
}

describeOnBoth("Filling orders", (load) => {
  for (const xToY of [true, false]) {
    const away = xToY ? 1 : -1;
    const side = `that sell ${xToY ? "X" : "Y"}`;

    // Going down, a swap crosses only if it has something left to trade. With a fee, an input that gets there has.
    for (const [what, byAmountIn, hasFee, canStopThere] of [
      ["an exact input", true, true, false],
      ["an exact input without a fee", true, false, !xToY],
      ["an exact output", false, true, !xToY],
    ] as const) {
      it(`${side} turns on the crossing, within 2 wei of ${what} [I34]`, async () => {
        const exchange = hasFee ? await load() : await withoutFee(await load());
        const { fee } = exchange.key.feeTier;
        const ready = await takeSnapshot();
        const outcomes = [];
        for (const excess of [-2n, -1n, 0n, 1n, 2n]) {
          await ready.restore();
          const { model, place, swap, expectAgreement } = await mirrored(exchange);
          const order = await place(xToY, SIZE, 0);
          const goal = model.priceAt(order.trigger);
          const all = step(S, goal, LIQUIDITY + order.liquidity, MAX_UINT128, !xToY, true, fee);
          const leastInput = ceilDiv(all.amountIn * PERCENT_100, PERCENT_100 - fee);
          await swap(!xToY, (byAmountIn ? leastInput : all.amountOut) + excess, byAmountIn);
          await expectAgreement();
          outcomes.push(order.fees ? "filled" : model.price === goal ? "on the trigger" : "short");

          for (const direction of [xToY, !xToY]) {
            await swap(direction, 4n * SIZE);
            await expectAgreement();
          }
        }
        expect(outcomes).to.deep.equal([
          "short",
          "short",
          canStopThere ? "on the trigger" : "filled",
          "filled",
          "filled",
        ]);
      });
    }

    it(`${side} takes each crossed book out of the pool after the swap's event, and no other [I34, I35]`, async () => {
      const exchange = await load();
      const { clamm, key, poolId, X } = exchange;
      const { place, swap, expectAgreement } = await mirrored(exchange);
      const orders = [];
      for (const near of [0, 10, 10, 30, 40]) orders.push(await place(xToY, SIZE + BigInt(near), away * near));
      await place(!xToY, SIZE, 0);

      const sent = await swap(!xToY, (13n * SIZE) / 2n);
      await expectAgreement();
      expect(await eventNames(sent, exchange)).to.deep.equal([
        "TicksCrossed",
        "Swap",
        ...Array(3).fill("PositionRemoved"),
      ]);
      const books = [[orders[0]], orders.slice(1, 3), [orders[3]]].map((book) => {
        const size = book.reduce((total, { liquidity }) => total + liquidity, 0n);
        return [poolId, clamm.target, book[0].bookId, size, ...book[0].proceeds(size), 0n, 0n];
      });
      expect(await eventsOf(sent, "PositionRemoved")).to.deep.equal(books);
      expect(await eventsOf(sent, "Transfer", X.interface)).to.have.lengthOf(2);
      const ticks = await Promise.all([10, 20, 30, 40].map((tick) => clamm.isTickInitialized(key, away * tick)));
      expect(ticks).to.deep.equal([false, false, false, true]);
    });

    it(`${side} gives each the fees of its own time in the book, over several rounds and both sides [I24, I34]`, async () => {
      const exchange = await load();
      const { clamm, alice, X, Y } = exchange;
      const { place, swap, expectAgreement } = await mirrored(exchange);
      const orders = [await place(xToY, SIZE, away * 10)];
      // The price goes into the range and back, which undoes the part that was sold.
      await swap(!xToY, SIZE);
      await swap(xToY, (11n * SIZE) / 10n);
      orders.push(await place(xToY, 2n * SIZE, away * 10));
      await expectAgreement();

      await swap(!xToY, 5n * SIZE);
      orders.push(await place(!xToY, SIZE, away * 30));
      await expectAgreement();
      await swap(xToY, 3n * SIZE);
      orders.push(await place(xToY, 3n * SIZE, away * 10));
      await expectAgreement();
      await swap(!xToY, 6n * SIZE);
      await expectAgreement();

      expect(new Set(orders.map(({ bookId }) => bookId)).size).to.equal(3);
      for (const { id, proceeds, fees } of orders) {
        const sent = await clamm.closeOrder(id, 0n, 0n, alice);
        expect(await eventNames(sent, exchange)).to.have.members(["OrderClosed", "Transfer"]);
        expect((await eventsOf(sent, "OrderClosed"))[0].slice(3)).to.deep.equal([true, ...proceeds(), ...fees]);
        await expectMoves(sent, alice, [
          [X, proceeds()[0] + fees[0]],
          [Y, proceeds()[1] + fees[1]],
        ]);
      }
    });
  }

  it("goes by the ticks crossed, though the price stays on the trigger, and takes new orders there [I5, I34]", async () => {
    const exchange = await withoutFee(await load());
    // So deep that a few wei do not move the price.
    const deep = 10n ** 37n;
    const { model, place, swap, expectAgreement } = await mirrored(exchange, deep);
    const order = await place(false, SIZE, 0);
    const all = step(S, order.low, deep + order.liquidity, MAX_UINT128, true, true, 0n);
    await swap(true, all.amountIn + 100n);
    expect([model.price, order.fees !== undefined]).to.deep.equal([order.low, true]);
    await expectAgreement();

    for (const xToY of [true, false]) await place(xToY, SIZE, -10);
    await expectAgreement();
    for (const xToY of [false, true]) {
      await swap(xToY, (xToY ? 2n : 1n) * 10n ** 28n);
      await expectAgreement();
    }
  });

  it("needs liquidity beyond the trigger, but for a rise that ends exactly there [I34]", async () => {
    const exchange = await load();
    const { asBob, key, open, sell } = exchange;
    const empty = await takeSnapshot();
    for (const xToY of [true, false]) {
      await empty.restore();
      const { id, unsold } = await placeOrder(exchange, xToY, SIZE, 0);
      const all = unsold()[xToY ? 0 : 1];
      const buy = (amount: bigint) => asBob.swap(key, !xToY, amount, false, noLimit(!xToY));
      await refuses(sell(!xToY, 2n * SIZE), "TickLimitReached");
      await refuses(buy(all + 1n), "TickLimitReached");
      await buy(all);
      expect((await asBob.getNft(id)).filled).to.equal(xToY);

      await open(-1_000, 1_000);
      await buy(1n);
      expect((await asBob.getNft(id)).filled).to.equal(true);
    }
  });

  itInFullRun("costs a swap the same for twenty orders as for one [I19]", async () => {
    const costs = [];
    for (const count of [1n, 20n]) {
      const exchange = await load();
      await exchange.open(-1_000, 1_000);
      for (let i = 0; i < count; i++) await placeOrder(exchange, true, SIZE / count, 0);
      costs.push((await (await exchange.sell(false, 2n * SIZE)).wait()).gasUsed);
    }
    expect(costs[1]).to.equal(costs[0]);
  });

  it("cannot be called for from outside, alone, in a batch or at its module [I31, I34]", async () => {
    const exchange = await load();
    const { clamm, alice, poolId } = exchange;
    const { id, trigger } = await placeOrder(exchange, true, SIZE, 0);
    const crossings = await ethers.deployContract("CrossingsModule");
    const args = [poolId, MaxUint256, false, TIER.tickSpacing, [trigger]] as const;
    const data = crossings.interface.encodeFunctionData("afterCrossing", args);
    for (const way of [data, encode("multicall", [data]), encode("multicallNet", [data])]) {
      await refuses(alice.sendTransaction({ to: clamm, data: way }), "UnknownFunction", dataSlice(data, 0, 4));
    }
    await crossings.afterCrossing(...args);
    expect((await clamm.getNft(id)).filled).to.equal(false);
  });

  it("is done by every entry point, under a tab too [I4, I34]", async () => {
    const exchange = await load();
    const { asBob, bob, key, open } = exchange;
    await open(-1_000, 1_000);
    const { id } = await placeOrder(exchange, false, SIZE, 0);
    const placed = await takeSnapshot();

    const amount = 2n * SIZE;
    const route = [{ poolKey: key, xToY: true }];
    const packed = [startOf(key.tokenX), sizeOf(amount, 0n)];
    const leg = legOf(key.tokenY, TIER);
    const worths = [];
    for (const data of [
      encode("swap", key, true, amount, true, 0n),
      encode("swapOne", ...packed, leg),
      encode("swapPath", ...packed, [leg]),
      encode("swapRoute", amount, 0n, 0n, route),
      encode("multicallNet", [encode("swapRouteTo", route, amount, true, 0n, bob.address, FAR_FUTURE)]),
    ]) {
      await placed.restore();
      await bob.sendTransaction({ to: asBob, data });
      const nft = await asBob.getNft(id);
      expect(nft.filled).to.equal(true);
      worths.push(worthOf(nft));
    }
    expect(worths).to.deep.equal(worths.map(() => worths[0]));
  });
});
