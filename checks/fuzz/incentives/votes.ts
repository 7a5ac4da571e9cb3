// The weekly vote, and the list of farms that can get votes.
import { MaxUint256, ZeroAddress } from "ethers";
import { WEEK } from "../../../test/support/escrow/votes";
import { max, sum } from "../../../test/support/exact";
import { OfferKind } from "../../../test/support/incentives/offers";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { defined } from "../lists";
import { asOwner } from "../ownable";
import type { Random } from "../random";
import type { World } from "../world";
import { anyFarmId, findFarm } from "./farm";
import { weekAhead } from "./weeks";

/** The escrow counts votes in 208 bits. */
const VOTES_LIMIT = 2n ** 208n;

/** What was delegated to a user as the present week began. */
const powerOf = (world: World, user: string): bigint => world.escrow.votesAt(user, weekAhead(world, 0) - 1);

const castBy = (world: World, voter: string): bigint =>
  world.rewards.model.votesOf(weekAhead(world, 0), undefined, voter);

function setVotes(world: World, voter: string, farmId: string, votes: bigint): void {
  const { model, listed, journal } = world.rewards;
  const week = weekAhead(world, 0);
  const before = model.votesOf(week, farmId, voter);
  refuseIf(votes >= VOTES_LIMIT, "TooManyVotes");
  refuseIf(votes > before && !listed.has(farmId), "FarmNotListed");
  if (votes > 0n && model.votesOf(week, farmId) === 0n) findFarm(world.farms, farmId).extend(world, week + WEEK);
  model.vote(week, farmId, voter, votes);
  journal.emit("Voted", voter, farmId, week, votes);
  if (votes !== before) world.count(`votes ${votes > before ? "raised" : "lowered"}`);
}

async function checkVotes(world: World, voter: string, farmIds: string[]): Promise<void> {
  const { rewards, escrow } = world.deployment;
  const { model } = world.rewards;
  const week = weekAhead(world, 0);
  const [supply, ...shown] = await Promise.all([
    escrow.read("getPastTotalSupply", week - 1),
    ...farmIds.map((id) => rewards.read("getVotes", week, id, voter)),
  ]);
  const expected = farmIds.map((id) => [model.votesOf(week), model.votesOf(week, id), model.votesOf(week, id, voter)]);
  expectSame("A week's votes", shown, expected);
  expectAtMost("A week's votes, against the supply as it began [I41]", model.votesOf(week), supply);
}

/** A farm may be named twice. The last often gets just what the voter has left, or one vote more. */
function anyBallot(world: World, random: Random, voter: string): [farmIds: string[], votes: bigint[]] {
  const { model, listed } = world.rewards;
  const week = weekAhead(world, 0);
  const likely = world.farms.filter(({ id }) => listed.has(id) || model.votesOf(week, id, voter) > 0n);
  const bribes = world.rewards.booksOf(OfferKind.Bribe).filter(({ offer }) => model.potOf(offer, week) > 0n);
  const bribed = likely.filter(({ id }) => bribes.some(({ offer }) => offer.farm === id));
  const anyNamed = (): string | undefined =>
    anyFarmId(world, random, bribed.length > 0 && random.flag() ? bribed : likely);
  const farmIds = Array.from({ length: 1 + random.below(3) }, () => anyNamed() ?? []).flat();
  const named = sum([...new Set(farmIds)].map((id) => model.votesOf(week, id, voter)));
  let left = powerOf(world, voter) - castBy(world, voter) + named;
  const votes = farmIds.map(() => {
    const usual = random.pick([0n, left / 2n, left / 3n, random.size(left + 1n), left]);
    const chosen = random.mostly(usual, [left + 1n, left + 1n, VOTES_LIMIT, MaxUint256], 20);
    left = max(0n, left - chosen);
    return chosen;
  });
  return [farmIds, random.mostly(votes, [votes.slice(1), [...votes, 0n]], 24)];
}

export function vote(world: World, random: Random, caller?: string): Call | undefined {
  const { rewards, users } = world.deployment;
  const voters = users.filter((user) => powerOf(world, user) > 0n);
  const from = caller ?? random.mostly(random.maybePick(voters), users, 10);
  if (!from || world.rewards.listed.size === 0) return undefined;
  const present = weekAhead(world, 0);
  const week = random.mostly(present, [present - WEEK, present + WEEK, present + 1], 24);
  const [farmIds, votes] = random.oneIn(32) ? [[], []] : anyBallot(world, random, from);
  return {
    ...rewards.prepare("vote", week, farmIds, votes),
    from,
    predict() {
      refuseIf(week !== present, "WrongWeek");
      refuseIf(farmIds.length === 0 || farmIds.length !== votes.length, "InvalidBallot");
      for (const [i, farmId] of farmIds.entries()) setVotes(world, from, farmId, defined(votes[i]));
      refuseIf(castBy(world, from) > powerOf(world, from), "TooManyVotes");
      world.touch(world.rewards).noteEmissions(world);
    },
    after: () => checkVotes(world, from, farmIds),
  };
}

export function setListed(world: World, random: Random): Call | undefined {
  const { rewards, deployment } = world;
  const farmId = anyFarmId(world, random, world.farms);
  if (!farmId) return undefined;
  const lists = rewards.listed.has(farmId) === random.oneIn(8);
  return asOwner(world, random, rewards, deployment.rewards.prepare("setListed", farmId, lists), () => {
    if (lists) rewards.listed.add(findFarm(world.farms, farmId).id);
    else rewards.listed.delete(farmId);
    rewards.journal.emit("FarmListed", farmId, lists);
  });
}

export function changeOwner(world: World, random: Random): Call {
  const { rewards, deployment } = world;
  const renounces = random.oneIn(8);
  const owner = renounces ? ZeroAddress : random.mostly(world.anyUser(random), [ZeroAddress]);
  const call = renounces
    ? deployment.rewards.prepare("renounceOwnership")
    : deployment.rewards.prepare("transferOwnership", owner);
  return asOwner(world, random, rewards, call, () => {
    refuseIf(!renounces && owner === ZeroAddress, "OwnableInvalidOwner");
    rewards.journal.emit("OwnershipTransferred", rewards.owner, owner);
    rewards.owner = owner;
  });
}
