import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { edgeOf, MAX_UINT128, principal, S } from "../../support/exact";
import {
  E18,
  eventsOf,
  expectMoves,
  keyArgs,
  LIQUIDITY,
  loadExchange,
  NATIVE,
  refuses,
  TIER,
} from "../../support/exchange";
import { ALL, depositOf, eventNames, worthOf } from "../../support/nfts";
import { Kind, placeOrder } from "../../support/orders";

const SIZE = 10n ** 15n;

/** The fixture's pool, with a position on ±1,000 whose id is 1. */
async function liquidPool() {
  const exchange = await loadExchange();
  await exchange.open(-1_000, 1_000);
  return exchange;
}
const load = () => loadFixture(liquidPool);

describe("Placing an order", () => {
  it("of 10^18 X at 1.005 holds 334853254063762191060375104 on [60, 120), and fills for 1009040167735959116 Y [I34]", async () => {
    const { clamm, alice, X, Y, createPool, open, sell } = await load();
    const key = await createPool(X, Y, { ...TIER, tickSpacing: 60 }, 0);
    await open(-6_000, 6_000, LIQUIDITY, key);
    const order = [key, true, E18, 1002496882788171067537937n, alice] as const;
    const id = await clamm.placeOrder.staticCall(...order);
    await expectMoves(clamm.placeOrder(...order), alice, [[X, -E18]]);
    expect((await clamm.getNft(id)).slice(3, 8)).to.deep.equal([
      60,
      120,
      334853254063762191060375104n,
      Kind.SellsX,
      false,
    ]);

    await sell(false, (11n * E18) / 10n, key);
    expect((await clamm.getNft(id)).slice(7, 10)).to.deep.equal([true, 0n, 1009040167735959116n]);
  });

  it("takes the nearest range that is no worse than its price, to the last unit [I20]", async () => {
    const { clamm, alice, key, priceAt } = await load();
    for (const [xToY, tick, offset, lower] of [
      [true, 20, -1n, 20],
      [true, 20, 0n, 20],
      [true, 20, 1n, 30],
      [true, 0, -1n, 0],
      [false, -20, 1n, -30],
      [false, -20, 0n, -30],
      [false, -20, -1n, -40],
      [false, 0, 1n, -10],
    ] as const) {
      const [{ id }] = await eventsOf(
        clamm.placeOrder(key, xToY, SIZE, (await priceAt(tick)) + offset, alice),
        "OrderPlaced",
      );
      const { lowerTick, upperTick, kind } = await clamm.getNft(id);
      expect([lowerTick, upperTick, kind]).to.deep.equal([lower, lower + 10, xToY ? Kind.SellsX : Kind.SellsY]);
    }
  });

  for (const xToY of [true, false]) {
    it(`that sells ${xToY ? "X" : "Y"} opens a book, which the next one joins, and logs both [I35]`, async () => {
      const exchange = await load();
      const { clamm, alice, poolId, X, Y } = exchange;
      const near = xToY ? 20 : -20;
      const sold = (amount: bigint) => (xToY ? [amount, 0n] : [0n, amount]);

      const first = await placeOrder(exchange, xToY, SIZE, near);
      expect(await eventNames(first.sent, exchange)).to.have.members(["PositionCreated", "Transfer", "OrderPlaced"]);
      await expect(first.sent)
        .to.emit(clamm, "PositionCreated")
        .withArgs(poolId, clamm, 3, first.lower, first.upper, first.liquidity, ...sold(first.cost));

      const second = await placeOrder(exchange, xToY, 7n, near);
      expect(await eventNames(second.sent, exchange)).to.have.members(["LiquidityChanged", "Transfer", "OrderPlaced"]);
      await expect(second.sent)
        .to.emit(clamm, "LiquidityChanged")
        .withArgs(poolId, clamm, 3, second.liquidity, true, ...sold(second.cost), 0n, 0n);

      for (const [{ sent, lower, liquidity, cost }, id] of [
        [first, 2],
        [second, 4],
      ] as const) {
        await expect(sent).to.emit(clamm, "OrderPlaced").withArgs(poolId, alice, id, 3, xToY, lower, liquidity, cost);
        await expect(sent).to.emit(clamm, "Transfer").withArgs(ZeroAddress, alice, id);
        await expectMoves(sent, alice, [
          [xToY ? X : Y, -cost],
          [xToY ? Y : X, 0n],
        ]);
      }
    });
  }

  it("marks its pool for good as one that has had an order", async () => {
    const exchange = await load();
    const { clamm, alice, key } = exchange;
    expect((await clamm.getExtensions(key)).hasOrders).to.equal(false);
    await clamm.closeOrder((await placeOrder(exchange, true, SIZE, 0)).id, 0n, 0n, alice);
    expect((await clamm.getExtensions(key)).hasOrders).to.equal(true);
  });

  it("for another is paid by the caller, in coin if it sells that, with the rest returned [I3, I14]", async () => {
    const { clamm, alice, carol, X, createPool } = await load();
    const order = [await createPool(NATIVE, X), true, SIZE, S, carol] as const;
    await refuses(clamm.placeOrder(...order, { value: SIZE - 1n }), "InsufficientNative", SIZE, SIZE - 1n);
    await expectMoves(clamm.placeOrder(...order, { value: E18 }), alice, [[NATIVE, -SIZE]]);
    const id = await clamm.tokenOfOwnerByIndex(carol, 0);
    await expectMoves(clamm.connect(carol).closeOrder(id, 0n, 0n, alice), alice, [[NATIVE, SIZE - 1n]]);
  });

  it("checks the amount, the pool, its price, the pool's price and the proceeds, in that order [I20]", async () => {
    const { clamm, alice, key, priceAt } = await load();
    const unknown = { ...key, feeTier: { fee: 1n, tickSpacing: 1 } };
    await refuses(clamm.placeOrder(unknown, true, 0n, 0n, alice), "AmountIsZero");
    await refuses(clamm.placeOrder(unknown, true, 1n, 0n, alice), "PoolNotFound", keyArgs(unknown));
    await refuses(clamm.placeOrder(key, true, 1n, 0n, alice), "InvalidOrderPrice", 0n);
    for (const xToY of [true, false]) {
      const passed = await priceAt(xToY ? -10 : 10);
      await refuses(clamm.placeOrder(key, xToY, 1n, passed, alice), "PriceLimitReached", S, passed);
    }
    for (const owner of [ZeroAddress, clamm]) {
      await refuses(clamm.placeOrder(key, true, SIZE, S, owner), "InvalidRecipient", owner);
    }
  });

  it("is refused if a fill would pay nothing, and taken if it pays one wei", async () => {
    const { clamm, alice, Y, Z, createPool, priceAt } = await load();
    for (const xToY of [true, false]) {
      // The token sold is worth about a tenth of the other.
      const near = xToY ? -23_000 : 23_000;
      const key = await createPool(Y, Z, { ...TIER, fee: BigInt(xToY) }, near);
      await refuses(clamm.placeOrder(key, xToY, 9n, await priceAt(near), alice), "NoGainSwap", 9n);
      await clamm.placeOrder(key, xToY, 10n, await priceAt(near), alice);
    }
  });

  for (const tickSpacing of [1, 10]) {
    it(`is refused beyond the last ticks of spacing ${tickSpacing}, and for a trigger that no swap can cross [I34]`, async () => {
      const { clamm, alice, X, Y, createPool, priceAt } = await load();
      const key = await createPool(X, Y, { fee: 0n, tickSpacing });
      const place = (xToY: boolean, price: bigint) => clamm.placeOrder(key, xToY, 1n, price, alice);
      const edge = edgeOf(tickSpacing);
      const [lowest, highest] = await Promise.all([-edge, edge].map((tick) => priceAt(tick)));
      for (const xToY of [true, false]) {
        const [behind, ahead] = xToY ? [lowest, highest] : [highest, lowest];
        const last = await priceAt((xToY ? 1 : -1) * (edge - 2 * tickSpacing));
        for (const price of [0n, lowest - 1n, highest + 1n, MAX_UINT128, ahead, last + (xToY ? 1n : -1n)]) {
          await refuses(place(xToY, price), "InvalidOrderPrice", price);
        }
        await refuses(place(xToY, behind), "PriceLimitReached", S, behind);
        await place(xToY, last);
      }
    });
  }

  it("is refused once the price is one unit into its range [I34]", async () => {
    const { clamm, asAdmin, alice, Y, Z } = await load();
    for (const xToY of [true, false]) {
      const feeTier = { ...TIER, fee: BigInt(xToY) };
      const price = xToY ? S + 1n : S - 1n;
      await asAdmin.addFeeTier(feeTier);
      await clamm.createPool(Y, Z, feeTier, price, xToY ? 0 : -10);
      const key = { tokenX: Y.target, tokenY: Z.target, feeTier };
      await refuses(clamm.placeOrder(key, xToY, SIZE, S, alice), "PriceLimitReached", price, S);
    }
  });
});

describe("Closing an order", () => {
  for (const xToY of [true, false]) {
    const near = xToY ? 20 : -20;
    const side = `that sells ${xToY ? "X" : "Y"}`;

    it(`${side} returns it unsold, and the last one takes the book and its ticks away [I2, I35]`, async () => {
      const exchange = await load();
      const { clamm, alice, carol, key, poolId, X, Y } = exchange;
      const orders = [await placeOrder(exchange, xToY, SIZE, near), await placeOrder(exchange, xToY, 3n * SIZE, near)];

      for (const [i, { id, bookId, liquidity, unsold }] of orders.entries()) {
        expect(await clamm.closeOrder.staticCall(id, ...unsold(), carol)).to.deep.equal(unsold());
        const sent = await clamm.closeOrder(id, 0n, 0n, carol);
        await expect(sent)
          .to.emit(clamm, "OrderClosed")
          .withArgs(poolId, alice, id, false, ...unsold(), 0n, 0n);
        await expect(sent).to.emit(clamm, "Transfer").withArgs(alice, ZeroAddress, id);
        const [event, ...args] = i === 0 ? ["LiquidityChanged", liquidity, false] : ["PositionRemoved", liquidity];
        await expect(sent)
          .to.emit(clamm, event)
          .withArgs(poolId, clamm, bookId, ...args, ...unsold(), 0n, 0n);
        await expectMoves(sent, carol, [
          [X, unsold()[0]],
          [Y, unsold()[1]],
        ]);
        expect(await clamm.isTickInitialized(key, near)).to.equal(i === 0);
        await refuses(clamm.closeOrder(id, 0n, 0n, carol), "ERC721NonexistentToken", id);
      }
    });

    it(`${side} pays the part that was sold and its fees, as a position would [I32]`, async () => {
      const exchange = await load();
      const { clamm, alice, open, sell, pool } = exchange;
      const { id, lower, upper, low, high, liquidity } = await placeOrder(exchange, xToY, SIZE, near);
      await open(lower, upper, liquidity);
      await sell(!xToY, 2n * SIZE);
      await sell(xToY, SIZE / 3n);

      const nft = await clamm.getNft(id);
      const held = principal((await pool()).sqrtPrice, low, high, liquidity, "down");
      expect([nft.filled, nft.principalX, nft.principalY]).to.deep.equal([false, ...held]);
      for (const amount of [...held, nft.feeX, nft.feeY]) expect(amount).to.be.above(0n);
      expect(worthOf(nft)).to.deep.equal(await clamm.removePosition.staticCall(1));

      const sent = await clamm.closeOrder(id, 0n, 0n, alice);
      expect((await eventsOf(sent, "OrderClosed"))[0].slice(3)).to.deep.equal(nft.slice(7));
      expect((await eventsOf(sent, "PositionRemoved"))[0].slice(4)).to.deep.equal([...held, 0n, 0n]);
      expect((await pool()).liquidity).to.equal(LIQUIDITY + liquidity);
    });
  }

  it("has the rights, the minima and the recipients of a withdrawal [I3, I20, I24]", async () => {
    const exchange = await load();
    const { clamm, asBob, alice, bob, sell } = exchange;
    const { id } = await placeOrder(exchange, true, SIZE, 0);
    await sell(false, SIZE);
    const [x, y] = worthOf(await clamm.getNft(id));
    await refuses(asBob.closeOrder(id, 0n, 0n, bob), "ERC721InsufficientApproval", bob, id);
    await refuses(clamm.closeOrder(id, x + 1n, y, alice), "AmountUnderMinimumAmountOut", x, x + 1n);
    await refuses(clamm.closeOrder(id, x, y + 1n, alice), "AmountUnderMinimumAmountOut", y, y + 1n);
    for (const to of [ZeroAddress, clamm]) await refuses(clamm.closeOrder(id, 0n, 0n, to), "InvalidRecipient", to);

    await clamm.transferFrom(alice, bob, id);
    await refuses(clamm.closeOrder(id, 0n, 0n, alice), "ERC721InsufficientApproval", alice, id);
    await asBob.approve(alice, id);
    const [{ owner }] = await eventsOf(clamm.closeOrder(id, x, y, alice), "OrderClosed");
    expect(owner).to.equal(bob);
  });

  it("is for orders alone, as withdrawing and reinvesting are for positions, and a book is nobody's token [I32]", async () => {
    const exchange = await load();
    const { clamm, alice } = exchange;
    await clamm.wrapPosition(0, 1);
    await refuses(clamm.closeOrder(1, 0n, 0n, alice), "WrongNftKind", 1, Kind.Position);
    for (const kind of [Kind.SellsX, Kind.SellsY]) {
      const { id, bookId, lower, upper } = await placeOrder(exchange, kind === Kind.SellsX, SIZE, 0);
      await refuses(clamm.withdrawNft(id, ALL, 0n, 0n, alice), "WrongNftKind", id, kind);
      await refuses(clamm.reinvestNft(id, depositOf(lower, upper, SIZE, SIZE), alice), "WrongNftKind", id, kind);
      await refuses(clamm.closeOrder(bookId, 0n, 0n, alice), "ERC721NonexistentToken", bookId);
    }
  });
});
