import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { awkwardPool, Quirk } from "../../support/awkward";
import {
  distributorAbi,
  loadDistributor,
  PROTOCOL_FEE,
  refuses,
  startWeek,
  TRADE,
} from "../../support/escrow/fixtures";
import { E18, eventsOf, expectMoves, NATIVE, TIER } from "../../support/exchange";
import { callTo, deployBorrower } from "../../support/tabs";

const recordedIn = async (sent) =>
  (await eventsOf(sent, "FeesRecorded", distributorAbi)).map(({ token, amount }) => [token, amount]);

describe("The distributor", () => {
  it("is bound to one escrow, exchange and factory, each of which must be a contract", async () => {
    const { distributor, escrow, exchange, factory } = await loadDistributor();
    const parts = [escrow.target, exchange.clamm.target, factory.target];
    expect([await distributor.escrow(), await distributor.clamm(), await distributor.binFactory()]).to.deep.equal(
      parts,
    );
    for (const i of parts.keys()) {
      await refuses(ethers.deployContract("FeeDistributor", parts.with(i, ZeroAddress)), "NotAContract", ZeroAddress);
    }
  });
});

describe("A sweep", () => {
  it("brings in both tokens of both kinds of pool, for the lockers to claim [I16, I28]", async () => {
    const { distributor, exchange, market, carol, X, Y, lockQuarters } = await loadDistributor();
    await lockQuarters();
    await exchange.open(-100, 100);
    for (const xToY of [true, false]) {
      await exchange.sell(xToY, TRADE);
      await market.sell(market.pool, xToY, 2n * TRADE);
    }

    const sweep = () => distributor.connect(carol).sweep([exchange.key], [market.pool]);
    expect(await recordedIn(sweep())).to.deep.equal([
      [X.target, PROTOCOL_FEE],
      [Y.target, PROTOCOL_FEE],
      [X.target, 2n * PROTOCOL_FEE],
      [Y.target, 2n * PROTOCOL_FEE],
    ]);
    expect(await recordedIn(sweep())).to.deep.equal([]);

    await startWeek();
    const quarter = (3n * PROTOCOL_FEE) / 4n;
    await expectMoves(distributor.claim([X, Y], carol), carol, [
      [X, quarter],
      [Y, quarter],
    ]);
  });

  it("takes the native coin from pools created later, in one transfer for all of them [I14]", async () => {
    const { distributor, exchange, X, Y } = await loadDistributor();
    const keys = [await exchange.createPool(NATIVE, X), await exchange.createPool(NATIVE, Y)];
    for (const key of keys) {
      await exchange.open(-100, 100, undefined, key);
      await exchange.sell(true, TRADE, key);
    }
    expect(await recordedIn(distributor.sweep(keys, []))).to.deep.equal([[NATIVE, 2n * PROTOCOL_FEE]]);
    expect(await ethers.provider.getBalance((await distributor.getBook(NATIVE)).vault)).to.equal(2n * PROTOCOL_FEE);
  });

  it("records what someone had the factory pay in the meantime", async () => {
    const { distributor, factory, market, X } = await loadDistributor();
    await market.sell(market.pool, true, TRADE);
    await factory["claimProtocolFeeForPool(address)"](market.pool);
    expect(await recordedIn(distributor.sweep([], [market.pool]))).to.deep.equal([[X.target, PROTOCOL_FEE]]);
  });

  it("names a pool that does not exist", async () => {
    const { distributor, exchange, carol } = await loadDistributor();
    await refuses(distributor.sweep([{ ...exchange.key, feeTier: { ...TIER, fee: 1n } }], []), "PoolNotFound");
    await refuses(distributor.sweep([], [carol]), "FactoryUnknownPool", carol);
    await refuses(distributor.sweepBinPool(carol, true), "FactoryUnknownPool", carol);
  });

  it("names a receiver other than the distributor, and moves nothing to it [I3]", async () => {
    const { distributor, exchange, factory, market, carol } = await loadDistributor();
    await exchange.asAdmin.changeFeeReceiver(exchange.key, carol);
    await factory.setProtocolFeeReceiver(carol);
    await refuses(distributor.sweep([exchange.key], []), "NotFeeReceiver", distributor, carol);
    await refuses(distributor.sweep([], [market.pool]), "NotBinFeeReceiver", carol);
    await refuses(distributor.sweepBinPool(market.pool, false), "NotBinFeeReceiver", carol);
  });

  it("skips a range pool's frozen token, whose credit can be swept later, even after a change of receiver [I13]", async () => {
    const { distributor, exchange, carol } = await loadDistributor();
    const { odd, plain, key } = await awkwardPool(exchange);
    for (const xToY of [true, false]) await exchange.sell(xToY, TRADE, key);
    await odd.setQuirk(Quirk.Paused);

    const sent = await distributor.sweep([key], []);
    await expect(sent).to.emit(distributor, "SweepSkipped").withArgs(odd, exchange.clamm);
    expect(await recordedIn(sent)).to.deep.equal([[plain.target, PROTOCOL_FEE]]);
    await refuses(distributor.sweepCredit(odd), "TransferError");

    await odd.setQuirk(Quirk.None);
    await exchange.asAdmin.changeDefaultFeeReceiver(carol);
    expect(await distributor.sweepCredit.staticCall(odd)).to.equal(PROTOCOL_FEE);
    expect(await recordedIn(distributor.sweepCredit(odd))).to.deep.equal([[odd.target, PROTOCOL_FEE]]);
    expect(await distributor.sweepCredit.staticCall(odd)).to.equal(0);
  });

  it("skips a token that a tab's holder has borrowed, whose credit the next sweep takes [I28]", async () => {
    const { distributor, exchange, X } = await loadDistributor();
    const { clamm, key, open, sell } = exchange;
    await open(-100, 100);
    await sell(true, TRADE);
    const { borrower, flash } = await deployBorrower(exchange, [X]);
    const sent = flash([
      callTo(clamm, "borrow", [X.target, await X.balanceOf(clamm), borrower.target]),
      callTo(distributor, "sweep", [[key], []]),
    ]);
    await expect(sent).to.emit(distributor, "SweepSkipped").withArgs(X, clamm);
    expect(await recordedIn(distributor.sweep([key], []))).to.deep.equal([[X.target, PROTOCOL_FEE]]);
  });

  it("leaves a token that blocks the distributor as its credit, which no later receiver can reach [I13]", async () => {
    const { distributor, exchange, carol } = await loadDistributor();
    const { odd, plain, key } = await awkwardPool(exchange);
    for (const xToY of [true, false]) await exchange.sell(xToY, TRADE, key);
    await odd.setBlocked(distributor, true);
    expect(await recordedIn(distributor.sweep([key], []))).to.deep.equal([[plain.target, PROTOCOL_FEE]]);

    await exchange.asAdmin.changeFeeReceiver(key, carol);
    await expectMoves(exchange.clamm.connect(carol).withdrawProtocolFee(key), carol, [[odd, 0n]]);
    expect(await exchange.clamm.getCredit(distributor, odd)).to.equal(PROTOCOL_FEE);
  });

  for (const quirk of [Quirk.Paused, Quirk.ReturnsFalse, Quirk.TransferBurnsGas]) {
    it(`skips a bin pool's token that ${Quirk[quirk]}, and leaves its fees in the pool [I13]`, async () => {
      const { distributor, market } = await loadDistributor();
      const [odd, plain] = await market.newTokens("AwkwardToken", 18);
      const pool = await market.seededPool({}, [odd, plain]);
      for (const tokenAIn of [true, false]) await market.sell(pool, tokenAIn, E18);
      await odd.setQuirk(quirk);

      const sent = await distributor.sweep([], [pool]);
      await expect(sent).to.emit(distributor, "SweepSkipped").withArgs(odd, pool);
      const fee = 1_000n * PROTOCOL_FEE;
      expect(await recordedIn(sent)).to.deep.equal([[plain.target, fee]]);
      expect([await pool.protocolFeeA(), await odd.balanceOf(distributor)]).to.deep.equal([fee, 0]);
      await refuses(distributor.sweepBinPool(pool, true), "TransferError");

      await odd.setQuirk(Quirk.None);
      expect(await distributor.sweepBinPool.staticCall(pool, true)).to.equal(fee);
    });
  }
});
