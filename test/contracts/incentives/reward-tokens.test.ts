// What is particular to rewards. The suite in ../tokens tries every awkward token on a single offer.
import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { signerFor } from "../../support/bins/market";
import { E18, expectMoves, NATIVE } from "../../support/exchange";
import { errorAbi, loadRewards, refuses, rewardsAbi, STAKE } from "../../support/incentives/fixtures";
import { bribeOffer, budgetOffer, farmOffer } from "../../support/incentives/offers";

describe("Rewards in the native coin", () => {
  it("are funded, claimed, refunded and cancelled to the last wei [I14]", async () => {
    const { rewards, fund, vote, deposit, expectClaim, expectRefund, on, ...rest } = await loadRewards();
    const { alice, team, binFarm, week } = rest;
    const farm = farmOffer(binFarm, NATIVE);
    const budget = budgetOffer(NATIVE);
    const bribe = bribeOffer(binFarm, NATIVE, 5n);
    await expectMoves(fund(budget, 1, 2, 630n), team, [[NATIVE, -1_260n]]);
    await fund(farm, 1, 1, 70n);
    await fund(bribe, 0, 1, 50n);
    await vote(alice, 0, { [binFarm]: 2n });
    await expectMoves(rewards.connect(team).cancel(budget, week(2), 1, team), team, [[NATIVE, 630n]]);
    await on(1, 1);
    await deposit(binFarm, STAKE);

    await on(2);
    await expectClaim(farm, alice, 1, 1, 600n);
    await expectRefund(farm, team, 1, 1, 100n);
    await expectClaim(bribe, alice, 0, 1, 20n);
    await expectRefund(bribe, team, 0, 1, 30n);
    expect(await ethers.provider.getBalance(rewards)).to.equal(0n);
  });

  it("take the exact sum, and funding in a token takes no coin [I14]", async () => {
    const { rewards, team, token, P, week } = await loadRewards();
    const fund = (currency, value: bigint) =>
      rewards.connect(team).fund(farmOffer(P, currency), week(0), 3, 10n, team, { value });
    for (const sent of [0n, 10n, 29n, 31n]) await refuses(fund(NATIVE, sent), "WrongNative", 30n, sent);
    await refuses(fund(token, 30n), "WrongNative", 0n, 30n);
  });

  it("come neither through a batch nor by a plain transfer [I14]", async () => {
    const { rewards, team, P, week } = await loadRewards();
    const step = rewardsAbi.encodeFunctionData("fund", [farmOffer(P, NATIVE), week(0), 1, 10n, team.address]);
    await refuses(rewards.multicall([step]), "WrongNative", 10n, 0n);
    for (const data of ["0x", rewardsAbi.encodeFunctionData("multicall", [[step, step]])]) {
      await expect(team.sendTransaction({ to: rewards, data, value: 10n })).to.be.revertedWithoutReason();
    }
  });

  it("wait for a payee that refuses them, and let in none that calls back [I18]", async () => {
    const { rewards, on, team, P, week } = await loadRewards();
    const wallet = await ethers.deployContract("Wallet");
    const offer = bribeOffer(P, NATIVE);
    await rewards.connect(team).fund(offer, week(0), 2, 10n, wallet, { value: 20n });
    const asWallet = rewards.connect(await signerFor(wallet));
    await wallet.setRefusesCoin(true);
    await on(2);
    const reason = wallet.interface.encodeErrorResult("CoinRefused");
    await refuses(asWallet.refund(offer, week(0), 1, wallet), "TransferError", NATIVE, rewards, wallet, 10n, reason);

    await wallet.setRefusesCoin(false);
    await wallet.arm(rewards, [rewardsAbi.encodeFunctionData("refund", [offer, week(0), 2, team.address])]);
    const sent = await asWallet.refund(offer, week(0), 1, wallet);
    expect(await scriptOutcomes(sent, errorAbi)).to.deep.equal(["ReentrancyGuardReentrantCall"]);
    await expectMoves(sent, rewards, [[NATIVE, -10n]]);
  });

  it("do not fund an offer in a token that mirrors the coin [I10, I14]", async () => {
    const { rewards, fund, team, P, week } = await loadRewards();
    const mirror = await ethers.deployContract("MirrorToken");
    await fund(farmOffer(P, NATIVE), 0, 1, 50n);
    await refuses(fund(farmOffer(P, mirror), 0, 1, 50n), "TransferShortfall", mirror, 50n, 0n);
    const withCoin = rewards.connect(team).fund(farmOffer(P, mirror), week(0), 1, 50n, team, { value: 50n });
    await refuses(withCoin, "WrongNative", 0n, 50n);
  });
});

describe("A reward token", () => {
  it("with a second address has separate pots there, each paid for in full [I11]", async () => {
    const { rewards, fund, endow, expectRefund, on, team, partner, P } = await loadRewards();
    const twin = await endow(await ethers.deployContract("TwinToken"));
    const [front, back] = [twin, await twin.DOOR()].map((token) => farmOffer(P, token));
    await fund(front, 0, 1, 500n);
    await expectMoves(fund(back, 0, 1, 30n, partner), rewards, [[twin, 30n]]);
    await on(1);
    await expectRefund(back, team, 0, 1, 0n);
    await expectRefund(back, partner, 0, 1, 30n);
    await expectRefund(front, team, 0, 1, 500n);
  });

  it("cannot fund from inside another's payment, so that one arrival counts twice [I10, I18]", async () => {
    const { rewards, fund, endow, team, P, week } = await loadRewards();
    const odd = await endow(await ethers.deployContract("AwkwardToken"));
    const step = rewardsAbi.encodeFunctionData("fund", [farmOffer(P, odd), week(0), 1, 9n, team.address]);
    await odd.arm(rewards, [rewardsAbi.encodeFunctionData("multicall", [[step]])]);
    expect(await scriptOutcomes(fund(farmOffer(P, odd), 0, 1, 9n), errorAbi)).to.deep.equal([
      "ReentrancyGuardReentrantCall",
    ]);
  });

  const FAULTS = {
    "returns false": (odd) => odd.setQuirk(Quirk.ReturnsFalse),
    "is paused": (odd) => odd.setQuirk(Quirk.Paused),
    "burns all gas": (odd) => odd.setQuirk(Quirk.TransferBurnsGas),
    "has rebased to nothing": async (odd, rewards) => odd.rebase(rewards, -(await odd.balanceOf(rewards))),
    "has lost its code": (odd) => setCode(odd.target, "0x"),
  };

  for (const [fault, spoil] of Object.entries(FAULTS)) {
    it(`that ${fault} holds up no swap, vote, exit or other reward [I13, I41]`, async () => {
      const { rewards, fund, vote, endow, provide, deposit, withdraw, expectClaim, on, ...rest } = await loadRewards();
      const { exchange, pool, sell, alice, token, P, binFarm, week } = rest;
      const odd = await endow(await ethers.deployContract("AwkwardToken"));
      const position = await provide(alice, 2n ** 80n);
      await deposit(binFarm, STAKE);
      const offersIn = (each) => [farmOffer(P, each), farmOffer(binFarm, each), bribeOffer(P, each), budgetOffer(each)];
      for (const offer of [odd, token].flatMap(offersIn)) await fund(offer, 1, 1, 700n);
      await spoil(odd, rewards);

      await vote(alice, 0, { [P]: 1n });
      await on(1, 1);
      await vote(alice, 1, { [P]: 1n });
      await sell(pool, true, E18);
      await on(1, 2);
      await exchange.sell(true, 10n ** 15n);
      await on(1, 3);
      await withdraw(binFarm, STAKE);
      await exchange.clamm.removePosition(0);

      await on(2);
      const spoilt = rewards.connect(alice).claim(farmOffer(P, odd), position.id, 0, week(1), 1, alice, {
        gasLimit: 3_000_000,
      });
      await refuses(spoilt, "TransferError", odd, rewards, alice, 600n, () => true);
      await expectClaim(farmOffer(P, token), position, 1, 1, 600n);
      await expectClaim(farmOffer(binFarm, token), alice, 1, 1, 300n);
      await expectClaim(bribeOffer(P, token), alice, 1, 1, 700n);
    });
  }
});
