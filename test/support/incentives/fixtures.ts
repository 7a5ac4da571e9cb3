import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Interface, MaxUint256, toBeHex } from "ethers";
import { ethers } from "hardhat";
import { BinFarms__factory, Rewards__factory } from "../../../typechain-types";
import { loadMarket, type Market, payoutTo } from "../bins/market";
import { at, deployEscrow, errorAbi as otherErrors, startWeek } from "../escrow/fixtures";
import { DAY, WEEK } from "../escrow/votes";
import { ANY_PRICE, E18, eventsOf, expectMoves, FAR_FUTURE, NATIVE, poolIdOf, refusalsOf } from "../exchange";
import { farmIdOf, type Offer } from "./offers";

export const rewardsAbi = Rewards__factory.createInterface();
export const farmsAbi = BinFarms__factory.createInterface();

/** Every error of the two contracts, and of those that they call. */
export const errorAbi = new Interface(
  [rewardsAbi, farmsAbi, otherErrors].flatMap(({ fragments }) => fragments.filter(({ type }) => type === "error")),
);

export const refuses = refusalsOf(errorAbi);

/** A stake in a farm of either kind. Stakes that add up to a power of two are metered without any rounding. */
export const STAKE = 2n ** 60n;

/** A view with this reads at the time of the next transaction. */
const PENDING = { blockTag: "pending" };

/** The ids of a range pool and of a bin farm that do not exist. */
export const UNKNOWN_FARMS = [toBeHex(2n ** 160n, 32), toBeHex(2n ** 160n - 1n, 32)];

/** Adds the bin farms to a market. */
export async function withBinFarms(market: Market) {
  const { alice, bob, factory, wrapped, A, B, C } = market;
  const farms = (await ethers.deployContract("BinFarms", [factory, wrapped])).connect(alice);

  async function allowFarms(...tokens) {
    for (const token of tokens) for (const user of [alice, bob]) await token.connect(user).approve(farms, MaxUint256);
  }
  await allowFarms(A, B, C, wrapped);

  /** Creates a farm, whose bins weigh the same by default, and gives its id. */
  async function newFarm(pool, binIds: number[], weights = binIds.map(() => E18)) {
    await farms.createFarm(pool, binIds, weights);
    return farmIdOf(pool, binIds, weights);
  }

  async function outcome(sending, event: string) {
    const sent = await sending;
    const [{ amountA, amountB }] = await eventsOf(sent, event, farmsAbi);
    return { sent, amountA, amountB };
  }

  return {
    ...{ ...market, allowFarms, newFarm },
    /** The bin farms as alice. */
    farms,
    /** Holds the seeded pool's ticks -1 to 1. */
    binFarm: await newFarm(market.pool, [3, 4, 5]),
    deposit: (farm: string, units: bigint, user = alice, overrides = {}) =>
      outcome(
        farms.connect(user).deposit(farm, units, MaxUint256, MaxUint256, user, FAR_FUTURE, overrides),
        "Deposited",
      ),
    withdraw: (farm: string, units: bigint, user = alice, changes = {}) =>
      outcome(farms.connect(user).withdraw(farm, units, payoutTo(user, changes), FAR_FUTURE), "Withdrawn"),
  };
}

const deployBinFarms = async () => withBinFarms(await loadMarket());

async function deployRewards() {
  const market = await deployBinFarms();
  const { admin, alice, bob, exchange, farms, binFarm } = market;
  const [team, partner] = (await ethers.getSigners()).slice(4);
  const { escrow, stake } = await deployEscrow();
  const rewards = await ethers.deployContract("Rewards", [escrow, exchange.clamm, farms, admin]);

  /** Gives both funders more than they can spend. */
  async function endow(token) {
    for (const funder of [team, partner]) {
      await token.mint(funder, 2n ** 140n);
      await token.connect(funder).approve(rewards, MaxUint256);
    }
    return token;
  }
  const token = await endow(await ethers.deployContract("TestToken", ["PAY", 18]));

  const otherKey = await exchange.createPool(exchange.X, exchange.Z);
  const P = exchange.poolId;
  const Q = poolIdOf(otherKey);
  for (const farm of [P, Q, binFarm]) await rewards.setListed(farm, true);
  for (const voter of [alice, bob]) {
    await stake(voter);
    await escrow.connect(voter).delegate(voter);
  }
  const firstWeek = await startWeek();

  /** The start of a week, counted from the fixture's, or a time some days into it. */
  const week = (n: number, days = 0) => firstWeek + n * WEEK + days * DAY;

  /** The view and the call give the same amount, in the same second, and it moves from the contract to the caller. */
  async function expectPaid(offer: Offer, payee, amount: bigint, shown: Promise<bigint>, send: () => Promise<unknown>) {
    expect(await shown, "what the view shows").to.equal(amount);
    const sent = await send();
    await expectMoves(sent, rewards, [[offer.token, -amount]]);
    await expectMoves(sent, payee, [[offer.token, amount]]);
    return sent;
  }

  return {
    ...{ ...market, team, partner, escrow, stake, token, endow, P, Q, otherKey, week },
    /** The rewards as their owner. */
    rewards,
    /** The next transaction runs at this time. */
    on: (n: number, days = 0) => at(week(n, days)),
    /** Mines a block at this time, for views to read. */
    reach: (n: number, days = 0) => time.increaseTo(week(n, days)),
    /** The funder is its own refundee. */
    fund: (offer: Offer, first: number, count: number, perWeek: bigint, funder = team) =>
      rewards.connect(funder).fund(offer, week(first), count, perWeek, funder, {
        value: offer.token === NATIVE ? BigInt(count) * perWeek : 0n,
      }),
    vote: (voter, n: number, ballot: Record<string, bigint>) =>
      rewards.connect(voter).vote(week(n), Object.keys(ballot), Object.values(ballot)),
    /** Opens a listed position, around the price by default, and gives what a claim names it by. */
    async provide(owner, liquidity: bigint, [lower, upper] = [-100, 100], key = exchange.key) {
      const sent = exchange.clamm.connect(owner).createPosition(key, lower, upper, liquidity, ...ANY_PRICE);
      const [{ id }] = await eventsOf(sent, "PositionCreated");
      return { owner, id, index: (await exchange.clamm.getAllPositions(owner)).length - 1 };
    },
    /** The claimant is a range position, or else the account of a voter or of a bin farm's holder. */
    expectClaim(offer: Offer, claimant, first: number, count: number, amount: bigint) {
      const { owner = claimant, id = 0, index = 0 } = claimant;
      const shown = rewards.claimable(offer, owner, id, index, week(first), count, PENDING);
      const send = () => rewards.connect(owner).claim(offer, id, index, week(first), count, owner);
      return expectPaid(offer, owner, amount, shown, send);
    },
    expectRefund(offer: Offer, refundee, first: number, count: number, amount: bigint) {
      const shown = rewards.refundable(offer, refundee, week(first), count, PENDING);
      const send = () => rewards.connect(refundee).refund(offer, week(first), count, refundee);
      return expectPaid(offer, refundee, amount, shown, send);
    },
  };
}

/** The market, with a farm in its seeded bin pool. */
export const loadBinFarms = () => loadFixture(deployBinFarms);

/**
 * All of that and `Rewards`, at the first second of a week. The bin farm and the empty range pools P and Q are listed,
 * and no meter has run. Alice and bob have over 10^18 votes each, and carol has none.
 */
export const loadRewards = () => loadFixture(deployRewards);
