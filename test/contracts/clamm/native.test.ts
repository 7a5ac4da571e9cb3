import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { scriptOutcomes } from "../../support/awkward";
import { prepareEveryCall, workingCalls } from "../../support/calls";
import { MAX_UINT128, sum } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  E18,
  encode,
  eventsOf,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  NATIVE,
  refuses,
} from "../../support/exchange";

const SALE = 10n ** 15n;

describeOnBoth("The native coin", (load) => {
  async function withCoinPool() {
    const exchange = await load();
    const key = await exchange.createPool(NATIVE, exchange.X);
    await exchange.open(-1_000, 1_000, LIQUIDITY, key);
    const wallet = await ethers.deployContract("Wallet");
    const sellCoin = (amount: bigint) => abi.encodeFunctionData("swap", [key, true, amount, true, 0n]);
    const call = (data: string, value: bigint) => ({ target: exchange.clamm.target, value, data });
    return { ...exchange, key, wallet, sellCoin, call };
  }

  it("is deposited, traded both ways, claimed and withdrawn, with the rest of each payment returned [I14]", async () => {
    const { clamm, asAdmin, asBob, admin, alice, bob, key, open, principalOf } = await withCoinPool();
    const [deposit] = await principalOf(-10, 10, LIQUIDITY, "up");
    await expectMoves(open(-10, 10, LIQUIDITY, key), alice, [[NATIVE, -deposit]]);
    await expectMoves(clamm.removePosition(1), alice, [[NATIVE, deposit - 1n]]);

    await expectMoves(asBob.swap(key, true, SALE, true, 0n, { value: E18 }), bob, [[NATIVE, -SALE]]);
    await expectMoves(asBob.swap(key, false, SALE, false, MAX_UINT128, { value: 7n }), bob, [[NATIVE, SALE]]);
    await expectMoves(clamm.claimFee(0), alice, [[NATIVE, 27n * 10n ** 11n]]);
    await expectMoves(asAdmin.withdrawProtocolFee(key), admin, [[NATIVE, 3n * 10n ** 11n]]);
    await clamm.removePosition(0);
    expect(await ethers.provider.getBalance(clamm)).to.be.below(5n);
  });

  it("pays for an exact-output route, and reaches a route's recipient", async () => {
    const { asBob, bob, carol, key, X } = await withCoinPool();
    const hops = [{ poolKey: key, xToY: true }];
    const cost = await asBob.quoteRouteByAmountOut(SALE, hops);
    await expectMoves(asBob.swapRouteTo(hops, SALE, false, E18, bob, FAR_FUTURE, { value: E18 }), bob, [
      [NATIVE, -cost],
      [X, SALE],
    ]);
    const back = asBob.swapRouteTo([{ poolKey: key, xToY: false }], SALE, false, E18, carol, FAR_FUTURE);
    await expectMoves(back, carol, [[NATIVE, SALE]]);
  });

  it("must come with the call, whatever the exchange holds [I10, I14]", async () => {
    const { asBob, key } = await withCoinPool();
    for (const value of [0n, SALE - 1n]) {
      await refuses(asBob.swap(key, true, SALE, true, 0n, { value }), "InsufficientNative", SALE, value);
    }
  });

  it("is refused when sent on its own, or to an empty step of a batch", async () => {
    const { clamm, alice } = await load();
    await refuses(alice.sendTransaction({ to: clamm, value: 5n }), "UnexpectedNative", alice, 5n);
    await refuses(clamm.multicall(["0x"], { value: 5n }), "UnexpectedNative", alice, 5n);
  });

  it("comes back whole from every function that has no use for it, alone or in either kind of batch [I14]", async () => {
    const exchange = await load();
    await prepareEveryCall(exchange);
    const prepared = await takeSnapshot();
    for (const { data, isView, needsTab, isStep } of workingCalls(exchange)) {
      if (isView) continue;
      const ways = [
        ...(needsTab ? [] : [data]),
        ...(isStep && !needsTab ? [encode("multicall", [data])] : []),
        ...(isStep ? [encode("multicallNet", [data])] : []),
      ];
      for (const way of ways) {
        await prepared.restore();
        const request = { to: exchange.clamm, value: E18, data: way };
        await expectMoves(exchange.admin.sendTransaction(request), exchange.admin, [[NATIVE, 0n]]);
      }
    }
  });

  it("is credited once over a batch, and what is left is refunded in one payment [I14]", async () => {
    const { clamm, wallet, sellCoin, call } = await withCoinPool();
    const amounts = fc.array(fc.bigInt(1_000n, SALE), { minLength: 1, maxLength: 5 });
    for (const [sales, spare] of fc.sample(fc.tuple(amounts, fc.bigInt(0n, 3n)), { seed: 6, numRuns: 12 })) {
      const batch = abi.encodeFunctionData("multicall", [sales.map(sellCoin)]);
      const total = sum(sales);
      await refuses(
        wallet.run([call(batch, total - 1n)], { value: total - 1n }),
        "InsufficientNative",
        total,
        total - 1n,
      );

      const sent = wallet.run([call(batch, total + spare)], { value: total + spare });
      await expectMoves(sent, clamm, [[NATIVE, total]]);
      const refunds = await eventsOf(sent, "Received", wallet.interface);
      expect(refunds.map(({ amount }) => amount)).to.deep.equal(spare ? [spare] : []);
    }
  });

  it("starts afresh for each of several calls in one transaction [I14, I16]", async () => {
    const { clamm, wallet, sellCoin, call } = await withCoinPool();
    const batch = abi.encodeFunctionData("multicall", [[sellCoin(SALE)]]);
    const calls = [
      call(sellCoin(SALE), SALE),
      call(batch, 3n * SALE),
      call(sellCoin(SALE), 2n * SALE),
      call(batch, SALE),
    ];
    await expectMoves(wallet.run(calls, { value: 7n * SALE }), clamm, [[NATIVE, 4n * SALE]]);
    const unpaid = [call(batch, 3n * SALE), call(sellCoin(SALE), 0n)];
    await refuses(wallet.run(unpaid, { value: 3n * SALE }), "InsufficientNative", SALE, 0n);
  });

  it("is refunded under the lock, after a call and after a batch [I14]", async () => {
    const { clamm, wallet, sellCoin, call } = await withCoinPool();
    for (const data of [sellCoin(SALE), abi.encodeFunctionData("multicall", [[sellCoin(SALE)]])]) {
      await wallet.arm(clamm, [sellCoin(SALE), abi.encodeFunctionData("multicall", [[]])]);
      expect(await scriptOutcomes(wallet.run([call(data, E18)], { value: E18 }))).to.deep.equal(["Locked", "Locked"]);
    }
  });

  it("can be left as a credit by an owner that cannot receive it [I13]", async () => {
    const { clamm, carol, key, wallet, call } = await withCoinPool();
    const [coin] = await clamm.removePosition.staticCall(0);
    await clamm.transferPosition(0, wallet);
    await wallet.setRefusesCoin(true);
    const run = (name: string, ...args: unknown[]) => wallet.run([call(abi.encodeFunctionData(name, args), 0n)]);

    const reason = wallet.interface.encodeErrorResult("CoinRefused");
    await refuses(run("removePosition", 0), "TransferError", key.tokenX, clamm, wallet, coin, reason);
    await run("removePositionToCredit", 0, true, false);
    await expectMoves(run("withdrawCredit", NATIVE, coin, carol.address), carol, [[NATIVE, coin]]);
  });

  it("is not counted a second time through a token that mirrors it [I10, I14]", async () => {
    const { clamm, alice, createPool, principalOf } = await load();
    const mirror = await ethers.deployContract("MirrorToken");
    const key = await createPool(NATIVE, mirror);
    const [x, y] = await principalOf(-10, 10, LIQUIDITY, "up");
    const deposit = () => clamm.createPosition(key, -10, 10, LIQUIDITY, ...ANY_PRICE, { value: x + y });
    await refuses(deposit(), "TransferShortfall", mirror, y, 0n);

    await alice.sendTransaction({ to: mirror, value: y });
    await expectMoves(deposit(), clamm, [[NATIVE, x + y]]);
  });
});

describeOnBoth("Unwrapping", (load) => {
  it("turns the caller's whole balance into coin, and does nothing for none", async () => {
    const { clamm, alice } = await load();
    const wrapped = await ethers.deployContract("WrappedNative", alice);
    await expect(clamm.withdrawAllWrappedNative(wrapped)).not.to.emit(clamm, "NativeUnwrapped");
    await wrapped.deposit({ value: E18 });
    await refuses(clamm.withdrawAllWrappedNative(wrapped), "TransferError");

    await wrapped.approve(clamm, MaxUint256);
    const sent = clamm.withdrawAllWrappedNative(wrapped);
    await expect(sent).to.emit(clamm, "NativeUnwrapped").withArgs(alice, wrapped, E18);
    await expectMoves(sent, alice, [
      [wrapped, -E18],
      [NATIVE, E18],
    ]);
  });

  it("refuses what is not wrapped coin", async () => {
    const { clamm, carol, X } = await load();
    await refuses(clamm.withdrawAllWrappedNative(X), "UnwrapFailed", X, 2n ** 126n, "0x");
    for (const token of [NATIVE, carol, clamm])
      await refuses(clamm.withdrawAllWrappedNative(token), "BalanceUnreadable");
  });

  it("refuses a token that delivers too little coin, or takes from what the pools hold [I10, I11]", async () => {
    const { clamm, carol, X, createPool, open } = await load();
    await open(-100, 100, LIQUIDITY, await createPool(NATIVE, X));
    const twin = await ethers.deployContract("TwinToken");
    const door = await ethers.getContractAt("TwinDoor", await twin.DOOR());
    await twin.mint(clamm, 1_000n);
    await twin.mint(carol, 100n);
    const unwrap = () => clamm.connect(carol).withdrawAllWrappedNative(door);

    for (const [taken, value] of [
      [100n, 99n],
      [101n, 100n],
    ]) {
      await door.setWithdrawal(taken, { value });
      await refuses(unwrap(), "UnwrapFailed", door, 100n, "0x");
    }
    await door.setWithdrawal(100n, { value: 100n });
    await expectMoves(unwrap(), carol, [[NATIVE, 100n]]);
  });
});
