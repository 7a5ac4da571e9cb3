import { expect } from "chai";
import { ethers } from "hardhat";
import { binHop } from "../../../sdk";
import { Quirk, scriptOutcomes } from "../../support/awkward";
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
  it("starts to tax transfers refuses every payment in, and still pays out [I10]", async () => {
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

  it("is paused frees the bins that hold only the other token at once, and the rest later [I13]", async () => {
    const { odd, plain, alice, positions, close } = await awkwardMarket();
    const mixed = await positions.getPosition(1);
    const single = await positions.getPosition(2);
    await odd.setQuirk(Quirk.Paused);
    await expectMoves(close(2), alice, [[plain, single.amountB]]);
    await refuses(close(1), "TransferError");
    await odd.setQuirk(Quirk.None);
    await expectMoves(close(1), alice, [
      [odd, mixed.amountA],
      [plain, mixed.amountB],
    ]);
  });

  it("loses balance takes no payment in until the loss is made up, and still pays out", async () => {
    const { odd, pool, bob, close, sellVia } = await awkwardMarket();
    await odd.rebase(pool, -5n);
    await refuses(sellVia(true), "PoolTokenNotSolvent");
    await close(1);
    await odd.connect(bob).transfer(pool, 5n);
    await expect(sellVia(true)).to.emit(pool, "PoolSwap");
  });

  it("gains balance gives the gain to whoever next pays in", async () => {
    const { odd, plain, pool, bob, carol, quoter } = await awkwardMarket();
    const { amountOut } = await quoter.quoteSwap(pool, orderOf(true, E18));
    await odd.rebase(pool, E18);
    const unpaid = await pool.connect(bob).swap(carol, orderOf(true, E18), "0x");
    await expectMoves(unpaid, carol, [[plain, amountOut]]);
    await expectMoves(unpaid, bob, [[odd, 0n]]);
  });

  it("has a second address, and is paired with it, counts one payment as two", async () => {
    const { client, newPool, add } = await loadMarket();
    const twin = await ethers.deployContract("TwinToken");
    await twin.mint(client, 100n * E18);
    const pool = await newPool({}, [twin, await twin.DOOR()]);
    await add(pool, [-1]);
    await client.setShortfalls(0n, 100n * E18);
    await add(pool, [1], E18);
    const { reserveA, reserveB } = await pool.getState();
    expect([await twin.balanceOf(pool), reserveB > 0n]).to.deep.equal([reserveA, true]);
  });

  it("calls back during a payment out finds the pool locked, and its quotes and positions unreadable [I18]", async () => {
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
