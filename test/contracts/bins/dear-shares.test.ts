// Fees can make a tick's shares as dear as anyone likes. These are the bounds on what rounding then costs.
import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { W } from "../../support/bins/curve";
import { depositOf, loadMarket, orderOf } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { MINIMUM_SHARES } from "../../support/bins/movement";
import { catchUp, tradeInto, worthOf } from "../../support/bins/walking";
import { E18, expectMoves, FAR_FUTURE } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";

const { Static, Right, Left } = BinKind;
const INFLATER = 0;
const HOLDER = 1;

/** At a fee of 90% each crossing makes tick 0 ten times richer. It ends with only B, and a share worth about 1e10. */
async function inflatedTick() {
  const mirror = await Mirror.open(await loadMarket(), { fee: (9n * W) / 10n });
  await mirror.add(INFLATER, Static, [0], [MINIMUM_SHARES]);
  for (let i = 0; i < 10; i++) await mirror.swap(orderOf(i % 2 === 0, 100n * E18, { tickLimit: 0 }));
  const { reserveB, totalSupply } = await mirror.pool.getTick(0);
  const sharePrice = reserveB / totalSupply + 1n;
  expect(sharePrice).to.be.closeTo(10n ** 10n, 10n ** 8n);
  return { mirror, sharePrice };
}

describeInFullRun("In a tick whose shares fees have made dear,", () => {
  it("whoever opens a bin gives up 1e8 of their shares at most, which is half of the least deposit [I21]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    const roundTrip = async (kind: BinKind, shares: bigint) => {
      const { amountB: paid, binIds } = await mirror.add(HOLDER, kind, [0], [shares]);
      return { paid, lost: paid - (await mirror.leave(HOLDER, binIds[0])).amountB };
    };
    const least = await roundTrip(Right, MINIMUM_SHARES);
    expect(least.lost).to.be.closeTo(least.paid / 2n, 2n);
    expect((await roundTrip(Left, 1_000n * MINIMUM_SHARES)).lost).to.be.within(1n, MINIMUM_SHARES * sharePrice);
  });

  it("whoever joins a bin loses less than two tick shares [I8, I21]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    for (const shares of [1n, 3n, 10n ** 12n + 1n]) {
      const { amountB: paid } = await mirror.add(HOLDER, Static, [0], [shares]);
      expect(paid - (await mirror.leave(HOLDER, 1)).amountB).to.be.within(0n, 2n * sharePrice);
    }
  });

  it("deposits of a fraction of a share take nothing from their bin, and gain nothing [I8, I21]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    const [id] = (await mirror.add(HOLDER, Left, [0], [MINIMUM_SHARES])).binIds;
    await mirror.add(INFLATER, Static, [0], [1_000n * MINIMUM_SHARES]);
    const worthNow = async () => {
      const tick = await mirror.pool.getTick(0);
      const bin = await mirror.pool.getBin(id);
      return (tick.reserveB * bin.tickBalance * MINIMUM_SHARES) / (tick.totalSupply * bin.totalSupply);
    };
    // One bin share is half a tick share. Rounded down, it would buy the bin nothing, and enrich the whole tick.
    let paid = 0n;
    for (let i = 0; i < 4; i++) {
      const before = await worthNow();
      paid += (await mirror.add(INFLATER, Left, [0], [1n])).amountB;
      expect(await worthNow()).to.be.above(before);
    }
    expect(paid).to.be.closeTo(4n * sharePrice, 4n);
    expect((await mirror.leave(INFLATER, id)).amountB).to.be.closeTo(2n * sharePrice, 2n);
  });

  it("a merge of a fraction of a share costs the survivor less than 1e-8 of itself [I23]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    await mirror.add(INFLATER, Static, [-1], [E18]);
    await tradeInto(mirror, -1, 1n);
    await catchUp(mirror);
    await catchUp(mirror);
    const [id] = (await mirror.add(HOLDER, Left, [0], [MINIMUM_SHARES])).binIds;
    const [crumb] = (await mirror.add(INFLATER, Left, [1], [(9n * sharePrice) / 10n])).binIds;

    await mirror.swap(orderOf(false, (9n * E18) / 10n, { exactOutput: true }));
    await catchUp(mirror);
    // The crumb gets one of the survivor's 2e8 shares, and brings it no tick share.
    const merged = await mirror.pool.getBin(crumb);
    const survivor = await mirror.pool.getBin(id);
    expect([merged.mergeId, merged.mergeBinBalance]).to.deep.equal([id, 1n]);
    expect([survivor.tickBalance, survivor.totalSupply]).to.deep.equal([MINIMUM_SHARES, 2n * MINIMUM_SHARES + 1n]);
  });

  it("a position spends no more than it allows, and less by under two tick shares [I20]", async () => {
    const { mirror, sharePrice } = await inflatedTick();
    const { positions, alice } = mirror.market;
    // From here on three of the bin's shares are about two of the tick's.
    await mirror.add(INFLATER, Left, [0], [2n * MINIMUM_SHARES]);
    for (let thirds = 3_000n; thirds < 3_006n; thirds++) {
      const deposit = depositOf(0, 0, { kind: Left, maxAmountB: (thirds * sharePrice) / 3n });
      const { amountB } = await positions.previewDeposit(mirror.pool, deposit);
      expect(deposit.maxAmountB - amountB).to.be.within(0n, 2n * sharePrice);
      await expectMoves(positions.openPosition(mirror.pool, deposit, alice, FAR_FUTURE), alice, [
        [mirror.tokens[1], -amountB],
      ]);
    }
  });

  for (const [shares, tick] of [
    [E18 / 10n, -1],
    [100n * E18, 0],
  ] as const) {
    it(`a moving bin ${tick === 0 ? "enters if it can" : "stays out if it cannot"} buy 1e8 of them [I23]`, async () => {
      const { mirror, sharePrice } = await inflatedTick();
      await mirror.add(INFLATER, Static, [1], [E18]);
      await tradeInto(mirror, 0, 99n);
      await catchUp(mirror);
      await catchUp(mirror);
      const [id] = (await mirror.add(HOLDER, Right, [-1], [shares])).binIds;
      const before = worthOf(mirror, HOLDER, id);

      await tradeInto(mirror, 1);
      expect((await mirror.pool.getBin(id)).tick).to.equal(tick);
      // The way up through the tick has made its shares ten times dearer again.
      expect((await mirror.leave(HOLDER, id)).amountA).to.be.closeTo(before, tick === 0 ? 22n * sharePrice : 0n);
    });
  }
});
