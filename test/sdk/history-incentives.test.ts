import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, parseUnits, ZeroHash } from "ethers";
import * as sdk from "../../sdk";
import { itInFullRun } from "../support/full-run";
import { bribeOffer, budgetOffer, farmOffer, offerIdOf } from "../support/incentives/offers";
import { loadBinFarms } from "../support/sdk/bin-farms";
import { loadFarms, type Farms } from "../support/sdk/offers";
import { ETH_USDC, spyProvider } from "../support/sdk/world";

const E18 = 10n ** 18n;

/** Three weeks in which every kind of offer is funded and pays. */
async function playWeeks() {
  const world = await loadFarms();
  const { alice, bob, carol, dai, fine, ids, binFarms, week, goTo, vote, deposit } = world;
  const rewards = world.rewards.connect(alice);
  for (const token of [dai, fine]) await token.connect(alice).approve(rewards, MaxUint256);
  const offers = {
    farm: farmOffer(ids.ether, fine),
    budget: budgetOffer(dai),
    bribe: bribeOffer(ids.bins, dai, parseUnits("1000")),
    emission: farmOffer(ids.bins, dai),
  };
  await rewards.fund(offers.farm, week(0), 2, 700, alice);
  await rewards.fund(offers.farm, week(1), 1, 70, carol);
  await rewards.fund(offers.budget, week(1), 4, 7_000, alice);
  await rewards.fund(offers.bribe, week(0), 1, 500, alice);
  await rewards.cancel(offers.budget, week(3), 2, bob);
  await rewards.fund(offers.budget, week(4), 1, 9, alice);
  await vote({ [ids.ether]: 200, [ids.bins]: 50 });
  await vote({ [ids.ether]: 0, [ids.bins]: 300 });
  await world.rewards.setListed(ids.ether, false);
  await deposit(4n * E18);
  await binFarms.connect(bob).transfer(carol, ids.bins, E18);
  await binFarms.connect(bob).transfer(carol, 7, 0);

  await goTo(3);
  await rewards.claim(offers.farm, 1, 0, week(1), 1, alice);
  await rewards.connect(bob).claim(offers.emission, 0, 0, week(1), 1, carol);
  for (let times = 0; times < 2; times++) await rewards.connect(bob).claim(offers.bribe, 0, 0, week(0), 1, bob);
  await rewards.refund(offers.bribe, week(0), 1, alice);
  // Nobody voted in week 1, so this pays all that a cancellation of the week would have.
  await rewards.refund(offers.budget, week(2), 1, alice);
  return { ...world, offers };
}

const paid = (payments) => payments.map(({ account, recipient, amount }) => [account, recipient, amount]);

describe("replayLogs, with incentives,", () => {
  it("rebuilds offers, their funding and payments, the votes, the list and the meters", async () => {
    const { asBob, alice, bob, carol, ids, week, offers: terms, rewards, binFarms } = await loadFixture(playWeeks);
    const { offers, votes, listedFarms, meters } = await sdk.replayLogs(asBob);
    const [a, b, c] = [alice, bob, carol].map(({ address }) => address);
    const at = (number: number) => BigInt(week(number));
    expect(offers.map(({ id }) => id)).to.deep.equal(Object.values(terms).map(offerIdOf));
    const [farm, budget, bribe, emission] = offers;
    expect(emission).to.deep.include({ ...terms.emission, kind: "farm", funding: [] });
    expect(budget).to.include({ kind: "budget", farm: ZeroHash });

    expect(farm.funding).to.deep.equal([
      { week: at(0), refundee: a, amount: 700n },
      { week: at(1), refundee: a, amount: 700n },
      { week: at(1), refundee: c, amount: 70n },
    ]);
    const pots = await rewards.getPots(terms.budget, week(1), 4);
    expect([...pots]).to.deep.equal([7_000n, 7_000n, 0n, 9n]);
    expect(budget.funding.map(({ week, amount }) => [week, amount])).to.deep.equal(
      [1, 2, 4].map((n) => [at(n), pots[n - 1]]),
    );
    expect([paid(budget.cancellations), paid(budget.refunds)]).to.deep.equal([[[a, b, 14_000n]], [[a, a, 7_000n]]]);
    expect([paid(bribe.claims), paid(bribe.refunds)]).to.deep.equal([[[b, b, 150n]], [[a, a, 350n]]]);
    expect(emission.claims[0]).to.include({ account: b, recipient: c, firstWeek: at(1), weekCount: 1n });
    expect(emission.claims[0].amount).to.be.within(5_249n, 5_250n);
    expect(farm.claims[0].positionId).to.equal(1n);
    expect(farm.claims[0].amount).to.be.within(769n, 770n);

    expect(votes).to.deep.equal([{ week: at(0), voter: b, farm: ids.bins, votes: 300n * E18 }]);
    expect(listedFarms).to.deep.equal([ids.bins]);
    expect(meters).to.deep.equal([
      { farm: ids.ether, lastWeek: await asBob.contracts.clamm.getMeterEnd(ids.ether) },
      { farm: ids.bins, lastWeek: await binFarms.getMeterEnd(ids.bins) },
    ]);
  });

  it("rebuilds a bin farm's holders and shares, beside the pools and positions that the views give", async () => {
    const { asBob, bob, carol, ids, binPool } = await loadFixture(playWeeks);
    const { binFarms, binPositions, pools } = await sdk.replayLogs(asBob);
    const holders = [
      { owner: bob.address, units: 3n * E18 },
      { owner: carol.address, units: E18 },
    ];
    expect(binFarms).to.have.length(1);
    expect(binFarms[0]).to.deep.include({ id: ids.bins, poolId: binPool, supply: 4n * E18, holders });
    expect(binFarms[0]).to.deep.include({ binIds: [1], weights: [E18] });
    expect(binFarms[0].bins.map(({ shares }) => shares)).to.deep.equal([4n * E18]);
    expect(binPositions).to.have.length(1);
    expect(pools).to.deep.equal((await sdk.readSnapshot(asBob, { depth: 500 })).pools);
  });

  itInFullRun("follows a bin farm through a merge, to what withdrawing all of it pays", async () => {
    const { asBob, openRising, climb, pool, binFarms } = await loadBinFarms();
    await openRising("3030", "2975");
    const { farm } = await sdk.createFarm(asBob, { ...ETH_USDC, mode: "right", maxPrice: "2990" });
    const deposit = () => sdk.depositToFarm(asBob, { farm, amounts: { USDC: "1000" } });
    await deposit();
    await climb(3);
    await deposit();
    await sdk.withdrawFromFarm(asBob, { farm, portion: "10%" });

    const { bins, amountA, amountB } = (await sdk.replayLogs(asBob)).binFarms.find(({ id }) => id === farm.id);
    expect(bins.map(({ liveBinId }) => liveBinId)).to.deep.equal([bins[1].binId, bins[1].binId]);
    for (const { binId, shares } of bins) expect(shares).to.equal(await pool.balanceOf(binFarms, farm.id, binId));
    const { amounts } = await sdk.withdrawFromFarm(asBob, { farm, quote: await pool.tokenB() });
    expect(amounts[0].units).to.be.closeTo(amountA, 2);
    expect(amounts[1].units).to.be.closeTo(amountB, 2);
  });

  /** Each leaves logs on which no later one depends. */
  const LAST_ACTS: Record<string, (world: Farms & { offers }) => Promise<unknown>> = {
    "a meter's start": ({ asBob, ids, week }) => asBob.contracts.clamm.extendMeter(ids.stable, week(3)),
    "a listing": ({ rewards, ids }) => rewards.setListed(ids.stable, true),
    "a gift of units": ({ binFarms, carol, admin, ids }) => binFarms.connect(carol).transfer(admin, ids.bins, 1),
    "more funding": ({ rewards, alice, offers, week }) =>
      rewards.connect(alice).fund(offers.budget, week(4), 1, 1, alice),
    "a week's first vote": ({ vote, ids }) => vote({ [ids.bins]: 1 }),
  };
  itInFullRun("asks again if the first node to answer lacks the last change", async () => {
    const world = await loadFixture(playWeeks);
    await world.binFarms.extendMeter(world.ids.bins, world.week(4));
    for (const [what, act] of Object.entries(LAST_ACTS)) {
      const head = await time.latestBlock();
      await act(world);
      let requests = 0;
      const node = spyProvider(async (method, _, pass) => {
        if (method !== "eth_getLogs" || requests++ > 0) return pass();
        return ((await pass()) as { blockNumber: string }[]).filter(({ blockNumber }) => Number(blockNumber) <= head);
      });
      await sdk.replayLogs(await world.as(node));
      expect(requests, what).to.equal(2);
    }
  });
});
