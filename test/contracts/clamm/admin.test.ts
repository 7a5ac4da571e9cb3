import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { everyCall } from "../../support/calls";
import { PERCENT_100, S } from "../../support/exact";
import { describeOnBoth, refuses, SHARE, TIER, tierArgs } from "../../support/exchange";

describeOnBoth("The admin", (load) => {
  it("starts as the deployer, with the share given and no default receiver", async () => {
    const { clamm, admin } = await load();
    expect(await clamm.getAdmin()).to.equal(admin);
    expect(await clamm.getProtocolFee()).to.equal(SHARE);
    expect(await clamm.getDefaultFeeReceiver()).to.equal(ZeroAddress);
  });

  for (const name of [
    "changeAdmin",
    "offerAdmin",
    "changeProtocolFee",
    "changeDefaultFeeReceiver",
    "changeFeeReceiver",
    "addFeeTier",
    "addUntimedFeeTier",
    "removeFeeTier",
    "startClock",
    "setCode",
  ]) {
    it(`is the only one who may call ${name} [I3]`, async () => {
      const exchange = await load();
      const { clamm, alice, admin } = exchange;
      await refuses(clamm[name](...everyCall(exchange)[name]), "NotAdmin", alice, admin);
    });
  }

  it("hands the role over and keeps nothing of it [I3]", async () => {
    const { asAdmin, asBob, admin, bob } = await load();
    await expect(asAdmin.changeAdmin(bob)).to.emit(asAdmin, "AdminTransferred").withArgs(admin, bob);
    await refuses(asAdmin.changeProtocolFee(0n), "NotAdmin", admin, bob);
    await asBob.changeProtocolFee(0n);
    expect(await asBob.getProtocolFee()).to.equal(0n);
  });

  it("cannot hand the role to nobody, or to the exchange [I24]", async () => {
    const { asAdmin } = await load();
    for (const target of [ZeroAddress, asAdmin.target])
      await refuses(asAdmin.changeAdmin(target), "InvalidAdmin", target);
  });

  it("sets a protocol share of up to 100%", async () => {
    const { asAdmin } = await load();
    await expect(asAdmin.changeProtocolFee(PERCENT_100)).to.emit(asAdmin, "ProtocolFeeChanged").withArgs(PERCENT_100);
    for (const share of [PERCENT_100 + 1n, 2n ** 64n - 1n]) {
      await refuses(asAdmin.changeProtocolFee(share), "InvalidProtocolFee", share);
    }
  });
});

describeOnBoth("An offer of the admin's role", (load) => {
  it("changes nothing until it is accepted, and is then spent [I3]", async () => {
    const { asAdmin, asBob, admin, bob } = await load();
    await expect(asAdmin.offerAdmin(bob)).to.emit(asAdmin, "AdminOffered").withArgs(admin, bob);
    expect([await asBob.getAdmin(), await asBob.pendingAdmin()]).to.deep.equal([admin.address, bob.address]);
    await refuses(asBob.changeProtocolFee(0n), "NotAdmin", bob, admin);

    await expect(asBob.acceptAdmin()).to.emit(asBob, "AdminTransferred").withArgs(admin, bob);
    expect([await asBob.getAdmin(), await asBob.pendingAdmin()]).to.deep.equal([bob.address, ZeroAddress]);
    await refuses(asAdmin.offerAdmin(admin), "NotAdmin", admin, bob);
    await refuses(asBob.acceptAdmin(), "NotPendingAdmin", bob, ZeroAddress);
  });

  it("can be accepted by nobody else, the admin included [I3]", async () => {
    const { clamm, asAdmin, admin, alice, bob } = await load();
    await refuses(clamm.acceptAdmin(), "NotPendingAdmin", alice, ZeroAddress);
    await asAdmin.offerAdmin(bob);
    await refuses(clamm.acceptAdmin(), "NotPendingAdmin", alice, bob);
    await refuses(asAdmin.acceptAdmin(), "NotPendingAdmin", admin, bob);
  });

  it("ends when it is replaced or withdrawn, or the role is handed over at once [I3]", async () => {
    const { asAdmin, asBob, bob, carol } = await load();
    for (const [end, left] of [
      [() => asAdmin.offerAdmin(carol), carol],
      [() => asAdmin.offerAdmin(ZeroAddress), ZeroAddress],
      [() => asAdmin.changeAdmin(carol), ZeroAddress],
    ] as const) {
      await asAdmin.offerAdmin(bob);
      await end();
      await refuses(asBob.acceptAdmin(), "NotPendingAdmin", bob, left);
    }
  });

  it("cannot be made to the exchange [I24]", async () => {
    const { asAdmin } = await load();
    await refuses(asAdmin.offerAdmin(asAdmin), "InvalidAdmin", asAdmin.target);
  });
});

describeOnBoth("Fee tiers", (load) => {
  const lowest = { fee: 0n, tickSpacing: 1 };
  const highest = { fee: PERCENT_100 - 1n, tickSpacing: 100 };

  it("are listed in order of addition", async () => {
    const { asAdmin } = await load();
    expect(await asAdmin.feeTierExist(highest)).to.equal(false);
    await expect(asAdmin.addFeeTier(highest)).to.emit(asAdmin, "FeeTierAdded").withArgs(tierArgs(highest));
    await asAdmin.addFeeTier(lowest);
    expect(await asAdmin.feeTierExist(highest)).to.equal(true);
    expect(await asAdmin.getFeeTiers()).to.deep.equal([TIER, highest, lowest].map(tierArgs));
  });

  it("refuse a bad spacing, a fee of 100% and a duplicate", async () => {
    const { asAdmin } = await load();
    for (const tickSpacing of [0, 101, 65_535]) {
      await refuses(asAdmin.addFeeTier({ fee: 1n, tickSpacing }), "InvalidTickSpacing", tickSpacing);
    }
    await refuses(asAdmin.addFeeTier({ fee: PERCENT_100, tickSpacing: 1 }), "InvalidFee", PERCENT_100);
    await refuses(asAdmin.addFeeTier(TIER), "FeeTierAlreadyExist", tierArgs(TIER));
  });

  it("number at most 32, not counting removed ones", async () => {
    const { asAdmin } = await load();
    for (let tickSpacing = 1; tickSpacing < 32; tickSpacing++) await asAdmin.addFeeTier({ fee: 1n, tickSpacing });
    await refuses(asAdmin.addFeeTier(lowest), "FeeTierLimitReached", 32);
    await asAdmin.removeFeeTier(TIER);
    await asAdmin.addFeeTier(lowest);
    expect(await asAdmin.getFeeTiers()).to.have.lengthOf(32);
  });

  it("can be removed, which stops new pools and leaves old ones trading", async () => {
    const { asAdmin, clamm, X, Y, Z, open, sell } = await load();
    await expect(asAdmin.removeFeeTier(TIER)).to.emit(asAdmin, "FeeTierRemoved").withArgs(tierArgs(TIER));
    expect(await clamm.getFeeTiers()).to.deep.equal([]);
    await refuses(asAdmin.removeFeeTier(TIER), "FeeTierNotFound", tierArgs(TIER));
    await refuses(clamm.createPool(Y, Z, TIER, S, 0), "FeeTierNotFound", tierArgs(TIER));

    await open(-10, 10);
    await expect(sell(true, 1_000n)).to.changeTokenBalance(X, clamm, 1_000n);
    expect(await clamm.getAllPoolsForPair(X, Y)).to.have.lengthOf(1);
  });

  it("come back once, in their old place, when added again", async () => {
    const { asAdmin, X, Y } = await load();
    await asAdmin.addFeeTier(lowest);
    await asAdmin.removeFeeTier(TIER);
    expect(await asAdmin.getFeeTiers()).to.deep.equal([tierArgs(lowest)]);
    await asAdmin.addFeeTier(TIER);
    expect(await asAdmin.getFeeTiers()).to.deep.equal([TIER, lowest].map(tierArgs));
    expect(await asAdmin.getAllPoolsForPair(X, Y)).to.have.lengthOf(1);
  });
});
