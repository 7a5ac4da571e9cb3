import type { Rewards } from "../../abi/types";
import { compare, sum } from "../../base/integers";
import { weeksIn } from "../../values/weeks";
import { farmOffer, Kind, kindOf, offerIdOf, type Offer } from "../incentives/offers";
import type { ArgsOf, Handlers } from "./events";
import { incompleteHistory, seen } from "./gaps";
import type {
  ClaimRecord,
  FundingRecord,
  IncentivesHistory,
  OfferRecord,
  PaymentRecord,
  VoteRecord,
} from "./incentive-types";

interface Book {
  /** Only a funding spells it out. */
  offer?: Offer;
  /** Its fundings and what its refundees took back, in their order. */
  entries: ({ funded: ArgsOf<Rewards, "Funded"> } | { repaid: PaymentRecord })[];
  claims: ClaimRecord[];
}

/** Gives the time of a block. */
type Clock = (block: number) => Promise<bigint>;

/** The offers, the votes and the list of farms. */
export class RewardsReplay {
  private readonly books = new Map<string, Book>();
  private readonly votes = new Map<string, VoteRecord>();
  private readonly listed = new Set<string>();

  readonly handlers: Handlers<Rewards> = {
    Funded: (funded) => {
      const { kind, farm, token, quorum } = funded.offer;
      const book = Object.assign(this.book(funded.offerId), { offer: { kind: Number(kind), farm, token, quorum } });
      book.entries.push({ funded });
    },
    Claimed: ({ offerId, account, id, recipient, firstWeek, weekCount, amount }, _, block) => {
      if (amount === 0n) return;
      this.book(offerId).claims.push({ block, account, positionId: id, recipient, firstWeek, weekCount, amount });
    },
    Refunded: ({ offerId, refundee: account, recipient, firstWeek, weekCount, amount }, _, block) => {
      if (amount === 0n) return;
      this.book(offerId).entries.push({ repaid: { block, account, recipient, firstWeek, weekCount, amount } });
    },
    Voted: ({ week, voter, farm, votes }) => this.votes.set(`${week} ${voter} ${farm}`, { week, voter, farm, votes }),
    FarmListed: ({ farm, listed }) => (listed ? this.listed.add(farm) : this.listed.delete(farm)),
  };

  async records(timeOf: Clock): Promise<Pick<IncentivesHistory, "offers" | "votes" | "listedFarms">> {
    const votes = [...this.votes.values()].filter((vote) => vote.votes > 0n);
    this.nameEmissions([...new Set(votes.map(({ farm }) => farm))]);
    const offers = await Promise.all([...this.books].map(([id, book]) => recordOf(id, book, timeOf)));
    return { offers, votes, listedFarms: [...this.listed] };
  }

  private book(id: string): Book {
    const book = this.books.get(id) ?? { entries: [], claims: [] };
    this.books.set(id, book);
    return book;
  }

  /** An offer that has paid and was never funded is that of a farm with votes, in the token of a budget. */
  private nameEmissions(farms: string[]): void {
    const books = [...this.books.values()];
    let unnamed = books.filter(({ offer }) => !offer).length;
    for (const { offer: budget } of books.filter(({ offer }) => offer?.kind === Kind.Budget)) {
      if (unnamed === 0) return;
      for (const offer of farms.map((farm) => farmOffer(farm, (budget as Offer).token))) {
        const book = this.books.get(offerIdOf(offer));
        if (!book || book.offer) continue;
        book.offer = offer;
        unnamed--;
      }
    }
  }
}

async function recordOf(id: string, book: Book, timeOf: Clock): Promise<OfferRecord> {
  const offer = seen(book.offer, `offer ${id}`);
  // One event serves refunds and cancellations. Only its block's time tells whether its weeks had yet to begin.
  const isCancellation = await Promise.all(
    book.entries.map(
      async (entry) =>
        "repaid" in entry && offer.kind === Kind.Budget && (await timeOf(entry.repaid.block)) < entry.repaid.firstWeek,
    ),
  );

  const funding = new Map<string, FundingRecord>();
  const refunds: PaymentRecord[] = [];
  const cancellations: PaymentRecord[] = [];
  for (const [place, entry] of book.entries.entries()) {
    if ("funded" in entry) {
      const { refundee, firstWeek, weekCount, perWeek } = entry.funded;
      for (const week of weeksIn([firstWeek, weekCount])) {
        const key = keyOf(week, refundee);
        funding.set(key, { week, refundee, amount: (funding.get(key)?.amount ?? 0n) + perWeek });
      }
    } else if (isCancellation[place]) {
      const { account, firstWeek, weekCount, amount } = entry.repaid;
      const keys = weeksIn([firstWeek, weekCount]).map((week) => keyOf(week, account));
      if (sum(keys.map((key) => funding.get(key)?.amount ?? 0n)) !== amount) {
        throw incompleteHistory(`A cancellation of offer ${id} does not follow from the logs before it.`);
      }
      for (const key of keys) funding.delete(key);
      cancellations.push(entry.repaid);
    } else refunds.push(entry.repaid);
  }
  const byWeek = [...funding.values()].sort((a, b) => compare(a.week, b.week));
  return { id, ...offer, kind: kindOf(offer), funding: byWeek, claims: book.claims, refunds, cancellations };
}

function keyOf(week: bigint, refundee: string): string {
  return `${week} ${refundee}`;
}
