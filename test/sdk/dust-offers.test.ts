import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { encodeBytes32String } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";
import { bribeOffer, budgetOffer, farmOffer } from "../support/incentives/offers";
import { countingProvider, expectAmounts, fund, loadFarms, STABLE } from "../support/sdk/offers";
import { ETH_USDC } from "../support/sdk/world";

const HUGE = 2n ** 126n;
const FAKE_POOLS = 10;

/**
 * In week 2 there are 1,000 dust offers, each in its own token, all older than the real ones and all with alice as
 * their refundee. The real ones are in DAI, and in a token that nobody has named but that has a deep pool.
 */
async function deployDust() {
  const world = await loadFarms();
  const { asBob, alice, ids, rewards, odd, week } = world;
  await world.goTo(1);
  await world.vote({ [ids.ether]: 100 });
  const [plain, impostor, broken] = await Promise.all(
    ["DUST", "USDC", ""].map((symbol) => ethers.deployContract("DustToken", [encodeBytes32String(symbol)])),
  );
  const farm = farmOffer(ids.ether, sdk.NATIVE);
  const scatterings = [
    [impostor, farm, HUGE, 90],
    [broken, farm, HUGE, 200],
    [plain, farm, 10n ** 6n, 300],
    [plain, budgetOffer(sdk.NATIVE), HUGE, 200],
    [plain, bribeOffer(ids.ether, sdk.NATIVE), HUGE, 200],
  ] as const;
  for (const [token, offer, amount, count] of scatterings) {
    for (let left = count; left > 0; left -= 100) {
      await token.scatter(rewards, offer, week(2), amount, alice, Math.min(left, 100), { gasLimit: 16_000_000 });
    }
  }

  const givePool = async (base, price: string, depth: string) => {
    await sdk.createRangePool(asBob, { base, quote: "USDC", price });
    await sdk.openRangePosition(asBob, { base, quote: "USDC", amounts: { USDC: depth } });
  };
  for (let count = 0; count < FAKE_POOLS; count++) {
    const fake = await world.newToken("TestToken", `FAKE${count}`, 18);
    await givePool(fake, "1000000", "1");
    await fund(asBob, { token: fake, perWeek: "1000000", refundee: alice });
  }
  await givePool(odd, "1", "100000");
  for (const token of ["DAI", odd]) await fund(asBob, { token, perWeek: "70" });
  await world.goTo(2);
  await sdk.offerBribe(asBob, { farm: ETH_USDC, token: "DAI", total: "5", refundee: alice });
  return world;
}

/** A reading by a newcomer, who knows nothing yet. */
async function counted(world, read, options = {}) {
  const { provider, requests } = countingProvider();
  const registry = new sdk.TokenRegistry();
  const exchange = await world.as(provider, { registry });
  requests.length = 0;
  return { result: await read(exchange, options), requests: requests.length, tokens: [...registry].length };
}

const symbolsOf = (amounts: { token: sdk.Token }[]) => amounts.map(({ token }) => token.symbol);

describeInFullRun("A thousand dust offers", () => {
  it("neither slow a listing of farms nor hide a real reward", async () => {
    const world = await loadFixture(deployDust);
    const { result, requests, tokens } = await counted(world, sdk.listFarms);
    const [{ rewards, folded, yearlyRate }] = result.farms;
    expect(symbolsOf(rewards).filter((symbol) => !symbol.startsWith("FAKE"))).to.deep.equal(["DAI", "ODD"]);
    // Of the 800 for providers, seven share the strangers' room with the real one.
    expect([rewards.length, folded]).to.deep.equal([9, 793]);
    // At most 70 + 70 + 7 a week, on 600,000.
    expect(Number(yearlyRate.slice(0, -1))).to.be.within(1.26, 1.28);
    expect(requests).to.be.at.most(16);
    expect(tokens).to.be.below(20);

    const { bribes, foldedBribes } = (await counted(world, sdk.getFarm, { farm: ETH_USDC })).result;
    expect(bribes.filter(({ isTrusted }) => isTrusted).map(({ amount }) => `${amount}`)).to.deep.equal(["5 DAI"]);
    expect(foldedBribes).to.equal(192);
  });

  it("can all be seen, or those in one token", async () => {
    const world = await loadFixture(deployDust);
    const [whole] = (await counted(world, sdk.listFarms, { all: true })).result.farms;
    expect([whole.rewards.length, whole.folded]).to.deep.equal([802, 0]);
    const impostors = whole.rewards.filter(({ token }) => token.symbol === "USDC");
    expect(impostors.map(({ isTrusted }) => isTrusted)).to.deep.equal(Array(90).fill(false));
    const [one] = (await counted(world, sdk.listFarms, { tokens: ["FAKE9"] })).result.farms;
    expect(symbolsOf(one.rewards)).to.deep.equal(["FAKE9"]);
  });

  it("neither slow the search for rewards and refunds, nor crowd a real one out of a claim", async () => {
    const world = await loadFixture(deployDust);
    await world.goTo(3);
    const owed = await counted(world, sdk.listRewards, { owner: world.alice });
    const refunds = await counted(world, sdk.listRefunds, { owner: world.alice });
    expect([owed.result.dues.length, owed.result.folded]).to.deep.equal([9, 793]);
    expect(refunds.result.totals.map(String)).to.include("5 DAI");
    expect(Math.max(owed.requests, refunds.requests)).to.be.at.most(16);

    const { amounts, receipts, folded } = await sdk.claimRewards(world.asAlice);
    expectAmounts(
      amounts.filter(({ token }) => !token.symbol.startsWith("FAKE")),
      { DAI: "70", ODD: "70" },
    );
    expect([receipts.length, folded]).to.deep.equal([1, 793]);
    expect(world.warnings.at(-1)).to.include("793 offers");
  });
});

describe("Dust", () => {
  it("with a trusted token's symbol is folded away, however little of it there is", async () => {
    const { asBob, rewards, ids, week, bob } = await loadFarms();
    const impostor = await ethers.deployContract("DustToken", [encodeBytes32String("usdc")]);
    await impostor.scatter(rewards, farmOffer(ids.ether, sdk.NATIVE), week(0), HUGE, bob, 1);
    expect(await sdk.getFarm(asBob, { farm: ETH_USDC })).to.deep.include({ rewards: [], folded: 1 });
  });

  it("in a trusted token does not hide a bribe behind many quorums", async () => {
    const { asBob, rewards, ids, week, bob } = await loadFarms();
    for (let place = 1n; place <= 12n; place++) {
      const [quorum, value] = place % 2n ? [place + 1n, 1n] : [HUGE + place, 10n ** 19n];
      await rewards.connect(bob).fund(bribeOffer(ids.ether, sdk.NATIVE, quorum), week(0), 1, value, bob, { value });
      await rewards
        .connect(bob)
        .fund(bribeOffer(ids.ether, sdk.NATIVE, quorum + 99n), week(0), 1, value, bob, { value });
    }
    await sdk.offerBribe(asBob, { farm: ETH_USDC, token: "ETH", total: "1" });
    const { bribes, foldedBribes } = await sdk.getFarm(asBob, { farm: ETH_USDC });
    expect(bribes.map(({ amount }) => `${amount}`)).to.include("1 ETH");
    expect([bribes.length, foldedBribes]).to.deep.equal([8, 17]);
  });

  it("in crumbs does not hide a later reward in a token that has no price yet", async () => {
    const world = await loadFarms();
    const { asBob, rewards, ids, week, bob, odd } = world;
    const junk = await ethers.deployContract("DustToken", [encodeBytes32String("JUNK")]);
    await junk.scatter(rewards, farmOffer(ids.ether, sdk.NATIVE), week(1), 1_000n, bob, 9);
    await fund(asBob, { token: odd });
    const { result } = await counted(world, sdk.getFarm, { farm: ETH_USDC });
    expect(symbolsOf(result.rewards)).to.deep.equal([...Array(7).fill("JUNK"), "ODD"]);
  });

  it("is not made of bribes that have been paid, however many and large they were", async () => {
    const world = await loadFarms();
    const { asAlice, asBob, rewards, ids, week, alice } = world;
    // Bob's 100 votes are a tenth of each quorum, or a little less.
    const bribe = (index: number, place: bigint, value: bigint) =>
      rewards.fund(bribeOffer(ids.ether, sdk.NATIVE, 10n ** 21n + place), week(index), 1, value, alice, { value });
    await world.goTo(1);
    await world.vote({ [ids.ether]: 100 });
    for (let place = 1n; place <= 33n; place++) await bribe(1, place, 10n ** 18n);
    await world.goTo(2);
    await sdk.claimRewards(asBob, { all: true });
    await sdk.claimRefunds(asAlice, { all: true });
    await world.vote({ [ids.ether]: 100 });
    await bribe(2, 0n, 10n ** 16n);
    await world.goTo(3);

    const owed = [await sdk.listRewards(asBob), await sdk.listRefunds(asAlice)];
    expect(owed.map(({ totals, folded }) => [`${totals}`, folded])).to.deep.equal([
      ["0.001 ETH", 0],
      ["0.009 ETH", 0],
    ]);
  });

  it("that was a large budget until it was cancelled takes no place", async () => {
    const world = await loadFarms();
    const { asBob, odd, ids } = world;
    await sdk.fundBudget(asBob, { token: odd, perWeek: "1000", weeks: 3, start: world.week(2) });
    await sdk.cancelBudget(asBob, { token: odd });
    await sdk.fundBudget(asBob, { token: odd, perWeek: "1", weeks: 1, start: world.week(4) });
    const rewardsIn = async (week: number) => {
      await world.goTo(week);
      await world.vote({ [ids.ether]: 1 });
      return (await sdk.getFarm(asBob, { farm: ETH_USDC })).rewards.map(({ nextWeek }) => `${nextWeek.amount}`);
    };
    expect(await rewardsIn(1)).to.deep.equal([]);
    expect(await rewardsIn(3)).to.deep.equal(["1 ODD"]);
  });

  it("in many farms does not hide a farm that pays", async () => {
    const { asBob, binFarms, binPool, ids } = await loadFarms();
    for (let weight = 1n; weight <= 55n; weight++)
      await binFarms.createFarm(binPool, [1, 2], [10n ** 18n, weight * 10n ** 12n]);
    await fund(asBob, { farm: STABLE });
    const { farms, folded } = await sdk.listFarms(asBob);
    expect(farms.slice(0, 3).map(({ id }) => id)).to.deep.equal([ids.ether, ids.bins, ids.stable]);
    expect([farms.length, folded]).to.deep.equal([52, 6]);
    expect((await sdk.listFarms(asBob, { all: true })).farms).to.have.length(58);
  });
});
