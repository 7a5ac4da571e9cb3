// Fees can make a tick's shares as dear as anyone likes. Until it is split, these bound what rounding costs.
import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { HOLDER, inflatedTick, INFLATER } from "../../support/bins/dear";
import { MINIMUM_SHARES } from "../../support/bins/movement";
import { describeInFullRun } from "../../support/full-run";

const { Static, Right, Left } = BinKind;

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
});
