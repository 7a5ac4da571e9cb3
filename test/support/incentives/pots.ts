// The rules of pots and votes in unbounded integers, one week at a time. It refuses nothing, and believes its meter.
import { WEEK } from "../escrow/votes";
import { max } from "../exact";
import type { Id } from "./meter";
import { budgetOffer, type Offer, OfferKind } from "./offers";
import { SECOND } from "./seconds";

/** Stands for every farm, voter or refundee together. */
const ALL = "all";

const WHOLE_WEEK = BigInt(WEEK) * SECOND;

/** Amounts by any run of names. Each starts at zero. */
class Sums {
  private readonly sums = new Map<string, bigint>();

  get(...names: (Id | number)[]): bigint {
    return this.sums.get(names.join()) ?? 0n;
  }

  add(amount: bigint, ...names: (Id | number)[]): bigint {
    this.sums.set(names.join(), this.get(...names) + amount);
    return amount;
  }
}

const nameOf = ({ kind, farm, token, quorum }: Offer): string => [kind, farm, token, quorum].join();

/** One week of an offer, as of some time. */
export interface OfferWeek {
  offer: Offer;
  week: number;
  now: number;
  /** For a farm, what its meter reads for that week: the payee's seconds, or for a refund the idle ones. */
  seconds?: bigint;
}

/** A payee is a range position's id, or else an account. */
export class PotsModel {
  private readonly funded = new Sums();
  private readonly votes = new Sums();
  private readonly claimed = new Sums();
  private readonly refunded = new Sums();

  fund(offer: Offer, week: number, amount: bigint, refundee: string): void {
    for (const part of [refundee, ALL]) this.funded.add(amount, nameOf(offer), week, part);
  }

  cancel(budget: Offer, week: number, refundee: string): bigint {
    const amount = this.fundingOf(budget, week, refundee);
    this.fund(budget, week, -amount, refundee);
    return amount;
  }

  vote(week: number, farm: string, voter: string, votes: bigint): void {
    const change = votes - this.votesOf(week, farm, voter);
    for (const where of [farm, ALL]) for (const who of [voter, ALL]) this.votes.add(change, week, where, who);
  }

  /** Leave out the farm or the voter for the sum over all. */
  votesOf(week: number, farm = ALL, voter = ALL): bigint {
    return this.votes.get(week, farm, voter);
  }

  /** What was paid into the offer itself, for one refundee or for all. */
  fundingOf(offer: Offer, week: number, refundee = ALL): bigint {
    return this.funded.get(nameOf(offer), week, refundee);
  }

  /** A week's pot, or one refundee's part of it. */
  potOf(offer: Offer, week: number, refundee = ALL): bigint {
    const own = this.fundingOf(offer, week, refundee);
    const votes = this.votesOf(week - WEEK, offer.farm);
    if (offer.kind !== OfferKind.Farm || votes === 0n) return own;
    return own + (this.fundingOf(budgetOffer(offer.token), week, refundee) * votes) / this.votesOf(week - WEEK);
  }

  claimable(when: OfferWeek, payee: Id): bigint {
    return max(0n, this.earned(when, payee) - this.claimed.get(nameOf(when.offer), when.week, payee));
  }

  claim(when: OfferWeek, payee: Id): bigint {
    return this.claimed.add(this.claimable(when, payee), nameOf(when.offer), when.week, payee);
  }

  refundable(when: OfferWeek, refundee: string): bigint {
    return this.unearned(when, refundee) - this.refunded.get(nameOf(when.offer), when.week, refundee);
  }

  refund(when: OfferWeek, refundee: string): bigint {
    return this.refunded.add(this.refundable(when, refundee), nameOf(when.offer), when.week, refundee);
  }

  private earned({ offer, week, now, seconds = 0n }: OfferWeek, payee: Id): bigint {
    const pot = this.potOf(offer, week);
    if (offer.kind === OfferKind.Farm) return (pot * seconds) / WHOLE_WEEK;
    if (now < week + WEEK) return 0n;
    return (pot * this.votesOf(week, offer.farm, String(payee))) / max(this.votesOf(week, offer.farm), offer.quorum);
  }

  private unearned({ offer, week, now, seconds = 0n }: OfferWeek, refundee: string): bigint {
    if (now < week + WEEK) return 0n;
    const part = this.potOf(offer, week, refundee);
    if (offer.kind === OfferKind.Farm) return (part * seconds) / WHOLE_WEEK;
    if (offer.kind === OfferKind.Budget) return this.votesOf(week - WEEK) === 0n ? part : 0n;
    return (part * max(0n, offer.quorum - this.votesOf(week, offer.farm))) / offer.quorum;
  }
}
