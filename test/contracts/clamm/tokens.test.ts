import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { awkwardPool, Quirk, refusal, scriptOutcomes } from "../../support/awkward";
import { everyCall } from "../../support/calls";
import { MAX_UINT128 } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  encode,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  refuses,
  TIER,
} from "../../support/exchange";

const SALE = 10n ** 15n;

describeOnBoth("Payments in tokens", (load) => {
  it("carry the token's own error when the allowance or the balance is short", async () => {
    const { clamm, bob, X, open, sell } = await load();
    await open(-100, 100);
    await X.connect(bob).approve(clamm, SALE - 1n);
    const allowance = X.interface.encodeErrorResult("ERC20InsufficientAllowance", [clamm.target, SALE - 1n, SALE]);
    await refuses(sell(true, SALE), "TransferError", X, bob, clamm, SALE, allowance);

    await X.connect(bob).approve(clamm, SALE);
    await X.connect(bob).transfer(clamm, await X.balanceOf(bob));
    const balance = X.interface.encodeErrorResult("ERC20InsufficientBalance", [bob.address, 0n, SALE]);
    await refuses(sell(true, SALE), "TransferError", X, bob, clamm, SALE, balance);
  });

  it("say how much arrived when a tax is switched on, in a swap or a deposit [I10]", async () => {
    const exchange = await load();
    const { clamm, open, sell } = exchange;
    const { odd, key } = await awkwardPool(exchange);
    await odd.setQuirk(Quirk.Taxes);
    await refuses(sell(true, SALE, key), "TransferShortfall", odd, SALE, (SALE * 99n) / 100n);
    await refuses(open(-10, 10, LIQUIDITY, key), "TransferShortfall");
    await refuses(clamm.changeLiquidity(0, LIQUIDITY, true, ...ANY_PRICE), "TransferShortfall");
  });

  it("count each payment once when one ledger has two addresses [I11]", async () => {
    const { clamm, asAdmin, fund, createPool, open, sell } = await load();
    const twin = await fund(await ethers.deployContract("TwinToken"));
    const key = await createPool(twin, await twin.DOOR());
    const [{ principalX, principalY }] = await eventsOf(open(-100, 100, LIQUIDITY, key), "PositionCreated");
    expect(await twin.balanceOf(clamm)).to.equal(principalX + principalY);

    for (const xToY of [true, false, true]) await sell(xToY, SALE, key);
    await clamm.removePosition(0);
    await asAdmin.withdrawProtocolFee(key);
    expect(await twin.balanceOf(clamm)).to.be.below(10n);
  });

  it("owe and pay each address apart under a tab when one ledger has two [I11]", async () => {
    const { clamm, alice, carol, fund, createPool, open } = await load();
    const twin = await fund(await ethers.deployContract("TwinToken"));
    const door = await twin.DOOR();
    await open(-100, 100, LIQUIDITY, await createPool(twin, door));
    const sent = clamm.multicallNet([twin.target, door].map((token) => encode("borrow", token, SALE, carol.address)));
    await expectMoves(sent, alice, [[twin, -2n * SALE]]);
    await expectMoves(sent, clamm, [[twin, 0n]]);
  });

  it("let a token call nothing that changes or shows a pool's state [I18]", async () => {
    const exchange = await load();
    const { odd, key } = await awkwardPool(exchange);
    await exchange.asAdmin.extendOracle(exchange.key, 1_800);
    await time.increase(120);
    const calls = Object.entries(everyCall(exchange)).filter(([name]) => name !== "setCode");
    const harmless =
      /^(generation|getMeanTick|getMeterEnd|getAdmin|pendingAdmin|getProtocolFee|getDefaultFeeReceiver|feeTierExist|isUntimedFeeTier|getFeeTiers|getPoolKeys|getHookedPoolKeys|getSqrtPriceAtTick|name|symbol|supportsInterface)$/;

    const alone = () => exchange.sell(true, SALE, key);
    const netted = (step: string) => () => exchange.clamm.multicallNet([step]);
    const onLoan = netted(encode("borrow", odd.target, 1n, exchange.carol.address));
    const onRepayment = netted(encode("swap", key, true, SALE, true, 0n));
    const onPayout = netted(encode("swap", key, false, SALE, true, MAX_UINT128));
    const inBatch = () => exchange.clamm.multicall([encode("removePosition", 0)]);
    for (const trigger of [alone, onLoan, onRepayment, onPayout, inBatch]) {
      await odd.arm(
        exchange.clamm,
        calls.map(([name, args]) => abi.encodeFunctionData(name, args)),
      );
      expect(await scriptOutcomes(trigger())).to.deep.equal(
        calls.map(([name]) => (harmless.test(name) ? "ok" : "Locked")),
      );
    }
  });
});

describeOnBoth("Leaving when a token is frozen [I13]", (load) => {
  for (const oddIsX of [true, false]) {
    it(`pays the other token now and ${oddIsX ? "X" : "Y"} later, fees included`, async () => {
      const exchange = await load();
      const { clamm, alice, sell } = exchange;
      const { odd, plain, key } = await awkwardPool(exchange, oddIsX);
      for (const xToY of [true, false]) await sell(xToY, SALE, key);
      const [x, y] = await clamm.removePosition.staticCall(0);
      const [frozen, free] = oddIsX ? [x, y] : [y, x];

      await odd.setQuirk(Quirk.Paused);
      await refuses(clamm.removePosition(0), "TransferError", odd, clamm, alice, frozen, refusal("paused"));
      const leaving = clamm.removePositionToCredit(0, oddIsX, !oddIsX);
      await expect(leaving).to.emit(clamm, "CreditAdded").withArgs(alice, odd, frozen);
      await expectMoves(leaving, alice, [
        [plain, free],
        [odd, 0n],
      ]);
      expect([await clamm.getCredit(alice, odd), await clamm.getCredit(alice, plain)]).to.deep.equal([frozen, 0n]);
      await refuses(clamm.withdrawCredit(odd, frozen, alice), "TransferError");

      await odd.setQuirk(Quirk.None);
      const taking = clamm.withdrawCredit(odd, frozen, alice);
      await expect(taking).to.emit(clamm, "CreditWithdrawn").withArgs(alice, odd, alice, frozen);
      await expectMoves(taking, alice, [[odd, frozen]]);
      expect(await clamm.getCredit(alice, odd)).to.equal(0n);
    });
  }

  it("leaves it behind as a credit on any way out under a tab", async () => {
    const exchange = await load();
    const { clamm, alice, principalOf } = exchange;
    const { odd, plain } = await awkwardPool(exchange);
    await odd.setQuirk(Quirk.Paused);
    const [frozen, free] = await principalOf(-100, 100, LIQUIDITY / 2n, "down");
    const exit = encode("changeLiquidity", 0, LIQUIDITY / 2n, false, ...ANY_PRICE);
    await refuses(clamm.multicallNet([exit]), "TransferError", odd, clamm, alice, frozen, refusal("paused"));
    await expectMoves(clamm.multicallNet([exit, encode("keepAsCredit", odd.target)]), alice, [[plain, free]]);
    expect(await clamm.getCredit(alice, odd)).to.equal(frozen);
  });

  for (const [what, freeze] of Object.entries({
    "a pause": ({ odd }) => odd.setQuirk(Quirk.Paused),
    "a blocklist": ({ odd, bob }) => odd.setBlocked(bob, true),
    "a tax": ({ odd }) => odd.setQuirk(Quirk.Taxes),
  })) {
    it(`can be a sale to those who stay, from a position or a credit, despite ${what}`, async () => {
      const exchange = await load();
      const { asBob, bob, sell } = exchange;
      const { odd, plain, key } = await awkwardPool(exchange);
      await asBob.createPosition(key, 100, 200, LIQUIDITY, ...ANY_PRICE);
      await freeze({ odd, bob });
      await expect(sell(true, SALE, key)).to.be.reverted;

      const sale = [encode("swap", key, true, SALE, true, 0n), encode("keepAsCredit", odd.target)];
      for (const source of [encode("removePosition", 0), encode("withdrawCredit", odd.target, SALE, bob.address)]) {
        const { amountOut } = await asBob.quote(key, true, SALE, true, 0n);
        const sent = asBob.multicallNet([source, ...sale]);
        await expect(sent).not.to.emit(odd, "Transfer");
        await expectMoves(sent, bob, [[plain, amountOut]]);
      }
    });
  }

  it("lets the fee receiver take the other token too", async () => {
    const exchange = await load();
    const { clamm, asAdmin, admin, alice, sell } = exchange;
    const { odd, plain, key } = await awkwardPool(exchange);
    for (const xToY of [true, false]) await sell(xToY, SALE, key);
    await odd.setQuirk(Quirk.Paused);
    await refuses(asAdmin.withdrawProtocolFee(key), "TransferError");
    await refuses(clamm.withdrawProtocolFeeToCredit(key), "NotFeeReceiver", alice, admin);

    const share = (SALE * 3n) / 10_000n;
    for (let i = 0; i < 2; i++) await asAdmin.withdrawProtocolFeeToCredit(key);
    await expectMoves(asAdmin.withdrawCredit(plain, share, admin), admin, [[plain, share]]);
    expect([await clamm.getCredit(admin, odd), await clamm.getCredit(admin, plain)]).to.deep.equal([share, 0n]);
  });

  it("adds credits up, and pays part of one to another address", async () => {
    const exchange = await load();
    const { clamm, asBob, alice, carol, open, principalOf } = exchange;
    const { odd, plain, key } = await awkwardPool(exchange);
    await open(100, 200, LIQUIDITY, key);
    await odd.setBlocked(alice, true);
    await expect(clamm.removePositionToCredit(1, true, true)).not.to.emit(plain, "Transfer");
    await clamm.removePositionToCredit(0, true, true);
    const credit =
      (await principalOf(-100, 100, LIQUIDITY, "down"))[0] + (await principalOf(100, 200, LIQUIDITY, "down"))[0];

    await expectMoves(clamm.withdrawCredit(odd, 5n, carol), carol, [[odd, 5n]]);
    await refuses(clamm.withdrawCredit(odd, credit - 4n, carol), "InsufficientCredit", odd, credit - 4n, credit - 5n);
    await refuses(asBob.withdrawCredit(odd, 1n, carol), "InsufficientCredit", odd, 1n, 0n);
    await refuses(clamm.withdrawCredit(odd, 0n, carol), "AmountIsZero");
    for (const to of [ZeroAddress, clamm.target])
      await refuses(clamm.withdrawCredit(odd, 1n, to), "InvalidRecipient", to);
  });

  it("still frees the other token, and lists the position, when one's supply has outgrown 128 bits", async () => {
    const { clamm, alice, bob, Y, Z, createPool, open, sell, pool } = await load();
    const key = await createPool(Y, Z, { ...TIER, fee: 9n * 10n ** 11n });
    await Y.mint(bob, 2n ** 140n);
    await open(-600_000, 10, 2n ** 126n, key);
    for (let i = 0; i < 12; i++) await sell(true, MAX_UINT128, key);

    expect((await clamm.getAllPositions(alice))[0].tokensOwedX).to.equal(MAX_UINT128);
    expect((await pool(key)).feeProtocolTokenY).to.equal(0n);
    await refuses(clamm.claimFee(0), "AmountOverflow");
    await refuses(clamm.removePosition(0), "AmountOverflow");
    const leaving = clamm.removePositionToCredit(0, true, false);
    const [{ principalX, principalY, feeX }] = await eventsOf(leaving, "PositionRemoved");
    await expectMoves(leaving, alice, [[Z, principalY]]);
    expect(await clamm.getCredit(alice, Y))
      .to.equal(principalX + feeX)
      .and.above(MAX_UINT128);
  });
});
