import { ZeroHash } from "ethers";
import { WEEK, weekOf } from "../../../test/support/escrow/votes";
import { sum } from "../../../test/support/exact";
import { farmOffer, OfferKind, offerIdOf, type Offer } from "../../../test/support/incentives/offers";
import { PotsModel } from "../../../test/support/incentives/pots";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import type { Rewards__factory } from "../../../typechain-types";
import type { Deployment } from "../deployment";
import { Journal } from "../journal";
import type { Checkable, World } from "../world";
import { OfferBook } from "./offer-book";

export function checkOffer({ deployment }: World, { kind, farm, token, quorum }: Offer): void {
  const fits = [
    farm !== ZeroHash && quorum === 0n,
    farm === ZeroHash && quorum === 0n,
    farm !== ZeroHash && quorum > 0n,
  ];
  refuseIf(!fits[kind] || token === deployment.clamm.address, "InvalidOffer");
}

/** The contract that holds the pots, the votes and the list of farms. */
export class RewardsState implements Checkable {
  readonly model = new PotsModel();
  readonly books: OfferBook[] = [];
  readonly listed = new Set<string>();
  readonly journal: Journal<typeof Rewards__factory.abi>;
  owner: string;

  constructor({ rewards, deployer }: Deployment) {
    this.journal = new Journal(rewards);
    this.owner = deployer;
  }

  booksOf(kind: number): OfferBook[] {
    return this.books.filter(({ offer }) => offer.kind === kind);
  }

  bookOf(offer: Offer): OfferBook {
    const id = offerIdOf(offer);
    const known = this.books.find((book) => book.id === id);
    if (known) return known;
    const book = new OfferBook(offer);
    this.books.push(book);
    return book;
  }

  /** Notes the pots that the budgets give to farms, in the weeks that a vote or a funding can still change. */
  noteEmissions(world: World): void {
    for (const budget of this.booksOf(OfferKind.Budget)) {
      for (const week of budget.weeks(world).filter((each) => each >= weekOf(world.now))) {
        const voted = world.farms.filter(({ id }) => this.model.votesOf(week - WEEK, id) > 0n);
        for (const { id } of voted) this.bookOf(farmOffer(id, budget.offer.token)).record(world, week);
      }
    }
  }

  /** Pays out of the contract's holdings, which the ledger checks. */
  pay(world: World, token: string, recipient: string, amount: bigint): bigint {
    world.ledger.move(token, world.deployment.rewards, recipient, amount);
    world.touch(this);
    return amount;
  }

  /** The sum of a figure over every week of every offer in a token. */
  total(world: World, token: string, figure: "unpaid" | "roundingIn"): bigint {
    const books = this.books.filter(({ offer }) => offer.token === token);
    return sum(books.flatMap((book) => book.weeks(world).map((week) => book[figure](world, week))));
  }

  async check(world: World): Promise<void> {
    const { rewards } = world.deployment;
    const { farms, tokens, ledger } = world;
    const shown = await Promise.all([rewards.read("owner"), ...farms.map(({ id }) => rewards.read("isListed", id))]);
    expectSame("The list of farms [I3]", shown, [this.owner, ...farms.map(({ id }) => this.listed.has(id))]);
    for (const token of tokens) {
      expectSame("What is held for the pots [I1, I40]", ledger.of(token, rewards), this.total(world, token, "unpaid"));
    }
  }

  /** Once everyone has claimed and taken back all that they can. */
  checkLeftovers(world: World): void {
    for (const token of world.tokens) {
      const left = world.ledger.of(token, world.deployment.rewards);
      expectAtMost("What stays of the rewards [I2, I40]", left, this.total(world, token, "roundingIn"));
    }
  }
}
