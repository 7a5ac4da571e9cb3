import { WEEK } from "../../../test/support/escrow/votes";
import { sum } from "../../../test/support/exact";
import { farmOffer, OfferKind, offerIdOf, type Offer } from "../../../test/support/incentives/offers";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import type { Checkable, World } from "../world";
import { findFarm, usersAsPayees, type Payee } from "./farm";
import { listWeeks, runsOver, type Weeks } from "./weeks";

/** One offer that has had a pot: in which weeks, and what each has paid. */
export class OfferBook implements Checkable {
  readonly id: string;
  private readonly paid = new Map<number, bigint>();

  constructor(readonly offer: Offer) {
    this.id = offerIdOf(offer);
  }

  /** Those that have a pot. */
  weeks({ rewards: { model } }: World): number[] {
    return [...this.paid.keys()].filter((week) => model.potOf(this.offer, week) > 0n);
  }

  /** With an amount of zero, this only notes that the week may have a pot. */
  record(world: World, week: number, amount = 0n): void {
    world.touch(this).paid.set(week, (this.paid.get(week) ?? 0n) + amount);
    expectAtMost("What a week has paid beyond its pot [I40]", 0n, this.unpaid(world, week));
  }

  /** Those who have earned a wei or more in some of these weeks. */
  earners(world: World, weeks: Weeks): Payee[] {
    const { model } = world.rewards;
    const { kind, farm: farmId } = this.offer;
    if (kind === OfferKind.Budget) return [];
    const farm = findFarm(world.farms, farmId);
    const earnedIn = (week: number, payee: Payee): bigint =>
      kind === OfferKind.Bribe
        ? model.votesOf(week, farmId, payee.account)
        : farm.secondsIn(world, week, payee).shareOf(model.potOf(this.offer, week))[1];
    const payees = kind === OfferKind.Bribe ? usersAsPayees(world) : farm.payees(world);
    return payees.filter((payee) => listWeeks(weeks).some((week) => earnedIn(week, payee) > 0n));
  }

  /** Those who have a part in the pot of some of these weeks. */
  refundees({ rewards: { model }, deployment }: World, weeks: Weeks): string[] {
    return deployment.users.filter((user) => listWeeks(weeks).some((week) => model.potOf(this.offer, week, user) > 0n));
  }

  /** What a budget's votes have given to the farms counts as paid. */
  unpaid(world: World, week: number): bigint {
    const { model } = world.rewards;
    const farms = this.offer.kind === OfferKind.Budget ? world.farms : [];
    const offers = farms.map(({ id }) => farmOffer(id, this.offer.token));
    const emissions = sum(offers.map((offer) => model.potOf(offer, week) - model.fundingOf(offer, week)));
    return model.potOf(this.offer, week) - emissions - (this.paid.get(week) ?? 0n);
  }

  /** The most that a week can keep for good: a wei for each division, and what the meter may round away. */
  roundingIn(world: World, week: number): bigint {
    const { model } = world.rewards;
    const { offer } = this;
    const pot = model.potOf(offer, week);
    if (pot === 0n) return 0n;
    if (offer.kind === OfferKind.Budget)
      return BigInt(world.farms.filter(({ id }) => model.votesOf(week - WEEK, id)).length);

    const { users } = world.deployment;
    // Each user can be a voter and a refundee.
    if (offer.kind === OfferKind.Bribe) return 2n * BigInt(users.length);
    const farm = findFarm(world.farms, offer.farm);
    const shares = [
      ...farm.payees(world).map((payee) => farm.secondsIn(world, week, payee).shareOf(pot)),
      ...users.map((user) => farm.secondsIn(world, week).shareOf(model.potOf(offer, week, user))),
    ];
    // A refundee's part of a budget is rounded too.
    return sum(shares.map(([least, most]) => most - least + 1n)) + BigInt(users.length);
  }

  check(world: World): Promise<unknown> {
    const ended = this.weeks(world).filter((week) => week + WEEK <= world.now);
    return Promise.all([
      ...runsOver([...this.paid.keys()]).map((weeks) => this.checkPots(world, weeks)),
      ...runsOver(ended).map((weeks) => this.checkDues(world, weeks)),
    ]);
  }

  private async checkPots({ deployment, rewards: { model } }: World, weeks: Weeks): Promise<void> {
    const expected = listWeeks(weeks).map((week) => model.potOf(this.offer, week));
    expectSame("An offer's pots", await deployment.rewards.read("getPots", this.offer, ...weeks), expected);
  }

  /** In weeks that have ended, pot = claimed + refunded + what the contract says is due + rounding. */
  private async checkDues(world: World, weeks: Weeks): Promise<void> {
    const { rewards } = world.deployment;
    const { offer } = this;
    const dues = await Promise.all([
      ...this.earners(world, weeks).map(({ account, id, index }) =>
        rewards.read("claimable", offer, account, id, index, ...weeks),
      ),
      ...this.refundees(world, weeks).map((user) => rewards.read("refundable", offer, user, ...weeks)),
    ]);
    const unpaid = sum(listWeeks(weeks).map((week) => this.unpaid(world, week)));
    const rounding = sum(listWeeks(weeks).map((week) => this.roundingIn(world, week)));
    expectAtMost("What an offer owes [I1, I40]", sum(dues), unpaid);
    expectAtMost("What an offer owes to nobody [I40]", unpaid - sum(dues), rounding);
  }
}
