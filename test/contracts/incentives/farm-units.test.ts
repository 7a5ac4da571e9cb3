import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { at } from "../../support/escrow/fixtures";
import { DAY } from "../../support/escrow/votes";
import { E18 } from "../../support/exchange";
import { loadRewards, refuses, STAKE } from "../../support/incentives/fixtures";
import { farmOffer } from "../../support/incentives/offers";
import { SECOND } from "../../support/incentives/seconds";

/** The bin farm pays 400 a day in weeks 1 to 3. Alice holds four stakes from before it was funded. */
async function loadHeld() {
  const fixture = await loadRewards();
  const { fund, deposit, token, binFarm } = fixture;
  await deposit(binFarm, 4n * STAKE);
  const offer = farmOffer(binFarm, token);
  await fund(offer, 1, 3, 2_800n);
  return { ...fixture, offer };
}

describe("A bin farm's units", () => {
  it("earn for whoever holds them at the time, in range or not, and time without any is refunded [I39]", async () => {
    const { rewards, farms, deposit, withdraw, sell, expectClaim, expectRefund, on, ...rest } = await loadHeld();
    const { offer, binFarm, pool, alice, bob, carol, team, token } = rest;
    await on(1, 1);
    await farms.transfer(carol, binFarm, STAKE);
    await sell(pool, true, 1_000n * E18, { tickLimit: 3 });
    await on(1, 3);
    await deposit(binFarm, 4n * STAKE, bob);
    await on(2, 2);
    await withdraw(binFarm, 4n * STAKE, bob);
    await on(3, 1);
    await farms.connect(carol).transfer(alice, binFarm, STAKE);
    await on(3, 2);
    await withdraw(binFarm, 4n * STAKE);

    await on(4);
    await expectClaim(offer, alice, 1, 3, 400n + 2n * 300n + 6n * 150n + 6n * 300n + 400n);
    await expectClaim(offer, carol, 1, 3, 2n * 100n + 6n * 50n + 6n * 100n);
    await expectClaim(offer, bob, 1, 3, 6n * 200n);
    await expectRefund(offer, team, 1, 3, 5n * 400n);
    expect(await token.balanceOf(rewards)).to.equal(0n);
  });

  it("earn from their first second, and forfeit nothing by leaving at once", async () => {
    const { farms, deposit, withdraw, on, binFarm, bob, week } = await loadHeld();
    await on(1);
    await deposit(binFarm, 4n * STAKE, bob);
    await at(week(1) + 10);
    await withdraw(binFarm, 4n * STAKE, bob);
    expect(await farms.getSeconds(binFarm, bob, 0, 0, week(1), 2)).to.deep.equal([5n * SECOND, 0n]);
    expect(await farms.getIdleSeconds(binFarm, week(1), 2)).to.deep.equal([0n, 0n]);
  });

  it("earn the same after a transfer to their holder, or of none", async () => {
    const { farms, deposit, expectClaim, on, offer, binFarm, alice, bob } = await loadHeld();
    await deposit(binFarm, 4n * STAKE, bob);
    for (const [day, to, units] of [
      [1, alice, 3n * STAKE],
      [2, bob, 0n],
      [3, alice, 4n * STAKE],
    ] as const) {
      await on(2, day);
      await farms.transfer(to, binFarm, units);
    }
    await on(3);
    for (const holder of [alice, bob]) await expectClaim(offer, holder, 1, 2, 2_800n);
  });

  it("earn nothing while the meter is off, and as they are then held once it restarts", async () => {
    const { farms, on, reach, binFarm, alice, bob, week } = await loadHeld();
    await on(4, 1);
    await farms.transfer(bob, binFarm, 2n * STAKE);
    await on(5, 1);
    await farms.transfer(bob, binFarm, STAKE);
    await on(5, 3);
    await expect(farms.extendMeter(binFarm, week(5)))
      .to.emit(farms, "MeterExtended")
      .withArgs(binFarm, week(5));
    await reach(7);
    const days = (...counts: number[]) => counts.map((count) => BigInt(count * DAY) * SECOND);
    expect(await farms.getSeconds(binFarm, alice, 0, 0, week(3), 4)).to.deep.equal(days(7, 0, 1, 0));
    expect(await farms.getSeconds(binFarm, bob, 0, 0, week(3), 4)).to.deep.equal(days(0, 0, 3, 0));
    expect(await farms.getIdleSeconds(binFarm, week(3), 4)).to.deep.equal(days(0, 7, 3, 7));
  });

  it("earn nothing of another farm in the same bins", async () => {
    const { newFarm, deposit, expectClaim, on, offer, pool, alice, bob } = await loadHeld();
    await deposit(await newFarm(pool, [3, 4]), STAKE, bob);
    await on(2);
    await expectClaim(offer, bob, 1, 1, 0n);
    await expectClaim(offer, alice, 1, 1, 2_800n);
  });

  it("move by an allowance or an operator, who can neither withdraw nor claim for the holder [I3]", async () => {
    const { farms, withdraw, expectClaim, on, offer, binFarm, alice, bob, carol } = await loadHeld();
    const take = (spender, units: bigint) => farms.connect(spender).transferFrom(alice, spender, binFarm, units);
    await farms.approve(bob, binFarm, STAKE);
    await refuses(take(bob, STAKE + 1n), "ERC6909InsufficientAllowance", bob, STAKE, STAKE + 1n, binFarm);
    await farms.setOperator(carol, true);
    await refuses(withdraw(binFarm, 1n, carol), "ERC6909InsufficientBalance", carol, 0n, 1n, binFarm);
    await on(1, 1);
    await expectClaim(offer, carol, 1, 1, 0n);

    await on(1, 2);
    await take(bob, STAKE);
    await on(1, 4);
    await take(carol, 2n * STAKE);
    await farms.setOperator(carol, false);
    for (const spender of [bob, carol]) {
      await refuses(take(spender, 1n), "ERC6909InsufficientAllowance", spender, 0n, 1n, binFarm);
    }
    await on(2);
    await expectClaim(offer, bob, 1, 1, 5n * 100n);
    await expectClaim(offer, carol, 1, 1, 3n * 200n);
    await expectClaim(offer, alice, 1, 1, 2n * 400n + 2n * 300n + 3n * 100n);
  });

  it("are an ERC-6909 with a supply, and refuse a transfer of too many, or to nobody [I24]", async () => {
    const { farms, binFarm, alice, bob } = await loadHeld();
    expect(await farms.supportsInterface("0x0f632fb3")).to.equal(true);
    for (const units of [4n * STAKE + 1n, MaxUint256]) {
      await refuses(
        farms.transfer(bob, binFarm, units),
        "ERC6909InsufficientBalance",
        alice,
        4n * STAKE,
        units,
        binFarm,
      );
    }
    await refuses(farms.transfer(ZeroAddress, binFarm, 1n), "ERC6909InvalidReceiver", ZeroAddress);
    await refuses(farms.transfer(farms, binFarm, 1n), "InvalidRecipient", farms);
  });

  it("are metered by account under no id but zero, and for the weeks that any meter allows", async () => {
    const { rewards, farms, offer, binFarm, alice, week } = await loadHeld();
    await refuses(farms.getSeconds(binFarm, alice, 1, 0, week(0), 1), "NotHolder", alice, 1);
    await refuses(rewards.connect(alice).claim(offer, 1, 0, week(0), 1, alice), "NotHolder", alice, 1);
    for (const [first, count] of [
      [week(0) + 1, 1],
      [week(0), 0],
      [week(0), 54],
    ]) {
      await refuses(farms.getSeconds(binFarm, alice, 0, 0, first, count), "InvalidWeeks", first, count);
      await refuses(farms.getIdleSeconds(binFarm, first, count), "InvalidWeeks", first, count);
    }
    for (const last of [week(-1), week(1) + 1, week(53)])
      await refuses(farms.extendMeter(binFarm, last), "InvalidWeeks");
    await farms.extendMeter(binFarm, week(52));
    expect(await farms.getMeterEnd(binFarm)).to.equal(week(52));
  });
});
