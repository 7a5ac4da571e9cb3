import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { ethers } from "hardhat";
import { span } from "../../support/bins/orders";
import { at } from "../../support/escrow/fixtures";
import { DAY, WEEK, weekOf } from "../../support/escrow/votes";
import { min, sum } from "../../support/exact";
import { ANY_PRICE, E18, eventsOf, LIQUIDITY, NATIVE } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";
import { loadRewards, refuses, rewardsAbi } from "../../support/incentives/fixtures";
import { type Id, MeterModel, YOUTH } from "../../support/incentives/meter";
import { bribeOffer, budgetOffer, farmOffer, type Offer, OfferKind } from "../../support/incentives/offers";
import { PotsModel } from "../../support/incentives/pots";
import { anyDice, type Dice, pick, sizeUpTo } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const EDGE = 100_000;

/**
 * Offers in one currency on a bin farm and two range pools, of which Q stays empty, in step with the models. Each reading of a meter must be
 * within rounding of the exact seconds, and each payment must be exactly what that reading is worth.
 */
async function openGame(inCoin: boolean) {
  const fixture = await loadRewards();
  const { rewards, farms, escrow, exchange, alice, bob, team, partner, P, Q, binFarm, week } = fixture;
  const { clamm } = exchange;
  const users = [alice, bob];
  const funders = [team, partner];
  const token = inCoin ? NATIVE : fixture.token;
  const balance = () => (inCoin ? ethers.provider.getBalance(rewards) : fixture.token.balanceOf(rewards));
  const budget = budgetOffer(token);
  const claimable = [
    farmOffer(P, token),
    farmOffer(binFarm, token),
    bribeOffer(P, token),
    bribeOffer(binFarm, token, E18),
  ];
  const offers = [budget, farmOffer(Q, token), ...claimable];

  let now = await time.latest();
  let tick = 0;
  const pots = new PotsModel();
  const meters = { [P]: new MeterModel(now), [Q]: new MeterModel(now), [binFarm]: new MeterModel(now, 0) };
  const positions = new Map<Id, { owner; id: bigint; range: [number, number] }>();
  const books = { funded: 0n, paid: 0n };

  /** The next transaction comes so much later. */
  async function pass(seconds: number) {
    now += seconds;
    for (const farm of [Q, binFarm]) meters[farm].passTo(now);
    meters[P].passTo(now, (id) => positions.get(id).range[0] <= tick && tick < positions.get(id).range[1]);
    await at(now);
  }

  async function provide(owner, liquidity: bigint, range: [number, number]) {
    const { id } = await fixture.provide(owner, liquidity, range);
    positions.set(id, { owner, id, range });
    meters[P].resize(id, liquidity);
  }
  // Swaps need some liquidity, so this position stays.
  await pass(1);
  await provide(alice, LIQUIDITY, [-EDGE, EDGE]);

  const indexOf = async ({ owner, id }) => (await clamm.getAllPositions(owner)).findIndex((each) => each.id === id);
  const present = () => (weekOf(now) - week(0)) / WEEK;
  const weeksOf = (first: number, count: number) => span(first, first + count - 1).map((n) => week(n));

  /** Who can claim an offer: each position that there has been, or each account. */
  const claimantsOf = ({ kind, farm }: Offer) =>
    kind === OfferKind.Farm && farm === P ? [...positions.values()] : users.map((owner) => ({ owner, id: 0n }));

  /** Checks a claim or a refund that has just been mined, and tells whether it paid. */
  async function settle(sent, event: string, offer: Offer, weeks: number[], { read, exact, pay }) {
    const meter = offer.farm === binFarm ? farms : clamm;
    const readings: bigint[] = offer.kind === OfferKind.Farm ? await read(meter) : [];
    for (const [i, seconds] of readings.entries()) {
      expect(seconds, "the seconds [I39]").to.be.within(
        ...(exact(meters[offer.farm], weeks[i]).bounds() as [bigint, bigint]),
      );
    }
    const [{ amount }] = await eventsOf(sent, event, rewardsAbi);
    expect(amount, event).to.equal(sum(weeks.map((each, i) => pay({ offer, week: each, now, seconds: readings[i] }))));
    books.paid += amount;
    return `${event} ${amount > 0n ? `of a ${Object.keys(OfferKind)[offer.kind]}` : "nothing"}`;
  }

  async function claim(offer: Offer, { owner, id }, first: number, count: number) {
    const index = Math.max(0, await indexOf({ owner, id }));
    const sent = await rewards.connect(owner).claim(offer, id, index, week(first), count, owner);
    return settle(sent, "Claimed", offer, weeksOf(first, count), {
      read: (meter) => meter.getSeconds(offer.farm, owner, id, index, week(first), count),
      exact: (model: MeterModel, each: number) => model.secondsOf(id || owner.address, each),
      pay: (when) => pots.claim(when, id || owner.address),
    });
  }

  async function refund(offer: Offer, refundee, first: number, count: number) {
    const sent = await rewards.connect(refundee).refund(offer, week(first), count, refundee);
    return settle(sent, "Refunded", offer, weeksOf(first, count), {
      read: (meter) => meter.getIdleSeconds(offer.farm, week(first), count),
      exact: (model: MeterModel, each: number) => model.idleSeconds(each),
      pay: (when) => pots.refund(when, refundee.address),
    });
  }

  async function fund(offer: Offer, first: number, count: number, perWeek: bigint, funder) {
    await fixture.fund(offer, first, count, perWeek, funder);
    for (const each of weeksOf(first, count)) pots.fund(offer, each, perWeek, funder.address);
    if (offer.kind === OfferKind.Farm) meters[offer.farm].extend(week(first + count - 1));
    books.funded += perWeek * BigInt(count);
    return "funded";
  }
  // So that there is something to take from the start.
  for (const offer of offers)
    for (const funder of funders) await pass(1).then(() => fund(offer, 0, 6, E18 + 1n, funder));

  /** A run of weeks in the past, around the present or just ahead. */
  const anyWeeks = ({ c, digits }: Dice) => [present() - (c % 6), 1 + Number(digits % 8n)] as const;

  const moves = {
    fund(dice: Dice) {
      const first = present() + Number(dice.flag);
      const count = 1 + Number(dice.digits % 4n);
      const perWeek = sizeUpTo(inCoin ? E18 : 2n ** 120n, dice);
      return fund(pick(offers, dice.a), first, count, perWeek, funders[dice.user]);
    },
    async cancel({ user, flag }: Dice) {
      const first = present() + 2 + Number(flag);
      const refundee = funders[user];
      await rewards.connect(refundee).cancel(budget, week(first), 2, refundee);
      const amount = sum(weeksOf(first, 2).map((each) => pots.cancel(budget, each, refundee.address)));
      books.paid += amount;
      return amount > 0n ? "cancelled" : "cancelled nothing";
    },
    async vote(dice: Dice) {
      const voter = users[dice.user];
      const farm = pick([P, Q, binFarm], dice.a >> 4);
      const polled = weekOf(now);
      const power = await escrow.getVotes(voter);
      const votes = pick([0n, power, sizeUpTo(power, dice), dice.digits % power], dice.a);
      const cast = pots.votesOf(polled, undefined, voter.address) - pots.votesOf(polled, farm, voter.address) + votes;
      const sent = fixture.vote(voter, present(), { [farm]: votes });
      if (cast > power) return refuses(sent, "TooManyVotes", cast, power).then(() => "too many votes");
      await sent;
      pots.vote(polled, farm, voter.address, votes);
      if (votes > 0n) meters[farm].extend(polled + WEEK);

      const { total } = await rewards.getVotes(polled, farm, voter);
      expect(total, "the week's votes").to.equal(pots.votesOf(polled));
      expect(total, "the week's votes [I41]").to.be.at.most(await escrow.getPastTotalSupply(polled - 1));
      return "voted";
    },
    claim(dice: Dice) {
      const offer = pick(claimable, dice.a);
      return claim(offer, pick(claimantsOf(offer), dice.a >> 4), ...anyWeeks(dice));
    },
    refund: (dice: Dice) => refund(pick(offers, dice.a), funders[dice.user], ...anyWeeks(dice)),
    async resize(dice: Dice) {
      const open = [...positions.values()].slice(1).filter(({ id }) => meters[P].liquidityOf(id) > 0n);
      const size = LIQUIDITY / 10n ** 6n + sizeUpTo(10n * LIQUIDITY, dice);
      if (open.length < 2) {
        // A position that opens and closes while the meter is off is forgotten, and has no holder to claim.
        if (!meters[P].isRunning) return "the meter is off";
        await provide(users[dice.user], size, dice.flag ? [-EDGE, 0] : [0, EDGE]);
        return "opened";
      }
      const position = pick(open, dice.a);
      const asOwner = clamm.connect(position.owner);
      const index = await indexOf(position);
      await (dice.flag ? asOwner.changeLiquidity(index, size, true, ...ANY_PRICE) : asOwner.removePosition(index));
      meters[P].resize(position.id, dice.flag ? meters[P].liquidityOf(position.id) + size : 0n);
      return dice.flag ? "grew" : "closed";
    },
    async swap() {
      await exchange.sell(tick >= 0, E18 / 2n);
      tick = Number((await exchange.pool()).currentTickIndex);
      return "swapped";
    },
    async moveUnits(dice: Dice) {
      const [user, other] = dice.user ? users : users.toReversed();
      const change = ({ address }, units: bigint) =>
        meters[binFarm].resize(address, meters[binFarm].liquidityOf(address) + units);
      const own = meters[binFarm].liquidityOf(user.address);
      const size = sizeUpTo(10n ** 37n, dice);
      if (own === 0n || dice.a % 3 === 0) {
        await fixture.deposit(binFarm, size, user);
        change(user, size);
        return "deposited";
      }
      const units = dice.otherFlag ? own : min(own, size);
      await (dice.flag ? farms.connect(user).transfer(other, binFarm, units) : fixture.withdraw(binFarm, units, user));
      change(user, -units);
      if (dice.flag) change(other, units);
      return dice.flag ? "transferred" : "withdrew";
    },
  };

  return {
    async play(dice: Dice): Promise<string> {
      const toEdge = weekOf(now) + WEEK - now;
      const wait = dice.c % 13 === 0 ? toEdge - Number(dice.otherFlag) : pick([1, 12, YOUTH - 1, 3_600, DAY], dice.c);
      await pass(Math.max(1, wait));
      const { fund, vote, claim, refund, moveUnits } = moves;
      const what = await pick([...Object.values(moves), fund, vote, claim, refund, moveUnits], dice.b)(dice);
      expect(await balance(), "the balance [I40]").to.equal(books.funded - books.paid);
      return what;
    },
    /** Once every offer has ended, everyone takes all. Gives what is left, and the most that rounding may leave. */
    async finish() {
      await pass(6 * WEEK);
      let dust = 0n;
      for (const offer of offers) {
        const claimants = claimable.includes(offer) ? claimantsOf(offer) : [];
        for (let first = 0; first < present(); first += 53) {
          const count = Math.min(53, present() - first);
          for (const claimant of claimants) await pass(1).then(() => claim(offer, claimant, first, count));
          for (const funder of funders) await pass(1).then(() => refund(offer, funder, first, count));
        }
        for (const each of weeksOf(0, present()).filter((each) => pots.potOf(offer, each) > 0n)) {
          // A refund is rounded twice: as a part of a budget, and as a part of the week.
          dust += BigInt(claimants.length + 2 * funders.length);
          if (offer.kind !== OfferKind.Farm) continue;
          const meter = meters[offer.farm];
          const earned = claimants.map(({ owner, id }) => meter.secondsOf(id || owner.address, each));
          const shares = [...earned, meter.idleSeconds(each)].map((seconds) =>
            seconds.shareOf(pots.potOf(offer, each)),
          );
          dust += sum(shares.map(([least, most]) => most - least));
        }
      }
      return { left: await balance(), dust };
    },
  };
}

describeInFullRun("Random offers, votes, claims and refunds", () => {
  for (const inCoin of [false, true]) {
    it(`pay what the models do, and all but dust in the end, in ${inCoin ? "the coin" : "a token"} [I39, I40, I41]`, async () => {
      const { play, finish } = await openGame(inCoin);
      const counts: Record<string, number> = {};
      for (const dice of fc.sample(anyDice, { seed: 2 * FIRST_SEED + Number(inCoin), numRuns: STEPS })) {
        const what = await play(dice);
        counts[what] = (counts[what] ?? 0) + 1;
      }
      const { left, dust } = await finish();
      expect(left).to.be.at.most(dust);
      reportCounts(counts, [
        "Claimed of a Farm",
        "Refunded of a Farm",
        "voted",
        "closed",
        "swapped",
        "transferred",
        "withdrew",
      ]);
    });
  }
});
