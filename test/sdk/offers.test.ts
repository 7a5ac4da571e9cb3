import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseUnits, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { DAY, WEEK } from "../support/escrow/votes";
import { itInFullRun } from "../support/full-run";
import { budgetOffer, bribeOffer, farmOffer } from "../support/incentives/offers";
import { BASIS_POINT, deployHook } from "../support/sdk/hooked";
import { expectAmounts, FINE_BINS, fund, loadFarms, STABLE } from "../support/sdk/offers";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, messagesOf, signerWith, typesOf } from "../support/sdk/world";

const CREATE_PERMISSIONED =
  "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";

const dai = (...amounts: number[]) => amounts.map((amount) => parseUnits(String(amount)));

describe("fundFarm", () => {
  it("divides a total among the weeks, and leaves the remainder with the sender", async () => {
    const world = await loadFarms();
    const options = { farm: ETH_USDC, token: "USDC", total: "100", weeks: 3, start: "next", refundee: world.carol };
    const funded = await act(sdk.fundFarm, world.asBob, options);
    expect(`${funded.perWeek}, ${funded.total}, ${funded.missed}`).to.equal("33.333333 USDC, 99.999999 USDC, 0 USDC");
    expect(funded).to.deep.include({ start: world.dateOf(1), end: world.dateOf(4), refundee: world.carol.address });
    const pots = await world.rewards.getPots(farmOffer(world.ids.ether, world.usdc.target), world.week(0), 5);
    expect([...pots]).to.deep.equal([0n, 33_333_333n, 33_333_333n, 33_333_333n, 0n]);
    expect(world.warnings).to.deep.equal([]);
  });

  it("starts at once by default, in the coin too, and says what the time that has passed will refund", async () => {
    const world = await loadFarms();
    const funded = await act(sdk.fundFarm, world.asBob, { farm: ETH_USDC, token: "ETH", perWeek: "7", weeks: 2 });
    expect(funded.start).to.deep.equal(world.dateOf(0));
    expect(Number(funded.missed.value)).to.be.closeTo(1, 0.001);
    expect(world.warnings).to.have.length(1);
    expect(world.warnings[0]).to.match(/Of its 7 ETH, about 1(\.00\d)? ETH comes back as a refund when it ends\.$/);
    await world.goTo(1);
    const [refund] = (await sdk.listRefunds(world.asBob)).totals;
    expect(Number(refund.value)).to.be.closeTo(Number(funded.missed.value), 0.001);
  });

  it("says what goes to earlier providers if the meter was running already", async () => {
    const world = await loadFarms();
    await fund(world.asBob);
    await world.goTo(0, 3 * DAY);
    const preview = await fund(world.asBob, { start: "now", preview: true });
    expect(messagesOf(preview)[0]).to.match(/about 100(\.\d)? DAI comes back .* about 200(\.\d)? DAI goes at once/);
  });

  it("starts with the week of a moment, and says so if that is sooner", async () => {
    const world = await loadFarms();
    expect((await fund(world.asBob, { start: world.dateOf(3) })).start).to.deep.equal(world.dateOf(3));
    expect(world.warnings).to.deep.equal([]);
    expect((await fund(world.asBob, { start: world.week(3) + DAY })).start).to.deep.equal(world.dateOf(3));
    expect(world.warnings.join()).to.include("before the time given");
  });

  it("refuses bad terms before it sends anything", async () => {
    const { asBob, refuses, week, rewards, odd } = await loadFarms();
    const refusals: [object, string, string][] = [
      [{ total: "1" }, "InvalidOption", "both are given"],
      [{ perWeek: undefined }, "InvalidOption", "neither is given"],
      [{ perWeek: "0" }, "InvalidAmount", "perWeek is zero"],
      [{ perWeek: undefined, total: 2n, weeks: 3 }, "InvalidAmount", "less than one smallest unit"],
      [{ weeks: 0 }, "InvalidOption", "from 1 to 53"],
      [{ weeks: 53 }, "InvalidOption", "can be funded only until"],
      [{ start: "soon" }, "InvalidOption", '"now", "next"'],
      [{ start: week(0) - 1 }, "InvalidWeeks", "a week that is over"],
      [{ refundee: rewards.target }, "InvalidRecipient", ""],
      [{ perWeek: "10000001" }, "BalanceTooLow", "10000001 DAI"],
    ];
    for (const [options, code, text] of refusals) await refuses(() => fund(asBob, options), code, text);
    await odd.connect(asBob.signer).approve(rewards, ethers.MaxUint256);
    await odd.setQuirk(Quirk.Taxes);
    await refuses(() => fund(asBob, { token: odd }), "TransferShortfall");
    expect((await fund(asBob, { weeks: 53, start: "now" })).end.getTime()).to.equal(week(53) * 1_000);
  });

  it("fails clearly once its first week is over, and otherwise keeps to the weeks that it showed", async () => {
    const world = await loadFarms();
    const options = { token: "ETH", perWeek: "1", preview: true, deadline: "2 weeks" };
    const present = await fund(world.asBob, { ...options, start: "now" });
    const next = await fund(world.asBob, options);
    await world.goTo(1, 60);
    await world.refuses(() => present.send(), "InvalidWeeks", "a week that is over");
    await next.send();
    const pots = await world.rewards.getPots(farmOffer(world.ids.ether, sdk.NATIVE), world.week(0), 3);
    expect([...pots]).to.deep.equal(dai(0, 1, 0));

    const sendTransaction = async (request) => (await world.goTo(2), world.bob.sendTransaction(request));
    const late = await world.as(signerWith(world.bob, { sendTransaction }));
    await rejects(fund(late, { token: "ETH", perWeek: "1", start: "now" }), "InvalidWeeks");
  });

  it("warns of a pool whose hook or whose only trader could take the pot", async () => {
    const { asBob, bob, protocol, usdc, odd, binFarms, warnings } = await loadFarms();
    const [plain] = (await sdk.listPools(asBob)) as sdk.PoolInfo<"range">[];
    const hook = await deployHook(asBob, plain.key);
    await fund(asBob, { farm: sdk.poolIdOf((await hook.create(BASIS_POINT))[0]) });
    expect(warnings.splice(0).join()).to.include(`has the hook ${hook.address}`);

    const create = protocol.factory[CREATE_PERMISSIONED];
    const tokens = [usdc.target, odd.target].sort((a, b) => (BigInt(a as string) < BigInt(b as string) ? -1 : 1));
    const settings = [10n ** 15n, 10n ** 15n, 100, 60, tokens[0], tokens[1], 0, 1, bob, false, true] as const;
    const pool = await create.staticCall(...settings);
    await create(...settings);
    await sdk.openBinPosition(asBob, {
      base: odd,
      quote: usdc,
      pool,
      minPrice: "0.9",
      maxPrice: "1.1",
      amounts: { USDC: "9" },
    });
    await binFarms.createFarm(pool, [1], [10n ** 18n]);
    warnings.length = 0;
    await fund(asBob, { farm: { base: odd, quote: usdc, engine: "bins" } });
    expect(warnings.join()).to.include("reserves its swaps");
  });
});

describe("fundBudget and cancelBudget", () => {
  it("fund from next week, in a transaction for every 53 weeks", async () => {
    const world = await loadFarms();
    for (const token of ["DAI", "ETH"]) {
      const funded = await act(sdk.fundBudget, world.asBob, { token, perWeek: "2", weeks: 54 });
      expect(funded).to.deep.include({ start: world.dateOf(1), end: world.dateOf(55) });
      expect(funded.receipts).to.have.length(token === "DAI" ? 3 : 2);
      const offer = budgetOffer(funded.total.token.address);
      expect([...(await world.rewards.getPots(offer, world.week(0), 2))]).to.deep.equal(dai(0, 2));
      expect([...(await world.rewards.getPots(offer, world.week(53), 3))]).to.deep.equal(dai(2, 2, 0));
    }
    await world.refuses(() => sdk.fundBudget(world.asBob, { token: "DAI", perWeek: "1", weeks: 520 }), "InvalidOption");
    const now = await sdk.fundBudget(world.asBob, {
      token: "DAI",
      perWeek: "1",
      weeks: 1,
      start: "now",
      preview: true,
    });
    expect(messagesOf(now)[0]).to.include("last week's votes");
  });

  it("put what was funded before a failure in the error's outcome", async () => {
    const world = await loadFarms();
    let sent = 0;
    const sendTransaction = (request) =>
      ++sent === 2 ? Promise.reject({ code: "ACTION_REJECTED" }) : world.bob.sendTransaction(request);
    const exchange = await world.as(signerWith(world.bob, { sendTransaction }));
    const { outcome } = await rejects(sdk.fundBudget(exchange, { token: "ETH", perWeek: "1", weeks: 60 }), "Declined");
    expect(outcome.delta.get(1)).to.equal(-parseUnits("53"));
  });

  it("take back the sender's own part of the weeks on which nobody can yet vote", async () => {
    const world = await loadFarms();
    const { asAlice, asBob } = world;
    await sdk.fundBudget(asBob, { token: "DAI", perWeek: "10", weeks: 60 });
    await sdk.fundBudget(asAlice, { token: "DAI", perWeek: "1", weeks: 4 });
    await world.refuses(
      () => sdk.cancelBudget(asBob, { token: "DAI", from: world.dateOf(1) }),
      "InvalidWeeks",
      "final",
    );

    expectAmounts(
      [(await act(sdk.cancelBudget, asBob, { token: "DAI", from: world.dateOf(58) })).amount],
      { DAI: "30" },
      0n,
    );
    const cancelled = await act(sdk.cancelBudget, asBob, { token: "DAI" });
    expect(`${cancelled.amount}`).to.equal("560 DAI");
    expect(cancelled.start).to.deep.equal(world.dateOf(2));
    const pots = await world.rewards.getPots(budgetOffer(world.dai.target), world.week(1), 5);
    expect([...pots]).to.deep.equal(dai(11, 1, 1, 1, 0));
    expect((await sdk.cancelBudget(asBob, { token: "DAI" })).receipts).to.deep.equal([]);

    const preview = await sdk.cancelBudget(asAlice, { token: "DAI", preview: true, deadline: "2 weeks" });
    await time.increase(WEEK);
    await world.refuses(() => preview.send(), "InvalidWeeks", "Voting has begun");
  });
});

describe("offerBribe", () => {
  it("is for the present week's votes, with a quorum in whole votes", async () => {
    const world = await loadFarms();
    const bribe = await act(sdk.offerBribe, world.asAlice, {
      farm: FINE_BINS,
      token: "DAI",
      total: "500",
      quorum: "1000",
    });
    expect(bribe).to.deep.include({ quorum: "1000", weeks: 1, start: world.dateOf(0) });
    const offer = bribeOffer(world.ids.bins, world.dai.target, parseUnits("1000"));
    expect([...(await world.rewards.getPots(offer, world.week(0), 2))]).to.deep.equal(dai(500, 0));
    expect(world.warnings).to.deep.equal([]);
    const { bribes } = await sdk.getFarm(world.asAlice, { farm: bribe.farm });
    expect(bribes.map(({ amount, quorum }) => `${amount} ${quorum}`)).to.deep.equal(["500 DAI 1000"]);
  });

  it("warns if the farm cannot be voted for, and refuses a quorum of zero", async () => {
    const { asAlice, warnings, refuses } = await loadFarms();
    const options = { farm: STABLE, token: "ETH", total: "1" };
    await refuses(() => sdk.offerBribe(asAlice, { ...options, quorum: "0" }), "InvalidAmount", "quorum is zero");
    await sdk.offerBribe(asAlice, options);
    expect(warnings.join()).to.include("is not listed");
  });
});

describe("A farm's name", () => {
  it("is its pair, its id, a start of that, or the farm itself", async () => {
    const { asBob, ids, binPool } = await loadFarms();
    const idOf = async (farm) => (await sdk.getFarm(asBob, { farm })).id;
    const short = `0x${ids.bins.slice(26, 34)}`;
    for (const name of [
      ETH_USDC,
      { ...ETH_USDC, fee: "0.3%" },
      { id: ids.ether },
      ids.ether.slice(2, 10).toUpperCase(),
    ]) {
      expect(await idOf(name)).to.equal(ids.ether);
    }
    for (const name of [FINE_BINS, { ...FINE_BINS, pool: binPool }, ids.bins, short, `0x${ids.bins.slice(26)}`]) {
      expect(await idOf(name)).to.equal(ids.bins);
    }
    expect(await sdk.getFarm(asBob, { farm: FINE_BINS })).to.include({ shortId: short });
  });

  it("is refused if it fits no farm, or several", async () => {
    const { asBob, binFarms, binPool, rewards, ids } = await loadFarms();
    const get = (farm) => sdk.getFarm(asBob, { farm });
    for (const bad of ["0x12", "ETH/USDC", 7, undefined, null])
      await rejects(get(bad), "InvalidOption", "farm must be");
    await rejects(get({ base: "ETH" }), "InvalidOption", "farm.quote");
    for (const unknown of ["0xabcdef12", ZeroHash, ethers.id("x")]) await rejects(get(unknown), "UnknownFarm");
    await rejects(get(binPool), "UnknownFarm", "is a bin pool");
    await rejects(get({ ...ETH_USDC, engine: "bins" }), "UnknownFarm", "no such bin farm");

    await binFarms.createFarm(binPool, [2], [10n ** 18n]);
    await rejects(get("0x000000"), "AmbiguousFarm", "2 farms");
    expect((await get(FINE_BINS)).id, "the listed one").to.equal(ids.bins);
    await rewards.setListed(ids.bins, false);
    await rejects(get(FINE_BINS), "AmbiguousFarm", ids.bins.slice(26));
  });
});

describe("A deployment without incentives", () => {
  it("lists nothing, and says what it lacks", async () => {
    const { bob, protocol } = await loadFarms();
    const exchange = await sdk.connectExchange(bob, { ...protocol, rewards: undefined, binFarms: undefined });
    expect(await sdk.listFarms(exchange)).to.deep.include({ farms: [], folded: 0 });
    for (const list of [sdk.listRewards, sdk.listRefunds]) {
      expect(await list(exchange)).to.deep.equal({ dues: [], totals: [], folded: 0 });
    }
    const farm = ETH_USDC;
    const terms = { token: "ETH", total: "1", weeks: 1 };
    for (const work of [
      () => sdk.getFarm(exchange, { farm }),
      () => sdk.fundFarm(exchange, { farm, ...terms }),
      () => sdk.offerBribe(exchange, { farm, ...terms }),
      () => sdk.fundBudget(exchange, terms),
      () => sdk.cancelBudget(exchange, { token: "ETH" }),
      () => sdk.claimRewards(exchange),
      () => sdk.claimRefunds(exchange),
    ]) {
      await rejects(work(), "MissingContract", "rewards");
    }
  });
});

describe("Incentives beside the range pools of release 0.1.0", () => {
  itInFullRun("refuse to farm those, and leave their positions as they were", () =>
    withReleased(async ({ chain, record, pool }) => {
      const quiet = { onWarning() {} };
      const addition = await sdk.prepareAddition(chain.admin, { ...quiet, record, save() {}, confirmations: 1 });
      const exchange = await sdk.connectRecord(chain.admin, await addition.send(), quiet);
      const farm = { base: "WETH", quote: "USDC", pool };
      await rejects(fund(exchange, { farm, token: "USDC" }), "NotSupported", "no meter");
      await rejects(sdk.getFarm(exchange, { farm: pool }), "NotSupported", "no meter");

      await sdk.fundBudget(exchange, { token: "USDC", total: "1", weeks: 1, start: "now" });
      const { id } = await sdk.openRangePosition(exchange, { ...farm, amounts: { USDC: "100" } });
      expect((await sdk.listFarms(exchange)).farms).to.deep.equal([]);
      expect((await sdk.listRewards(exchange)).dues).to.deep.equal([]);
      const given = await sdk.transferRangePosition(exchange, { id, recipient: `0x${"12".repeat(20)}` });
      expect(typesOf(given)).to.deep.equal(["action"]);
    }),
  );
});
