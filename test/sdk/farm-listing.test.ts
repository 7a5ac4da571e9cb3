import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { countingProvider, FINE_BINS, fund, loadFarms, STABLE } from "../support/sdk/offers";
import { ETH_USDC, spyProvider } from "../support/sdk/world";

const rateOf = (text: string) => Number(text.slice(0, -1));
const partsOf = ({ amount, funded, voted }: sdk.FarmPot) => `${amount} = ${funded.value} + ${voted.value}`;
const fundedIn = async (exchange: sdk.Exchange, options = {}) =>
  (await sdk.listFarms(exchange, options)).farms.filter(({ rewards }) => rewards.length > 0).map(({ id }) => id);

describe("listFarms and getFarm", () => {
  it("give this week's pots and next week's, of a farm's own funding and of the voted budget", async () => {
    const world = await loadFarms();
    const { asBob, ids } = world;
    await fund(asBob, { weeks: 3 });
    await sdk.fundBudget(asBob, { token: "DAI", perWeek: "7000", weeks: 4 });
    await world.goTo(1);
    await world.vote({ [ids.ether]: 300, [ids.bins]: 100 });
    await world.goTo(2);
    await world.vote({ [ids.ether]: 100, [ids.bins]: 100 });
    await world.rewards.setListed(ids.bins, false);

    const list = await sdk.listFarms(asBob);
    expect(list).to.deep.include({ start: world.dateOf(2), end: world.dateOf(3), folded: 0 });
    const rows = list.farms.map(({ id, isListed, rewards: [{ thisWeek, nextWeek, fundedUntil }] }) => [
      id,
      isListed,
      partsOf(thisWeek),
      partsOf(nextWeek),
      fundedUntil,
    ]);
    expect(rows).to.deep.equal([
      [ids.ether, true, "5950 DAI = 700 + 5250", "4200 DAI = 700 + 3500", world.dateOf(4)],
      [ids.bins, false, "1750 DAI = 0 + 1750", "3500 DAI = 0 + 3500", world.dateOf(4)],
    ]);
    expect(JSON.parse(JSON.stringify(list)).farms[0].rewards[0].thisWeek.voted.value).to.equal("5250");
  });

  it("put listed farms first and then the best paid, and drop one whose funding is over", async () => {
    const world = await loadFarms();
    const { asBob, ids } = world;
    await world.rewards.setListed(ids.bins, false);
    await fund(asBob, { farm: FINE_BINS, token: "ETH", perWeek: "1", weeks: 2 });
    await fund(asBob, { farm: STABLE, token: "USDC", perWeek: "3100" });
    const idsOf = async (options = {}) => (await sdk.listFarms(asBob, options)).farms.map(({ id }) => id);
    expect(await idsOf()).to.deep.equal([ids.ether, ids.stable, ids.bins]);
    expect(await idsOf({ tokens: ["ETH"] })).to.deep.equal([ids.bins]);
    await world.goTo(2);
    expect(await idsOf()).to.deep.equal([ids.ether, ids.bins]);
  });

  it("rate a range farm for a position over every price, or within a part of the price", async () => {
    const { asBob } = await loadFarms();
    // The pool holds 100 ETH and 300,000 USDC, so each of these is 1% a week before any sale.
    await fund(asBob, { token: "USDC", perWeek: "6000", start: "now" });
    await fund(asBob, { token: "ETH", perWeek: "2", start: "now", weeks: 2 });
    await fund(asBob, { token: "DAI", perWeek: "6000", start: "now" });
    const farm = await sdk.getFarm(asBob, { farm: ETH_USDC });
    // Selling the DAI costs a fee of 0.01%, and 6,000 / 10,744,000 of price impact.
    expect(farm.rewards.map(({ yearlyRate }) => yearlyRate)).to.deep.equal(["52.14%", "52.14%", "52.1%"]);
    expect(farm).to.include({ yearlyRate: "156.39%", nextYearlyRate: "52.14%", rateNote: undefined });
    // From the price over 1.21 to 1.21 times it, the same liquidity takes 1 - 1 / 1.1 as much.
    expect((await sdk.getFarm(asBob, { farm: ETH_USDC, within: "21%" })).nextYearlyRate).to.equal("573.57%");
  });

  it("rate a bin farm by what its units are worth", async () => {
    const world = await loadFarms();
    await fund(world.asBob, { farm: FINE_BINS, perWeek: "7", start: "now" });
    const get = () => sdk.getFarm(world.asBob, { farm: FINE_BINS });
    expect(await get()).to.include({ yearlyRate: undefined });
    expect((await get()).rateNote).to.include("No liquidity is earning");

    const held = () => Promise.all([world.fine, world.dai].map((token) => token.balanceOf(world.bob)));
    const before = await held();
    await world.deposit(1_000n * 10n ** 18n);
    const [fine, dai] = (await held()).map((units, side) => Number(before[side] - units) / [1e24, 1e18][side]);
    const farm = await get();
    const expected = (365 * 100) / (fine * Number(farm.pool.price.value) + dai);
    expect(rateOf(farm.yearlyRate)).to.be.within(expected - 0.011, expected + 0.001);
    expect(farm.bins).to.include({ binCount: 1, mode: "static" });
  });

  it("count of a reward only what it would sell for, and say what has no price", async () => {
    const { asBob, as, bob, odd } = await loadFarms();
    await fund(asBob, { token: odd, perWeek: "1000000", start: "now" });
    const get = (exchange = asBob, farm = ETH_USDC, options = {}) => sdk.getFarm(exchange, { farm, ...options });
    expect(await get()).to.include({ yearlyRate: undefined, nextYearlyRate: "0%" });
    expect((await get()).rateNote).to.include("leaves out ODD");
    expect((await get()).rewards[0]).to.include({ isTrusted: false, yearlyRate: undefined });

    // At this pool's price the pot is worth a billion, but the pool can pay only 600.
    const pair = { base: odd, quote: "USDC" };
    await sdk.createRangePool(asBob, { ...pair, price: "1000" });
    await sdk.openRangePosition(asBob, { ...pair, amounts: { USDC: "600" } });
    expect(await get()).to.include({ yearlyRate: "5.21%", rateNote: undefined });

    await fund(asBob, { farm: STABLE, token: "USDC", start: "now" });
    const wary = await as(bob, { tokens: [] });
    expect((await get(wary, STABLE)).rateNote).to.include("Neither token");
    expect((await get(wary, STABLE, { quote: "USDC" })).yearlyRate).to.equal((await get(asBob, STABLE)).yearlyRate);
  });
});

describe("The catalogue of offers", () => {
  it("is read from the incentives' deployment, and afterwards only from recent blocks", async () => {
    const { asBob, as, ids } = await loadFarms();
    await fund(asBob);
    const funded = await time.latestBlock();
    await mine(25_000);
    const { provider, requests } = countingProvider();
    const exchange = await as(provider, { incentivesBlock: 5 });
    const starts = () =>
      requests.splice(0).flatMap(({ method, params }) => (method === "eth_getLogs" ? Number(params[0].fromBlock) : []));
    expect(await fundedIn(exchange)).to.deep.equal([ids.ether]);
    expect(starts()).to.have.members([5, 10_005, 20_005]);

    await fund(asBob, { farm: STABLE });
    expect(await fundedIn(exchange)).to.deep.equal([ids.ether, ids.stable]);
    expect(starts()).to.deep.equal([funded + 25_000 - 256]);
    expect(await fundedIn(exchange, { block: funded })).to.deep.equal([ids.ether]);
    expect(await fundedIn(exchange, { block: funded - 1 })).to.deep.equal([]);
    expect(starts()).to.deep.equal([]);
  });

  it("is dropped on a reorganisation", async () => {
    const { asBob, ids } = await loadFarms();
    const fork = await takeSnapshot();
    await fund(asBob);
    await mine(300);
    expect(await fundedIn(asBob)).to.deep.equal([ids.ether]);
    await fork.restore();
    await mine(1);
    await fund(asBob, { farm: STABLE });
    await mine(400);
    expect(await fundedIn(asBob)).to.deep.equal([ids.stable]);
  });

  it("does not keep what a node that was behind left out", async () => {
    const { asBob, as, ids } = await loadFarms();
    await mine(300);
    await fund(asBob);
    let isBehind = true;
    const exchange = await as(
      spyProvider((method, _, pass) => (isBehind && method === "eth_getLogs" ? [] : pass())),
      {
        incentivesBlock: (await time.latestBlock()) - 290,
      },
    );
    expect(await fundedIn(exchange)).to.deep.equal([]);
    isBehind = false;
    expect(await fundedIn(exchange)).to.deep.equal([ids.ether]);
  });
});
