import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { edgeOf, PERCENT_100, S, step } from "../../support/exact";
import { describeOnBoth, E18, eventsOf, expectMoves, LIQUIDITY, refuses, SHARE, TIER } from "../../support/exchange";
import { poolStorage } from "../../support/storage";

// A sale of 10^15 pays a fee of 3·10^12: a tenth to the protocol, and the rest to positions.
const SALE = 10n ** 15n;
const PROTOCOL = 3n * 10n ** 11n;
const EARNED = 27n * 10n ** 11n;

describeOnBoth("A position's fees", (load) => {
  it("follow its liquidity, show before the pool settles, and are paid once", async () => {
    const { clamm, alice, poolId, X, Y, open, sell, pool } = await load();
    await open(-100, 100, LIQUIDITY);
    await open(-200, 200, 2n * LIQUIDITY);
    await open(200, 300, 5n * LIQUIDITY);
    await sell(true, SALE);
    await sell(false, 2n * SALE);

    const owed = async () => (await clamm.getAllPositions(alice)).map((p) => [p.tokensOwedX, p.tokensOwedY]);
    const third = EARNED / 3n;
    expect(await owed()).to.deep.equal([
      [third, 2n * third],
      [2n * third, 4n * third],
      [0n, 0n],
    ]);
    expect((await pool()).slice(3, 7)).to.deep.equal([9n * 10n ** 21n, 18n * 10n ** 21n, PROTOCOL, 2n * PROTOCOL]);

    expect(await clamm.claimFee.staticCall(0)).to.deep.equal([third, 2n * third]);
    const sent = clamm.claimFee(0);
    await expect(sent)
      .to.emit(clamm, "FeeClaimed")
      .withArgs(poolId, alice, 1, third, 2n * third);
    await expectMoves(sent, alice, [
      [X, third],
      [Y, 2n * third],
    ]);
    await expectMoves(clamm.claimFee(0), alice, [
      [X, 0n],
      [Y, 0n],
    ]);
    expect((await clamm.getPosition(alice, 0)).feeGrowthInsideX).to.equal(9n * 10n ** 21n);
  });

  it("round down, so that the claims never add up to more than was earned [I1, I8]", async () => {
    const { clamm, open, sell } = await load();
    await open(-100, 100, LIQUIDITY);
    await open(-100, 100, 6n * LIQUIDITY);
    for (const xToY of [true, false]) await sell(xToY, SALE);
    // A seventh of 2.7·10^12 is 385,714,285,714.29.
    expect(await clamm.claimFee.staticCall(0)).to.deep.equal([385_714_285_714n, 385_714_285_714n]);
    expect(await clamm.claimFee.staticCall(1)).to.deep.equal([2_314_285_714_285n, 2_314_285_714_285n]);
  });

  it("include nothing from before it opened, in range or out of it [I24]", async () => {
    const { clamm, alice, open, sell } = await load();
    await open(-100, 100);
    await sell(true, SALE);
    for (const [lower, upper] of [
      [-200, -100],
      [100, 200],
      [-100, 100],
      [-50, 50],
    ])
      await open(lower, upper);
    const owed = (await clamm.getAllPositions(alice)).map(({ tokensOwedX }) => tokensOwedX);
    expect(owed).to.deep.equal([EARNED, 0n, 0n, 0n, 0n]);
  });

  it("are split at a crossing between the liquidity on each side", async () => {
    const { clamm, asAdmin, alice, key, open, sell, priceAt } = await load();
    await asAdmin.changeProtocolFee(0n);
    await clamm.settlePool(key);
    await open(-10, 10);
    await open(10, 1_000);
    const first = step(S, await priceAt(10), LIQUIDITY, SALE, false, true, TIER.fee);
    const [{ fee }] = await eventsOf(sell(false, SALE), "Swap");

    const owed = (await clamm.getAllPositions(alice)).map(({ tokensOwedY }) => tokensOwedY);
    expect(owed).to.deep.equal([first.fee, fee - first.fee]);
    expect((await clamm.getTick(key, 10)).feeGrowthOutsideY).to.equal(first.fee * 10n ** 10n);
  });

  it("count once, those that were waiting included, over a swap that crosses several ticks [I1]", async () => {
    const { clamm, asAdmin, alice, key, open, sell, pool, priceAt } = await load();
    await asAdmin.changeProtocolFee(0n);
    await clamm.settlePool(key);
    for (const [lower, upper] of [
      [-10, 10],
      [10, 20],
      [20, 1_000],
    ])
      await open(lower, upper);
    for (const xToY of [true, false]) await sell(xToY, 10n ** 12n);
    const waiting = 3n * 10n ** 9n;

    const toTick = async (price: bigint, tick: number) =>
      step(price, await priceAt(tick), LIQUIDITY, E18, false, true, TIER.fee);
    const first = await toTick((await pool()).sqrtPrice, 10);
    const second = await toTick(first.next, 20);
    const [{ fee }] = await eventsOf(sell(false, 2n * SALE), "Swap");
    expect((await clamm.getAllPositions(alice)).map((p) => [p.tokensOwedX, p.tokensOwedY])).to.deep.equal([
      [waiting, waiting + first.fee],
      [0n, second.fee],
      [0n, fee - first.fee - second.fee],
    ]);
  });

  it("are whole when they outgrow the 64 bits in which they wait [I7]", async () => {
    const { clamm, alice, open, sell, pool } = await load();
    await open(-1_000, 1_000, 10n ** 30n);
    // Each fee is 1.2·10^19, so every second one passes 2^64.
    for (const xToY of [true, false, true, false, true]) await sell(xToY, 4_000n * E18);
    const fee = 12n * E18;
    expect(await clamm.claimFee.staticCall(0)).to.deep.equal([(27n * fee) / 10n, (18n * fee) / 10n]);
    expect((await pool()).slice(5, 7)).to.deep.equal([(3n * fee) / 10n, (2n * fee) / 10n]);
    expect((await clamm.getPosition(alice, 0)).tokensOwedX).to.equal((27n * fee) / 10n);
  });

  for (const xToY of [true, false]) {
    it(`in ${xToY ? "X" : "Y"} are whole at 2^64 - 1 and at 2^64, and stay out of the other token's [I7]`, async () => {
      for (const fee of [2n ** 64n - 1n, 2n ** 64n]) {
        const { clamm, asAdmin, Y, Z, createPool, open, sell } = await load();
        await asAdmin.changeProtocolFee(0n);
        const key = await createPool(Y, Z, { fee: PERCENT_100 / 2n, tickSpacing: 10 });
        await open(-100_000, 100_000, 10n ** 27n, key);
        await sell(xToY, 2n * fee, key);
        expect(await clamm.claimFee.staticCall(0)).to.deep.equal(xToY ? [fee, 0n] : [0n, fee]);
      }
    });
  }

  it("are the same in a pool whose growth wraps as in one whose growth does not [I9]", async () => {
    async function historyFrom(growth: bigint) {
      const { clamm, alice, key, open, sell, pool } = await load();
      await open(-20, 20);
      await poolStorage(clamm, key).seedGrowth(growth);
      await open(-10, 10);
      await open(-100, 100);
      const history = [];
      for (const xToY of [true, false, false, true]) {
        await sell(xToY, 3n * SALE);
        await open(...((xToY ? [-300, -100] : [100, 300]) as [number, number]));
        const [, ...positions] = await clamm.getAllPositions(alice);
        history.push(positions.map(({ tokensOwedX, tokensOwedY }) => [tokensOwedX, tokensOwedY]));
        history.push(await eventsOf(clamm.claimFee(2), "FeeClaimed"));
      }
      for (const index of [2, 1]) history.push(await eventsOf(clamm.removePosition(index), "PositionRemoved"));
      const { feeGrowthGlobalX, feeGrowthGlobalY } = await pool();
      return { history, growth: [feeGrowthGlobalX / 10n ** 4n, feeGrowthGlobalY / 10n ** 4n] };
    }

    const plain = await historyFrom(0n);
    const wrapped = await historyFrom(2n ** 128n - 1n);
    expect(wrapped.growth).to.deep.equal(plain.growth.map((growth) => growth - 1n));
    expect(wrapped.history).to.deep.equal(plain.history);
  });

  it("survive the growth wrapping, also when the inside growth starts out negative [I9]", async () => {
    const { clamm, alice, key, open, sell, pool } = await load();
    await open(500, 600);
    await poolStorage(clamm, key).seedGrowth(2n ** 128n - 1_000n);
    await open(-100, 100);
    await sell(true, SALE);
    expect((await pool()).feeGrowthGlobalX).to.equal((27n * 10n ** 17n - 1_000n) * 10n ** 4n);

    // Tick -100 is older than tick -200, so the growth between them is below zero.
    await open(-200, -100);
    await open(-300, -200);
    const { feeGrowthInsideX } = await clamm.getPosition(alice, 2);
    expect(feeGrowthInsideX).to.equal((2n ** 128n - 27n * 10n ** 17n) * 10n ** 4n);
    const [{ fee }] = await eventsOf(sell(true, 7n * SALE), "Swap");

    const [first] = await eventsOf(clamm.claimFee(1), "FeeClaimed");
    const [second] = await eventsOf(clamm.removePosition(2), "PositionRemoved");
    expect(second.feeX).to.be.above(EARNED);
    expect(first.feeX + second.feeX).to.be.closeTo(EARNED + (fee * 9n) / 10n, 2n);
  });

  for (const tick of [552_600, -552_600]) {
    it(`reach 100 times its virtual reserves without wrapping, at a raw price of 10^${Math.sign(tick) * 24}`, async () => {
      const { clamm, Y, Z, createPool, open, sell } = await load();
      const feeTier = { fee: (PERCENT_100 * 999n) / 1_000n, tickSpacing: 100 };
      const key = await createPool(Y, Z, feeTier, tick);
      await open(-edgeOf(100), edgeOf(100), 10n ** 22n, key);
      // The plentiful token's virtual reserve is a little under 10^28.
      const [{ fee }] = await eventsOf(sell(tick < 0, 112n * 10n ** 28n, key), "Swap");
      const earned = (await clamm.claimFee.staticCall(0))[tick < 0 ? 0 : 1];
      expect(earned)
        .to.be.above(100n * 10n ** 28n)
        .and.closeTo((fee * 9n) / 10n, 1n);
    });
  }
});

describeOnBoth("The protocol's fees", (load) => {
  async function traded() {
    const exchange = await load();
    await exchange.open(-100, 100);
    await exchange.sell(true, SALE);
    await exchange.sell(false, 2n * SALE);
    return exchange;
  }

  it("round up once on all that has gathered, not on each swap", async () => {
    const { clamm, key, open, sell, pool } = await load();
    await open(-100, 100, 10n ** 15n);
    for (let i = 0; i < 4; i++) await sell(true, 1_000n);
    expect((await pool()).feeProtocolTokenX).to.equal(2n);
    await clamm.settlePool(key);
    await sell(true, 1_000n);
    expect((await pool()).feeProtocolTokenX).to.equal(3n);
  });

  it("go to the receiver once, and take nothing from the positions [I1, I3]", async () => {
    const { clamm, asAdmin, admin, alice, key, poolId, X, Y, pool } = await traded();
    await refuses(clamm.withdrawProtocolFee(key), "NotFeeReceiver", alice, admin);
    const sent = asAdmin.withdrawProtocolFee(key);
    await expect(sent)
      .to.emit(clamm, "ProtocolFeeWithdrawn")
      .withArgs(poolId, admin, PROTOCOL, 2n * PROTOCOL);
    await expectMoves(sent, admin, [
      [X, PROTOCOL],
      [Y, 2n * PROTOCOL],
    ]);
    await expectMoves(asAdmin.withdrawProtocolFee(key), admin, [
      [X, 0n],
      [Y, 0n],
    ]);
    expect((await pool()).slice(5, 7)).to.deep.equal([0n, 0n]);
    expect(await clamm.claimFee.staticCall(0)).to.deep.equal([EARNED, 2n * EARNED]);
  });

  it("are nothing in a pool that has never had a position", async () => {
    const { asAdmin, admin, X, Z, createPool, open, sell } = await traded();
    const key = await createPool(X, Z);
    await asAdmin.settlePool(key);
    await expectMoves(asAdmin.withdrawProtocolFee(key), admin, [
      [X, 0n],
      [Z, 0n],
    ]);
    await open(-100, 100, LIQUIDITY, key);
    await sell(true, SALE, key);
    await expectMoves(asAdmin.withdrawProtocolFee(key), admin, [
      [X, PROTOCOL],
      [Z, 0n],
    ]);
  });

  it("change share only at settlePool, and never for earlier fees", async () => {
    const { clamm, asAdmin, alice, key, poolId, Y, Z, createPool, sell, pool } = await traded();
    await asAdmin.changeProtocolFee(PERCENT_100);
    await sell(true, SALE);
    expect((await pool()).protocolFee).to.equal(SHARE);
    expect((await pool(await createPool(Y, Z))).protocolFee).to.equal(PERCENT_100);

    await expect(clamm.settlePool(key)).to.emit(clamm, "PoolSettled").withArgs(poolId, alice, PERCENT_100);
    await sell(true, SALE);
    expect((await pool()).feeProtocolTokenX).to.equal(2n * PROTOCOL + 10n * PROTOCOL);
    expect((await clamm.getPosition(alice, 0)).tokensOwedX).to.equal(2n * EARNED);
  });

  it("belong to the pool's own receiver, else the default one, else whoever is admin [I3]", async () => {
    const { asAdmin, asBob, admin, alice, bob, carol, key, poolId, X, pool } = await traded();
    const receiver = async () => (await pool()).feeReceiver;
    await expect(asAdmin.changeDefaultFeeReceiver(carol)).to.emit(asAdmin, "DefaultFeeReceiverChanged").withArgs(carol);
    expect([await receiver(), await asAdmin.getDefaultFeeReceiver()]).to.deep.equal([carol.address, carol.address]);

    await expect(asAdmin.changeFeeReceiver(key, bob)).to.emit(asAdmin, "FeeReceiverChanged").withArgs(poolId, bob);
    await refuses(asAdmin.withdrawProtocolFee(key), "NotFeeReceiver", admin, bob);
    await expectMoves(asBob.withdrawProtocolFee(key), bob, [[X, PROTOCOL]]);

    await asAdmin.changeFeeReceiver(key, ZeroAddress);
    expect(await receiver()).to.equal(carol);
    await asAdmin.changeDefaultFeeReceiver(ZeroAddress);
    await asAdmin.changeAdmin(alice);
    expect(await receiver()).to.equal(alice);
  });

  it("cannot be sent to the exchange itself [I24]", async () => {
    const { asAdmin, key } = await load();
    await refuses(asAdmin.changeFeeReceiver(key, asAdmin), "InvalidRecipient", asAdmin);
    await refuses(asAdmin.changeDefaultFeeReceiver(asAdmin), "InvalidRecipient", asAdmin);
  });
});
