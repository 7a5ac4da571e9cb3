// Claims and refunds. A meter rounds, so each starts from its reading, which must lie within the model's bounds. What
// is paid for that reading is then predicted to the wei.
import { WEEK } from "../../../test/support/escrow/votes";
import { sum } from "../../../test/support/exact";
import { OfferKind, offerIdOf, type Offer } from "../../../test/support/incentives/offers";
import type { OfferWeek } from "../../../test/support/incentives/pots";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import { Reverted } from "../chain";
import { NATIVE } from "../deployment";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { earnerOf, findFarm, usersAsPayees, type Payee } from "./farm";
import { maybeFlawed } from "./funding";
import type { OfferBook } from "./offer-book";
import { checkOffer } from "./rewards-state";
import { checkWeeks, listWeeks, maybeOdd, weekAhead, type Weeks } from "./weeks";

const KIND_NAMES = ["farms", "budgets", "bribes"];

/** Gives nothing if the meter refuses. The call must then be refused too, or it fails its prediction. */
async function readMeter(world: World, offer: Offer, weeks: Weeks, payee?: Payee): Promise<bigint[]> {
  const farm = world.farms.find(({ id }) => offer.kind === OfferKind.Farm && id === offer.farm);
  try {
    return (await farm?.read(world, weeks, payee)) ?? [];
  } catch (error) {
    if (error instanceof Reverted) return [];
    throw error;
  }
}

/** Books what each week pays, and gives the sum. */
function settle(
  world: World,
  verb: "claimed" | "refunded",
  [offer, weeks, readings]: [Offer, Weeks, bigint[]],
  take: (when: OfferWeek) => bigint,
): bigint {
  const { rewards, now } = world;
  const amounts = listWeeks(weeks).map((week, i) => {
    const amount = take({ offer, week, now, seconds: readings[i] });
    if (amount === 0n) return 0n;
    rewards.bookOf(offer).record(world, week, amount);
    world.count(`weeks of emissions ${verb}`, Number(rewards.model.fundingOf(offer, week) === 0n));
    return amount;
  });
  if (sum(amounts) > 0n) {
    world.count(`${KIND_NAMES[offer.kind]} ${verb}`);
    world.count(`rewards ${verb} in ${offer.token === NATIVE ? "the coin" : "a token"}`);
  }
  return sum(amounts);
}

function checkClaimant(world: World, offer: Offer, payee: Payee): void {
  refuseIf(offer.kind === OfferKind.Budget, "InvalidOffer");
  if (offer.kind === OfferKind.Farm) findFarm(world.farms, offer.farm).checkPayee(world, payee);
  else refuseIf(payee.id !== 0n, "NotHolder");
}

function describePayee({ rangeNfts, exchange }: World, { id }: Payee): string {
  if (id === 0n) return "units";
  if (exchange.farms.some((farm) => farm.isClosed(id))) return "a closed position";
  return rangeNfts.live.some((nft) => nft.id === id) ? "a token" : "a listed position";
}

export async function claimFor(world: World, offer: Offer, payee: Payee, weeks: Weeks, to: string): Promise<Call> {
  const { rewards, deployment } = world;
  const { account, id, index } = payee;
  const readings = await readMeter(world, offer, weeks, payee);
  function due(recipient?: string): bigint {
    checkOffer(world, offer);
    checkWeeks(weeks);
    if (recipient) checkRecipient(recipient, deployment.rewards);
    checkClaimant(world, offer, payee);
    return settle(world, "claimed", [offer, weeks, readings], (when) => rewards.model.claim(when, earnerOf(payee)));
  }
  return {
    ...deployment.rewards.prepare("claim", offer, id, index, ...weeks, to),
    from: account,
    predict() {
      const amount = due(to);
      rewards.journal.emit("Claimed", offerIdOf(offer), account, id, to, ...weeks, amount);
      if (amount > 0n && offer.kind === OfferKind.Farm) world.count(`claims for ${describePayee(world, payee)}`);
      return rewards.pay(world, offer.token, to, amount);
    },
    quote: { ...deployment.rewards.prepare("claimable", offer, account, id, index, ...weeks), predict: () => due() },
  };
}

export async function refundTo(world: World, offer: Offer, from: string, weeks: Weeks, to: string): Promise<Call> {
  const { rewards, deployment } = world;
  const readings = await readMeter(world, offer, weeks);
  function due(recipient?: string): bigint {
    checkOffer(world, offer);
    checkWeeks(weeks);
    if (recipient) checkRecipient(recipient, deployment.rewards);
    if (offer.kind === OfferKind.Farm) findFarm(world.farms, offer.farm);
    return settle(world, "refunded", [offer, weeks, readings], (when) => rewards.model.refund(when, from));
  }
  return {
    ...deployment.rewards.prepare("refund", offer, ...weeks, to),
    from,
    predict() {
      const amount = due(to);
      rewards.journal.emit("Refunded", offerIdOf(offer), from, to, ...weeks, amount);
      return rewards.pay(world, offer.token, to, amount);
    },
    quote: { ...deployment.rewards.prepare("refundable", offer, from, ...weeks), predict: () => due() },
  };
}

/** A few weeks around one that has a pot. */
function anyWeeks(world: World, random: Random, book: OfferBook): Weeks {
  const present = weekAhead(world, 0);
  const week = random.maybePick(book.weeks(world).filter((each) => each <= present)) ?? present;
  const count = 1 + random.below(4);
  return [week - random.below(count) * WEEK, count];
}

/** Seldom has a right: a stranger, a wrong index, another pool's position, an order or its book. */
function anyImpostor(world: World, random: Random, { farm }: Offer, payee: Payee): Payee {
  const orders = world.rangeNfts.live.filter(({ isOrder, pool }) => isOrder && pool.id === farm);
  const ofOrders = orders.map(({ owner, id }) => ({
    account: owner,
    id: id + random.pick([0n, 0n, -1n, 1n]),
    index: 0,
  }));
  return random.pick([
    { ...payee, account: world.anyUser(random) },
    { ...payee, index: payee.index + 1 },
    { ...payee, id: payee.id + 1n },
    random.maybePick(world.farms.flatMap((each) => each.payees(world))) ?? payee,
    ...random.shuffled(ofOrders).slice(0, 3),
  ]);
}

export function claim(world: World, random: Random): Promise<Call> | undefined {
  const drawn = world.rewards.books.map((book) => ({ book, weeks: anyWeeks(world, random, book) }));
  const earned = random.shuffled(drawn).find(({ book, weeks }) => book.earners(world, weeks).length > 0);
  const chosen = random.mostly(earned, [random.maybePick(drawn)], 8);
  if (!chosen) return undefined;
  const { book, weeks } = chosen;
  const usual = random.maybePick(book.earners(world, weeks)) ?? random.pick(usersAsPayees(world));
  const payee = random.oneIn(6) ? anyImpostor(world, random, book.offer, usual) : usual;
  const recipient = world.anyRecipient(random, world.deployment.rewards);
  return claimFor(world, maybeFlawed(world, random, book.offer), payee, maybeOdd(random, weeks), recipient);
}

export function refund(world: World, random: Random): Promise<Call> | undefined {
  const { books } = world.rewards;
  const ended = books.filter((book) => book.weeks(world).some((week) => week < weekAhead(world, 0)));
  const book = random.mostly(random.maybePick(ended), [random.maybePick(books)], 8);
  if (!book) return undefined;
  const weeks = anyWeeks(world, random, book);
  const anyone = world.anyUser(random);
  const from = random.mostly(random.maybePick(book.refundees(world, weeks)) ?? anyone, [anyone], 8);
  const recipient = world.anyRecipient(random, world.deployment.rewards);
  return refundTo(world, maybeFlawed(world, random, book.offer), from, maybeOdd(random, weeks), recipient);
}
