import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { loadMarket, refuses, span } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { catchUp, tradeInto, worthOf } from "../../support/bins/walking";
import { MAX_UINT128 } from "../../support/exact";
import { E18 } from "../../support/exchange";
import { itInFullRun } from "../../support/full-run";

const { Static, Right, Left, Both } = BinKind;

/** Static liquidity from tick -6 to 6, with the price and the average three fifths of the way through tick 0. */
async function restingPool() {
  const mirror = await Mirror.open(await loadMarket());
  await mirror.add(0, Static, span(-6, 6), Array(13).fill(10n * E18));
  await tradeInto(mirror, 0, 60n);
  await catchUp(mirror);
  const open = async (kind: BinKind, tick: number, shares = E18): Promise<number> =>
    (await mirror.add(1, kind, [tick], [shares])).binIds[0];
  const tickOf = async (id: number) => Number((await mirror.pool.getBin(id)).tick);
  /** Takes the price to a tick next to the active one, and waits there for the average. */
  async function stepTo(tick: number) {
    await tradeInto(mirror, tick, tick > mirror.activeTick ? 60n : 40n);
    await catchUp(mirror);
    await catchUp(mirror);
  }
  return { mirror, open, tickOf, stepTo };
}

describe("A bin", () => {
  for (const [kind, afterRise, afterFall] of [
    [Static, -1, -1],
    [Right, 2, 2],
    [Left, -1, -1],
    [Both, 2, 1],
  ]) {
    itInFullRun(
      `of kind ${BinKind[kind]} that starts below the price ends in tick ${afterRise} after a rise, and ${afterFall} after a fall`,
      async () => {
        const { open, tickOf, stepTo } = await restingPool();
        const id = await open(kind, -1);
        for (const tick of [1, 2, 3]) await stepTo(tick);
        expect(await tickOf(id)).to.equal(afterRise);
        for (const tick of [2, 1, 0]) await stepTo(tick);
        expect(await tickOf(id)).to.equal(afterFall);
      },
    );
  }

  it("of kind Left or Both follows a fall from above, holding only B", async () => {
    const { mirror, open, tickOf, stepTo } = await restingPool();
    const ids = [await open(Right, 1), await open(Left, 1), await open(Both, 1)];
    for (const tick of [-1, -2, -3]) await stepTo(tick);
    expect(await Promise.all(ids.map(tickOf))).to.deep.equal([1, -2, -2]);
    expect((await mirror.pool.getTick(-2)).reserveA).to.equal(0n);
  });

  it("waits for the average when the price jumps, and never lands on the active tick", async () => {
    const { mirror, open, tickOf } = await restingPool();
    const id = await open(Right, -1);
    await tradeInto(mirror, 4, 90n);
    const path = [await tickOf(id)];
    for (let i = 0; i < 5; i++) {
      await catchUp(mirror);
      path.push(await tickOf(id));
    }
    expect(path).to.deep.equal([0, 1, 2, 3, 3, 3]);
  });

  it("stays behind the window until the average comes back for it", async () => {
    const { open, tickOf, stepTo } = await restingPool();
    const id = await open(Right, -2);
    await stepTo(1);
    expect(await tickOf(id)).to.equal(-2);
    for (const tick of [0, -1, 0, 1]) await stepTo(tick);
    expect(await tickOf(id)).to.equal(0);
  });

  it("clears the tick that it leaves, and opens the one that it enters [I5, I23]", async () => {
    const mirror = await Mirror.open(await loadMarket());
    await mirror.add(0, Static, [5], [E18]);
    const { amountA } = await mirror.add(1, Right, [-1], [E18]);
    const { moves } = await tradeInto(mirror, 5);
    expect(moves).to.deep.equal([{ binId: 2, from: -1, to: 0 }]);
    expect(await mirror.pool.getTick(-1)).to.deep.equal([0, 0, 0, [0, 0, 0, 0]]);
    expect(await mirror.pool.getTick(0)).to.deep.equal([amountA, 0, amountA, [0, 2, 0, 0]]);
    expect([await mirror.pool.getNextTick(5, false), await mirror.pool.getNextTick(0, false)]).to.deep.equal([
      [true, 0],
      [false, 0],
    ]);
  });
});

describe("Bins that meet", () => {
  it("merge into the oldest of their kind, and each holder keeps what they had [I23]", async () => {
    const { mirror, open } = await restingPool();
    await tradeInto(mirror, 3);
    const middle = await open(Right, 0);
    const high = await open(Right, 1, 3n * E18);
    const low = await open(Right, -1, 2n * E18);
    const other = await open(Both, 1);
    const before = [middle, high, low].map((id) => worthOf(mirror, 1, id));

    const { merges, moves } = await catchUp(mirror);
    expect(merges.map(({ binId, mergeId }) => [binId, mergeId])).to.deep.equal([
      [low, middle],
      [high, middle],
    ]);
    expect(moves).to.deep.equal([{ binId: middle, from: 0, to: 1 }]);
    expect((await mirror.pool.getTick(1)).binIdsByTick).to.deep.equal([8, middle, 0, other]);
    for (const [i, id] of [middle, high, low].entries()) {
      expect((await mirror.remove(1, [id], [mirror.model.balanceOf("1", id)])).amountA).to.be.closeTo(before[i], 10n);
    }
  });

  it("merge in the same way above a falling price, in B [I23]", async () => {
    const { mirror, open } = await restingPool();
    await tradeInto(mirror, -3);
    const ids = [await open(Left, 1), await open(Left, 0, 3n * E18), await open(Left, 2, 2n * E18)];
    const [middle, low, high] = ids;
    const before = ids.map((id) => worthOf(mirror, 1, id));

    const { merges, moves } = await catchUp(mirror);
    expect(merges.map(({ binId, mergeId }) => [binId, mergeId])).to.deep.equal([
      [low, middle],
      [high, middle],
    ]);
    expect(moves).to.deep.equal([{ binId: middle, from: 1, to: 0 }]);
    for (const [i, id] of ids.entries()) expect((await mirror.leave(1, id)).amountB).to.be.closeTo(before[i], 10n);
  });

  it("pay no more in 44 parts than at once [I8]", async () => {
    const { mirror, open, stepTo } = await restingPool();
    await open(Right, 0);
    const merged = await open(Right, -1);
    await stepTo(1);
    const { pool, market } = mirror;
    expect((await pool.getBin(merged)).mergeId).not.to.equal(0n);
    const payout = async (amounts: bigint[]) =>
      (await pool.removeLiquidity.staticCall(market.bob, 1, { binIds: amounts.map(() => merged), amounts }))[0];
    for (const part of [1n, 3n, 100n, E18 / 44n]) {
      expect(await payout(Array(44).fill(part))).to.be.at.most(await payout([44n * part]));
    }
  });

  it("must be migrated, a step at a time or all at once, when their parent has merged in turn [I2, I23]", async () => {
    const { mirror, open, stepTo } = await restingPool();
    const ids = [await open(Right, 2), await open(Right, 1), await open(Right, 0), await open(Right, -1)];
    for (const tick of [1, 2, 3]) await stepTo(tick);
    const { pool, market } = mirror;
    const parentOf = async (id: number) => Number((await pool.getBin(id)).mergeId);
    expect(await Promise.all(ids.map(parentOf))).to.deep.equal([0, ...ids.slice(0, 3)]);

    const deepest = ids[3];
    const withdraw = () => pool.removeLiquidity(market.bob, 1, { binIds: [deepest], amounts: [E18] });
    await refuses(withdraw(), "PoolMigrateBinFirst");
    await mirror.migrate(deepest, 1);
    expect(await parentOf(deepest)).to.equal(ids[1]);
    await refuses(withdraw(), "PoolMigrateBinFirst");
    await mirror.migrate(ids[2], 0);
    await mirror.migrate(deepest, 7);
    expect([await parentOf(ids[2]), await parentOf(deepest)]).to.deep.equal([ids[0], ids[0]]);
    // One share of tick -1 cost 0.997 A, and the bin has not traded since, except for the dust of `catchUp`.
    expect((await mirror.leave(1, deepest)).amountA).to.be.closeTo(997n * 10n ** 15n, 10n ** 13n);
  });

  it("can be migrated by anyone, which does nothing to a live or unknown bin", async () => {
    const { pool, bob } = await loadMarket();
    const before = await pool.getBin(1);
    for (const id of [0, 1, 99]) {
      await expect(pool.connect(bob).migrateBinUpStack(id, 3))
        .to.emit(pool, "PoolMigrateBinsUpStack")
        .withArgs(bob, id, 3);
    }
    expect([await pool.getBin(1), await pool.getBin(99)]).to.deep.equal([before, [0, 0, 0, 0, 0, 0]]);
  });

  it("are worth the same after a gift to the pool [I21]", async () => {
    const { mirror, open, stepTo } = await restingPool();
    await open(Right, 0);
    const merged = await open(Right, -1);
    await stepTo(1);
    const { pool, tokens, market } = mirror;
    const payout = () => pool.removeLiquidity.staticCall(market.bob, 1, { binIds: [merged], amounts: [E18] });
    const before = await payout();
    await tokens[0].connect(market.alice).transfer(pool, 10n ** 30n);
    expect([(await pool.getBin(merged)).mergeId !== 0n, await payout()]).to.deep.equal([true, before]);
  });
});

describe("Movement is left out, and the swap goes through, if a total would not fit [I7]", () => {
  const THIRD = MAX_UINT128 / 3n;

  /** The price jumps from tick i + 1 to i + 3, so that the window is ticks i and i + 1. */
  async function jump(
    i: number,
    decimals: [number, number],
    deposits: [kind: BinKind, offset: number, shares: bigint][],
  ) {
    const mirror = await Mirror.open(await loadMarket(), { activeTick: i + 1, decimals });
    await mirror.add(0, Static, [i + 3], [10n ** 28n]);
    await tradeInto(mirror, i + 3, 1n);
    for (const [kind, offset, shares] of deposits) {
      expect((await mirror.add(1, kind, [i + offset], [shares])).refused).to.be.an("undefined");
    }
    await mirror.add(0, Static, [i + 4], [10n ** 28n]);
    // Going back to the start would need the ticks in between, so the trigger is the step to the next tick.
    const { moves, merges, skipped } = await tradeInto(mirror, i + 4, 1n);
    return { moves: moves.length, merges: merges.length, skipped };
  }
  const NOTHING = { moves: 0, merges: 0, skipped: 1 };

  it("the survivor's supply, in a merge", async () => {
    expect(
      await jump(
        -2000,
        [18, 18],
        [
          [Right, 0, 2n * THIRD],
          [Right, 1, 2n * THIRD],
        ],
      ),
    ).to.deep.equal(NOTHING);
  });

  it("its tick's supply, in a merge", async () => {
    expect(
      await jump(
        -2000,
        [18, 18],
        [
          [Right, 0, THIRD],
          [Static, 0, THIRD],
          [Right, 1, THIRD + THIRD / 2n],
        ],
      ),
    ).to.deep.equal(NOTHING);
  });

  it("its tick's reserve, in a merge", async () => {
    // A share of tick 500 costs 4.5 A, and the token's 6 decimals keep the pool's own reserve in range.
    expect(
      await jump(
        500,
        [6, 18],
        [
          [Right, 0, THIRD / 2n],
          [Right, 1, THIRD / 2n],
        ],
      ),
    ).to.deep.equal(NOTHING);
  });

  it("the target's supply, in a move", async () => {
    expect(
      await jump(
        -2000,
        [18, 18],
        [
          [Right, 0, 2n * THIRD],
          [Static, 1, 2n * THIRD],
        ],
      ),
    ).to.deep.equal(NOTHING);
  });

  it("the target's reserve, in a move", async () => {
    expect(
      await jump(
        500,
        [6, 18],
        [
          [Right, 0, THIRD / 2n],
          [Static, 1, THIRD / 2n],
        ],
      ),
    ).to.deep.equal(NOTHING);
  });

  it("but not at half of those sizes", async () => {
    const done = await jump(
      -2000,
      [18, 18],
      [
        [Right, 0, THIRD / 2n],
        [Right, 1, THIRD / 2n],
        [Static, 1, THIRD],
      ],
    );
    expect(done).to.deep.equal({ moves: 1, merges: 1, skipped: 0 });
  });
});
