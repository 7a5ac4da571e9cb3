import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { connectBinPool } from "../../../sdk";
import { scriptOutcomes } from "../../support/awkward";
import { W } from "../../support/bins/curve";
import {
  CALL_BACK,
  errorAbi,
  loadMarket,
  type Market,
  newClient,
  orderOf,
  poolAbi,
  poolEvents,
  refuses,
} from "../../support/bins/market";
import { MAX_UINT128 } from "../../support/exact";
import { E18, eventsOf, expectMoves } from "../../support/exchange";

const PERMISSIONED = "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";

/** A pool that the client runs, with liquidity around tick 0. */
async function permissionedPool(market: Market, liquidity: boolean, swaps: boolean, fees = [1n, 1n]) {
  const { factory, A, B, client, asClient, add } = market;
  const sent = factory[PERMISSIONED](...fees, 60, 100, A, B, 0, 15, client, liquidity, swaps);
  const [{ poolAddress }] = await eventsOf(sent, "PoolCreated", factory.interface);
  const pool = connectBinPool(poolAddress, asClient);
  await add(pool, [-1, 0]);
  return pool;
}

/** One sound call of each function that changes a pool. */
const callsFor = (account: string) => ({
  swap: [account, orderOf(true, E18), CALL_BACK],
  addLiquidity: [account, 0, { kind: 0, ticks: [1], amounts: [E18] }, "0x"],
  removeLiquidity: [account, 0, { binIds: [1], amounts: [1n] }],
  migrateBinUpStack: [1, 0],
  flashLoan: [account, 1n, 1n, "0x"],
});

describe("A flash loan", () => {
  async function lendingMarket() {
    const market = await loadMarket();
    await market.factory.setProtocolLendingFeeRate(W / 100n);
    await market.factory.updateProtocolLendingFeeRateForPool(market.pool);
    return market;
  }

  it("pays the recipient, asks the caller for the fee rounded up, and books it for the protocol", async () => {
    const { pool, client, carol, A, B } = await lendingMarket();
    const before = await pool.getState();
    const tick = await pool.getTick(0);
    expect(await pool.flashLoan.staticCall(carol, 101n, 2n * E18, "0x")).to.deep.equal([2n, E18 / 50n]);

    const sent = await pool.flashLoan(carol, 101n, 2n * E18, "0x");
    await expectMoves(sent, carol, [
      [A, 101n],
      [B, 2n * E18],
    ]);
    const paybacks = [A.target, B.target, 101n, 103n, 2n * E18, 2n * E18 + E18 / 50n, "0x"];
    await expect(sent)
      .to.emit(client, "CalledBack")
      .withArgs(client.interface.encodeFunctionData("maverickV2FlashLoanCallback", paybacks));
    expect(await poolEvents(sent, "PoolFlashLoan")).to.deep.equal([
      [client.target, carol.address, 101n, 2n * E18, 2n, E18 / 50n],
    ]);
    expect([await pool.protocolFeeA(), await pool.protocolFeeB()]).to.deep.equal([2n, E18 / 50n]);
    expect((await pool.getState()).slice(0, 2)).to.deep.equal([before.reserveA + 2n, before.reserveB + E18 / 50n]);
    expect(await pool.getTick(0)).to.deep.equal(tick);
  });

  it("reverts if either token comes back one unit short [I1]", async () => {
    const { pool, client, A, B } = await lendingMarket();
    for (const [token, shortfalls] of [
      [A, [1, 0]],
      [B, [0, 1]],
    ] as const) {
      await client.setShortfalls(...shortfalls);
      const held = await token.balanceOf(pool);
      await refuses(pool.flashLoan(client, 100n, 100n, "0x"), "PoolTokenNotSolvent", held + 1n, held, token);
    }
  });

  it("refuses more than the pool has, absurd amounts and hopeless recipients [I7, I24]", async () => {
    const { pool, client, A } = await lendingMarket();
    await refuses(pool.flashLoan(client, (await A.balanceOf(pool)) + 1n, 0n, "0x"), "TransferError");
    await refuses(pool.flashLoan(client, MAX_UINT128 + 1n, 0n, "0x"), "PoolValueExceedsBits", MAX_UINT128 + 1n, 128);
    await refuses(pool.flashLoan(client, 0n, MaxUint256, "0x"), "PoolValueExceedsBits", MaxUint256, 128);
    for (const to of [ZeroAddress, pool]) await refuses(pool.flashLoan(to, 1n, 1n, "0x"), "PoolInvalidInput");
  });
});

describe("A permissioned pool", () => {
  for (const [liquidity, swaps] of [
    [true, true],
    [true, false],
    [false, true],
    [false, false],
  ]) {
    it(`with liquidity ${liquidity ? "reserved" : "open"} and swaps ${swaps ? "reserved" : "open"} admits whom it should [I3]`, async () => {
      const market = await loadMarket();
      const { client, bob, A, B } = market;
      const pool = await permissionedPool(market, liquidity, swaps);
      expect([
        await pool.accessor(),
        await pool.permissionedPool(),
        await pool.permissionedLiquidity(),
        await pool.permissionedSwap(),
      ]).to.deep.equal([client.target, true, liquidity, swaps]);
      for (const [name, args] of Object.entries(callsFor(client.target)))
        await expect(pool[name](...args)).not.to.be.reverted;

      // A second client, so that a stranger can answer callbacks too.
      const stranger = await newClient();
      for (const token of [A, B]) await token.mint(stranger.address, 10n * E18);
      if (!liquidity) await pool.addLiquidity(stranger.address, 0, { kind: 0, ticks: [-1], amounts: [E18] }, "0x");
      for (const [name, args] of Object.entries(callsFor(bob.address))) {
        const call = pool.connect(stranger)[name](...args);
        if (name === "swap" ? swaps : liquidity) await refuses(call, "PoolSenderNotAccessor", stranger.address, client);
        else await expect(call).not.to.be.reverted;
      }
    });
  }

  it("issues shares to nobody but its accessor, if nobody else could withdraw them [I2, I24]", async () => {
    const market = await loadMarket();
    const { client, bob } = market;
    const pool = await permissionedPool(market, true, false);
    const depositFor = (recipient) => pool.addLiquidity(recipient, 5, { kind: 0, ticks: [0], amounts: [E18] }, "0x");
    await refuses(depositFor(bob), "PoolInvalidInput");
    await depositFor(client);
    expect(await pool.balanceOf(client, 5, 2)).to.equal(E18);
  });

  it("lets its accessor set the fees, up to 90%, if both began at zero [I3]", async () => {
    const market = await loadMarket();
    const { quoter, sell, bob, client } = market;
    const pool = await permissionedPool(market, false, false, [0n, 0n]);
    const most = (9n * W) / 10n;
    await refuses(pool.connect(bob).setFee(1n, 1n), "PoolSenderNotAccessor", bob, client);
    await refuses(pool.setFee(most + 1n, 0n), "PoolInvalidFee");
    await refuses(pool.setFee(0n, most + 1n), "PoolInvalidFee");

    await pool.setFee(1n, 2n);
    await expect(pool.setFee(most, W / 2n))
      .to.emit(pool, "PoolSetVariableFee")
      .withArgs(most, W / 2n);
    expect([await pool.fee(true), await pool.fee(false)]).to.deep.equal([most, W / 2n]);
    for (const [tokenAIn, kept] of [
      [true, 10n ** 11n],
      [false, 5n * 10n ** 11n],
    ] as const) {
      const { amountOut: quoted } = await quoter.quoteSwap(pool, orderOf(tokenAIn, 10n ** 12n));
      const [{ amountOut }] = await poolEvents(sell(pool, tokenAIn, 10n ** 12n), "PoolSwap");
      expect(amountOut).to.equal(quoted).and.be.closeTo(kept, 1_000n);
    }
  });

  it("has fixed fees otherwise, as every permissionless pool does", async () => {
    const market = await loadMarket();
    const pools = [
      await permissionedPool(market, true, true, [0n, 1n]),
      await permissionedPool(market, true, true, [1n, 0n]),
      await market.newPool({ fee: 0n }),
    ];
    for (const pool of pools) await refuses(pool.setFee(1n, 1n), "PoolFunctionNotImplemented");
  });
});

describe("A bin pool's lock", () => {
  for (const name of ["swap", "addLiquidity", "flashLoan"]) {
    it(`refuses every change from the callback of ${name}, and shows in the state [I18]`, async () => {
      const { pool, client, factory, carol } = await loadMarket();
      const calls = callsFor(client.target);
      const attempts = Object.entries({ ...calls, setFee: [0n, 0n], splitTick: [0] }).map(([method, args]) =>
        poolAbi.encodeFunctionData(method, args),
      );
      await client.arm(pool, attempts);
      expect(await scriptOutcomes(pool[name](...calls[name]), errorAbi)).to.deep.equal(Array(7).fill("PoolLocked"));

      await factory.setProtocolFeeReceiver(carol);
      const chores = [
        "updateProtocolFeeRatioForPool",
        "updateProtocolLendingFeeRateForPool",
        "claimProtocolFeeForPool(address)",
      ];
      await client.arm(
        factory,
        chores.map((chore) => factory.interface.encodeFunctionData(chore, [pool.target])),
      );
      expect(await scriptOutcomes(pool[name](...calls[name]), errorAbi)).to.deep.equal(Array(3).fill("PoolLocked"));

      await client.arm(pool, [poolAbi.encodeFunctionData("getState")]);
      const [{ result }] = await eventsOf(pool[name](...calls[name]), "Called", client.interface);
      const during = poolAbi.decodeFunctionResult("getState", result)[0].toObject();
      const after = (await pool.getState()).toObject();
      expect([during, after.isLocked]).to.deep.equal([{ ...after, isLocked: true }, false]);
    });
  }

  it("is its own, and is released between the calls of one transaction [I16]", async () => {
    const { pool, seededPool, client } = await loadMarket();
    const other = await seededPool({ lookback: 7 });
    const encoded = Object.entries(callsFor(client.target)).map(([name, args]) =>
      poolAbi.encodeFunctionData(name, args),
    );
    await client.arm(other, encoded);
    const sent = await client.run(encoded.map((data) => ({ target: pool, value: 0n, data })));
    expect(await scriptOutcomes(sent)).to.deep.equal(Array(5).fill("ok"));
    expect(await poolEvents(sent, "PoolFlashLoan")).to.have.lengthOf(2);
  });
});
