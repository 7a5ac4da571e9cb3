import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { formatUnits, parseUnits, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { WEEK } from "../support/escrow/votes";
import { byAddress } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { bribeOffer, budgetOffer } from "../support/incentives/offers";
import { deployHook } from "../support/sdk/hooked";
import { countingProvider, FINE_BINS, loadFarms, STABLE, type Farms } from "../support/sdk/offers";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, messagesOf } from "../support/sdk/world";

const ballot = (ether: string, bins: string) => ({
  votes: [
    { farm: ETH_USDC, share: ether },
    { farm: FINE_BINS, share: bins },
  ],
});
const ALL_IN = { votes: [{ farm: ETH_USDC, share: "100%" }] };
const iso = (date: Date) => date.toISOString().replace(".000", "");

/** Bob's votes of a week on the chain, for the ETH/USDC farm and the bin farm. */
const castIn = ({ rewards, ids, week, bob }: Farms, number = 0) =>
  Promise.all([ids.ether, ids.bins].map(async (id) => (await rewards.getVotes(week(number), id, bob)).byVoter));

async function fundFor({ rewards, alice, dai, week }: Farms, offer, number: number, amount: string) {
  await dai.connect(alice).approve(rewards, parseUnits(amount));
  await rewards.connect(alice).fund(offer, week(number), 1, parseUnits(amount), alice);
}

describe("voteForGauges", () => {
  it("shares the power out, rounded down, and replaces the week's whole ballot", async () => {
    const world = await loadFarms();
    const { asBob, bob, protocol, dateOf } = world;
    const power = await protocol.escrow.getVotes(bob);
    const first = await act(sdk.voteForGauges, asBob, ballot("66.67%", "33.33%"));
    const expected = [(power * 6_667n) / 10_000n, (power * 3_333n) / 10_000n];
    expect(await castIn(world)).to.deep.equal(expected);
    expect(first.votes.map(({ votes }) => parseUnits(votes))).to.deep.equal(expected);
    expect([parseUnits(first.power), first.start, first.end]).to.deep.equal([power, dateOf(0), dateOf(1)]);
    expect(messagesOf(first)[0]).to.include(`until ${iso(dateOf(1))}: 66.67% for the ETH/USDC 0.3% range farm, 33.33%`);

    await sdk.voteForGauges(asBob, ALL_IN);
    expect(await castIn(world)).to.deep.equal([power, 0n]);
    expect((await sdk.voteForGauges(asBob, ballot("100%", "0%"))).receipts).to.deep.equal([]);
    await sdk.voteForGauges(asBob, { votes: [] });
    expect(await castIn(world)).to.deep.equal([0n, 0n]);
  });

  it("replaces the ballot as it is when a preview is sent, and only in the preview's week", async () => {
    const world = await loadFarms();
    const { asBob, goTo, refuses, dateOf } = world;
    const preview = () => sdk.voteForGauges(asBob, { ...ballot("10%", "0%"), preview: true, deadline: "2 weeks" });
    const sent = await preview();
    const kept = await preview();
    await sdk.voteForGauges(asBob, ballot("0%", "50%"));
    await sent.send();
    expect(await castIn(world)).to.deep.equal([parseUnits(sent.used), 0n]);

    await goTo(1);
    await refuses(kept.send, "WrongWeek", `starts at ${iso(dateOf(0))}, and this one began at ${iso(dateOf(1))}`);
    for (const week of [dateOf(0), dateOf(2)]) {
      await refuses(() => sdk.voteForGauges(asBob, { ...ALL_IN, week }), "WrongWeek");
    }
    await sdk.voteForGauges(asBob, { ...ALL_IN, week: dateOf(1) });
  });

  it("warns in a week's last 20 minutes, and votes in a week that only the next block will begin", async () => {
    const world = await loadFarms();
    const { asBob, goTo, week, warnings } = world;
    await goTo(1, -25 * 60);
    await sdk.voteForGauges(asBob, ballot("1%", "0%"));
    expect(warnings).to.deep.equal([]);
    await goTo(1, -300);
    await sdk.voteForGauges(asBob, ballot("2%", "0%"));
    expect(warnings.join()).to.match(/^Voting ends in .* it fails and counts in neither week.$/);

    await time.setNextBlockTimestamp(week(1) + 5);
    const { power } = await sdk.voteForGauges(asBob, ALL_IN);
    expect(await castIn(world, 1)).to.deep.equal([parseUnits(power), 0n]);
  });

  it("says why an account has no power, and from when it could have", async () => {
    const { asAlice, asBob, alice, bob, protocol, refuses, goTo, dateOf, warnings } = await loadFarms();
    const explains = async (reason: string, remedy: string, week: number) => {
      const error = await refuses(() => sdk.voteForGauges(asAlice, ALL_IN), "NoVotingPower", reason);
      expect(error.remedy)
        .to.include(remedy)
        .and.include(iso(dateOf(week)));
      expect(error.values.countsFrom).to.deep.equal(dateOf(week));
    };
    await explains("it has locked nothing", "Lock tokens", 1);
    await protocol.baseToken.connect(alice).approve(protocol.escrow, parseUnits("10"));
    await protocol.escrow.connect(alice).stakeToSender(parseUnits("10"), 4 * WEEK);
    await explains("it has never delegated them", "delegateVotes", 1);

    const lent = await act(sdk.delegateVotes, asAlice, { delegate: bob });
    expect(lent).to.deep.include({ delegate: bob.address, countsFrom: dateOf(1) });
    expect(parseUnits(lent.votes)).to.equal(await protocol.escrow.balanceOf(alice));
    await sdk.voteForGauges(asBob, ALL_IN);
    expect(warnings).to.deep.equal([
      `Another ${lent.votes} votes came after the week began, and count from ${iso(dateOf(1))}.`,
    ]);
    await goTo(1);
    await explains(`it has delegated them to ${bob.address}`, "Take them back", 2);
    await sdk.delegateVotes(asAlice);
    await explains("locked or delegated only after it began", "Vote from", 2);
    expect((await sdk.delegateVotes(asAlice)).receipts).to.deep.equal([]);
    await refuses(() => sdk.delegateVotes(asAlice, { delegate: protocol.escrow }), "InvalidRecipient");
    await goTo(2);
    expect((await sdk.voteForGauges(asAlice, ALL_IN)).used).to.equal(lent.votes);
  });

  it("refuses a bad ballot, and lets an unlisted farm keep its votes or lose them, but gain none", async () => {
    const world = await loadFarms();
    const { asBob, refuses, ids, rewards } = world;
    const vote = (options) => () => sdk.voteForGauges(asBob, options);
    await refuses(vote(ballot("60%", "40.01%")), "InvalidOption", "gives out 100.01% in all");
    await refuses(vote(ballot("60", "40%")), "InvalidOption", "a percentage");
    await refuses(
      vote({ votes: [...ballot("1%", "1%").votes, { farm: ids.ether, share: "1%" }] }),
      "InvalidOption",
      "twice",
    );
    await refuses(vote({ votes: Array(51).fill(ALL_IN.votes[0]) }), "InvalidOption", "up to 50");
    await refuses(vote({ votes: [{ farm: STABLE, share: "1%" }] }), "FarmNotListed", "DAI/USDC 0.01% range farm");

    await vote(ballot("10%", "50%"))();
    await rewards.setListed(ids.bins, false);
    await vote(ballot("50%", "50%"))();
    await refuses(vote(ballot("10%", "51%")), "FarmNotListed");
    await vote(ballot("50%", "0%"))();
    expect((await castIn(world))[1]).to.equal(0n);
  });
});

describe("listGauges", () => {
  it("gives the votes, the emissions and the bribes that the contract then pays", async () => {
    const world = await loadFarms();
    const { asBob, as, bob, dai, ids, rewards, vote, week, goTo, dateOf, protocol } = world;
    await fundFor(world, budgetOffer(dai), 1, "7000");
    await fundFor(world, budgetOffer(dai), 2, "1");
    const capped = bribeOffer(ids.bins, dai, parseUnits("1000"));
    await fundFor(world, capped, 0, "500");
    await fundFor(world, bribeOffer(ids.bins, dai), 1, "2");
    await vote({ [ids.ether]: 100, [ids.bins]: 300 });
    await rewards.setListed(ids.ether, false);
    for (const listed of [true, false]) await rewards.setListed(ids.stable, listed);

    const { gauges, voter, budgets, ...poll } = await sdk.listGauges(asBob);
    expect(poll).to.deep.equal({ start: dateOf(0), end: dateOf(1), votes: "400", foldedBudgets: 0 });
    const power = formatUnits(await protocol.escrow.getVotes(bob));
    expect(voter).to.deep.equal({ account: bob.address, power, used: "400", nextPower: power, delegate: bob.address });
    expect(budgets.map(({ amount }) => `${amount}`)).to.deep.equal(["7000 DAI"]);
    expect(
      gauges.map(({ farm, isListed, votes, share, ownVotes, emissions, bribes }) => [
        [farm.id, isListed, votes, share, ownVotes, ...emissions.map(({ amount }) => `${amount}`)],
        bribes.map(({ amount, quorum, ownPart }) => `${amount}, ${quorum}, ${ownPart}`),
      ]),
    ).to.deep.equal([
      [[ids.bins, true, "300", "75%", "300", "5250 DAI"], ["500 DAI, 1000, 150 DAI"]],
      [[ids.ether, false, "100", "25%", "100", "1750 DAI"], []],
    ]);

    await goTo(1);
    expect(await rewards.claimable(capped, bob, 0, 0, week(0), 1)).to.equal(gauges[0].bribes[0].ownPart.units);
    const later = await sdk.listGauges(await as(bob.provider));
    expect([later.votes, later.voter, later.gauges.map(({ share }) => share)]).to.deep.equal(["0", undefined, ["0%"]]);
    expect((await sdk.listGauges(asBob, { owner: ZeroAddress })).voter.power).to.equal("0");
  });

  itInFullRun("shows a real bribe and a real budget behind dust, whose amount adds no request", async () => {
    const world = await loadFarms();
    const { as, alice, dai, ids, rewards, week } = world;
    const dust = await ethers.deployContract("DustToken", [ethers.encodeBytes32String("DUST")]);
    const requestsAfter = async (count: number, quorum: bigint) => {
      await dust.scatter(rewards, bribeOffer(ids.ether, dai), week(0), 2n ** 120n, alice, count);
      await dust.scatter(rewards, budgetOffer(dai), week(1), 2n ** 120n, alice, count);
      await fundFor(world, bribeOffer(ids.ether, dai, quorum), 0, "5");
      const { provider, requests } = countingProvider();
      const exchange = await as(provider);
      requests.length = 0;
      return { list: await sdk.listGauges(exchange), count: requests.length };
    };
    const few = await requestsAfter(10, 1n);
    await fundFor(world, budgetOffer(dai), 1, "7");
    const { list, count } = await requestsAfter(50, 2n);
    const trusted = (offers) => offers.flatMap(({ amount, isTrusted }) => (isTrusted ? `${amount}` : []));
    const [{ bribes, foldedBribes }] = list.gauges;
    expect([trusted(bribes), bribes.length + foldedBribes]).to.deep.equal([["5 DAI", "5 DAI"], 62]);
    expect([trusted(list.budgets), list.budgets.length + list.foldedBudgets]).to.deep.equal([["7 DAI"], 61]);
    expect([bribes.length, count <= few.count + 1]).to.deep.equal([10, true]);
  });
});

describe("setGaugeListed", () => {
  it("lists and unlists for the owner, and says that votes already cast are paid", async () => {
    const { as, admin, ids, rewards, vote, warnings, dateOf } = await loadFarms();
    const asAdmin = await as(admin);
    expect(await act(sdk.setGaugeListed, asAdmin, { farm: STABLE })).to.include({ isListed: true, wasListed: false });
    expect([await rewards.isListed(ids.stable), warnings]).to.deep.equal([true, []]);
    expect((await sdk.setGaugeListed(asAdmin, { farm: STABLE })).receipts).to.deep.equal([]);
    await vote({ [ids.stable]: 1 });
    await sdk.setGaugeListed(asAdmin, { farm: ids.stable, listed: false });
    expect(await rewards.isListed(ids.stable)).to.equal(false);
    expect(warnings.join()).to.include(`has a part of the budgets until ${iso(dateOf(2))}`);
  });

  it("names the owner to anyone else, and the proposal to make if that is the timelock", async () => {
    const { as, asBob, admin, ids, rewards, protocol, refuses } = await loadFarms();
    await refuses(() => sdk.setGaugeListed(asBob, { farm: STABLE }), "NotAdmin", `Only ${admin.address} may`);
    await rewards.transferOwnership(protocol.timelock);
    const error = await rejects(sdk.setGaugeListed(await as(admin), { farm: STABLE }), "NotAdmin", "The timelock,");
    expect(error.remedy).to.equal(`Make a proposal that calls setListed(${ids.stable}, true) on ${rewards.target}.`);
  });

  it("warns of a pool with a hook, and of one whose swaps are reserved", async () => {
    const { as, asAlice, admin, bob, dai, usdc, protocol, warnings } = await loadFarms();
    const asAdmin = await as(admin);
    const [plain] = (await sdk.listPools(asAlice)) as sdk.PoolInfo<"range">[];
    const hook = await deployHook(asAlice, plain.key);
    const [key] = await hook.create(10n ** 9n);
    await sdk.setGaugeListed(asAdmin, { farm: sdk.poolIdOf(key) });
    expect(warnings.pop()).to.include(`has the hook ${hook.address}`);

    const create = "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";
    await protocol.factory[create](0, 0, 100, 60, ...[dai, usdc].sort(byAddress), 0, 15, bob, false, true);
    const range = { ...STABLE, minPrice: "0.99", maxPrice: "1.01" };
    await sdk.openBinPosition(asAlice, { ...range, amounts: { DAI: "1" } });
    await sdk.setGaugeListed(asAdmin, { farm: (await sdk.createFarm(asAlice, range)).farm });
    expect(warnings.pop()).to.include("reserves its swaps");
  });
});
