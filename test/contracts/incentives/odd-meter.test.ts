// The admin of upgradeable range pools can make their meter answer anything.
import { loadFixture, setCode, setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { WEEK } from "../../support/escrow/votes";
import { loadRewards, STAKE } from "../../support/incentives/fixtures";
import { bribeOffer, budgetOffer, farmOffer } from "../../support/incentives/offers";
import { SECOND } from "../../support/incentives/seconds";

const WHOLE_WEEK = BigInt(WEEK) * SECOND;

/** P has 700 a week for weeks 0 to 3, and 1,400 more from a budget in week 1. Other offers in that token have far more. */
async function deployOddMeter() {
  const fixture = await loadRewards();
  const { fund, vote, deposit, exchange, alice, token, P, binFarm } = fixture;
  await setCode(exchange.clamm.target, await (await ethers.deployContract("OddMeter")).getDeployedCode());
  await setStorageAt(exchange.clamm.target, 0, 0);
  const meter = await ethers.getContractAt("OddMeter", exchange.clamm.target);
  const offer = farmOffer(P, token);
  await fund(offer, 0, 4, 700n);
  await fund(budgetOffer(token), 1, 4, 1_400n);
  await vote(alice, 0, { [P]: 1n });
  await deposit(binFarm, STAKE);
  await fund(farmOffer(binFarm, token), 1, 1, 10n ** 6n);
  await fund(bribeOffer(P, token), 0, 1, 10n ** 6n);
  return { ...fixture, offer, answer: (...seconds: bigint[]) => meter.setAnswer(seconds) };
}

const load = () => loadFixture(deployOddMeter);

describe("With a meter that answers anything,", () => {
  it("a week's claims and refunds together get no more than its pot [I40]", async () => {
    const { expectClaim, expectRefund, answer, on, offer, carol, team } = await load();
    await answer((4n * WHOLE_WEEK) / 7n, (3n * WHOLE_WEEK) / 7n);
    await on(2);
    const positionOf = (id: number) => ({ owner: carol, id });
    await expectClaim(offer, positionOf(1), 0, 2, 400n + 900n);
    await expectRefund(offer, team, 0, 2, 300n + 900n);
    await expectClaim(offer, positionOf(2), 0, 2, 300n);
    await expectClaim(offer, positionOf(3), 0, 2, 0n);
    await expectRefund(offer, team, 0, 2, 0n);
  });

  for (const [what, seconds] of Object.entries({ "two weeks": 2n * WHOLE_WEEK, "2^256 - 1": MaxUint256 })) {
    it(`${what} in a week take its pot, and nothing from other weeks or offers [I7, I40]`, async () => {
      const { expectClaim, expectRefund, answer, on, offer, alice, carol, team, token, P, binFarm } = await load();
      await answer(seconds, seconds);
      await on(4);
      await expectClaim(offer, carol, 1, 2, 2_100n + 700n);
      await expectRefund(offer, team, 0, 2, 700n);
      await expectRefund(offer, team, 2, 2, 700n);
      await expectClaim(offer, carol, 3, 2, 0n);

      await expectClaim(farmOffer(binFarm, token), alice, 1, 1, 10n ** 6n);
      await expectClaim(bribeOffer(P, token), alice, 0, 1, 10n ** 6n);
      await expectRefund(budgetOffer(token), team, 1, 3, 2n * 1_400n);
    });
  }

  it("a week that has not begun pays no claim, since its pot can still shrink [I40]", async () => {
    const { vote, expectClaim, expectRefund, answer, on, offer, alice, carol, team, P } = await load();
    await answer(WHOLE_WEEK, WHOLE_WEEK);
    await expectRefund(offer, team, 0, 2, 0n);
    await expectClaim(offer, carol, 0, 2, 700n);
    await vote(alice, 0, { [P]: 0n });
    await on(1);
    await expectClaim(offer, carol, 1, 2, 700n);
  });

  it("an answer that falls pays nothing until it has risen past what was paid", async () => {
    const { expectClaim, answer, offer, carol } = await load();
    for (const [days, amount] of [
      [3n, 300n],
      [1n, 0n],
      [4n, 100n],
    ]) {
      await answer((days * WHOLE_WEEK) / 7n);
      await expectClaim(offer, carol, 0, 1, amount);
    }
  });

  it("an answer for too many weeks pays only those asked for, and one for too few pays nothing", async () => {
    const { rewards, expectClaim, answer, on, offer, carol, week } = await load();
    await answer(WHOLE_WEEK, WHOLE_WEEK);
    await on(4);
    await expect(rewards.connect(carol).claim(offer, 0, 0, week(0), 3, carol)).to.be.revertedWithPanic(0x32);
    await expectClaim(offer, carol, 0, 1, 700n);
  });
});
