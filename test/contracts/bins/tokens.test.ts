import { expect } from "chai";
import { binHop } from "../../../sdk";
import { Quirk, refusal, scriptOutcomes } from "../../support/awkward";
import { depositOf, errorAbi, loadMarket, orderOf, payoutTo, poolAbi, refuses } from "../../support/bins/market";
import { E18, expectMoves, FAR_FUTURE } from "../../support/exchange";

/** A pool whose token A is awkward. Alice's position 1 is on both sides of the price, and her position 2 only in B. */
async function awkwardMarket() {
  const market = await loadMarket();
  const { newTokens, seededPool, sell, positions, router, alice, bob } = market;
  const [odd, plain] = await newTokens("AwkwardToken", 18);
  const pool = await seededPool({}, [odd, plain]);
  await sell(pool, true, E18);
  const open = (lower: number, upper: number) =>
    positions.openPosition(pool, depositOf(lower, upper), alice, FAR_FUTURE);
  await open(-1, 1);
  await open(2, 3);
  const ends = (oddIn: boolean) => (oddIn ? [odd, [binHop(pool, plain)]] : [plain, [binHop(pool, odd)]]);
  return {
    ...{ ...market, odd, plain, pool, open },
    close: (id: number, changes = {}) => positions.closePosition(id, payoutTo(alice, changes), FAR_FUTURE),
    sellVia: (oddIn: boolean) => router.swapExactInput(...ends(oddIn), E18, 0n, bob, FAR_FUTURE),
    buyVia: (oddIn: boolean) => router.swapExactOutput(...ends(oddIn), E18, 2n * E18, bob, FAR_FUTURE),
  };
}

describe("A bin pool with a token that", () => {
  for (const [what, quirk] of [
    ["returns nothing", Quirk.ReturnsNothing],
    ["refuses transfers of zero", Quirk.RefusesZero],
  ] as const) {
    it(`${what} works from deposit to withdrawal`, async () => {
      const { odd, pool, open, close, sellVia, buyVia, factory, client, carol, positions, alice } =
        await awkwardMarket();
      await odd.setQuirk(quirk);
      await open(1, 2);
      await open(-2, 0);
      for (const oddIn of [true, false]) for (const trade of [sellVia, buyVia]) await trade(oddIn);
      await pool.flashLoan(client, 0n, 5n, "0x");
      await factory.setProtocolFeeReceiver(carol);
      await factory["claimProtocolFeeForPool(address)"](pool);
      for (const id of [1, 2, 3, 4]) await close(id, { unwrap: id % 2 === 0 });
      expect([await positions.balanceOf(alice), await odd.balanceOf(pool)]).to.deep.equal([
        0n,
        (await pool.getState()).reserveA,
      ]);
    });
  }

  it("returns false moves nothing, in either direction", async () => {
    const { odd, pool, bob, open, close, sellVia } = await awkwardMarket();
    await odd.setQuirk(Quirk.ReturnsFalse);
    await refuses(sellVia(true), "TransferError", odd, bob, pool, E18, `0x${"0".repeat(64)}`);
    for (const call of [() => sellVia(false), () => open(-1, -1), () => close(1)])
      await refuses(call(), "TransferError");
  });

  it("starts to tax transfers refuses every payment in, and still pays out", async () => {
    const { odd, pool, client, open, close, sellVia, buyVia } = await awkwardMarket();
    await odd.setQuirk(Quirk.Taxes);
    const held = await odd.balanceOf(pool);
    await refuses(sellVia(true), "PoolTokenNotSolvent", held + E18, held + (99n * E18) / 100n, odd);
    for (const call of [() => buyVia(true), () => open(-1, -1), () => pool.flashLoan(client, E18, 0n, "0x")]) {
      await refuses(call(), "PoolTokenNotSolvent");
    }
    await sellVia(false);
    await close(1);
    expect(await odd.balanceOf(pool)).to.equal((await pool.getState()).reserveA);
  });

  for (const quirk of [Quirk.BalanceReverts, Quirk.BalanceIsShort, Quirk.BalanceBurnsGas]) {
    it(`cannot report a balance (${Quirk[quirk]}) refuses a payment in, and still pays out`, async () => {
      const { odd, plain, pool, alice, bob, router, positions, close } = await awkwardMarket();
      await odd.setQuirk(quirk);
      const sale = router.swapExactInput(odd, [binHop(pool, plain)], E18, 0n, bob, FAR_FUTURE, { gasLimit: 1_000_000 });
      await refuses(sale, "BalanceUnreadable", odd, quirk === Quirk.BalanceReverts ? refusal("balance") : () => true);
      const { amountB } = await positions.getPosition(2);
      await expectMoves(close(2), alice, [[plain, amountB]]);
    });
  }

  it("is paused frees the bins that hold only the other token at once, and the rest later", async () => {
    const { odd, plain, alice, positions, close } = await awkwardMarket();
    const [mixed, single] = [await positions.getPosition(1), await positions.getPosition(2)];
    await odd.setQuirk(Quirk.Paused);
    await expectMoves(close(2), alice, [[plain, single.amountB]]);
    await refuses(close(1), "TransferError");
    await odd.setQuirk(Quirk.None);
    await expectMoves(close(1), alice, [
      [odd, mixed.amountA],
      [plain, mixed.amountB],
    ]);
  });

  it("blocks an owner pays the recipient of their choice", async () => {
    const { odd, alice, carol, positions, close } = await awkwardMarket();
    await odd.setBlocked(alice, true);
    await refuses(close(1), "TransferError");
    const { amountA } = await positions.getPosition(1);
    await expectMoves(close(1, { recipient: carol }), carol, [[odd, amountA]]);
  });

  it("loses balance takes no payment in until the loss is made up, and still pays out", async () => {
    const { odd, pool, bob, close, sellVia } = await awkwardMarket();
    await odd.confiscate(pool, 5n);
    await refuses(sellVia(true), "PoolTokenNotSolvent");
    await close(1);
    await odd.connect(bob).transfer(pool, 5n);
    await expect(sellVia(true)).to.emit(pool, "PoolSwap");
  });

  it("calls back during a payment out finds the pool locked, and its quotes and positions unreadable", async () => {
    const { odd, pool, bob, quoter, positions, client, sell } = await awkwardMarket();
    const reads = {
      quoteSwap: [pool.target, orderOf(true, E18)],
      getSqrtPrice: [pool.target],
      getTicks: [pool.target, 0, true, 1],
    };
    const scripts = [
      [pool, [poolAbi.encodeFunctionData("swap", [bob.address, orderOf(false, E18), "0x"])]],
      [quoter, Object.entries(reads).map(([name, args]) => quoter.interface.encodeFunctionData(name, args))],
      [
        positions,
        [
          positions.interface.encodeFunctionData("getPosition", [1]),
          positions.interface.encodeFunctionData("previewDeposit", [pool.target, depositOf(0, 0)]),
        ],
      ],
    ];
    for (const [target, calls] of scripts) {
      for (const payOut of [
        () => sell(pool, false, E18 / 10n),
        () => pool.removeLiquidity(client, 0, { binIds: [1], amounts: [E18] }),
      ]) {
        await odd.arm(target, calls);
        expect(await scriptOutcomes(payOut(), errorAbi)).to.deep.equal(calls.map(() => "PoolLocked"));
      }
    }
  });
});
