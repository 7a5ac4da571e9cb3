import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { beforeMerge, dustTick, fall, HOLDER, inflate, inflatedTick, INFLATER } from "../../support/bins/dear";
import { depositOf, poolEvents } from "../../support/bins/market";
import type { Mirror } from "../../support/bins/mirror";
import { MINIMUM_SHARES } from "../../support/bins/movement";
import { catchUp, tradeInto, worthOf } from "../../support/bins/walking";
import { E18, expectMoves, FAR_FUTURE } from "../../support/exchange";

const { Static, Right, Left, Both } = BinKind;

async function sharePriceAt({ pool }: Mirror, index: number) {
  const { reserveA, reserveB, totalSupply } = await pool.getTick(index);
  return (reserveA + reserveB) / totalSupply;
}

describe("splitTick", () => {
  it("multiplies the shares of every kind of bin alike, and changes no claim [I5, I23]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    for (const kind of [Right, Left, Both]) await mirror.add(HOLDER, kind, [0], [BigInt(kind) * MINIMUM_SHARES]);
    const worths = () => [2, 3, 4].map((id) => worthOf(mirror, HOLDER, id));
    const before = worths();
    const factor = sharePrice - 1n;
    expect(await mirror.pool.getSplitFactor(0)).to.equal(factor);

    await mirror.split(0);
    const held = await Promise.all([1, 2, 3, 4].map(async (id) => (await mirror.pool.getBin(id)).tickBalance));
    expect(held).to.deep.equal([1n, 1n, 2n, 3n].map((parts) => parts * MINIMUM_SHARES * factor));
    expect([await sharePriceAt(mirror, 0), await mirror.pool.getSplitFactor(0)]).to.deep.equal([1n, 1n]);
    // Finer shares can only lessen what a withdrawal rounds away.
    for (const [i, worth] of worths().entries()) expect(worth - before[i]).to.be.within(0n, sharePrice);
  });

  it("is open to anyone, and does nothing to a tick that is empty, out of range, or not yet dear", async () => {
    const mirror = await dustTick();
    const pool = mirror.pool.connect(mirror.market.carol);
    await inflate(mirror, 8);
    // Eight crossings of a share that cost 0.997 leave it just under the bar.
    expect(await sharePriceAt(mirror, 0)).to.be.within(99n * 10n ** 6n, 10n ** 8n - 1n);
    for (const tick of [0, 5, 2 ** 31 - 1]) expect(await poolEvents(pool.splitTick(tick), "PoolTickSplit")).to.eql([]);
    expect((await pool.getTick(0)).totalSupply).to.equal(MINIMUM_SHARES);

    await inflate(mirror, 1);
    const factor = await sharePriceAt(mirror, 0);
    await expect(pool.splitTick(0)).to.emit(pool, "PoolTickSplit").withArgs(0, factor);
  });
});

describe("A dear tick is split", () => {
  /** A holder's Right bin is in tick -1, and moves to the dear tick as soon as the price leaves that. */
  async function beforeMove(shares: bigint) {
    const { mirror } = await inflatedTick();
    await mirror.add(INFLATER, Static, [1], [E18]);
    await tradeInto(mirror, 0, 99n);
    await catchUp(mirror);
    await catchUp(mirror);
    const [id] = (await mirror.add(HOLDER, Right, [-1], [shares])).binIds;
    return { mirror, id };
  }

  it("before a merge, so that a crumb takes nothing from the survivor [I23]", async () => {
    const { mirror, sharePrice, id, crumb } = await beforeMerge();
    const before = worthOf(mirror, HOLDER, id);
    await fall(mirror);
    // The crumb gets one of the survivor's 2e8 shares. That is half a share of the tick as it was.
    const merged = await mirror.pool.getBin(crumb);
    expect([merged.mergeId, merged.mergeBinBalance]).to.deep.equal([id, 1n]);
    expect(await sharePriceAt(mirror, 0)).to.equal(1n);
    expect((await mirror.leave(HOLDER, id)).amountB - before).to.be.within(0n, sharePrice);
  });

  it("before a move, so that a small bin can enter and loses only a few units [I23]", async () => {
    const { mirror, id } = await beforeMove(E18 / 10n);
    const before = worthOf(mirror, HOLDER, id);
    await tradeInto(mirror, 1);
    expect((await mirror.pool.getBin(id)).tick).to.equal(0);
    expect((await mirror.leave(HOLDER, id)).amountA).to.be.closeTo(before, 4n);
  });

  it("only if the move goes ahead, since nothing else in the logs would show it", async () => {
    // The bin is worth exactly 1e8, and a split share a little over 1, so it falls short of 1e8 shares.
    const { mirror, id } = await beforeMove(100_300_435n);
    const { skipped } = await tradeInto(mirror, 1);
    expect([skipped, (await mirror.pool.getBin(id)).tick]).to.deep.equal([1, -1]);
    expect((await mirror.pool.getTick(0)).totalSupply).to.equal(MINIMUM_SHARES);
  });

  it("by a position's deposit, which then costs what its preview said [I4, I20]", async () => {
    const { mirror } = await inflatedTick();
    const { positions, alice } = mirror.market;
    // Unsplit, the 1e11 shares of a new bin would cost 1,000 tokens.
    for (const kind of [Left, Static]) {
      const deposit = depositOf(-1, 2, { kind, maxAmountB: 3n * E18 });
      const { amountA, amountB } = await positions.previewDeposit(mirror.pool, deposit);
      expect(deposit.maxAmountB - amountB).to.be.within(0n, kind === Left ? 10n : 10n ** 10n);
      const sent = positions.openPosition(mirror.pool, deposit, alice, FAR_FUTURE);
      await expectMoves(sent, alice, [
        [mirror.tokens[0], -amountA],
        [mirror.tokens[1], -amountB],
      ]);
      expect((await poolEvents(sent, "PoolTickSplit")).map(({ tick }) => tick)).to.eql(kind === Left ? [0n] : []);
    }
  });
});
