// Filling pots, and taking a budget back.
import { MaxUint256, toBeHex, ZeroHash } from "ethers";
import { WEEK } from "../../../test/support/escrow/votes";
import { min, sum } from "../../../test/support/exact";
import { bribeOffer, budgetOffer, farmOffer, OfferKind, offerIdOf } from "../../../test/support/incentives/offers";
import type { Offer } from "../../../test/support/incentives/offers";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import { NATIVE } from "../deployment";
import { defined } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { anyFarmId, findFarm } from "./farm";
import { checkOffer } from "./rewards-state";
import { checkWeeks, HORIZON, lastOf, listWeeks, maybeOdd, weekAhead, type Weeks } from "./weeks";

const BUDGET_HORIZON = 519;
const FUNDING_LIMIT = 2n ** 127n;

const horizonOf = ({ kind }: Offer): number => (kind === OfferKind.Budget ? BUDGET_HORIZON : HORIZON);

/** Mostly as given, and now and then with one field changed, which seldom fits the others. */
export function maybeFlawed({ deployment }: World, random: Random, offer: Offer): Offer {
  const flaws: Partial<Offer>[] = [
    { kind: (offer.kind + 1 + random.below(3)) % 4 },
    { farm: offer.farm === ZeroHash ? toBeHex(1, 32) : ZeroHash },
    { quorum: BigInt(offer.quorum === 0n) },
    { token: deployment.clamm.address },
  ];
  return { ...offer, ...random.mostly({}, flaws, 20) };
}

/** Often one that has a pot already, so that funders share it. A bribe is mostly for a farm that can get votes. */
function anyOffer(world: World, random: Random): Offer {
  const { rewards, farms, escrow } = world;
  const token = random.mostly(random.pick(world.tokens), [NATIVE], 5);
  const listed = farms.filter(({ id }) => rewards.listed.has(id));
  const farm = anyFarmId(world, random, farms);
  const bribed = random.favour(listed, ({ id }) => rewards.model.votesOf(weekAhead(world, 0), id) > 0n);
  const quorum = random.pick([1n, random.size(sum(escrow.momentAt(world.now).votes) + 1n), random.size(MaxUint256)]);
  const fresh = random.pick([
    budgetOffer(token),
    ...(farm ? [farmOffer(farm, token), farmOffer(farm, token)] : []),
    ...(bribed ? [bribeOffer(defined(anyFarmId(world, random, [bribed])), token, quorum)] : []),
  ]);
  return (random.oneIn(3) ? random.maybePick(rewards.books)?.offer : undefined) ?? fresh;
}

/** Mostly a few that begin at once, or more for a budget, and sometimes some at either end of what is allowed. */
function anyWeeks(world: World, random: Random, offer: Offer): Weeks {
  const count = 1 + random.below(offer.kind === OfferKind.Budget ? 12 : 4);
  const latest = horizonOf(offer) + 1 - count;
  const ahead = random.mostly(random.pick([0, 0, 0, 1]), [-1, 2, latest, latest + 1], 10);
  return maybeOdd(random, [weekAhead(world, ahead), count]);
}

export function fund(world: World, random: Random, from = world.anyUser(random)): Call {
  const { rewards, ledger, deployment } = world;
  const offer = maybeFlawed(world, random, anyOffer(world, random));
  const weeks = anyWeeks(world, random, offer);
  const usual = random.size(world.extreme ? 2n ** 119n : 10n ** 27n);
  const perWeek = random.mostly(usual, [0n, FUNDING_LIMIT - 1n, FUNDING_LIMIT, MaxUint256], 20);
  const refundee = random.flag() ? from : world.anyRecipient(random, deployment.rewards);
  const total = perWeek * BigInt(weeks[1]);
  const coin = offer.token === NATIVE ? total : 0n;
  const value = min(random.mostly(coin, [0n, coin + 1n], 12), ledger.of(NATIVE, from) / 2n);

  function predict(): void {
    checkOffer(world, offer);
    checkWeeks(weeks, weekAhead(world, 0), weekAhead(world, horizonOf(offer)));
    checkRecipient(refundee, deployment.rewards);
    if (offer.kind === OfferKind.Bribe) findFarm(world.farms, offer.farm);
    for (const week of listWeeks(weeks)) {
      refuseIf(perWeek === 0n || rewards.model.fundingOf(offer, week) + perWeek >= FUNDING_LIMIT, "InvalidAmount");
      rewards.model.fund(offer, week, perWeek, refundee);
      rewards.bookOf(offer).record(world, week);
    }
    if (offer.kind === OfferKind.Farm) findFarm(world.farms, offer.farm).extend(world, lastOf(weeks));
    refuseIf(value !== coin, "WrongNative");
    ledger.move(offer.token, from, deployment.rewards, total - coin);
    world.touch(rewards).noteEmissions(world);
    rewards.journal.emit("Funded", offerIdOf(offer), offer.farm, refundee, offer, ...weeks, perWeek);
    world.count(`funding in ${offer.token === NATIVE ? "the coin" : "a token"}`);
  }
  return { ...deployment.rewards.prepare("fund", offer, ...weeks, perWeek, refundee), from, value, predict };
}

export function cancelBudget(world: World, from: string, offer: Offer, weeks: Weeks, recipient: string): Call {
  const { rewards, deployment } = world;
  function predict(): bigint {
    checkOffer(world, offer);
    refuseIf(offer.kind !== OfferKind.Budget, "InvalidOffer");
    checkWeeks(weeks, weekAhead(world, 2));
    checkRecipient(recipient, deployment.rewards);
    const amount = sum(listWeeks(weeks).map((week) => rewards.model.cancel(offer, week, from)));
    world.touch(rewards.bookOf(offer));
    rewards.journal.emit("Refunded", offerIdOf(offer), from, recipient, ...weeks, amount);
    world.count("budgets cut short", Number(amount > 0n));
    return rewards.pay(world, offer.token, recipient, amount);
  }
  return { ...deployment.rewards.prepare("cancel", offer, ...weeks, recipient), from, predict };
}

export function cancel(world: World, random: Random): Call | undefined {
  const { rewards, deployment } = world;
  const earliest = weekAhead(world, 2);
  const open = rewards.booksOf(OfferKind.Budget).filter((book) => book.weeks(world).some((week) => week >= earliest));
  const book = random.mostly(random.maybePick(open), [random.maybePick(rewards.books)], 6);
  if (!book) return undefined;
  const weeks: Weeks = [random.mostly(earliest, [earliest - WEEK, earliest + WEEK], 4), 1 + random.below(3)];
  const anyone = world.anyUser(random);
  const from = random.mostly(random.maybePick(book.refundees(world, weeks)) ?? anyone, [anyone], 8);
  const recipient = world.anyRecipient(random, deployment.rewards);
  return cancelBudget(world, from, maybeFlawed(world, random, book.offer), maybeOdd(random, weeks), recipient);
}
