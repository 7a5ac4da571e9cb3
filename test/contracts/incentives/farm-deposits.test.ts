import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { edge } from "../../support/bins/curve";
import { payoutTo, signerFor } from "../../support/bins/market";
import { partnerToken } from "../../support/custodians/custodian";
import { at } from "../../support/escrow/fixtures";
import { WEEK, weekOf } from "../../support/escrow/votes";
import { E18, expectMoves, FAR_FUTURE, NATIVE } from "../../support/exchange";
import { errorAbi, farmsAbi, loadBinFarms, refuses } from "../../support/incentives/fixtures";
import { signPermit } from "../../support/permits";

/** What 10^18 shares of the untraded ticks -1, 0 and 1 cost. Each bin's 10^8 ownerless shares make it 10^-11 less. */
const COST_A = edge(-1, 60);
const COST_B = (E18 * E18) / edge(1, 60) + (E18 * E18) / edge(2, 60);
const OWNERLESS = 2n * 10n ** 7n;

describe("A deposit in a bin farm", () => {
  it("spends the caller's tokens on shares in the farm's subaccount, and gives the recipient the units", async () => {
    const { farms, binFarm, pool, alice, carol, A, B } = await loadBinFarms();
    const args = [binFarm, E18, MaxUint256, MaxUint256, carol, FAR_FUTURE] as const;
    const [amountA, amountB] = await farms.deposit.staticCall(...args);
    expect(COST_A - amountA).to.be.within(0n, OWNERLESS);
    expect(COST_B - amountB).to.be.within(0n, OWNERLESS);

    const sent = await farms.deposit(...args);
    await expectMoves(sent, alice, [
      [A, -amountA],
      [B, -amountB],
    ]);
    await expectMoves(sent, pool, [
      [A, amountA],
      [B, amountB],
    ]);
    await expect(sent).to.emit(farms, "Deposited").withArgs(binFarm, carol, E18, amountA, amountB);
    await expect(sent).to.emit(farms, "Transfer").withArgs(alice, ZeroAddress, carol, binFarm, E18);
    expect([await farms.balanceOf(carol, binFarm), await farms.totalSupply(binFarm)]).to.deep.equal([E18, E18]);
    expect((await pool.getShares(farms, binFarm, [2, 3, 4, 5, 6])).shares).to.deep.equal([0n, E18, E18, E18, 0n]);
  });

  it("rounds each bin's shares up, and a withdrawal rounds them down [I8, I43]", async () => {
    const { farms, newFarm, deposit, withdraw, pool } = await loadBinFarms();
    const farm = await newFarm(pool, [3, 4, 5], [E18, (3n * E18) / 10n, 10n ** 12n]);
    const held = async () => (await pool.getShares(farms, farm, [3, 4, 5])).shares;
    await deposit(farm, 1n);
    expect(await held()).to.deep.equal([1n, 1n, 1n]);
    await deposit(farm, 2_000_010n);
    expect(await held()).to.deep.equal([2_000_011n, 600_004n, 4n]);
    await withdraw(farm, 3n);
    expect(await held()).to.deep.equal([2_000_008n, 600_004n, 4n]);
    await withdraw(farm, 2_000_008n);
    expect(await held()).to.deep.equal([0n, 2n, 2n]);
  });

  it("costs no more, and a withdrawal pays no more, after a gift of shares or tokens to the farm [I21]", async () => {
    const { farms, deposit, withdraw, binFarm, pool, bob, A } = await loadBinFarms();
    await deposit(binFarm, 1n);
    await pool.addLiquidity(farms, binFarm, { kind: 0, ticks: [-1], amounts: [E18] }, "0x01");
    await A.mint(farms, E18);
    const { amountA } = await deposit(binFarm, E18, bob);
    expect(COST_A - amountA).to.be.within(0n, OWNERLESS);
    expect(amountA - (await withdraw(binFarm, E18, bob)).amountA).to.be.within(0n, 2n);
    expect((await withdraw(binFarm, 1n, undefined, { unwrap: true })).amountA).to.equal(0n);
  });

  it("keeps to both maxima, to the unit [I20]", async () => {
    const { farms, binFarm, alice } = await loadBinFarms();
    const [a, b] = await farms.deposit.staticCall(binFarm, E18, MaxUint256, MaxUint256, alice, FAR_FUTURE);
    const within = (maxA: bigint, maxB: bigint) => farms.deposit(binFarm, E18, maxA, maxB, alice, FAR_FUTURE);
    await refuses(within(a - 1n, b), "CostOverMaximum", a, b, a - 1n, b);
    await refuses(within(a, b - 1n), "CostOverMaximum", a, b, a, b - 1n);
    await within(a, b);
  });

  it("takes from one unit up to a supply just under 2^127 [I7]", async () => {
    const { deposit, withdraw, newFarm, pool, bob } = await loadBinFarms();
    const farm = await newFarm(pool, [3]);
    for (const units of [0n, 2n ** 127n, 2n ** 128n + 1n, MaxUint256]) {
      await refuses(deposit(farm, units), "InvalidUnits", units);
    }
    const { amountA } = await deposit(farm, 2n ** 127n - 2n);
    for (const units of [2n, MaxUint256]) await refuses(deposit(farm, units, bob), "InvalidUnits", units);
    await deposit(farm, 1n, bob);
    expect((await withdraw(farm, 2n ** 127n - 2n)).amountA).to.be.closeTo(amountA, 2n);
  });

  it("can follow its permit in one batch", async () => {
    const { farms, newFarm, newTokens, seededPool, carol } = await loadBinFarms();
    const [token, other] = await newTokens("PermitToken", 18);
    const farm = await newFarm(await seededPool({}, [token, other]), [3]);
    await token.mint(carol, E18);
    const { v, r, s } = await signPermit(token, carol, farms, E18);
    await farms
      .connect(carol)
      .multicall([
        farmsAbi.encodeFunctionData("applyPermit", [token.target, E18, FAR_FUTURE, v, r, s]),
        farmsAbi.encodeFunctionData("deposit", [farm, E18, E18, 0n, carol.address, FAR_FUTURE]),
      ]);
    expect(await farms.balanceOf(carol, farm)).to.equal(E18);
  });

  it("is the only time that a pool may ask for payment [I16]", async () => {
    const { farms, deposit, binFarm, pool, carol, A, B } = await loadBinFarms();
    await deposit(binFarm, E18);
    for (const caller of [carol, await signerFor(pool)]) {
      const asked = farms.connect(caller).maverickV2AddLiquidityCallback(A, B, 1n, 1n, "0x");
      await refuses(asked, "UnexpectedCallback", caller);
    }
  });
});

describe("A withdrawal from a bin farm", () => {
  it("burns the caller's units, and pays the recipient their shares with the fees since", async () => {
    const { farms, newFarm, deposit, sell, pool, alice, carol, A, B } = await loadBinFarms();
    const farm = await newFarm(pool, [4]);
    await deposit(farm, 4n * E18);
    await sell(pool, true, 100n * E18, { tickLimit: 0 });

    const args = [farm, E18, payoutTo(carol), FAR_FUTURE] as const;
    const [amountA, amountB] = await farms.withdraw.staticCall(...args);
    // A share of tick 0 sells for 1 A, and the fee is 0.3% of what the trader pays.
    expect(amountA).to.be.closeTo((1_000n * E18) / 997n, OWNERLESS);
    const sent = await farms.withdraw(...args);
    await expectMoves(sent, carol, [
      [A, amountA],
      [B, 0n],
    ]);
    await expect(sent).to.emit(farms, "Withdrawn").withArgs(farm, alice, E18, amountA, amountB);
    const left = [farms.balanceOf(alice, farm), farms.totalSupply(farm), pool.balanceOf(farms, farm, 4)];
    expect(await Promise.all(left)).to.deep.equal(Array(3).fill(3n * E18));
  });

  it("takes from one unit up to the caller's own, in that farm [I3]", async () => {
    const { newFarm, deposit, withdraw, binFarm, pool, alice, bob } = await loadBinFarms();
    await deposit(binFarm, 50n);
    await deposit(binFarm, 70n, bob);
    await deposit(await newFarm(pool, [3, 4]), E18);
    await refuses(withdraw(binFarm, 0n), "InvalidUnits", 0n);
    for (const units of [51n, 121n, MaxUint256]) {
      await refuses(withdraw(binFarm, units), "ERC6909InsufficientBalance", alice, 50n, units, binFarm);
    }
  });

  it("keeps to both minimums, to the unit", async () => {
    const { farms, deposit, withdraw, binFarm, alice } = await loadBinFarms();
    await deposit(binFarm, E18);
    const [a, b] = await farms.withdraw.staticCall(binFarm, E18, payoutTo(alice), FAR_FUTURE);
    const above = (minAmountA: bigint, minAmountB: bigint) => withdraw(binFarm, E18, alice, { minAmountA, minAmountB });
    await refuses(above(a + 1n, b), "PayoutUnderMinimum", a, b, a + 1n, b);
    await refuses(above(a, b + 1n), "PayoutUnderMinimum", a, b, a, b + 1n);
    await above(a, b);
  });

  it("waits for a frozen token with all of its bins, unlike a position's [I13]", async () => {
    const { newFarm, newTokens, seededPool, allowFarms, deposit, withdraw } = await loadBinFarms();
    const [odd, plain] = await newTokens("AwkwardToken", 18);
    await allowFarms(odd, plain);
    const farm = await newFarm(await seededPool({}, [odd, plain]), [3, 5]);
    const { amountB } = await deposit(farm, E18);
    await odd.setQuirk(Quirk.Paused);
    await refuses(withdraw(farm, E18), "TransferError");
    await odd.setQuirk(Quirk.None);
    expect(amountB - (await withdraw(farm, E18)).amountB).to.be.within(0n, 2n);
  });
});

describe("A deposit and a withdrawal in a bin farm", () => {
  it("may happen in the second of their deadline, and no later", async () => {
    const { farms, binFarm, alice } = await loadBinFarms();
    for (const call of [
      (deadline: number) => farms.deposit(binFarm, 9n, E18, E18, alice, deadline),
      (deadline: number) => farms.withdraw(binFarm, 9n, payoutTo(alice), deadline),
    ]) {
      const now = (await time.latest()) + 100;
      await at(now);
      await refuses(call(now - 1), "DeadlinePassed", now - 1, now);
      await at(now + 100);
      await call(now + 100);
    }
  });

  it("refuse a recipient that nobody could reach [I24]", async () => {
    const { farms, deposit, withdraw, binFarm, pool, wrapped, alice } = await loadBinFarms();
    await deposit(binFarm, E18);
    for (const recipient of [ZeroAddress, farms, wrapped]) {
      await refuses(farms.deposit(binFarm, 9n, E18, E18, recipient, FAR_FUTURE), "InvalidRecipient", recipient);
    }
    for (const recipient of [ZeroAddress, farms, wrapped, pool]) {
      await refuses(withdraw(binFarm, 9n, alice, { recipient, unwrap: true }), "InvalidRecipient", recipient);
    }
  });
});

describe("The native coin in a bin farm", () => {
  for (const side of [0, 1]) {
    it(`pays for the wrapped coin as token ${"AB"[side]}, and comes back if asked for [I14]`, async () => {
      const { farms, newFarm, seededPool, supply, allowFarms, deposit, withdraw, wrapped, alice } =
        await loadBinFarms();
      const other = await supply(await partnerToken(side === 0));
      await allowFarms(other);
      const farm = await newFarm(await seededPool({}, [wrapped, other]), [3, 4, 5]);
      const movesOf = ({ amountA, amountB }) => (side === 0 ? [amountA, amountB] : [amountB, amountA]);

      const [needed] = movesOf(await farms.deposit.staticCall(farm, E18, MaxUint256, MaxUint256, alice, FAR_FUTURE));
      await refuses(deposit(farm, E18, alice, { value: needed - 1n }), "InsufficientNative", needed, needed - 1n);
      for (const value of [needed, 9n * E18, 0n]) {
        const paid = await deposit(farm, E18, alice, { value });
        const [coin, tokens] = movesOf(paid);
        const [spent, spared] = value === 0n ? [wrapped, NATIVE] : [NATIVE, wrapped];
        await expectMoves(paid.sent, alice, [
          [spent, -coin],
          [spared, 0n],
          [other, -tokens],
        ]);
      }
      for (const unwrap of [true, false]) {
        const got = await withdraw(farm, E18, alice, { unwrap });
        const [coin, tokens] = movesOf(got);
        expect(coin).to.be.closeTo(needed, 4n);
        await expectMoves(got.sent, alice, [
          [unwrap ? NATIVE : wrapped, coin],
          [other, tokens],
        ]);
      }
      const kept = [ethers.provider.getBalance(farms), wrapped.balanceOf(farms), other.balanceOf(farms)];
      expect(await Promise.all(kept)).to.deep.equal([0n, 0n, 0n]);
    });
  }

  it("is returned by a deposit that has no use for it, and by either meter, and refused otherwise [I14]", async () => {
    const { farms, deposit, binFarm, exchange, alice } = await loadBinFarms();
    const week = weekOf(await time.latest()) + WEEK;
    for (const send of [
      async () => (await deposit(binFarm, E18, alice, { value: 5n })).sent,
      () => farms.extendMeter(binFarm, week, { value: 5n }),
      () => exchange.clamm.extendMeter(exchange.poolId, week, { value: 5n }),
    ]) {
      await expectMoves(send(), alice, [[NATIVE, 0n]]);
    }
    await refuses(alice.sendTransaction({ to: farms, value: 5n }), "UnexpectedNative", alice, 5n);
    const data = farmsAbi.encodeFunctionData("multicall", [[]]);
    await expect(alice.sendTransaction({ to: farms, data, value: 5n })).to.be.revertedWithoutReason();
  });

  it("lets nobody back in as it is returned [I18]", async () => {
    const { farms, binFarm } = await loadBinFarms();
    const wallet = await ethers.deployContract("Wallet");
    const week = weekOf(await time.latest()) + WEEK;
    await wallet.arm(farms, [farmsAbi.encodeFunctionData("extendMeter", [binFarm, week])]);
    const sent = farms.connect(await signerFor(wallet)).extendMeter(binFarm, week, { value: 5n });
    expect(await scriptOutcomes(sent, errorAbi)).to.deep.equal(["Locked"]);
  });
});
