import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { BinKind } from "../../../sdk";
import { edge, W } from "../../support/bins/curve";
import {
  CALL_BACK,
  loadMarket,
  MAX_INT32,
  MIN_INT32,
  newClient,
  orderOf,
  poolEvents,
  refuses,
  span,
} from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { tradeInto } from "../../support/bins/walking";
import { itInFullRun } from "../../support/full-run";
import { ceilDiv, MAX_UINT128 } from "../../support/exact";
import { E18, expectMoves } from "../../support/exchange";

const MINIMUM = 10n ** 8n;

describe("A deposit into a bin pool", () => {
  it("pays A for empty ticks below the active one, and B from there up", async () => {
    const { newPool, client, carol, A, C } = await loadMarket();
    const pool = await newPool({}, [A, C]);
    const params = { kind: BinKind.Left, ticks: [-2, 0, 5], amounts: [E18, 2n * E18, 3n * E18] };
    const costA = edge(-2, 60);
    const costB = ceilDiv(2n * E18 * W, edge(1, 60)) + ceilDiv(3n * E18 * W, edge(6, 60));
    expect(await pool.addLiquidity.staticCall(carol, 7, params, "0x")).to.deep.equal([costA, costB, [1, 2, 3]]);

    const sent = await pool.addLiquidity(carol, 7, params, "0x");
    await expectMoves(sent, pool, [
      [A, costA],
      [C, costB],
    ]);
    expect(await poolEvents(sent, "PoolAddLiquidity")).to.deep.equal([
      [client.target, carol.address, 7, Object.values(params), costA, costB, [1, 2, 3]],
    ]);
    const callback = client.interface.encodeFunctionData("maverickV2AddLiquidityCallback", [
      A.target,
      C.target,
      costA,
      costB,
      "0x",
    ]);
    await expect(sent).to.emit(client, "CalledBack").withArgs(callback);

    expect(await pool.getTick(-2)).to.deep.equal([costA, 0, E18, [0, 0, 1, 0]]);
    expect(await pool.getBin(1)).to.deep.equal([0, E18, E18 + MINIMUM, BinKind.Left, -2, 0]);
    expect(await Promise.all([0, 2, 4, 2n ** 251n + 2n].map((kind) => pool.binIdByTickKind(5, kind)))).to.deep.equal([
      0, 3, 0, 0,
    ]);
    const holders = [
      [carol, 7],
      [carol, 0],
      [client, 7],
    ];
    expect(await Promise.all(holders.map(([user, sub]) => pool.balanceOf(user, sub, 2)))).to.deep.equal([
      2n * E18,
      0,
      0,
    ]);
  });

  it("pays for a part of a coarse token's unit with a whole one, and gets none back for it [I1, I8]", async () => {
    const { newPool, newTokens, client } = await loadMarket();
    const tokens = await newTokens(0, 0);
    const pool = await newPool({}, tokens);
    // Near a price of 1, ten and a half shares are worth between 10 and 11 of either token.
    const amounts = Array(2).fill((21n * E18) / 2n);
    const changes = (amount: bigint) => tokens.map((token) => [token, amount]);
    const deposit = { kind: BinKind.Static, ticks: [-1, 0], amounts };
    await expectMoves(pool.addLiquidity(client, 0, deposit, CALL_BACK), pool, changes(11n));
    await expectMoves(pool.removeLiquidity(client, 0, { binIds: [1, 2], amounts }), pool, changes(-10n));
  });

  it("buys into a tick in proportion, with a bin for each kind", async () => {
    const mirror = await Mirror.open(await loadMarket());
    await mirror.add(0, BinKind.Static, [0], [10n * E18]);
    await mirror.swap(orderOf(true, 4n * E18));
    const { reserveA, reserveB } = await mirror.pool.getTick(0);
    const half = await mirror.add(1, BinKind.Both, [0], [5n * E18]);
    expect([half.amountA, half.amountB]).to.deep.equal([ceilDiv(reserveA, 2n), ceilDiv(reserveB, 2n)]);
    for (const kind of [BinKind.Left, BinKind.Right, BinKind.Both]) await mirror.add(0, kind, [0], [E18]);
    expect((await mirror.pool.getTick(0)).binIdsByTick).to.deep.equal([1, 4, 3, 2]);
  });

  it("has no claim on the fees earned before it, and gains nothing by leaving at once [I8, I24]", async () => {
    const mirror = await Mirror.open(await loadMarket(), { fee: W / 10n });
    await mirror.add(0, BinKind.Static, [0], [10n * E18]);
    for (const tokenAIn of [true, false]) await mirror.swap(orderOf(tokenAIn, tokenAIn ? 8n * E18 : 3n * E18));
    for (const [kind, shares] of [
      [0, 1n],
      [0, 12_345n],
      [0, 7n * E18],
      [1, MINIMUM],
      [2, 10n ** 30n + 1n],
    ] as const) {
      const paid = await mirror.add(1, kind, [0], [shares]);
      const { amountA, amountB } = await mirror.leave(1, paid.binIds[0]);
      const forfeit = kind === 0 ? 3n : MINIMUM;
      expect(paid.amountA - amountA).to.be.within(0n, forfeit);
      expect(paid.amountB - amountB).to.be.within(0n, forfeit);
    }
  });

  for (const tokenAIn of [true, false]) {
    it(`pays one token on each side of an edge that the price has ${tokenAIn ? "risen" : "fallen"} to [I6]`, async () => {
      const mirror = await Mirror.open(await loadMarket(), { activeTick: tokenAIn ? 0 : 1, fee: 0n });
      await mirror.add(0, BinKind.Static, [0, 1], [E18, E18]);
      if (!tokenAIn) await tradeInto(mirror, 1);
      await mirror.swap(orderOf(tokenAIn, 10n * E18, { tickLimit: mirror.activeTick }));
      expect(mirror.activeTick).to.equal(tokenAIn ? 0 : 1);

      // Whichever tick is active, the price is on edge 1, and without fees a share costs what it does in an empty tick.
      const below = await mirror.add(1, BinKind.Left, [0], [E18]);
      const above = await mirror.add(1, BinKind.Left, [1], [E18]);
      expect([below.amountB, above.amountA]).to.deep.equal([0n, 0n]);
      expect(below.amountA).to.be.closeTo(edge(0, 60), 1_000n);
      expect(above.amountB).to.be.closeTo((W * W) / edge(2, 60), 1_000n);
    });
  }

  for (const [tick, activeTick, shares] of [
    [-5372, -5372, 2n ** 104n],
    [-5372, -5371, MAX_UINT128 - MINIMUM],
    [5371, 5371, MAX_UINT128 - MINIMUM],
    [5370, 5371, 2n ** 104n],
  ] as const) {
    it(`pays in full for vast liquidity in tick ${tick} when ${activeTick} is active, and gets no more back [I7, I8]`, async () => {
      const mirror = await Mirror.open(await loadMarket(), { activeTick });
      const side = tick < activeTick ? "amountA" : "amountB";
      const due = tick < activeTick ? ceilDiv(shares * edge(tick, 60), W) : ceilDiv(shares * W, edge(tick + 1, 60));
      expect((await mirror.add(0, BinKind.Static, [tick], [shares]))[side]).to.equal(due);
      expect((await mirror.leave(0, 1))[side]).to.be.within(due - due / 10n ** 20n, due - 1n);
    });
  }

  itInFullRun("of 100 unwanted holdings does not raise their owner's cost of leaving [I19]", async () => {
    const { pool, client, bob, A, B } = await loadMarket();
    const leavingGas = () => pool.removeLiquidity.estimateGas(bob, 0, { binIds: [3, 4], amounts: [E18, E18] });
    const before = await leavingGas();
    const stranger = await newClient();
    for (const token of [A, B]) await token.mint(stranger.address, E18);
    for (const kind of [BinKind.Static, BinKind.Both]) {
      const gift = { kind, ticks: span(-25, 24), amounts: Array(50).fill(MINIMUM) };
      await pool.connect(stranger).addLiquidity(client, 0, gift, "0x");
    }
    expect(await pool.balanceOf(client, 0, 100)).to.equal(MINIMUM);
    expect(await leavingGas()).to.equal(before);
  });

  it("is refused, by name, for each kind of bad input [I6, I10, I24]", async () => {
    const { newPool, client, A, C } = await loadMarket();
    const pool = await newPool({ tickSpacing: 1, kinds: [BinKind.Static, BinKind.Left] }, [A, C]);
    const add = (ticks: number[], amounts = ticks.map(() => E18), kind = 0, to = client.target) =>
      pool.addLiquidity(to, 0, { kind, ticks, amounts }, CALL_BACK);

    for (const kind of [1, 3, 4, 255]) await refuses(add([0], [E18], kind), "PoolKindNotSupported", 5, kind);
    await refuses(add([0, 1], [E18]), "PoolTicksAmountsLengthMismatch", 2, 1);
    await refuses(add([-1, 3, 2]), "PoolTicksNotSorted", 2, 3, 2);
    await refuses(add([1, 1]), "PoolTicksNotSorted", 1, 1, 1);
    for (const ticks of [[0, 322_378], [-322_379, 0], [MAX_INT32], [MIN_INT32]]) {
      await refuses(add(ticks), "PoolTickMaxExceeded", Math.max(...ticks.map(Math.abs)));
    }
    await refuses(add([]), "PoolZeroLiquidityAdded");
    await refuses(add([0, 1], [E18, 0n]), "PoolZeroLiquidityAdded");
    await refuses(add([0], [MINIMUM - 1n]), "PoolMinimumLiquidityNotMet");
    for (const to of [ZeroAddress, pool.target]) await refuses(add([0], [E18], 0, to), "PoolInvalidInput");

    await client.setShortfalls(1, 0);
    await refuses(add([-1, 0]), "PoolTokenNotSolvent", edge(-1, 1), edge(-1, 1) - 1n, A);
    await client.setShortfalls(0, 1);
    await refuses(add([-1, 0]), "PoolTokenNotSolvent", ceilDiv(W * W, edge(1, 1)), ceilDiv(W * W, edge(1, 1)) - 1n, C);
    expect((await pool.getState()).binCounter).to.equal(0);
  });

  it("must bring a drained bin back to the minimum [I21]", async () => {
    const mirror = await Mirror.open(await loadMarket());
    await mirror.add(0, 0, [0], [MINIMUM]);
    await mirror.leave(0, 1);
    // Half of the tick shares are left, behind 1e8 bin shares.
    expect((await mirror.add(0, 0, [0], [MINIMUM - 1n])).refused).to.equal("PoolMinimumLiquidityNotMet");
    await mirror.add(0, 0, [0], [MINIMUM]);
    expect((await mirror.pool.getBin(1)).tickBalance).to.equal(MINIMUM);
  });

  it("stops where a supply or a reserve would reach 2^128 [I7]", async () => {
    const mirror = await Mirror.open(await loadMarket(), { activeTick: 100 });
    const refusal = async (kind: number, tick: number, shares: bigint) =>
      (await mirror.add(0, kind, [tick], [shares])).refused;
    expect(await refusal(0, -1000, MAX_UINT128 - MINIMUM + 1n)).to.equal("PoolValueExceedsBits");
    await mirror.add(0, 0, [-1000], [MAX_UINT128 - MINIMUM]);
    expect(await refusal(1, -1000, MINIMUM + 1n)).to.equal("PoolValueExceedsBits");
    await mirror.add(0, 1, [-1000], [MINIMUM]);
    expect(await refusal(0, 99, MAX_UINT128 - MINIMUM), "the tick's").to.equal("PoolReservesExceedMaximum");
    expect(await refusal(0, 0, MAX_UINT128 - MINIMUM), "the pool's").to.equal("PoolReservesExceedMaximum");
  });

  it("is priced the same after a gift to the pool, in new, drained and live bins [I21]", async () => {
    const { pool, add, client, alice, bob, A, B } = await loadMarket();
    await pool.removeLiquidity(bob, 0, { binIds: [1], amounts: [10n * E18] });
    const params = { kind: 0, ticks: [-4, -3, 0], amounts: [E18, E18, E18] };
    const read = () =>
      Promise.all([
        pool.addLiquidity.staticCall(client, 0, params, CALL_BACK),
        pool.removeLiquidity.staticCall(bob, 0, { binIds: [2, 4], amounts: [E18, E18] }),
      ]);
    const before = await read();
    for (const token of [A, B]) await token.connect(alice).transfer(pool, 10n ** 30n);
    expect(await read()).to.deep.equal(before);
    await add(pool, params.ticks, E18);
    expect((await pool.getTick(-4)).reserveA).to.equal(edge(-4, 60));
  });
});

describe("A withdrawal from a bin pool", () => {
  it("pays the recipient a part of the tick, fees included", async () => {
    const { pool, sell, client, carol, A, B } = await loadMarket();
    await sell(pool, true, 4n * E18);
    const { reserveA, reserveB } = await pool.getTick(0);
    const params = { binIds: [4], amounts: [5n * E18] };
    const tickShares = (5n * E18 * 10n * E18) / (10n * E18 + MINIMUM);
    const due = [reserveA, reserveB].map((reserve) => (reserve * tickShares) / (10n * E18));

    const sent = await pool.removeLiquidity(carol, 0, params);
    await expectMoves(sent, carol, [
      [A, due[0]],
      [B, due[1]],
    ]);
    expect(await poolEvents(sent, "PoolRemoveLiquidity")).to.deep.equal([
      [client.target, carol.address, 0, Object.values(params), ...due],
    ]);
    expect(await pool.balanceOf(client, 0, 4)).to.equal(5n * E18);
    expect((await pool.getBin(4)).slice(1, 3)).to.deep.equal([10n * E18 - tickShares, 5n * E18 + MINIMUM]);
  });

  it("takes only what the caller's subaccount holds, however often a bin is named [I3, I7, I24]", async () => {
    const { pool, bob } = await loadMarket();
    const remove = (binIds: number[], amounts: bigint[], subaccount = 0, from = pool) =>
      from.removeLiquidity(bob, subaccount, { binIds, amounts });
    await refuses(remove([1], [10n * E18 + 1n]), "PoolInsufficientBalance", 10n * E18 + 1n, 10n * E18);
    await refuses(remove([1, 1], [6n * E18, 6n * E18]), "PoolInsufficientBalance", 6n * E18, 4n * E18);
    await refuses(remove([1], [MAX_UINT128]), "PoolInsufficientBalance", MAX_UINT128, 10n * E18);
    await refuses(remove([1], [1n], 1), "PoolInsufficientBalance", 1, 0);
    await refuses(remove([1], [1n], 0, pool.connect(bob)), "PoolInsufficientBalance", 1, 0);
    await refuses(remove([99], [1n]), "PoolInsufficientBalance", 1, 0);
    await refuses(remove([1, 2], [1n]), "PoolBinIdsAmountsLengthMismatch", 2, 1);
    for (const to of [ZeroAddress, pool])
      await refuses(pool.removeLiquidity(to, 0, { binIds: [1], amounts: [1n] }), "PoolInvalidInput");
    expect(await pool.removeLiquidity.staticCall(bob, 0, { binIds: [0, 99], amounts: [0n, 0n] })).to.deep.equal([0, 0]);
  });

  for (const reserve of [1n, 7n, 100n]) {
    it(`pays no more in 44 parts than at once, from a reserve of ${reserve} wei [I8]`, async () => {
      // At the lowest price a share costs 1e-7 of a wei.
      const mirror = await Mirror.open(await loadMarket(), { activeTick: -5371 });
      await mirror.add(0, 0, [-5372], [4n * MINIMUM]);
      const supply = 4n * MINIMUM;
      const spare = (supply * reserve) / (await mirror.pool.getTick(-5372)).reserveA;
      if (spare < supply) await mirror.remove(0, [1], [supply - spare]);
      else await mirror.add(0, 0, [-5372], [spare - supply]);

      const part = mirror.model.balanceOf("0", 1) / 44n;
      const quote = (amounts: bigint[]) =>
        mirror.pool.removeLiquidity.staticCall(mirror.market.bob, 0, { binIds: amounts.map(() => 1), amounts });
      const [inParts] = await quote(Array(44).fill(part));
      const [atOnce] = await quote([44n * part]);
      expect(inParts).to.be.at.most(atOnce);

      const shareValue = async () => {
        const tick = await mirror.pool.getTick(-5372);
        const bin = await mirror.pool.getBin(1);
        return (tick.reserveA * bin.tickBalance * W * W) / (tick.totalSupply * bin.totalSupply);
      };
      for (let i = 0, before = await shareValue(); i < 5; i++) {
        await mirror.remove(0, [1], [8n * part]);
        const after = await shareValue();
        expect(after, "the others' share").to.be.at.least(before);
        before = after;
      }
    });
  }
});
